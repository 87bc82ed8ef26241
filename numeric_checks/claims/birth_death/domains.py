"""The rates and phases at which each formula is claimed, and those at which it is tested."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from sympy import Abs, Expr, Lambda, Max, Min, Rational, S, acos, cos, floor, pi, sign, sin, symbols
from sympy.core.function import AppliedUndef

from asymptotics.algebra import is_closed, is_zero
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.nodes import PHASE, Named, Root, integral
from asymptotics.numerics.balls import to_rational
from asymptotics.numerics.evaluation import real_value, sign_of
from asymptotics.substitution import Values
from asymptotics.verification.claim import Domain, covered
from numeric_checks.exact.birth_death import growth_rate, is_supercritical, only_season
from numeric_checks.exact.rates import check_rate, unfavourable_seasons, whole_turns

abar, bbar, k = symbols("abar bbar k")
_ANGLE = 2 * pi * PHASE

COSINE: Values = {"A": abar * (1 + k * cos(_ANGLE)), "B": bbar}
FIGURE_1: Values = {"abar": S(3), "bbar": S.One, "k": Rational(1, 2)}
FIGURE_2: Values = {"abar": S(3), "bbar": S.One, "k": Rational(3, 4)}
VARYING_DEATH: Values = {
    "A": 3 + 2 * cos(_ANGLE),
    "B": Rational(3, 2) + sin(_ANGLE) / 2 + cos(2 * _ANGLE) / 4,
}
"""It tells B(τ0) from B(τ2), and has no symmetry that could hide a term."""

_SEASON_START = acos(-(1 - bbar / abar) / k) / (2 * pi)
COSINE_SEASON = (Named("tau1", _SEASON_START), Named("tau2", 1 - _SEASON_START))


def cosine_rates(values: Values) -> dict[str, Expr]:
    numbers = {symbol: values.get(str(symbol), symbol) for symbol in (abar, bbar, k)}
    return {name: rate.xreplace(numbers) for name, rate in COSINE.items()}


MODELS = (cosine_rates(FIGURE_2), VARYING_DEATH)


class Phases(Enum):
    """Which starting phases a formula is for."""

    ANY = "any phase"
    FAVOURABLE = "a phase from which the growth always adds up to more than 0: not in [τ*, τ2]"
    DOOMED = "a phase from which the growth adds up to less than 0: τ* < τ0 < τ2"
    NEAR_SEASON = "set by the claim, from the only unfavourable season"


@dataclass(frozen=True)
class Rates(Domain):
    """Periodic rates A and B with ā > b̄, and perhaps a phase τ0.

    If the user gives one rate, the other is that of the paper's example.
    """

    phases: Phases = Phases.ANY

    def cases(self, given: Values) -> list[Values]:
        own_rates = "A" in given or "B" in given
        models = super().cases(given)[: 1 if own_rates else None]
        return [case for cases in covered(models, self._with_phases) for case in cases]

    def _with_phases(self, model: Values) -> list[Values]:
        if "tau0" in model or "tau0" not in self.parameters:
            self.bind(model)
            return [model]
        growth = _growth(self._rates(model))
        if growth is None:
            raise DomainError("the rates hold a symbol with no value: give it one with --where")
        phases = [phase for phase in _candidates(growth, self.phases) if self._fits(growth, phase)]
        if not phases:
            raise NotCoveredError(f"no phase was found that is {self.phases.value}")
        return [{**model, "tau0": phase} for phase in list(dict.fromkeys(phases))[:2]]

    def _rates(self, values: Values) -> Values:
        return values

    def _fits(self, growth: Lambda, phase: Expr) -> bool:
        if self.phases is Phases.ANY:
            return True
        depth, _ = _deepest_end(growth, phase)
        if self.phases is Phases.DOOMED:
            return depth < 0
        return depth > 0 and sign_of(growth(phase)) > 0

    def bind(self, values: Values) -> Values:
        growth, phase = _growth(self._rates(values)), values.get("tau0")
        if growth is None:
            return values
        if self.phases is not Phases.ANY and growth.has(Abs, Max, Min, floor, sign):
            raise NotCoveredError("the formulas for long periods need smooth rates")
        if phase is not None and is_closed(phase):
            real_value(phase, "tau0")
            if not self._fits(growth, phase):
                raise NotCoveredError(f"tau0 = {phase} is not {self.phases.value}")
            if self.phases is Phases.DOOMED:
                return {**values, "tau2": Named("tau2", _deepest_end(growth, phase)[1])}
        elif self.phases in (Phases.DOOMED, Phases.NEAR_SEASON):
            threshold, season = only_season(growth)
            return {
                **values,
                "tau_star": Named("tau_star", threshold),
                "tau2": Named("tau2", season.end),
            }
        return values


@dataclass(frozen=True)
class CosineRates(Rates):
    """The example of section 2.5: A = ā(1 + k cos 2πτ) and B = b̄."""

    def _rates(self, values: Values) -> Values:
        amplitude = values.get("k", k)
        if is_closed(amplitude) and sign_of(amplitude * (1 - amplitude)) < 0:
            raise DomainError(f"k must be between 0 and 1, and it is {amplitude}")
        return cosine_rates(values)

    def bind(self, values: Values) -> Values:
        super().bind(values)
        phase = values.get("tau0")
        if (
            self.phases is Phases.DOOMED
            and phase is not None
            and is_closed(phase)
            and whole_turns(phase)
        ):
            raise NotCoveredError(f"tau0 must be between 0 and 1, and it is {phase}")
        return values


def rates(phases: Phases, models: tuple[Values, ...] = MODELS, **others: str) -> Rates:
    periodic = "an expression of period 1 in tau"
    named = {"A": f"the birth rate, {periodic}", "B": f"the death rate, {periodic}"}
    return Rates({**named, **_phase(phases), **others}, models, phases)


def cosine(phases: Phases, *models: Values) -> CosineRates:
    named = {
        "abar": "the mean birth rate",
        "bbar": "the death rate",
        "k": "the amplitude, from 0 to 1",
    }
    return CosineRates({**named, **_phase(phases)}, models, phases)


def _phase(phases: Phases) -> dict[str, str]:
    return {} if phases is Phases.NEAR_SEASON else {"tau0": phases.value}


def _growth(values: Values) -> Lambda | None:
    """A − B once both are known, having checked whichever is."""
    given = {name: Lambda(PHASE, values[name]) for name in "AB" if name in values}
    known = {name: rate for name, rate in given.items() if is_closed(rate)}
    for name, rate in given.items():
        if name in known:
            check_rate(rate, name)
        elif not rate.atoms(AppliedUndef) and not is_zero(rate(PHASE + 1) - rate(PHASE)):
            raise DomainError(f"{name} = {rate.expr} is not of period 1 in {PHASE}")
    if len(known) < 2:
        return None
    growth = growth_rate(known["A"], known["B"])
    if not is_supercritical(growth):
        raise NotCoveredError("the mean of A must exceed the mean of B: else the process dies out")
    return growth


def _deepest_end(growth: Lambda, phase: Expr) -> tuple[int, Root | None]:
    """The end of a season, within a period of the phase, by which the least growth has added up.

    With it comes the sign of that growth, or 0 if two ends tie below zero. With no season it is 1.
    """
    deepest, tied = None, False
    for season in unfavourable_seasons(growth):
        end = season.later(-whole_turns(season.end - phase)).end
        side = -1 if deepest is None else sign_of(integral(growth, deepest, end))
        if side <= 0:
            deepest, tied = end, side == 0
    if deepest is None:
        return 1, None
    depth = sign_of(integral(growth, phase, deepest))
    return 0 if tied and depth < 0 else depth, deepest


def _candidates(growth: Lambda, phases: Phases) -> Iterator[Rational]:
    """Short decimals, spread over the stretches that the formula is for, however narrow."""
    stretches = [(S.Zero, S.One)] * 2
    if phases is not Phases.ANY and len(unfavourable_seasons(growth)) == 1:
        threshold, season = only_season(growth)
        doomed = [(season.start, season.end), (threshold, season.start)]
        stretches = doomed if phases is Phases.DOOMED else [(season.end, threshold + 1)] * 2
    shares = (Rational(37, 100), Rational(83, 100), *(Rational(7 * n + 3, 100) for n in range(14)))
    for index, share in enumerate(shares):
        start, end = (to_rational(real_value(edge, "a phase")) for edge in stretches[index % 2])
        scale = 10 ** len(str((10 / (end - start)).ceiling()))
        yield Rational(((start + share * (end - start)) * scale).floor(), scale) % 1
