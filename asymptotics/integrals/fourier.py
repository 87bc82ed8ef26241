"""Fourier integrals at high frequency, from their ends, by repeated integration by parts."""

from collections.abc import Callable
from contextlib import suppress

from sympy import (
    Add,
    Dummy,
    Expr,
    Poly,
    S,
    Symbol,
    exp,
    expand,
    itermonomials,
    linsolve,
    oo,
    sign,
    sympify,
)
from sympy import limit as limit_of
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion
from asymptotics.integrals.harmonics import (
    ANGLE,
    Field,
    check_order,
    in_powers,
    mean_and_primitive,
    rate_along,
    waves_in,
    with_angle,
)
from asymptotics.limit import SMALL
from asymptotics.series.smoothness import check_no_kink, is_singular_inside
from asymptotics.series.taylor import deepen, walk

Span = tuple[Symbol, Expr | int, Expr | int]
"""The variable of integration and its limits, which may be infinite."""


def fourier(integrand: Expr, span: Span, frequency: Symbol, *, order: int = 3) -> Expansion:
    """The integral of amplitudes times sines and cosines of ωt, to O(ω**-order).

    >>> from sympy import oo, sin
    >>> from sympy.abc import t, w
    >>> fourier(sin(w * t) / (1 + t), (t, 0, oo), w, order=5)
    1/w - 2/w**3 + O(w**(-5))

    A kink or a pole between the ends adds terms that the ends do not show. It is refused, unless
    the parameters decide its place: then the caller vouches. A singular end is refused too, and so
    is an infinite end at which the amplitudes are not seen to vanish with their derivatives.
    `expand` takes kinks and singular ends.
    """
    return fourier_along(integrand, span, frequency, {}, ({}, {}), order=order)


def fourier_along(
    integrand: Expr,
    span: Span,
    frequency: Symbol,
    field: Field,
    states: tuple[Field, Field],
    *,
    order: int = 3,
) -> Expansion:
    """The same, for amplitudes that depend on a state known only by x' = field[x].

    `states` are its values at the two ends. Here the solution, 1/(1 + t), is never found:

    >>> from sympy import oo, sin
    >>> from sympy.abc import t, w, x
    >>> fourier_along(x * sin(w * t), (t, 0, oo), w, {x: -(x**2)}, ({x: 1}, {x: 0}), order=5)
    1/w - 2/w**3 + O(w**(-5))

    The field may itself oscillate with ωt. Products of waves then leave terms that do not
    oscillate, and the method fails unless each is the derivative of a polynomial in the state.
    """
    check_order(order)
    time, *ends = (sympify(part, strict=True) for part in span)
    if any(state.keys() != field.keys() for state in states):
        raise DomainError(f"both ends need a value for each of {list(field)}, and for no other")
    integrand = with_angle(S(integrand), time, frequency)
    motion = {x: with_angle(S(slope), time, frequency) for x, slope in field.items()}
    if any(part.has(frequency) for part in (integrand, *motion.values(), *ends)):
        raise UnsupportedError(f"{frequency} may appear only in sines and cosines")
    for part in (integrand, *motion.values()):
        check_no_kink(part, (time, *field))
        if is_singular_inside(part, time, *ends):
            raise UnsupportedError("the amplitude is singular inside the range: split it there")
    if integrand.has(time) or any(slope.has(time) for slope in motion.values()):
        motion[time] = S.One
    lower, upper = (
        _at_end(time, end, state, frequency) for end, state in zip(ends, states, strict=True)
    )
    *primitives, left_out = _primitives(integrand, motion, order)
    for at_end in (lower, upper):  # Each refuses unless the remainder has its stated size.
        at_end(left_out)
    return in_powers((upper(each) - lower(each) for each in primitives), frequency)


def _primitives(integrand: Expr, field: Field, order: int) -> list[Expr]:
    """The coefficients of 1, 1/ω, ... in a function whose derivative is the integrand.

    After them comes the part of the next one that oscillates.
    """
    mean_field = {x: mean_and_primitive(slope)[0] for x, slope in field.items()}
    primitives, by_parts = [], S.Zero
    for _ in range(order):
        steady = _potential(mean_and_primitive(integrand)[0], mean_field)
        primitives.append(by_parts + steady)
        _, by_parts = mean_and_primitive(integrand - rate_along(steady, field))
        integrand = -rate_along(by_parts, field)
    return [*primitives, by_parts]


def _potential(rate: Expr, field: Field) -> Expr:
    """A polynomial in the state that changes at this rate along the field."""
    if rate == 0:
        return S.Zero
    state = list(field)
    if state and all(part.is_polynomial(*state) for part in (rate, *field.values())):
        degree = Poly(rate, *state).total_degree() + 1
        monomials = {Dummy(): monomial for monomial in itermonomials(state, degree, 1)}
        trial = Add(*(unknown * monomial for unknown, monomial in monomials.items()))
        equations = Poly(rate_along(trial, field) - rate, *state).coeffs()
        for solution in linsolve(equations, list(monomials)):
            # An unknown that stays free multiplies a conserved quantity, which the ends cancel.
            found = trial.xreplace(dict(zip(monomials, solution, strict=True)))
            return found.xreplace(dict.fromkeys(monomials, S.Zero))
    raise UnsupportedError(
        f"the ends do not give the integral of {rate}: it does not oscillate, and no polynomial "
        "in the state was found to have it as its derivative"
    )


def _at_end(time: Symbol, end: Expr, state: Field, frequency: Symbol) -> Callable[[Expr], Expr]:
    values = {x: S(value) for x, value in state.items()}

    def finite(primitive: Expr) -> Expr:
        value = primitive.xreplace(values).subs(time, end).xreplace({ANGLE: frequency * end})
        if value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise UnsupportedError(f"the amplitude is not smooth at {time} = {end}")
        return value

    def infinite(primitive: Expr) -> Expr:
        value = expand(primitive.xreplace(values))
        steady, moving = value.as_independent(ANGLE, time, as_Add=True)
        amplitudes = moving.as_coefficients_dict(*waves_in(moving) or [ANGLE]).values()
        if not all(_vanishes(amplitude, time, end) for amplitude in amplitudes):
            raise UnsupportedError(f"the amplitude is not seen to vanish as {time} -> {end}")
        return steady

    return infinite if end.is_infinite else finite


def _decays(amplitude: Expr) -> bool:
    body = amplitude.replace(lambda f: isinstance(f, HyperbolicFunction), lambda f: f.rewrite(exp))
    graded = deepen(lambda depth: walk(body, SMALL, depth), lambda g: any(g.terms()), 1)
    if (first := next(graded.terms(), None)) is None:
        return graded.is_exact
    exponent, power, _ = first
    return bool(power > 0 if exponent == 0 else limit_of(exponent, SMALL, 0) == -oo)


def _vanishes(amplitude: Expr, time: Symbol, end: Expr) -> bool:
    # SymPy's limit knows more functions, but takes minutes on a high derivative.
    with suppress(UnsupportedError):
        if _decays(amplitude.subs(time, sign(end) / SMALL)):
            return True
    try:
        return bool(limit_of(amplitude, time, end) == 0)
    except NotImplementedError:  # the limit depends on the sign of a parameter
        return False
