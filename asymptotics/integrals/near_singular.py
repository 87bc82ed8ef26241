"""Integrals whose integrand has a pole or a branch point that approaches an end as ε → 0+.

The range is split at a distance δ from that end, with ε**width ≪ δ ≪ 1. Beyond δ the integrand is
expanded as it stands, and before δ in the stretched variable. The powers of δ cancel between the
two, which leaves the finite part of each term, and a logarithm of ε for each term in 1/x that both
expansions hold.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from sympy import Abs, Add, Dummy, Expr, Pow, Rational, S, Symbol, exp, expand_log, log, oo, sympify

from asymptotics.algebra import is_zero, known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion, from_graded
from asymptotics.integrals.closed_forms import by_logarithm, primitive
from asymptotics.integrals.finite_part import finite_part, powers_of, singular_terms
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import HeldIntegral
from asymptotics.series.functions import split
from asymptotics.series.graded import Graded
from asymptotics.series.series import Series, from_terms, monomial, size
from asymptotics.series.smoothness import is_singular_inside, sign_for_positive, singular_bases
from asymptotics.series.taylor import deepen, series_of, walk

_X = Dummy("x", positive=True)
_SPARSEST = 3
"""How many orders are searched for each term, before the expansion is given with fewer."""

_Span = tuple[Symbol, Any, Any]


def near_singular(
    integrand: Any,
    span: _Span,
    small: Symbol,
    *,
    terms: int = 3,
    end: Literal["lower", "upper"] = "lower",
    width: Any = None,
) -> Expansion:
    """Expand an integral in powers and logarithms of `small`, as a singularity nears one end.

    Both ends may move, and the other one may be infinite. The singularity is at a distance like
    small**width, which is read from the integrand unless it is given.

    >>> from sympy import exp
    >>> from sympy.abc import epsilon, t
    >>> near_singular(exp(-t) / (t + epsilon), (t, 0, oo), epsilon, terms=1)
    -log(epsilon) - EulerGamma + O(epsilon*log(epsilon))

    Parameters are taken to be positive and generic. The method needs one inner scale: it refuses
    where the two expansions do not match, or where a term diverges at an end of the range. It also
    refuses a singularity inside the range, but does not see one whose place the parameters decide,
    nor a scale like x ~ 1/small that first shows in an order beyond those asked for.
    """
    if end not in ("lower", "upper"):
        raise DomainError(f"the end must be 'lower' or 'upper', not {end!r}")
    body, lower, upper = _posed(integrand, span, small, end)
    if upper != oo and known_sign(_limit(upper)) in (0, -1):
        raise UnsupportedError("the upper end must stay above the lower end in the limit")
    natural = min(_widths(body), default=_valuation(lower, SMALL) or S.One)
    power = natural if width is None else sympify(width, strict=True)
    if not (power.is_Rational and power > 0):
        raise DomainError(f"the width must be a positive rational power, not {width}")
    if terms < 1:
        raise DomainError(f"the number of terms must be at least 1, not {terms}")
    _check_one_layer(body, lower, upper, power)
    layer = _Layer(body, lower, upper, power)
    for order in range(terms + 1, _SPARSEST * (terms + 2)):
        if len(list((series := layer.series(order)).terms())) > terms:
            break
    else:
        # The last order that was computed is the remainder, so that its logarithms are known.
        series = series.truncate(series.order - 1)
    return from_graded(Graded.of(series), Limit(small, S.Zero)).truncate(terms)


def termwise(integrand: Any, span: _Span, small: Symbol, order: int) -> Series:
    """The series of an integral whose integrand expands uniformly. The ends may move.

    >>> from sympy.abc import h, x
    >>> termwise(1 / (1 + x + h * x), (x, 0, 1), h, 2)
    log(2) + h*(1/2 - log(2)) + O(h**2)

    It refuses a term that diverges at an end, which is a case for `near_singular`.
    """
    body, lower, upper = _posed(integrand, span, small, "lower")
    _check_exponents(body)
    # The remainder has its stated size only if the first term that is left out is integrable.
    expanded = series_of(body, SMALL, order + 1)
    _check_integrable(expanded, _limit(lower), 1)
    _check_integrable(expanded, _limit(upper), -1)
    total = _integrated(expanded.truncate(order), lower, upper)
    terms = {power: coefficient.xreplace({SMALL: small}) for power, coefficient in total.terms()}
    return from_terms(small, terms, total.order, total.logs)


def _posed(integrand: Any, span: _Span, small: Symbol, end: str) -> tuple[Expr, Expr, Expr]:
    """The integral in `_X`, the distance from that end, which is positive all over the range."""
    variable, lower, upper = (sympify(part, strict=True) for part in span)
    if not (isinstance(variable, Symbol) and isinstance(small, Symbol)) or variable == small:
        raise DomainError("the variable and the small parameter must be two different symbols")
    side, near, far = (1, lower, upper) if end == "lower" else (-1, upper, lower)
    if near.is_infinite:
        raise DomainError(f"the {end} end must be finite, since the singularity approaches it")
    near, far = (side * place.subs(small, SMALL) for place in (near, far))
    origin = _limit(near)
    if not is_zero(near - origin) and sign_for_positive(_first(near - origin, SMALL)[2]) == -1:
        origin = near
    body = sympify(integrand, strict=True).subs(small, SMALL).subs(variable, side * (origin + _X))
    return body, near - origin, far - origin


def _first(expression: Expr, variable: Symbol) -> tuple[Expr, Rational, Expr]:
    """The exponent, the power and the coefficient of the leading term at 0+."""
    graded = deepen(lambda depth: walk(expression, variable, depth), lambda g: any(g.terms()), 1)
    return next(graded.terms())


def _limit(end: Expr) -> Expr:
    centre = end if end.is_infinite else split(series_of(end, SMALL, 1))[0]
    if centre.has(SMALL):
        raise UnsupportedError("an end of the range moves to infinity on the scale that is needed")
    return centre


def _valuation(expression: Expr, variable: Symbol) -> Rational | None:
    """The power with which the expression vanishes at 0+, if it does."""
    if expression.has(S.NaN, S.ComplexInfinity) or is_zero(expression):
        return None
    exponent, power, _ = _first(expression, variable)
    return power if exponent == 0 and power > 0 else None


def _widths(body: Expr) -> list[Rational]:
    """Where the two parts of each base that vanishes at the end balance."""
    pairs = (
        (_valuation(base.subs(SMALL, 0), _X), _valuation(base.subs(_X, 0), SMALL))
        for base in singular_bases(body)
    )
    return [across / along for along, across in pairs if along and across]


def _check_one_layer(body: Expr, lower: Expr, upper: Expr, width: Rational) -> None:
    """Refuse a second layer, even one that first shows in an order that is not computed."""
    is_reached = (_valuation(lower, SMALL) or oo) > width
    if is_reached and any(other > width for other in _widths(body)):
        raise UnsupportedError("the integrand has another scale, nearer to the end")
    stop = _limit(upper)
    for base in (b.subs(SMALL, 0) for b in singular_bases(body) if b.has(SMALL) and b.has(_X)):
        if not base.has(_X) or base.has(S.NaN, S.ComplexInfinity):
            continue
        if is_singular_inside(1 / base, _X, S.Zero, stop):
            raise UnsupportedError("a singularity nears a point inside the range: split it there")
        if stop != oo and is_zero(base.subs(_X, stop)):
            raise UnsupportedError("a singularity nears the other end too: split the range")


@dataclass(frozen=True)
class _Layer:
    """An integral in `_X` and `SMALL`, whose lower end tends to 0."""

    body: Expr
    lower: Expr
    upper: Expr
    width: Rational

    def series(self, order: int) -> Series:
        stretch = SMALL**self.width
        start = self.lower / stretch
        stretched = stretch * self.body.subs(_X, stretch * _X)
        _check_exponents(stretched)
        outer, inner = (series_of(body, SMALL, order) for body in (self.body, stretched))
        _check_integrable(inner, _limit(start), 1)
        _check_integrable(outer, _limit(self.upper), -1)
        shared = self._overlap(outer, inner)
        return _integrated(outer, S.Zero, self.upper) + _integrated(inner, start, oo) + shared

    def _overlap(self, outer: Series, inner: Series) -> Series:
        """The logarithms, from the terms that both expansions hold by Van Dyke's rule."""
        width, order = self.width, Rational(outer.order)
        common = [
            (n, p, c)
            for n, term in outer.terms()
            for p, c in powers_of(term, _X, (order - n) / width - 1).terms()
        ]
        # With x standing for the reciprocal of the stretched variable, which is ε**width/x.
        from_inner = Add(
            *(
                SMALL**m * powers_of(_reciprocal(term) / _X, _X, (order - m) / width).expr
                for m, term in inner.terms()
            )
        )
        from_outer = Add(*(SMALL**n * _X ** (p + 1) * c for n, p, c in common))
        if not is_zero(from_outer - from_inner.subs(_X, SMALL**width / _X)):
            raise UnsupportedError(
                f"the expansions near the end and away from it do not match with width {width}: "
                "the integrand has another scale"
            )
        edge = {log(_X): width * log(SMALL)}
        logs = {n: -primitive(c, p, _X).xreplace(edge) for n, p, c in common if p == -1}
        return from_terms(SMALL, logs)


