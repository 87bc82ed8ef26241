"""An integral as the sum of what its critical points on the real line contribute."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from sympy import Expr, Rational, cos, pi

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.complex_parts import is_complex
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.merging import merged
from asymptotics.integrals.critical.normal_form import terms_of
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.points import rays_of
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.critical.steady import Steady
from asymptotics.integrals.critical.summing import Source, contributions, highest
from asymptotics.integrals.critical.telling import method_of, steps_of
from asymptotics.integrals.critical.zones import zones
from asymptotics.integrals.problem import Problem, Route
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.taylor import deepen


@dataclass(frozen=True)
class RealLine:
    """The sources of an integral's expansion, with the choices that were made to find them."""

    problem: Problem
    guide: Guide
    sources: tuple[Source, ...]
    _known: dict[int, Graded] = field(default_factory=dict)
    used: dict[Source, None] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "RealLine":
        guide = Guide(problem.conditions, problem.sample)
        return cls(problem, guide, tuple(_sources(problem, guide)))

    def route(self) -> Route:
        deepen(self.series, lambda _: True, 1)
        rays = [source for source in self.used if isinstance(source, Ray)]
        steps = tuple(dict.fromkeys(steps_of(self.problem, rays)))
        return Route(method_of(rays), steps, self.series)

    def series(self, depth: int) -> Graded:
        if depth not in self._known:
            found = list(contributions(self.sources, self.guide, depth))
            self.used.update(dict.fromkeys(source for source, _ in found))
            self._known[depth] = self.guide.ordering(lambda: self._sum(each for _, each in found))
        return self._known[depth]

    def _sum(self, shares: Iterable[Graded]) -> Graded:
        terms = (replace(share, conditions=self.guide.conditions) for share in shares)
        return merged(terms, self._is_real, self._wave)

    @property
    def cancels(self) -> bool:
        """Whether the largest rays pair off, so that no power of their series can survive."""
        rays = [source for source in highest(self.sources, self.guide) if isinstance(source, Ray)]
        return bool(rays) and all(any(map(ray.mirrors, rays)) for ray in rays)

    @cached_property
    def _is_real(self) -> bool:
        """Digits decide, since a root or a logarithm may be complex on a part of the range."""
        integrand = self.problem.limit.to_small(self.problem.integrand)
        if is_complex(integrand):
            return False
        places = (place for source in self.sources for place in _places(source, self.guide))
        at = ({self.problem.variable: place, SMALL: self._some_small} for place in places)
        values = (self.guide.value(integrand, each) for each in at)
        return all(value.imag.contains(0) for value in values)

    @property
    def _some_small(self) -> Rational:
        is_whole = self.problem.limit.variable in self.problem.integers
        return Rational(1, 1009) if is_whole else Rational(7, 7066)

    def _wave(self, angle: Expr) -> tuple[Expr, Expr]:
        """exp(i·angle) as a real factor and a remaining angle: whole half-turns are only a sign."""
        turns = angle.coeff(pi / SMALL)
        if self.problem.limit.variable in self.problem.integers and turns.is_Integer:
            return cos(pi / SMALL) ** (turns % 2), angle - turns * pi / SMALL
        return Rational(1), angle


def _sources(problem: Problem, guide: Guide) -> Iterator[Source]:
    terms = list(terms_of(problem, guide))
    if len(terms) == 1 and terms[0].piece().phase == 0:
        # Several terms keep one scale, on which their finite parts add up.
        terms = [terms[0].balanced()]
    pieces = [piece for term in terms for piece in zones(term, guide)]
    if all(piece.phase == 0 for piece in pieces):
        raise UnsupportedError("the integrand holds no large exponent and no fast wave")
    for piece in pieces:
        yield from [Steady(piece)] if piece.phase == 0 else rays_of(piece, guide)


def _places(source: Source, guide: Guide) -> Iterator[Expr]:
    """Values of the original variable beside a source."""
    piece: Piece = source.piece
    inside = guide.between(piece.lower, piece.upper)
    yield piece.substitution.xreplace({piece.variable: inside})
    if isinstance(source, Ray) and not source.point.is_infinite:
        yield piece.substitution.xreplace(
            {piece.variable: source.point + Rational(source.side, 997)}
        )
