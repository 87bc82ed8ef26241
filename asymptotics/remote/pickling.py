"""Pickling a task so that it means the same in another interpreter."""

import pickle
from io import BytesIO
from typing import Any

from sympy import Add, Expr, Function, Mul, Pow

from asymptotics.numerics.quantity import Quantity
from asymptotics.registry import find, is_offered
from asymptotics.verification.claim import Claim


def pickled(task: Any) -> bytes:
    buffer = BytesIO()
    _Pickler(buffer).dump(task)
    return buffer.getvalue()


class _Pickler(pickle.Pickler):
    def reducer_override(self, part: Any) -> Any:
        # What a catalogue offers may hold lambdas, so it travels by name.
        if isinstance(part, Claim) and is_offered("claims", part):
            return find, ("claims", part.id)
        if isinstance(part, Quantity) and is_offered("quantities", part):
            return find, ("quantities", part.name)
        # SymPy would evaluate on arrival what was held back on purpose, such as factorial(10**9).
        if isinstance(part, Add | Mul | Pow | Function):
            return _unevaluated, (type(part), *part.args)
        return NotImplemented


def _unevaluated(head: type[Expr], *arguments: Expr) -> Expr:
    return head(*arguments, evaluate=False)
