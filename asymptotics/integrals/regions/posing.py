"""The variables in which an integral may be surveyed, in the order in which they are tried."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from sympy import Expr, I, Pow, S, cos, exp, expand_log, gcd_list, log, oo, sin

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.ends import with_exponentials
from asymptotics.integrals.regions.contribution import first_order
from asymptotics.integrals.regions.matched import Matched
from asymptotics.integrals.regions.scales import X
from asymptotics.integrals.regions.survey import Survey, T
from asymptotics.limit import SMALL
from asymptotics.series.smoothness import singular_bases

Posed = tuple[Expr, Survey]
"""The original variable in terms of `T`, and the integral over `T`."""


def matched(survey: Survey, written: Callable[[Expr], Expr] = tidy) -> tuple[Expr, Matched]:
    """The integral with its regions, in the first variable that shows all of its scales."""
    refusals, doubtful = [], []
    for old, posed in _variables(replace(survey, body=_with_waves(survey.body))):
        found = Matched(posed, written)
        try:
            found.probe()
        except UnsupportedError as error:
            refusals.append(error)
            continue
        if not any(region.hides_scale for region in found.regions):
            return old, found
        if any(r.hides_scale and first_order(r, posed.given) is None for r in found.regions):
            refusals.append(UnsupportedError("an exponential stops being small on a hidden scale"))
        else:
            doubtful.append((old, found))
    # A scale that no variable shows is harmless while every term can be integrated through it.
    if doubtful:
        return doubtful[0]
    raise refusals[0]


def _with_waves(body: Expr) -> Expr:
    def opened(exponent: Expr) -> Expr:
        real, imaginary = exponent.expand().as_independent(I, as_Add=True)
        if (imaginary / I).expand().has(I) or not imaginary.has(T):
            return exp(exponent)
        return exp(real) * (cos(imaginary / I) + I * sin(imaginary / I))

    return body.replace(
        lambda part: isinstance(part, exp) and part.has(I), lambda e: opened(e.args[0])
    )


def _variables(survey: Survey) -> Iterator[Posed]:
    yield _pinned(survey)
    for change in (_exponential, _symbolic_power):
        yield from change(survey)


def _changed(survey: Survey, old: Expr, lower: Expr, upper: Expr) -> Posed:
    body = survey.body.subs(T, old) * old.diff(T)
    return old, replace(survey, body=body, lower=lower, upper=upper)


def _pinned(survey: Survey) -> Posed:
    """With the ends fixed if a singularity moves with one, which no zoom would leave behind."""
    lower, upper, bases = survey.lower, survey.upper, set(singular_bases(survey.body))
    if not (lower.has(SMALL) or upper.has(SMALL)):
        return T, survey
    singular = [
        end
        for end in (lower, upper)
        if not end.is_infinite and any(b.has(T) and _vanishes(b.subs(T, end)) for b in bases)
    ]
    if not any(end.has(SMALL) for end in singular):
        return T, survey
    if len(singular) == 1:
        return _changed(survey, singular[0] + T, lower - singular[0], upper - singular[0])
    return _changed(survey, lower + (upper - lower) * T, S.Zero, S.One)


def _vanishes(value: Expr) -> bool:
    # Digits are taken near the limit, where a root such as sqrt(1 - SMALL) is real.
    return not value.has(S.NaN, S.ComplexInfinity) and is_zero(value.subs(SMALL, SMALL / 100))


def _positive(survey: Survey, old: Expr, lower: Expr, upper: Expr) -> Posed:
    """As `_changed`, for a new variable that is positive."""
    body = expand_log(survey.body.subs(T, old.subs(T, X)) * old.diff(T).subs(T, X))
    powers = {e: X**a for e in body.atoms(exp) if not (a := e.args[0] / log(X)).has(X)}
    return old, replace(survey, body=body.xreplace(powers).subs(X, T), lower=lower, upper=upper)


def _exponential(survey: Survey) -> Iterator[Posed]:
    """An exponential as the variable, which turns a distance like log(SMALL) into a power."""
    body = with_exponentials(survey.body, T)
    slopes = sorted({call.args[0].diff(T) for call in body.atoms(exp)} - {0}, key=Expr.sort_key)
    slopes = [slope for slope in slopes if not slope.has(T, SMALL)]
    if not slopes:
        return
    ratios = [ratio for slope in slopes if (ratio := tidy(slope / slopes[0])).is_Rational]
    rate = abs(slopes[0] * gcd_list(ratios))
    ends = (exp(rate * end) for end in (survey.lower, survey.upper))
    yield _positive(replace(survey, body=body), log(T) / rate, *ends)


def _symbolic_power(survey: Survey) -> Iterator[Posed]:
    """A power with a symbolic exponent as the variable, where that power sets a scale."""
    powers = {p.exp for p in survey.body.atoms(Pow) if p.base == T and not p.exp.is_Rational}
    for power in sorted(powers, key=Expr.sort_key):
        if survey.lower.is_nonnegative and not power.has(SMALL) and survey.given.sign(power) == 1:
            ends = (end if end in (0, oo) else end**power for end in (survey.lower, survey.upper))
            yield _positive(survey, T ** (1 / power), *ends)
