"""Finding the regions of an integral, by zooming in on each point where an expansion fails.

The survey starts on the scale of the variable itself. It zooms in on finite points, and out from
infinity, to the next scale at each, until there is none.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Dummy, Expr, Pow, Rational, S, oo

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.closed_forms import terms_of
from asymptotics.integrals.definite.ends import leading_block, order_of
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.scales import X, widths
from asymptotics.integrals.regions.stretches import Stretch, divided
from asymptotics.limit import SMALL
from asymptotics.series.series import leading

T = Dummy("t", real=True)
"""The variable of the integral that is surveyed."""

_MAX_ZOOMS = 8


@dataclass(frozen=True)
class Zoom:
    """The scale on which `T` is centre + SMALL**width·y, with y of order 1."""

    centre: Expr
    width: Rational

    def of(self, place: Expr) -> Expr:
        return place if place.is_infinite else (place - self.centre) / SMALL**self.width

    def at(self, y: Expr) -> Expr:
        return self.centre + SMALL**self.width * y


@dataclass(frozen=True)
class End:
    place: Expr
    is_cut: bool
    """Whether another region takes over here."""

    moving: Expr | None = None
    """The end of the integral, if it tends to this place and no other region takes over."""


@dataclass(frozen=True)
class Region:
    """A stretch of one side of a zoom, on which y is side·X."""

    zoom: Zoom
    side: int
    stretch: Stretch
    ends: tuple[End, End]
    hides_scale: bool
    """Whether the expansion fails at a distance like a logarithm."""


@dataclass(frozen=True)
class Survey:
    """An integral over `T`, whose lower end is below its upper end."""

    body: Expr
    lower: Expr
    upper: Expr
    given: Parameters

    def regions(self) -> list[Region]:
        surveys = (replace(self, body=addend) for addend in self.addends())
        return [r for each in surveys for r in each._from(Zoom(S.Zero, S.Zero), None, _MAX_ZOOMS)]

    def addends(self) -> list[Expr]:
        """The integrand by symbolic powers of `T`, since no one series can order those."""
        if all(p.exp.is_Rational or p.exp.has(SMALL) for p in self.body.atoms(Pow) if p.base == T):
            return [self.body]
        sums: dict[Expr, Expr] = {}
        for term in terms_of(self.body, T):
            family = term.power.as_coeff_Add(rational=True)[1]
            sums[family] = sums.get(family, 0) + term.written(T)
        return [self.body] if len(sums) == 1 else [tidy(addend) for addend in sums.values()]

    def _from(self, zoom: Zoom, entry: Expr | None, zooms: int) -> Iterator[Region]:
        """The regions of a zoom and beyond. It was entered from 0, from ∞, or is the first."""
        if not zooms:
            raise UnsupportedError("the integrand has too many scales, one within another")
        ends = [zoom.of(self.lower), zoom.of(self.upper)]
        limits = [self._limit(end) for end in ends]
        moving = [(_key(c), end) for c, end in zip(limits, ends, strict=True) if end.has(SMALL)]
        sides = [(side, s) for side in (-1, 1) for s in self._stretches(zoom, side, limits)]
        if sides:
            scales = self._scales(sides, moving, entry)
        else:
            scales = {key: [self._reach(e, key) for _, e in moving] for key, _ in moving}
        beyond = {
            key: min(powers) for key, found in scales.items() if (powers := set(found) - {0, oo})
        }
        for side, stretch in sides:
            both = []
            for place in (stretch.start, stretch.stop):
                key = _key(side * place)
                is_cut = key == entry or key in beyond
                drift = (side * end for c, end in moving if c == key and not is_cut)
                both.append(End(place, is_cut, next(drift, None)))
            hides = any(0 in scales.get(_key(side * end.place), ()) for end in both)
            yield Region(zoom, side, stretch, (both[0], both[1]), hides)
        for key, step in beyond.items():
            if key == oo:
                yield from self._from(Zoom(zoom.centre, zoom.width - step), S.Zero, zooms - 1)
            else:
                yield from self._from(Zoom(zoom.at(key), zoom.width + step), oo, zooms - 1)

    def _limit(self, end: Expr) -> Expr:
        if not end.has(SMALL):
            return end
        if (block := leading_block(end, SMALL, self.given.known)) is None:
            return S.Zero
        power, coefficient = leading(block.series)
        if block.exponent != 0 or coefficient.has(SMALL):
            raise UnsupportedError("an end of the range does not move like a rational power")
        if power < 0:
            return self._sign(coefficient) * oo
        return coefficient if power == 0 else S.Zero

    def _sign(self, value: Expr) -> int:
        if (side := self.given.sign(value)) is None:
            raise UnsupportedError(f"the sign of {self.given.restore(value)} is not known")
        return side

    def _reach(self, end: Expr, key: Expr) -> Expr:
        """The width of the distance from a moving end to its limit."""
        return order_of(1 / end if key == oo else end - key, SMALL, self.given.known)

    def _stretches(self, zoom: Zoom, side: int, limits: list[Expr]) -> Iterator[Stretch]:
        start, stop = (side * limit for limit in limits[::side])
        if start == stop or self.given.sign(stop) in (0, -1):
            return
        # The range is on one side of zero unless it is seen not to be.
        if self.given.sign(start) == -1:
            start = S.Zero
        elif side < 0 and self.given.sign(stop) is None:
            return
        body = SMALL**zoom.width * self.body.subs(T, zoom.at(side * X))
        yield from divided(Stretch(body, start, stop, self.given.known), self.given)

    def _scales(
        self, sides: list[tuple[int, Stretch]], moving: list[tuple[Expr, Expr]], entry: Expr | None
    ) -> dict[Expr, list[Expr]]:
        """The further scales at each end of a stretch, on either side of it."""
        scales: dict[Expr, list[Expr]] = {}
        for side, stretch in sides:
            for place, inward in ((stretch.start, 1), (stretch.stop, -1)):
                if (key := _key(side * place)) == entry:
                    continue
                found = scales.setdefault(key, [])
                for part in stretch.parts:
                    found += widths(part, place, inward, stretch.conditions)
                reaches = [self._reach(end, key) for limit, end in moving if limit == key]
                if reaches and (found or not stretch.is_regular_at(place, inward)):
                    found += reaches
        return scales


def _key(place: Expr) -> Expr:
    """One name for each point. The two infinities share their scales, as the sides of 0 do."""
    return oo if place.is_infinite else tidy(place)
