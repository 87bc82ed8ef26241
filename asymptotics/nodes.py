"""The kinds of SymPy expression that formulas need and SymPy lacks, and the symbol of a phase."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from flint import acb
from sympy import (
    Basic,
    Derivative,
    Dummy,
    Expr,
    Float,
    I,
    Integral,
    Lambda,
    Rational,
    S,
    Subs,
    Sum,
    Symbol,
    Tuple,
    UnevaluatedExpr,
    preorder_traversal,
)
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

PHASE = Symbol("tau")
"""The variable in which users write a periodic rate."""


class Opaque(Expr):
    """An expression that SymPy evaluates only when asked to.

    SymPy looks at the digits of a number whenever it wants a sign, even to build `exp(x)`. Here
    that would mean a quadrature or a root search each time.
    """

    is_number = False

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, bits: int) -> Expr | None:
        from asymptotics.numerics.evaluation import estimate  # which itself reads these nodes

        if self.free_symbols or self.atoms(AppliedUndef):
            return None
        value = estimate(self, bits // 3 + 1).value
        return Float(value.real, precision=bits) + I * Float(value.imag, precision=bits)


class Computed(Opaque):
    """A kind of constant that knows how to enclose its own value."""

    def enclosure(self, compiler: "Compiler") -> acb:
        """A ball at the working precision. The compiler has the values of the symbols."""
        raise NotImplementedError


class Held(Opaque, UnevaluatedExpr):
    """An argument whose value SymPy must not guess at."""


class HeldIntegral(Opaque, Integral):
    """A definite integral that is left alone until its value is wanted."""

    def __new__(cls, function: Expr, *limits: Any) -> Expr:
        empty = any(len(span) == 3 and span[1] == span[2] for span in limits)
        return S.Zero if empty else super().__new__(cls, function, *limits)

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self


class HeldSum(Opaque, Sum):
    """A sum that is left alone until its value is wanted."""

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self


class Named(Opaque):
    """A value that prints as a name, to be spelt out in a "where" line.

    >>> from sympy import pi
    >>> turn = Named("turn", 2 * pi)
    >>> turn / 4, unfold(turn / 4)
    (turn/4, pi/2)
    """

    def __new__(cls, name: str | Str, value: Expr) -> "Named":
        return Expr.__new__(cls, Str(str(name)), value)

    @property
    def symbol(self) -> Symbol:
        return Symbol(str(self.args[0]))

    @property
    def value(self) -> Expr:
        return self.args[1]

    def _eval_derivative(self, variable: Symbol) -> Expr:
        return self.value.diff(variable)

    def _sympystr(self, printer: Any) -> str:
        return printer._print(self.symbol)

    _latex = _sympystr


class Root(Opaque):
    """The point between two rationals where a function changes sign.

    It stands for a constant with no closed form, and evaluates to any precision.

    >>> from sympy import cos
    >>> from asymptotics import evaluate
    >>> x = Symbol("x")
    >>> print(evaluate(Root(Lambda(x, cos(x) - x), 0, 1), digits=12))
    0.739085133215
    """

    def __new__(cls, function: Lambda, lower: Rational | int, upper: Rational | int) -> "Root":
        return Expr.__new__(cls, function, Rational(lower), Rational(upper))

    @property
    def function(self) -> Lambda:
        return self.args[0]

    @property
    def bracket(self) -> tuple[Rational, Rational]:
        return self.args[1], self.args[2]


def integral(function: Callable[[Expr], Expr], lower: Expr, upper: Expr, name: str = "v") -> Expr:
    """The integral of a function, over a variable that no substitution can capture.

    One variable serves each name where it can, so that equal integrals compare equal.
    """
    fresh = Dummy(name)
    body, shared = S(function(fresh)), _variable(name)
    if Tuple(body, lower, upper).has(shared):
        return HeldIntegral(body, (fresh, lower, upper))
    return HeldIntegral(body.xreplace({fresh: shared}), (shared, lower, upper))


@cache
def _variable(name: str) -> Dummy:
    return Dummy(name)


def unfold(expression: Basic) -> Basic:
    """The expression with every name replaced by its value."""
    return expression.replace(lambda part: isinstance(part, Named), lambda name: name.value)


def names_in(*expressions: Basic) -> list[Named]:
    """The names that the expressions use, directly or through other names, each once."""
    parts = (part for expression in expressions for part in preorder_traversal(expression))
    return list(dict.fromkeys(part for part in parts if isinstance(part, Named)))


def folded(expression: Basic) -> Basic:
    """The expression as it prints: a symbol for each name, and no two variables spelt alike."""
    expression = expression.xreplace({name: name.symbol for name in names_in(expression)})
    taken = {symbol.name for symbol in expression.atoms(Symbol) if not symbol.is_Dummy}
    clashing = (dummy for dummy in expression.atoms(Dummy) if dummy.name in taken)
    return expression.xreplace({dummy: Dummy(f"{dummy.name}_0") for dummy in clashing})


def as_primed(part: Basic) -> tuple[AppliedUndef, int] | None:
    """The call and the order of a derivative that can be written with primes."""
    if isinstance(part, AppliedUndef):
        return part, 0
    if isinstance(part, Derivative) and isinstance(part.expr, AppliedUndef):
        return (part.expr, part.derivative_count) if part.expr.args == part.variables[:1] else None
    if isinstance(part, Subs) and len(part.variables) == 1 and (inner := as_primed(part.expr)):
        return inner[0].xreplace({part.variables[0]: part.point[0]}), inner[1]
    return None
