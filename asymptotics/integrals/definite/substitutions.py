"""Changes of variable that may bring a finite part to a closed form.

A finite part is not invariant: the cut δ is a series in the new cut, and the powers of δ that were
left out have a constant term in that one. The variable is positive, before and after.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from sympy import (
    Add,
    Dummy,
    Expr,
    Function,
    Mul,
    Poly,
    Pow,
    S,
    Symbol,
    atan,
    ceiling,
    cos,
    exp,
    expand_log,
    expand_trig,
    floor,
    gcd_list,
    log,
    oo,
    pi,
    sin,
    sqrt,
    tan,
)
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from asymptotics.algebra import known_sign, tidy
from asymptotics.integrals.definite.closed_forms import as_monomial, primitive
from asymptotics.integrals.definite.ends import (
    integrand_near,
    order_of,
    point_near,
    singular_terms,
    with_exponentials,
)
from asymptotics.integrals.definite.reductions import closed_form
from asymptotics.series.series import from_terms
from asymptotics.series.taylor import series_of

_V = Dummy("v", positive=True)


@dataclass(frozen=True)
class _Change:
    """The old variable as a monotone function of `_V`, and the integrand in `_V` before dx/dv."""

    old: Expr
    body: Expr
    ends: tuple[Expr, Expr]
    """The images of the lower end and of the upper end."""

    side: int = 1
    """The sign of dx/dv."""


def by_substitution(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The finite part, if some change of variable gives it a closed form."""
    if (quarters := _by_quarter_turns(function, x, lower, upper)) is not None:
        return quarters
    function = _merged(function, x, lower + 1 if upper == oo else (lower + upper) / 2)
    if (value := closed_form(function, x, lower, upper)) is not None:
        return value
    is_algebraic = all(isinstance(f, log | exp) for f in function.atoms(Function) if f.has(x))
    algebraic = (_roots, _hyperbolas, _fractions, _circles) if is_algebraic else ()
    for propose in (_tangents, *algebraic, _logarithms):
        for change in propose(function, x, lower, upper):
            body = _opened(change.side * change.body * change.old.diff(_V))
            if (value := closed_form(body, _V, *change.ends[:: change.side])) is None:
                continue
            ends = zip((lower, upper), change.ends, (1, -1), strict=True)
            return value + Add(*(_correction(function, x, change, *end) for end in ends))
    return None


def _correction(
    function: Expr, x: Symbol, change: _Change, end: Expr, image: Expr, side: int
) -> Expr:
    """The constant term, in the new cut, of what the finite part leaves out at this end."""
    if image == oo and change.old.has(exp(_V), exp(-_V), log(_V)):
        return S.Zero  # One cut is the logarithm of the other.
    if not (terms := singular_terms(integrand_near(function, x, end, side), x)):
        return S.Zero
    reach = -terms[0][0]
    old = change.old.subs(_V, point_near(image, side * change.side, _V))
    # Written out, since Taylor's formula is slow on an arctangent.
    arc = Add(*((-1) ** k * _V ** (2 * k + 1) / (2 * k + 1) for k in range(ceiling(reach / 2) + 1)))
    old = old.xreplace({atan(1 / _V): pi / 2 - arc, atan(_V): arc})
    distance = _opened(1 / old) if end.is_infinite else _opened(side * (old - end))
    valuation = order_of(distance, _V)
    left_out = from_terms(x, {p + 1: tidy(primitive(c, p, x) / x ** (p + 1)) for p, c in terms})
    inner = series_of(distance, _V, valuation * (reach + 1))
    return left_out.compose(inner).coefficient(0).xreplace({log(_V): S.Zero})


