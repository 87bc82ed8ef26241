"""The coefficients of Laplace's method: a few with generic symbols, and many with numbers."""

from collections.abc import Iterator
from functools import partial
from math import prod

from flint import ctx, fmpq, fmpq_series
from sympy import Add, Expr, Rational, Symbol, expand, gamma, log, pi, series, sqrt, symbols

from asymptotics import erdelyi, laplace
from benchmarks.rows import Comparison, Growth, compare, grow

t, x, w = symbols("t x w")
_COUNT = 4
_RISE = (Symbol("a0", positive=True), *symbols(f"a1:{_COUNT + 1}"))
PHASE = Add(*(a * t ** (k + 2) for k, a in enumerate(_RISE)))
AMPLITUDE = Add(*(b * t**k for k, b in enumerate(symbols(f"b:{_COUNT + 1}"))))


def _generic() -> Expr:
    return erdelyi(AMPLITUDE, PHASE, (t, 0), x, terms=_COUNT).expr


def _generic_by_sympy() -> Expr:
    """Solve phase(t) = w**2 for t, a term at a time, and integrate in w."""
    slope, unknown = sqrt(_RISE[0]), Symbol("c")
    root = series(t * sqrt(expand(PHASE / t**2)), t, 0, _COUNT + 1).removeO()
    inverse = w / slope
    for k in range(2, _COUNT + 1):
        trial = series(root.subs(t, inverse + unknown * w**k), w, 0, k + 1).removeO()
        inverse -= expand(trial).coeff(w, k).subs(unknown, 0) / slope * w**k
    body = expand(series(AMPLITUDE.subs(t, inverse) * inverse.diff(w), w, 0, _COUNT).removeO())
    powers = (Rational(k + 1, 2) for k in range(_COUNT))
    return Add(*(body.coeff(w, k) * gamma(p) / (2 * x**p) for k, p in enumerate(powers)))


def _stirling(terms: int) -> tuple[Expr, ...]:
    return laplace(1, t - 1 - log(t), (t, 1), x, terms=terms).terms


def _stirling_by_flint(terms: int) -> list[Rational]:
    """With u − log(1 + u) = w**2/2, coefficient k is (2k + 1)!! times that of w**(2k + 1) in u."""
    ctx.cap = length = 2 * terms
    ratio = fmpq_series([fmpq(2 * (-1) ** k, k + 2) for k in range(length)], prec=length)
    inverse = (fmpq_series([0, 1], prec=length) * ratio.sqrt()).reversion().coeffs()
    found = (inverse[2 * k + 1] * prod(range(1, 2 * k + 2, 2)) for k in range(terms))
    return [Rational(int(each.p), int(each.q)) for each in found]


def _same_series(terms: tuple[Expr, ...], coefficients: list[Rational]) -> bool:
    return list(terms) == [c * sqrt(2 * pi) / sqrt(x) / x**k for k, c in enumerate(coefficients)]


def generic() -> Iterator[Comparison]:
    yield compare(
        "Four Erdélyi coefficients, generic symbols",
        _generic,
        "`sympy.series` with reversion",
        _generic_by_sympy,
        same=lambda ours, theirs: expand(ours - theirs) == 0,
        goal=100,
    )


def stirling() -> Iterator[Comparison | Growth]:
    yield compare(
        "200 terms of Stirling's series, by `laplace`",
        partial(_stirling, 200),
        "FLINT's `fmpq_series` reversion",
        partial(_stirling_by_flint, 200),
        same=_same_series,
        goal=1 / 3,
    )
    yield grow("Terms of Stirling's series", _stirling, 20)
