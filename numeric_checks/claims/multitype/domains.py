"""The matrices and phases at which each formula is claimed, and those at which it is tested."""

from dataclasses import dataclass
from enum import Enum

from sympy import Expr, Lambda, Rational, S, Tuple, cos, pi

from asymptotics.algebra import is_closed
from asymptotics.dynamics.entry_exit import exit_point
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.nodes import PHASE, Named
from asymptotics.numerics.balls import to_rational
from asymptotics.numerics.evaluation import real_value, sign_of
from asymptotics.numerics.quantity import as_rows
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Domain
from derivations.multitype import FOUR_TYPES, TWO_TYPES, Model
from numeric_checks.exact.multitype import multitype_frozen
from numeric_checks.exact.multitype.process import Process, checked_process
from numeric_checks.exact.multitype.seasons import growth_rate, landmarks
from numeric_checks.exact.rates import whole_turns

PAPER = "Bacaër, Lobry and Sari"
_ANGLE = 2 * pi * PHASE
_BITING = 3 * (1 + Rational(3, 4) * cos(_ANGLE))

SECTION_3: Values = {"alpha": _BITING, "beta": S(2), "gamma": S.One, "delta": S.One}
SECTION_5: Values = {
    "psi": _BITING,
    **dict.fromkeys(("alpha", "beta", "gamma", "delta", "mu"), S.One),
}


def matrices(model: Model, values: Values | None = None) -> dict[str, Tuple]:
    pairs = ("A", model.births), ("B", model.transitions)
    return {name: specialise(as_rows(matrix), values or {}) for name, matrix in pairs}


TWO, FOUR = matrices(TWO_TYPES, SECTION_3), matrices(FOUR_TYPES, SECTION_5)
THREE = {
    "A": as_rows(
        [
            [Rational(1, 5), 0, 3 + Rational(27, 10) * cos(_ANGLE)],
            [Rational(3, 2) + cos(_ANGLE + Rational(7, 10)), 0, 0],
            [0, 2, Rational(1, 10)],
        ]
    ),
    "B": as_rows(
        [
            [Rational(3, 2) + cos(_ANGLE + 2) / 2, Rational(-1, 5), 0],
            [0, 1, 0],
            [Rational(-1, 10), 0, 2 + cos(_ANGLE - 2)],
        ]
    ),
}
"""It has complex subdominant eigenvalues, a periodic B, and no symmetry that could hide a term."""


def process_of(values: Values) -> Process | None:
    """The checked process, once both matrices are known."""
    given = [Lambda(PHASE, values[name]) for name in "AB" if name in values]
    return checked_process(*given) if len(given) == 2 and all(map(is_closed, given)) else None


class Stretch(Enum):
    """The part of the period in which a claim's phase must lie."""

    FAVOURABLE = "a phase outside [s*, s2]"
    DOOMED = "a phase between s* and s2"
    SEASON = "a phase in the unfavourable season ]s1, s2["

    def ends(self, process: Process) -> tuple[Expr, Expr]:
        threshold, start, end = landmarks(process)
        if self is Stretch.FAVOURABLE:
            return end, threshold + 1
        return (threshold if self is Stretch.DOOMED else start), end

    def example(self, process: Process) -> Rational:
        """A short decimal inside the stretch, however narrow that is."""
        start, end = (to_rational(real_value(edge, "a phase")) for edge in self.ends(process))
        return Rational(str((start + (end - start) * Rational(57, 100)).n(_places(end - start))))

    def turns(self, process: Process, name: str, phase: Expr) -> int:
        """The number of periods by which the phase is past the stretch, which it must repeat."""
        real_value(phase, name)
        start, end = self.ends(process)
        turns = whole_turns(phase - start)
        if not sign_of(phase - turns - start) > 0 > sign_of(phase - turns - end):
            raise NotCoveredError(f"{name} = {phase} is not {self.value}")
        return turns