def _opened(expression: Expr) -> Expr:
    """With the bases of powers and the arguments of logarithms factored, and opened if positive."""

    def power(base: Expr, exponent: Expr) -> Expr:
        # Multiplied out, so that the squares of radicals collapse.
        top, bottom = (side.expand() for side in tidy(base).as_numer_denom())
        factors = Mul.make_args(tidy(top / bottom))
        positive = [factor.as_base_exp() for factor in factors if factor.is_positive]
        rest = Mul(*(factor for factor in factors if not factor.is_positive))
        return Mul(*(b ** (n * exponent) for b, n in positive)) * rest**exponent

    expression = expression.replace(
        lambda part: part.is_Pow and not part.exp.is_Integer and part.base.has(_V),
        lambda part: power(*part.args),
    )
    return tidy(expression.replace(log, lambda argument: expand_log(log(tidy(argument)))))


def _merged(function: Expr, x: Symbol, inside: Expr) -> Expr:
    """With one radicand, multiplied out, for the square roots of positive sums and their powers."""
    factors = (factor.as_base_exp() for factor in Mul.make_args(function))
    roots = [b for b, n in factors if n.is_Rational and n.q == 2 and b.has(x) and b != x]
    if not roots or any(known_sign(base.subs(x, inside)) != 1 for base in roots):
        return function
    radicand, rest = Mul(*roots).expand(), tidy(function / Mul(*map(sqrt, roots)))
    lowest = 0
    for base, n in (factor.as_base_exp() for factor in Mul.make_args(rest)):
        if base.is_Add and n.is_Integer and not tidy(radicand / base).as_numer_denom()[1].has(x):
            lowest = min(lowest, n)
    return tidy(rest / radicand**lowest) * radicand ** (lowest + S.Half)


def _radicands(function: Expr, x: Symbol) -> list[Expr]:
    bases = {power.base for power in function.atoms(Pow) if not power.exp.is_Integer}
    return sorted((base for base in bases if base.has(x)), key=Expr.sort_key)


def _is_trigonometric(function: Expr, x: Symbol) -> bool:
    calls = function.atoms(TrigonometricFunction)
    return not function.xreplace(dict.fromkeys(calls, _V)).has(x) and function.has(x)


