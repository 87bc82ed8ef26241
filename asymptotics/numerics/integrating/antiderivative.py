"""An antiderivative that needs no closed form, for an integral inside an integrand."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import UNDEFINED, BallFunction, binary_exponent, precision

MAX_PANELS = 5_000

# The Bernstein ellipse of parameter 8 around [-1, 1] lies in this box, so every further
# Chebyshev point gains three bits.
_ELLIPSE = acb(arb(0, 4.0625), arb(0, 3.9375))
_BITS_PER_POINT = 3


@dataclass(frozen=True)
class _Panel:
    """The antiderivative on [left, right], as a polynomial on [-1, 1] and a bound on its error."""

    left: arb
    right: arb
    polynomial: acb_poly
    error: acb

    def __call__(self, point: arb) -> acb:
        # The monomial basis cancels about 1.3 bits for each degree.
        with precision(ctx.prec + 2 * len(self.polynomial)):
            place = (2 * point - self.left - self.right) / (self.right - self.left)
            return self.polynomial(acb(place)) + self.error

    def through(self, point: arb, value: acb) -> "_Panel":
        """The panel with the constant that makes it take this value at this point."""
        return _Panel(self.left, self.right, self.polynomial, self.error + value - self(point))


class Antiderivative:
    """An antiderivative along the real line, with a rigorous error bound.

    It is zero near the first point asked for, and grows from there panel by panel as far as it is
    needed. On each panel the integrand is interpolated at Chebyshev points. A bound on an ellipse
    around the panel bounds the error (Trefethen 2013, theorem 8.2), so nothing between the
    points can be missed.
    """

    def __init__(self, integrand: BallFunction) -> None:
        self._integrand = integrand
        self._bits = ctx.prec
        self._panels: list[_Panel] = []

    def __call__(self, point: acb, analytic: bool) -> acb:
        if not point.is_finite():
            return UNDEFINED
        centre = point.real.mid()
        # The mean value form stays narrow on a wide ball where the integrand is small. That is
        # what lets a quadrature close in on the peak of exp(-T*F) when T is 1e24.
        segment = point if point.imag.contains(0) else point.union(acb(centre))
        change = self._integrand(segment, analytic) * (point - centre)
        return self._at(centre) + change if change.is_finite() else UNDEFINED

    def _at(self, point: arb) -> acb:
        panels = self._panels
        if not panels:
            panels.append(self._panel_from(point, arb(1) / 4))
        while point > panels[-1].right:
            edge, last = panels[-1].right, panels[-1]
            panels.append(self._panel_from(edge, 2 * (edge - last.left)).through(edge, last(edge)))
        while point < panels[0].left:
            edge, first = panels[0].left, panels[0]
            before = self._panel_from(edge, 2 * (edge - first.right))
            panels.insert(0, before.through(edge, first(edge)))
        return panels[bisect_right(panels, point, key=lambda panel: panel.left) - 1](point)

    def _panel_from(self, edge: arb, step: arb) -> _Panel:
        """The widest panel that starts at the edge, in the step's direction and within it."""
        if len(self._panels) >= MAX_PANELS:
            raise OutOfReachError("an inner integral varies too fast or runs too far")
        for _ in range(2 * self._bits):
            left, right = sorted((edge, (edge + step).mid()))
            if left == right:
                break
            if panel := self._interpolate(left, right):
                return panel
            step = (step / 2).mid()
        raise OutOfReachError(f"an inner integral is singular near {float(edge):.6g}")

    def _interpolate(self, left: arb, right: arb) -> _Panel | None:
        centre, half = (left + right) / 2, (right - left) / 2
        on_panel = self._integrand(acb(left.union(right)), False)
        if not on_panel.is_finite():
            return None
        if half < (1 + abs(centre)) * arb(2) ** (16 - self._bits):
            # Only a kink or a jump forces so narrow a panel, and a crude bound crosses it.
            return _Panel(left, right, acb_poly([]), on_panel * arb(0, 2 * half))
        bound = self._integrand(centre + half * _ELLIPSE, True).abs_upper()
        if not bound.is_finite() or bound > 2**12 * on_panel.abs_upper():
            return None
        wanted = self._bits + 12 + min(0, binary_exponent(half))
        degree = 8 * (wanted // (8 * _BITS_PER_POINT) + 1)
        values = [self._integrand(acb(centre + half * x), False) for x in _points(degree, ctx.prec)]
        if not all(value.is_finite() for value in values):
            return None
        # Interpolation amplifies the values' own errors by the Lebesgue constant, which is below 8.
        slack = 8 * max(value.rad() for value in values) + bound / 2 ** (_BITS_PER_POINT * degree)
        spread = arb(0, 2 * half * slack)
        real = all(value.imag.is_zero() for value in values) and on_panel.imag.is_zero()
        with precision(ctx.prec + 2 * degree):
            polynomial = _interpolant(values, real).integral() * half
        return _Panel(left, right, polynomial, acb(spread, 0 if real else spread))


@lru_cache(maxsize=64)
def _points(degree: int, bits: int) -> tuple[arb, ...]:
    with precision(bits):
        return tuple(arb.cos_pi_fmpq(fmpq(j, degree)) for j in range(degree + 1))


def _interpolant(values: list[acb], real: bool) -> acb_poly:
    """The polynomial through the midpoints at the Chebyshev points, by a cosine transform."""
    degree = len(values) - 1
    middles = [value.mid() for value in values]
    spectrum = acb.dft(middles + middles[-2:0:-1])
    polynomial = acb_poly([])
    for order, entry in enumerate(spectrum[: degree + 1]):
        weight = degree * (2 if order in (0, degree) else 1)
        polynomial += _chebyshev(order) * ((entry.real if real else entry) / weight)
    return polynomial


@lru_cache(maxsize=1024)
def _chebyshev(order: int) -> acb_poly:
    with precision(2 * order + 64):
        return acb_poly(fmpz_poly.chebyshev_t(order))
