"""Where an expression may fail to be smooth: at a kink, a pole or a branch point.

A singularity that is removable counts too. One whose place the parameters decide is not seen.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

import sympy
from sympy import QQ, ZZ, Expr, Lambda, Mul, Poly, Pow, Symbol, cos, posify, sin

from asymptotics.algebra import is_closed, is_zero, known_sign, tidy
from asymptotics.errors import OutOfReachError, UnsupportedError
from asymptotics.nodes import Root
from asymptotics.numerics.balls import precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.zeros import located

_KINKED = (
    *(sympy.Abs, sympy.sign, sympy.Heaviside, sympy.DiracDelta, sympy.Piecewise),
    *(sympy.Max, sympy.Min, sympy.floor, sympy.ceiling, sympy.frac, sympy.Mod),
)
_SINGULAR_AT_ZERO = (sympy.log, sympy.Abs, sympy.sign, sympy.coth, sympy.csch)


def check_no_kink(expression: Expr, variables: Iterable[Symbol]) -> None:
    """Refuse a function that is defined by cases, of any of these variables."""
    moving = set(variables)
    if kinks := [call for call in expression.atoms(*_KINKED) if call.free_symbols & moving]:
        raise UnsupportedError(
            f"{min(kinks, key=str)} may not be smooth: write out the case that applies"
        )


def check_smooth_at(expression: Expr, point: Mapping[Symbol, Expr]) -> None:
    """Refuse an expression that may have no Taylor series at the point."""
    check_no_kink(expression, point)
    for base in singular_bases(expression):
        if base.free_symbols & set(point) and is_zero(base.subs(point)):
            raise UnsupportedError(f"{expression} is not smooth at {dict(point)}")


def is_singular_inside(expression: Expr, x: Symbol, lower: Expr, upper: Expr) -> bool:
    """Whether a singularity is seen strictly between the ends, for positive parameters.

    >>> from sympy import S, tan
    >>> x = Symbol("x")
    >>> [is_singular_inside(tan(x), x, S.Zero, S(end)) for end in (1, 2)]
    [False, True]
    """
    return any(zeros_inside(f, x, lower, upper) for f in singular_factors(expression, x))


def singular_factors(expression: Expr, x: Symbol) -> list[Expr]:
    """The factors of `singular_bases` that hold the variable."""
    factors = (
        f.as_base_exp() for base in singular_bases(expression) for f in Mul.make_args(tidy(base))
    )
    return sorted({base for base, _ in factors if base.has(x)}, key=str)


def sign_for_positive(expression: Expr) -> int | None:
    """The sign, if it is seen to be the same for all positive values of the parameters."""
    return known_sign(posify(tidy(expression))[0])


def singular_bases(expression: Expr) -> Iterator[Expr]:
    """The parts at whose zeros the expression may be singular."""
    yield from (p.base for p in expression.atoms(Pow) if not (p.exp.is_Integer and p.exp > 0))
    yield from (call.args[0] for call in expression.atoms(*_SINGULAR_AT_ZERO))
    yield from (cos(call.args[0]) for call in expression.atoms(sympy.tan, sympy.sec))
    yield from (sin(call.args[0]) for call in expression.atoms(sympy.cot, sympy.csc))


def zeros_inside(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> list[Expr]:
    """The zeros that are seen strictly between the ends, for positive parameters."""
    if function.is_polynomial(x) and not (slope := function.diff(x)).has(x):
        places = [-function.subs(x, 0) / slope]
    elif not all(map(is_closed, (Lambda(x, function), lower, upper))):
        return []
    elif function.is_polynomial(x) and (polynomial := Poly(function, x)).domain in (ZZ, QQ):
        places = [
            left if left == right else Root(Lambda(x, function), left, right)
            for (left, right), _ in polynomial.intervals()
        ]
    else:
        return _numerical_zeros(function, x, lower, upper)
    return [place for place in places if _is_between(place, lower, upper)]


def _is_between(place: Expr, lower: Expr, upper: Expr) -> bool:
    sides = (
        int(sympy.sign(end)) if end.is_infinite else sign_for_positive(end - place)
        for end in (lower, upper)
    )
    return set(sides) == {-1, 1}


def _numerical_zeros(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> list[Expr]:
    """As many as can be located, since there may be no end to them."""
    zeros = []
    with precision(128), suppress(OutOfReachError, UnsupportedError):
        ends = sorted((lower, upper), key=lambda end: float(Compiler().end(end).real))
        for changing, bracket in located(Compiler(), function, x, *ends):
            zeros.append(Root(Lambda(x, changing), *map(to_rational, bracket)))
    return zeros