def _by_quarter_turns(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """A function of sines and cosines, over pieces that each start in the first quadrant."""
    first, last = (2 * end / pi for end in (lower, upper))
    if not (
        _is_trigonometric(function, x) and first.is_number and last.is_finite and last.is_number
    ):
        return None
    if last <= 1 or last - first > 16:
        return None
    edges, total = (first, *range(floor(first) + 1, ceiling(last)), last), S.Zero
    for left, right in pairwise(edges):
        turned = floor(left) * pi / 2
        piece = function.subs(x, x + turned), x, left * pi / 2 - turned, right * pi / 2 - turned
        if (value := by_substitution(*piece)) is None:
            return None
        total += value
    return total


def _tangents(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    if not _is_trigonometric(function, x) or upper == oo:
        return
    slopes = [call.args[0].diff(x) for call in function.atoms(TrigonometricFunction) if call.has(x)]
    if not all(slope.is_Rational for slope in slopes):
        return
    angle, rate = Dummy("angle"), abs(gcd_list(slopes))
    body = function.subs(x, angle / rate).replace(
        lambda part: isinstance(part, TrigonometricFunction) and not isinstance(part, sin | cos),
        lambda part: part.rewrite("sincos"),
    )
    body, norm = expand_trig(body), 1 + _V**2
    whole = {sin(angle): _V / sqrt(norm), cos(angle): 1 / sqrt(norm)}
    half = {sin(angle): 2 * _V / norm, cos(angle): (1 - _V**2) / norm}
    for share, values in ((rate, whole), (rate / 2, half)):
        if known_sign(pi / 2 - share * upper) in (0, 1) and not body.xreplace(values).has(angle):
            top = oo if share * upper == pi / 2 else tan(share * upper)
            yield _Change(atan(_V) / share, body.xreplace(values), (tan(share * lower), top))


def _substituted(
    function: Expr, x: Symbol, old: Expr, ends: tuple[Expr, Expr], side: int = 1
) -> _Change:
    return _Change(old, function.subs(x, old), ends, side)


def _roots(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    """A root of a linear function as the variable."""
    for base in _radicands(function, x)[:2]:
        exponents = [power.exp for power in function.atoms(Pow) if power.base == base]
        slope = base.diff(x)
        if (
            slope.has(x)
            or not (side := known_sign(slope))
            or not all(e.is_Rational for e in exponents)
        ):
            continue
        index = gcd_list([*exponents, S.One])
        near, far = (base.subs(x, end) ** index for end in (lower, upper))
        if not (near.is_extended_nonnegative and far.is_extended_nonnegative):
            continue
        yield _substituted(
            function, x, (_V ** (1 / index) - base.subs(x, 0)) / slope, (near, far), side
        )


def _hyperbolas(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    """Euler's substitution, v = √Q + x·√a for a quadratic Q = a·x² + b·x + c."""
    for base in _radicands(function, x)[:1]:
        if not base.is_polynomial(x) or Poly(base, x).degree() != 2:
            continue
        a, b, c = Poly(base, x).all_coeffs()
        if known_sign(a) != 1 or known_sign(2 * a * lower + b) not in (0, 1):
            continue
        centre, gap = -b / (2 * a), tidy(c - b**2 / (4 * a))
        old, root = centre + (_V - gap / _V) / (2 * sqrt(a)), (_V + gap / _V) / 2
        powers = {p: root ** (2 * p.exp) for p in function.atoms(Pow) if p.base == base}
        near, far = (
            oo if end == oo else sqrt(base.subs(x, end)) + (end - centre) * sqrt(a)
            for end in (lower, upper)
        )
        yield _substituted(function.xreplace(powers), x, old, (near, far))


def _circles(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    """The tangent of half the angle, for the root of c − a·x²."""
    for base in _radicands(function, x)[:1]:
        c, a = base.subs(x, 0), -base.diff(x, 2) / 2
        if a.has(x) or tidy(base - c + a * x**2) != 0 or {known_sign(a), known_sign(c)} != {1}:
            continue
        root = sqrt(c) * (1 - _V**2) / (1 + _V**2)
        powers = {p: root ** (2 * p.exp) for p in function.atoms(Pow) if p.base == base}
        near, far = (sqrt(a) * end / (sqrt(c) + sqrt(base.subs(x, end))) for end in (lower, upper))
        old = 2 * sqrt(c / a) * _V / (1 + _V**2)
        yield _substituted(function.xreplace(powers), x, old, (near, far))


def _fractions(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    """The range mapped onto v > 0, by a function of x**m that is linear or a linear fraction."""
    if (lower, upper) == (0, oo):
        return
    bases = (power.base for power in function.atoms(Pow) if power.base.is_Add)
    scales = (as_monomial(base.as_independent(x, as_Add=True)[1], x) for base in bases)
    degrees = {S.One} | {scale[1] for scale in scales if scale and scale[1].is_positive}
    for m in sorted(degrees, key=Expr.sort_key):
        power = lower**m + _V if upper == oo else (lower**m + upper**m * _V) / (1 + _V)
        yield _substituted(function, x, _opened(power ** (1 / m)), (S.Zero, oo))


def _logarithms(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Iterator[_Change]:
    """From logarithms to exponentials, or back."""
    if function.has(log(x)) and (lower, upper) == (0, 1):
        yield _substituted(function, x, exp(-_V), (oo, S.Zero), -1)
    if function.has(log(x)) and (lower, upper) == (1, oo):
        yield _substituted(function, x, exp(_V), (S.Zero, oo))
    body = with_exponentials(function, x)
    slopes = [call.args[0].diff(x) for call in body.atoms(exp) if call.has(x)]
    if slopes and all(slope.is_Rational for slope in slopes):
        rate = abs(gcd_list(slopes))
        body = body.subs(x, log(_V) / rate)
        if not body.has(log(_V)):
            yield _Change(log(_V) / rate, body, (exp(rate * lower), exp(rate * upper)))
