"""The parameters at which the formulas are claimed and tested, and ladders in their own units."""

from dataclasses import dataclass, replace

from sympy import Expr, Rational, S, pi

from asymptotics.algebra import is_closed
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.numerics.evaluation import real_value, sign_of
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Domain, covered
from asymptotics.verification.statements import Asymptotic
from numeric_checks.exact.outbreak import check_positive

PAPER = "Bacaër 2015"
FORMAL = "This is a formal derivation, checked numerically."
SAMPLED = "It is sampled at the listed values, and not proved."


def case(**values: int | str | Expr) -> Values:
    """Exact values, with a fraction given as text."""
    return {name: Rational(v) if isinstance(v, str) else S(v) for name, v in values.items()}


FIGURE_1 = case(a0=20, b=5, eps="1/2", omega=2 * pi)
FIGURE_4 = case(a0=2, b=1, eps=1, omega=2 * pi)
GENERIC = case(a0=3, b="7/5", eps="3/5", omega="3/2")
"""With b = 1, or with a period of 1, a wrong power of either would pass."""

_MEANINGS = {
    "a0": "the mean contact rate, above b",
    "a": "the contact rate at one moment",
    "b": "the recovery rate",
    "eps": "the amplitude of the contact rate, from -1 to 1",
    "omega": "the angular frequency",
    "T": "the period, which may be given instead of omega",
    "t": "the time",
    "t0": "the delay of the orbit",
    "x": "the infected fraction, between 0 and 1",
    "p": "the momentum",
    "v": "the velocity dx/dt",
    "N": "the population",
    "n": "the number of cases",
}


@dataclass(frozen=True)
class Epidemic(Domain):
    """Rates with a0 > b and |ε| ≤ 1. The period T may stand in for ω."""

    def cases(self, given: Values) -> list[Values]:
        """The samples, less those that the given values take out of the domain."""
        replaced = {"omega"} - set(given) if "T" in given else set()

        def checked(sample: Values) -> Values:
            values = {name: value for name, value in sample.items() if name not in replaced}
            self.bind(values)
            return values

        return covered(super().cases(given), checked)

    def bind(self, values: Values) -> Values:
        known = {name: value for name, value in values.items() if is_closed(value)}
        check_positive(**{k: known[k] for k in ("a0", "a", "b", "omega", "T", "N") if k in known})
        if "eps" in known and real_value(1 - known["eps"] ** 2, "eps") < 0:
            raise DomainError(f"eps must be between -1 and 1, and it is {known['eps']}")
        if "x" in known and sign_of(known["x"] * (1 - known["x"])) <= 0:
            raise DomainError(f"x must be between 0 and 1, and it is {known['x']}")
        if {"a0", "b"} <= set(known) and sign_of(known["a0"] - known["b"]) <= 0:
            raise NotCoveredError(
                f"there is no endemic state: a0 = {known['a0']} does not exceed b = {known['b']}"
            )
        if "T" not in values:
            return values
        if "omega" in values:
            raise DomainError("give either T or omega, since omega = 2*pi/T")
        return {**values, "omega": 2 * pi / values["T"]}


def over(names: str, *samples: Values, **others: str) -> Epidemic:
    """The domain of these parameters, tested at their values in each sample."""
    listed = [*names.split(), *(["T"] if "omega" in names.split() else [])]
    parameters = {**{name: _MEANINGS[name] for name in listed}, **others}
    own = tuple({k: v for k, v in sample.items() if k in parameters} for sample in samples)
    return Epidemic(parameters, own)


@dataclass(frozen=True)
class Scaled(Asymptotic):
    """A statement whose ladder is counted in a unit that depends on the parameters.

    A short ladder must start where the expansion has set in, such as at N = 80/c for λ1.
    """

    unit: Expr = S.One

    def given(self, values: Values) -> "Scaled":
        statement, unit = super().given(values), specialise(self.unit, values)
        if not is_closed(unit):
            return replace(self, exact=statement.exact, formula=statement.formula, unit=unit)
        size, ladder = float(real_value(unit, "the ladder's unit")), self.ladder
        ladder = replace(ladder, start=ladder.start * size, reach=ladder.reach * size)
        return Scaled(statement.exact, statement.formula, self.relation, ladder, self.printed)
