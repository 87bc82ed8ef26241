"""Steps 2 and 3 of the verifier: the verdict from the samples alone, and how sharp it is."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import acb
from sympy import log

from asymptotics.errors import AsymptoticsError
from asymptotics.expansion import Expansion, size_of
from asymptotics.numerics.extrapolation import Basis
from asymptotics.series.series import as_fraction, common_step
from asymptotics.verification.oscillations import waves_in
from asymptotics.verification.sampling import Rungs, Sample
from asymptotics.verification.trend import LONG, Heading, Trend, trend, wavy_trend
from asymptotics.verification.verdict import Outcome

_OUTCOMES: dict[str, dict[Heading, Outcome]] = {
    "O": {
        Heading.GROWS: "refuted",
        Heading.PERSISTS: "holds",
        Heading.BOUNDED: "holds",
        Heading.VANISHES: "holds",
    },
    "o": {Heading.GROWS: "refuted", Heading.PERSISTS: "refuted", Heading.VANISHES: "holds"},
}
_CHANGES = tuple(10.0**-exponent for exponent in range(1, 13))


@dataclass(frozen=True)
class Judge:
    """Samples, with the scales in which to extrapolate them."""

    rungs: Rungs
    relation: str
    bases: tuple[Basis, ...]

    def trend_of(self, value: Callable[[Sample], acb]) -> Trend:
        if self.rungs[0][0].waves:
            wavy = [[(s.logarithm, value(s), s.waves) for s in rung] for rung in self.rungs]
            return wavy_trend(wavy, self.bases)
        points = [[(sample.logarithm, value(sample)) for sample in rung] for rung in self.rungs]
        return trend(points, self.bases)

    def outcome(self, index: int = 0, change: float = 0) -> Outcome:
        """The verdict, or what it would be with a relative change in one term."""
        found = self.trend_of(
            lambda s: s.residual - change * s.terms[index] if change else s.residual
        )
        return _OUTCOMES[self.relation].get(found.heading, "inconclusive")

    def sensitivity(self) -> float | None:
        """The smallest relative change, of either sign and in any one term, that is refuted."""
        indices = range(len(self.rungs[0][0].terms))
        smallest = 1.0
        for change in _CHANGES:
            if any(
                self.outcome(i, side * change) != "refuted" for i in indices for side in (1, -1)
            ):
                break
            smallest = float(f"{change:.0e}")
        return smallest if indices else None


def own_scales(formula: Expansion, rungs: Rungs) -> tuple[Basis, ...]:
    """The scales in which (exact − formula)/remainder may be expected to expand."""
    parts = (*formula.terms, formula.remainder)
    if rungs[-1][0].logarithm > LONG:
        # Out here powers are far apart, and only logarithms need a fit.
        variable = formula.limit.variable
        has_logs = any(variable in call.free_symbols for part in parts for call in part.atoms(log))
        return (tuple((Fraction(0), logs) for logs in range(2, -9, -1)),) if has_logs else ()
    if rungs[0][0].waves:
        parts = (*(wave.amplitude for wave in waves_in(formula)), formula.remainder)
    try:
        *terms, (exponent, last, last_logs) = (size_of(part, formula.limit) for part in parts)
    except AsymptoticsError:
        return ()
    # A term with another exponential says nothing of the steps in the remainder's own series.
    terms = [size for size in terms if size[0] == exponent] or terms
    gaps = [as_fraction(last - power) for _, power, _ in terms]
    most_logs = max([last_logs, *(logs for _, _, logs in terms)])
    # A series may go in even powers, or its formula may only happen to lack an odd one. It
    # may also hold one more logarithm than its formula shows.
    steps = dict.fromkeys(filter(None, (common_step(gaps), common_step([*gaps, Fraction(1)]))))
    return tuple(
        tuple(
            (multiple * step, logs - last_logs)
            for multiple in range(max(1, int(max(gaps, default=0) / step)), -len(rungs), -1)
            for logs in range(most_logs + stray, -1, -1)
        )
        for stray in (0, 1)
        for step in steps
    )