def _reciprocal(term: Expr) -> Expr:
    return expand_log(term.subs(_X, 1 / _X))


def _pieces(expanded: Series) -> Iterator[tuple[Series, Expr]]:
    """Each power and logarithm of the small parameter, with its function of the variable."""
    for power, coefficient in expanded.terms():
        for logs, function in enumerate(by_logarithm(coefficient, SMALL)):
            yield monomial(SMALL, log(SMALL) ** logs, power), tidy(function)


def _check_exponents(body: Expr) -> None:
    """Refuse a steep exponential, which a series drops although its integral may count."""
    powers = (power.exp * log(power.base) for power in body.atoms(Pow) if power.exp.has(_X, SMALL))
    for exponent in (*(call.args[0] for call in body.atoms(exp)), *powers):
        if any(c.has(_X) for _, c in series_of(exponent, SMALL, 0).terms()):
            raise UnsupportedError("an exponential in the integrand has another scale")


def _check_integrable(expanded: Series, end: Expr, side: int) -> None:
    """Refuse unless each term can be integrated up to this end, from this side of it."""
    local: Callable[[Expr], Expr] = (
        (lambda term: term.subs(_X, -side / _X) / _X**2)
        if end.is_infinite
        else (lambda term: term.subs(_X, end + side * _X))
    )
    for _, function in _pieces(expanded):
        if any(singular_terms(local(function), _X).terms()):
            raise UnsupportedError(
                "a term of the integrand's expansion cannot be integrated up to an end: "
                "the integral diverges, or has another scale there"
            )


