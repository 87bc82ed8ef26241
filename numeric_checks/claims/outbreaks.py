"""The parameters of the SIR and SEIR peak claims: their meanings, and what is asked of them."""

from dataclasses import dataclass

from sympy import Add, Expr, Rational, S

from asymptotics.algebra import is_closed
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.numerics.evaluation import sign_of
from asymptotics.substitution import Values
from asymptotics.verification.claim import Domain, covered
from numeric_checks.exact.outbreak import check_cases, check_not_negative, check_positive

FORMAL = "This is a formal derivation, checked numerically."
SAMPLED = "This is sampled at the listed cases, and not proved."

_MEANINGS = {
    "a": "the contact rate",
    "b": "the rate of recovery",
    "c": "the rate of recovery",
    "N": "the population",
    "i": "the number infected at the start",
    "r": "the number removed at the start",
    "nE": "the number exposed at the start",
    "nI": "the number infectious at the start",
    "R0": "the reproduction number a/b",
    "t": "a time",
    "kappa": "the scaled distance from the threshold",
    "z": "the scaled time",
    "share": "a place in the range of integration, from 0 to 1",
}
_MAY_VANISH = ("r", "nE", "nI")


@dataclass(frozen=True)
class Outbreak(Domain):
    """An epidemic that grows. `recovery` names the rate that a must exceed."""

    recovery: str = "b"

    def cases(self, given: Values) -> list[Values]:
        """The samples that still have an epidemic with the given values."""
        return covered(super().cases(given), self.bind)

    def bind(self, values: Values) -> Values:
        known = {name: value for name, value in values.items() if is_closed(value)}
        check_positive(**{name: known[name] for name in known if name not in _MAY_VANISH})
        check_not_negative(**{name: known[name] for name in known if name in _MAY_VANISH})
        if known.get("nE") == known.get("nI") == 0:
            raise DomainError("nE + nI must be positive")
        if "share" in known and sign_of(1 - known["share"]) <= 0:
            raise DomainError(f"share must be below 1, and it is {known['share']}")
        if "R0" in known and sign_of(known["R0"] - 1) <= 0:
            raise NotCoveredError(f"there is no epidemic: R0 = {known['R0']} does not exceed 1")
        if "a" in known and self.recovery in known:
            threshold = known[self.recovery] / self._susceptible(known)
            if sign_of(known["a"] - threshold) <= 0:
                raise NotCoveredError(
                    f"there is no peak: a = {known['a']} does not exceed {threshold}"
                )
        return values

    def _susceptible(self, known: Values) -> Expr:
        """S(0)/N, as far as it is known. A claim with no i has one first case."""
        if "N" not in known:
            return S.One
        cases = {name: known[name] for name in ("i", *_MAY_VANISH) if name in known}
        if not {"i", "nE"} & set(self.parameters):
            cases["i"] = S.One
        if sign_of(total := Add(*cases.values())):
            check_cases(known["N"], **cases)
        return 1 - total / known["N"]


def outbreak(*samples: dict[str, str | int]) -> Outbreak:
    """The domain with these cases, whose values are written as decimals or fractions."""
    meanings = {name: _MEANINGS[name] for name in samples[0]}
    if "c" in meanings:
        meanings["b"] = "the rate at which the exposed become infectious"
    cases = tuple({name: Rational(value) for name, value in case.items()} for case in samples)
    return Outbreak(meanings, cases, "c" if "c" in meanings else "b")
