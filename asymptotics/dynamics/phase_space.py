"""Polynomials on phase space and in the phase of a forcing, with Poisson brackets and means.

A Lie series of high order has thousands of terms. FLINT multiplies them in milliseconds, once every
function that occurs, and each of its derivatives, is an unknown of the polynomial.
"""

from collections.abc import Callable
from functools import cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Add, Expr, Mul, Pow, Rational, Symbol, cos, sin

from asymptotics.series.ring import generators, ring_of, to_polynomial

_CIRCLE = fmpq_mpoly_ctx.get(("c", "s"))
"""Polynomials in the cosine and the sine of the phase."""


class PhaseSpace:
    """The polynomials that `depth` derivatives of a function of x, p and a phase can lead to."""

    def __init__(self, function: Expr, x: Symbol, p: Symbol, phase: Symbol, depth: int) -> None:
        known = dict.fromkeys((cos(phase), sin(phase), x, p, *generators(function)))
        for _ in range(depth):
            smooth = list(known)
            known |= dict.fromkeys(g for f in smooth for y in (x, p) for g in generators(f.diff(y)))
        self._unknowns = tuple(known)
        self._ring = ring_of(self._unknowns)
        self._context = fmpq_mpoly_ctx.get(("y", len(known)))
        self._slopes = [
            {i: self.polynomial(f.diff(y)) for i, f in enumerate(smooth) if f.has(y)}
            for y in (x, p)
        ]
        self.zero = self._context.constant(0)

    def polynomial(self, expression: Expr) -> fmpq_mpoly:
        places = [self._ring.symbols.index(unknown) for unknown in self._unknowns]
        return self._context.from_dict(
            {
                tuple(powers[i] for i in places): fmpq(int(c.numerator), int(c.denominator))
                for powers, c in to_polynomial(expression, self._ring).items()
            }
        )

    def expression(self, polynomial: fmpq_mpoly) -> Expr:
        return Add(
            *(
                Mul(Rational(int(c.p), int(c.q)), *map(Pow, self._unknowns, map(int, powers)))
                for powers, c in polynomial.terms()
            )
        )

    def bracket(self, f: fmpq_mpoly, g: fmpq_mpoly) -> fmpq_mpoly:
        """∂f/∂x·∂g/∂p − ∂f/∂p·∂g/∂x."""
        (f_x, f_p), (g_x, g_p) = self._gradient(f), self._gradient(g)
        return f_x * g_p - f_p * g_x

    def mean(self, f: fmpq_mpoly) -> fmpq_mpoly:
        """The mean over the phase."""
        return self._on_circle(f, lambda m, n: _CIRCLE.constant(_mean(m, n)))

    def swing(self, f: fmpq_mpoly) -> fmpq_mpoly:
        """The antiderivative in the phase of f minus its mean, itself of mean zero."""
        primitive = self._on_circle(f, _primitive)
        return primitive - self.mean(primitive)

    def _gradient(self, f: fmpq_mpoly) -> list[fmpq_mpoly]:
        return [
            sum((f.derivative(i) * slope for i, slope in slopes.items()), self.zero)
            for slopes in self._slopes
        ]

    def _on_circle(self, f: fmpq_mpoly, image: Callable[[int, int], fmpq_mpoly]) -> fmpq_mpoly:
        """The linear map that takes cos**m·sin**n to its image."""
        factors: dict[tuple[int, int], dict[tuple[int, ...], fmpq]] = {}
        for (m, n, *rest), c in f.terms():
            factors.setdefault((int(m), int(n)), {})[0, 0, *rest] = c
        circle = self._context.gens()[:2]
        parts = (
            image(*powers).compose(*circle) * self._context.from_dict(factor)
            for powers, factor in factors.items()
        )
        return sum(parts, self.zero)


def _mean(m: int, n: int) -> fmpq:
    if m % 2 or n % 2:
        return fmpq(0)
    if m == n == 0:
        return fmpq(1)
    return fmpq(n - 1, m + n) * _mean(m, n - 2) if n else fmpq(m - 1, m) * _mean(m - 2, 0)


@cache
def _primitive(m: int, n: int) -> fmpq_mpoly:
    """An antiderivative of cos**m·sin**n minus its mean, by the reduction formulas."""
    c, s = _CIRCLE.gens()
    if n:
        lower = (n - 1) * _primitive(m, n - 2) if n > 1 else 0
        return (lower - c ** (m + 1) * s ** (n - 1)) / (m + n)
    if m:
        lower = (m - 1) * _primitive(m - 2, 0) if m > 1 else 0
        return (lower + c ** (m - 1) * s) / m
    return _CIRCLE.constant(0)
