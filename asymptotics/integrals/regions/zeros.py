"""The real zeros of a function, exactly, since an integrand is expanded about them."""

from collections.abc import Iterator

from sympy import (
    Dummy,
    Expr,
    I,
    Mul,
    Poly,
    Rational,
    S,
    Symbol,
    cos,
    exp,
    expand_complex,
    log,
    pi,
    sin,
    sqrt,
)

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.ends import approximately
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.series.smoothness import zeros_inside

_UNKNOWN = Dummy("z", positive=True)
_DENOMINATOR = 60
"""The largest denominator of the fraction in a zero's closed form."""

_MARGIN = 8
_MAX_ZEROS = 8


class UndecidedError(UnsupportedError):
    """A function has no zero at the sample, but may have one at other values."""


def a_zero(function: Expr, x: Symbol, span: tuple[Expr, Expr], given: Parameters) -> Expr | None:
    """Some zero strictly within a range of the positive variable, if there is one."""
    factors = (factor.as_base_exp() for factor in Mul.make_args(tidy(function)))
    bases = (base for base, power in factors if base.has(x) and not power.is_negative)
    return next((zero for base in bases for zero in _zeros(base, x, span, given)), None)


def _zeros(factor: Expr, x: Symbol, span: tuple[Expr, Expr], given: Parameters) -> list[Expr]:
    if factor.is_positive or factor.is_negative:
        return []
    if factor.has(I):
        real, imaginary = expand_complex(factor).as_real_imag()
        zero = a_zero(imaginary if imaginary != 0 else real, x, span, given)
        if zero is not None and not is_zero(real.subs(x, zero)):
            return _beside(factor, x, span, zero, given)
        return [] if zero is None else [zero]
    places = _by_formula(factor, x, given)
    return [
        z
        for z in (_by_search(factor, x, span, given) if places is None else places)
        if given.sign(z - span[0]) == 1 and (span[1].is_infinite or given.sign(span[1] - z) == 1)
    ]


def _by_search(factor: Expr, x: Symbol, span: tuple[Expr, Expr], given: Parameters) -> list[Expr]:
    """The zeros at the sample, and those just beyond an end that the parameters could move."""
    start, stop = (
        wider if end.free_symbols else end
        for end, wider in zip(span, (S.Zero, 2 * given.at_sample(span[1]) + _MARGIN), strict=True)
    )
    sampled = given.at_sample(factor.xreplace({x: _UNKNOWN}))
    found = zeros_inside(sampled, _UNKNOWN, start, stop)[:_MAX_ZEROS]
    if not found and given.sample and factor.free_symbols - {x}:
        raise UndecidedError("the parameters may bring a singularity near the range")
    return [_recognised(factor, x, zero) for zero in found]


def _beside(
    factor: Expr, x: Symbol, span: tuple[Expr, Expr], point: Expr, given: Parameters
) -> list[Expr]:
    if span[1].is_infinite and not factor.is_polynomial(x):
        raise UnsupportedError("the zeros of a complex part of the integrand are not known")
    return _zeros(factor, x, (span[0], point), given) + _zeros(factor, x, (point, span[1]), given)


def _by_formula(factor: Expr, x: Symbol, given: Parameters) -> list[Expr] | None:
    """For a quadratic, or a linear function of a power, an exponential or a logarithm."""
    constant, moving = factor.as_independent(x, as_Add=True)
    slope, core = tidy(moving).as_independent(x, as_Add=False)
    level, (base, power) = tidy(-constant / slope), core.as_base_exp()
    if core == log(x):
        return [exp(level)]
    if base == x and not power.has(x):
        return [level ** (1 / power)] if given.sign(level) == 1 else []
    if isinstance(core, exp) and not (power / x).has(x):
        return [log(level) * x / power] if given.sign(level) == 1 else []
    if isinstance(base, sin | cos) and power.is_Integer and power > 0:
        return [] if given.sign(level**2 - 1) == 1 else None
    if not factor.is_polynomial(x) or Poly(factor, x).degree() != 2:
        return None
    a, b, c = Poly(factor, x).all_coeffs()
    if given.sign(gap := b**2 - 4 * a * c) not in (0, 1):
        return []
    return [tidy((side * sqrt(gap) - b) / (2 * a)) for side in (-1, 1)]


def _recognised(factor: Expr, x: Symbol, zero: Expr) -> Expr:
    """A zero that was found at the sample, in a form that holds for all values."""
    for place in _candidates(zero):
        if is_zero(factor.subs(x, place)):
            return place
    raise UnsupportedError("a singularity nears the range at a point that has no closed form")


def _candidates(zero: Expr) -> Iterator[Expr]:
    value = approximately(zero, {})
    for unit in (S.One, pi):
        fraction = Rational(approximately(value / unit, {})).limit_denominator(_DENOMINATOR)
        if abs(fraction * unit - value) < 1e-9:
            yield fraction * unit
    yield zero