def _places(width: Rational) -> int:
    return 1 + len(str((10 / width).ceiling()))


@dataclass(frozen=True)
class Seasonal(Domain):
    """A process with one unfavourable season, and perhaps a `phase` that lies in a `stretch`."""

    phase: str | None = None
    stretch: Stretch = Stretch.FAVOURABLE

    def cases(self, given: Values) -> list[Values]:
        own_rates = "A" in given or "B" in given
        models = super().cases(given)[: 1 if own_rates else None]
        return [self._with_phase(model) for model in models]

    def _with_phase(self, values: Values) -> Values:
        if (process := self._process(values)) is None:
            raise DomainError("the rates hold a symbol with no value: give it one with --where")
        if self.phase is None or self.phase in values:
            return values
        return {**values, self.phase: self.stretch.example(process)}

    def _process(self, values: Values) -> Process | None:
        return process_of(values)

    def _turns(self, process: Process, values: Values) -> int:
        if self.phase is None or self.phase not in values or not is_closed(values[self.phase]):
            return 0
        return self.stretch.turns(process, self.phase, values[self.phase])


@dataclass(frozen=True)
class AnyTypes(Seasonal):
    """Any matrices. They imply the dominant mode, the landmarks of the season, and a level."""

    def bind(self, values: Values) -> Values:
        if (process := process_of(values)) is None:
            return values
        values = {"j": S.One, **values}
        model, index = Model(process.births, process.transitions), process.index(values["j"])
        turns, (threshold, _, end) = self._turns(process, values), landmarks(process)
        implied = {
            **model.in_general_formulas(index),
            "tau_star": Named("tau_star", threshold + turns),
            "tau2": Named("tau2", end + turns),
        }
        if self.phase is None:
            level = _level(values, implied["tau_star"])
            escape = Named("R", model.escape(index, implied["tau_star"], level))
            implied |= {"level": level, "R": escape}
        elif "horizon" in values and is_closed(entry := values["horizon"]):
            balance = Named("tau_q", exit_point(growth_rate(process), entry, implied["tau_star"]))
            implied |= {"level": _level(values, balance), "tau_q": balance}
        return {**values, **implied}


def _level(values: Values, phase: Expr) -> Expr:
    """The level that is given, which the jump must pass, or else half of the jump's height."""
    height = Named("Y", multitype_frozen(values["A"], values["B"], phase, values["j"]))
    level = values.get("level", height / 2)
    if is_closed(level) and not (real_value(level, "level") > 0 and sign_of(height - level) > 0):
        shown = real_value(height, "the height").str(4, radius=False)
        raise NotCoveredError(f"the level must be between 0 and {shown}, the height of the jump")
    return level


@dataclass(frozen=True)
class Example(Seasonal):
    """One of the paper's two models, by its own parameters."""

    model: Model = TWO_TYPES

    def _process(self, values: Values) -> Process | None:
        return process_of(matrices(self.model, values))

    def bind(self, values: Values) -> Values:
        for name in values.keys() - {"psi" if self.model is FOUR_TYPES else "alpha"}:
            if values[name].has(PHASE):
                raise NotCoveredError(f"{name} is a constant in this example")
        if (process := self._process(values)) is not None:
            self._turns(process, values)
        return values


MATRICES = {
    "A": "the rates of birth, as a list of rows of expressions of period 1 in tau",
    "B": "the rates of transition and death, likewise",
    "j": "the type of the first individual, counted from 1",
}


def any_types(
    models: tuple[Values, ...], phase: str | None = None, stretch: Stretch = Stretch.DOOMED
) -> AnyTypes:
    named = {**MATRICES, **({phase: stretch.value} if phase else {})}
    if phase != "tau0":
        named["level"] = "a probability within the jump; by default half of the jump's height Y"
    return AnyTypes(named, tuple({**model, "j": S.One} for model in models), phase, stretch)