def _unsigned(function: Expr, start: Expr, stop: Expr) -> Expr:
    """Open the moduli that SymPy makes of square roots, where a linear argument keeps its sign."""

    def opened(argument: Expr) -> Expr:
        if stop == oo or argument.diff(_X).has(_X):
            return Abs(argument)
        sides = {known_sign(argument.subs(_X, end)) for end in (start, stop)} - {0}
        return sides.pop() * argument if sides in ({1}, {-1}) else Abs(argument)

    return function.replace(Abs, opened)


def _integrated(expanded: Series, lower: Expr, upper: Expr) -> Series:
    """The finite part of each term between the ends' limits, plus Taylor's series at each end."""
    start, stop = _limit(lower), _limit(upper)
    total = from_terms(SMALL, {}, expanded.order, expanded.logs)
    for scale, function in _pieces(expanded):
        if is_singular_inside(function, _X, start, stop):
            raise UnsupportedError(
                "a term of the integrand's expansion is singular inside the range: "
                "the integral diverges, or must be split there"
            )
        total += scale * finite_part(_unsigned(function, start, stop), (_X, start, stop))
        for side, centre, end in ((-1, start, lower), (1, stop, upper)):
            if end.has(SMALL) and not is_zero(end - centre):
                sliver = HeldIntegral(side * function, (_X, centre, end))
                total += scale * series_of(sliver, SMALL, expanded.order - size(scale)[0])
    return total
