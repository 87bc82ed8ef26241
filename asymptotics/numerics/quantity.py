"""A model's exact quantity, which can be called inside any expression."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import acb, ctx
from sympy import Atom, Expr, Lambda, MatrixBase, Tuple, UnevaluatedExpr, sympify

from asymptotics.errors import DomainError, ReadError, suggestion
from asymptotics.nodes import PHASE, Computed
from asymptotics.numerics.balls import Estimate, bits_to_digits, precision
from asymptotics.numerics.compiler import Compiler


@dataclass(frozen=True)
class Quantity:
    """A named number that depends on parameters.

    `compute(*arguments, digits=...)` takes the arguments as exact SymPy expressions, in the order
    of `parameters`, and returns an `Estimate` good to about that many significant digits. An
    argument listed in `rates` arrives as a `Lambda` of the phase, and one listed in `matrices` as
    such a `Lambda` whose value is a tuple of rows. `symbol` is its name in LaTeX.
    `integers` count something, and arrive as `Integer` if they are whole. Other arguments may be
    held unevaluated, for `evaluate` to give their digits. `affordable` says, from the numerical
    arguments, whether a value is cheap enough to be one rung of a ladder; by default all are.
    """

    name: str
    parameters: tuple[str, ...]
    meaning: str
    compute: Callable[..., Estimate]
    symbol: str
    rates: tuple[str, ...] = ()
    matrices: tuple[str, ...] = ()
    integers: tuple[str, ...] = ()
    affordable: Callable[[Mapping[str, float]], bool] | None = None

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"

    def __call__(self, *positional: Any, **keywords: Any) -> "QuantityCall":
        given = dict(zip(self.parameters, positional, strict=False))
        if len(positional) > len(self.parameters):
            raise ReadError(f"too many arguments for {self.signature}")
        for name, value in keywords.items():
            if name not in self.parameters:
                hint = suggestion(name, self.parameters)
                raise ReadError(f"{self.signature} has no argument '{name}'{hint}")
            if name in given:
                raise ReadError(f"{self.signature} got {name} twice")
            given[name] = value
        if missing := [name for name in self.parameters if name not in given]:
            raise ReadError(f"{self.signature} needs {' and '.join(missing)}")
        return QuantityCall(_Head(self), *(self._argument(n, given[n]) for n in self.parameters))

    def _argument(self, name: str, value: Any) -> Expr:
        value = (
            as_rows(value)
            if isinstance(value, list | tuple | MatrixBase)
            else sympify(value, strict=True)
        )
        if not (isinstance(value, Expr) or name in self.matrices):
            raise DomainError(f"{name} in {self.signature} must be a single expression")
        is_formula = name in (*self.rates, *self.matrices) and not isinstance(value, Lambda)
        return Lambda(PHASE, value) if is_formula else value


def as_rows(matrix: Sequence[Any] | MatrixBase) -> Tuple:
    """A matrix or a list of rows as nested tuples. Its shape is not checked."""
    rows = matrix.tolist() if isinstance(matrix, MatrixBase) else matrix
    return Tuple(
        *(as_rows(r) if isinstance(r, list | tuple) else sympify(r, strict=True) for r in rows)
    )


class _Head(Atom):
    """The quantity as a leaf of SymPy's tree, so that substitution can rebuild a call."""

    quantity: Quantity

    def __new__(cls, quantity: Quantity) -> "_Head":
        head = Atom.__new__(cls)
        head.quantity = quantity
        return head

    def __getnewargs__(self) -> tuple[Quantity]:
        return (self.quantity,)

    def _hashable_content(self) -> tuple[str, int]:
        return self.quantity.name, hash(self.quantity)

    def _sympystr(self, _: Any) -> str:
        return self.quantity.name


class QuantityCall(Computed):
    """A quantity with its arguments."""

    @property
    def quantity(self) -> Quantity:
        return self.args[0].quantity

    @property
    def arguments(self) -> dict[str, Expr]:
        return dict(zip(self.quantity.parameters, self.args[1:], strict=True))

    @property
    def is_affordable(self) -> bool:
        scalars = {n: a for n, a in self.arguments.items() if not isinstance(a, Lambda)}
        if self.quantity.affordable is None or any(a.free_symbols for a in scalars.values()):
            return True
        with precision(128):
            sizes = {name: float(Compiler().constant(a).real) for name, a in scalars.items()}
        return self.quantity.affordable(sizes)

    def enclosure(self, compiler: Compiler) -> acb:
        arguments = (
            _plain(argument, compiler)
            if name in self.quantity.integers
            else compiler.closed(argument)
            for name, argument in self.arguments.items()
        )
        return self.quantity.compute(*arguments, digits=bits_to_digits(ctx.prec)).to_ball()

    def _sympystr(self, printer: Any) -> str:
        shown = {n: a.expr if isinstance(a, Lambda) else a for n, a in self.arguments.items()}
        listed = ", ".join(f"{name}={printer._print(value)}" for name, value in shown.items())
        return f"{self.quantity.name}({listed})"


def _plain(count: Expr, compiler: Compiler) -> Expr:
    """The count worked out, unless it has too many digits for that, as n**n may."""
    closed = compiler.closed(count)
    if not abs(compiler.constant(count)) < 10**1000:
        return closed
    return closed.replace(UnevaluatedExpr, lambda value: value)
