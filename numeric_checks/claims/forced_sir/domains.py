"""The epidemics at which the formulas are tested, and the frequencies that suit each."""

from dataclasses import dataclass, replace

from sympy import Expr, Rational, S, ceiling, pi

from asymptotics.algebra import is_closed
from asymptotics.numerics.balls import to_rational
from asymptotics.numerics.evaluation import enclose, real_value
from asymptotics.substitution import Values
from asymptotics.verification.claim import Domain
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic
from numeric_checks.exact.forced_sir import check_amplitude, own_rate
from numeric_checks.exact.outbreak import check_cases, check_positive

FIGURE_3: Values = {"a": S(15), "b": S(10), "N": S(10_000), "i": S.One, "k": S.One, "psi": -pi / 2}
GENERIC: Values = {
    "a": Rational(7, 2),
    "b": Rational(7, 5),
    "N": S(300),
    "i": S(11),
    "k": Rational(3, 5),
    "psi": Rational(7, 10),
}
"""With i = k = 1, as in the figure, a wrong power of either would pass. Nor is a/b near 1 here."""

SUBCRITICAL: Values = {**GENERIC, "a": GENERIC["b"], "b": GENERIC["a"]}
"""It is soon over, so it is cheap to follow at high frequencies."""

SMOOTH = Ladder(start=1e3, reach=1e13, rungs=6, cluster=1, digits=8)
"""For the unforced epidemic, which costs little more near a limit than far from it."""

SOURCE = "Bacaër 2020"
CAVEAT = (
    "The frequency ω must far exceed the epidemic's growth rate a − b: see "
    "forced-sir/final-size-slow-forcing."
)

_MEANINGS = {
    "a": "the mean contact rate",
    "b": "the recovery rate",
    "N": "the population",
    "i": "the number of cases at the start",
    "k": "the amplitude of the forcing, from -1 to 1",
    "psi": "the phase of the forcing at the start",
    "T": "the period of the forcing",
    "t": "the time",
    "c_S": "the weight of S",
    "c_I": "the weight of I",
    "c_R": "the weight of R",
    "z": "the place on the bell, Y·(t − W)",
    "W": "the time of the bell's peak",
    "Y": "the reciprocal of the bell's width",
}
_POSITIVE = ("a", "b", "N", "i", "T", "t", "Y")


@dataclass(frozen=True)
class Epidemics(Domain):
    """Parameters of eq. (6), and of the formulas that come from it."""

    def bind(self, values: Values) -> Values:
        known = {name: value for name, value in values.items() if is_closed(value)}
        for name, value in known.items():
            real_value(value, name)
        check_positive(**{name: known[name] for name in _POSITIVE if name in known})
        if "N" in known and "i" in known:
            check_cases(known["N"], i=known["i"])
        if "k" in known:
            check_amplitude(known["k"])
        return values


def epidemics(*samples: Values, without: tuple[str, ...] = ()) -> Epidemics:
    """The domain whose parameters are those of the samples."""
    names = [name for name in samples[0] if name not in without]
    cases = tuple({name: sample[name] for name in names} for sample in samples)
    return Epidemics({name: _MEANINGS[name] for name in names}, cases)


@dataclass(frozen=True)
class Stroboscope(Ladder):
    """Frequencies at which ωt is one radian past a whole number of turns.

    A residual that oscillates with ωt is smooth along these, so it can be extrapolated.
    """

    time: Expr = S.One

    def points(self) -> list[list[Rational]]:
        turns, rungs = 0, []
        for size, *_ in super().points():
            needed = to_rational(real_value(size * self.time / (2 * pi), "t"))
            turns = max(turns + 1, ceiling(needed))
            rungs.append([to_rational(enclose((2 * pi * turns + 1) / self.time, 40).real)])
        return rungs


class FastForcing(Asymptotic):
    """A statement as ω → ∞. Its ladder starts well above the rates of the epidemic it is given."""

    def given(self, values: Values) -> Asymptotic:
        statement = super().given(values)
        known = {name: value for name, value in values.items() if is_closed(value)}
        if not known.keys() >= {"a", "b", "N", "i"}:
            return statement
        a, b, N, i = (known[name] for name in ("a", "b", "N", "i"))
        # Lower down, a part that is exponentially small in ω spoils the extrapolation.
        start = float(real_value(16 * own_rate(a, b, 1 - i / N, i / N) + a, "the rate"))
        if "t" in known:
            ladder = Stroboscope(0.7 * start, 2.2 * start, 11, 1, digits=15, time=known["t"])
            return replace(statement, ladder=ladder)
        return replace(statement, ladder=frequencies(start))


def frequencies(start: float) -> Ladder:
    """A short ladder, since the work at each rung is in proportion to ω."""
    return Ladder(start=start, reach=1.75 * start, rungs=14, cluster=1, digits=20)
