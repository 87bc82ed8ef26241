"""A costly constant that is computed once, however many formulas hold it."""

from functools import lru_cache
from typing import Any

from flint import acb, ctx
from sympy import Expr

from asymptotics.nodes import Computed, Opaque
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler

_BITS = 128
"""The precision is rounded up to a multiple of this, so that nearby requests share one value."""


class Remembered(Computed):
    """An integral or a root, which prints as itself and keeps its value. Others are left bare."""

    def __new__(cls, expression: Expr) -> Expr:
        return Expr.__new__(cls, expression) if isinstance(expression, Opaque) else expression

    def enclosure(self, compiler: Compiler) -> acb:
        return _enclosure(compiler.closed(self.args[0]), -(-ctx.prec // _BITS) * _BITS)

    def _sympystr(self, printer: Any) -> str:
        return printer._print(self.args[0])

    _latex = _sympystr


@lru_cache(maxsize=1024)
def _enclosure(expression: Expr, bits: int) -> acb:
    with precision(bits):
        return Compiler().constant(expression)
