"""What the SIR and SEIR quantities ask of their parameters, and the cost that they accept."""

from collections.abc import Sequence

from sympy import Add, Expr, Symbol

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.evaluation import real_value

MAX_STIFFNESS = 15_000_000
"""The most for fastest rate × duration × digits, to which an integration's work is proportional."""


def check_positive(**parameters: Expr) -> None:
    for name, value in parameters.items():
        if not real_value(value, name) > 0:
            raise DomainError(f"{name} must be positive, and it is {value}")


def check_not_negative(**parameters: Expr) -> None:
    for name, value in parameters.items():
        if real_value(value, name) < 0:
            raise DomainError(f"{name} must not be negative, and it is {value}")


def check_cases(population: Expr, **cases: Expr) -> None:
    """Raise unless the initial cases together are some of the population, and not all of it."""
    check_positive(N=population)
    name, total = " + ".join(cases), Add(*cases.values())
    if not (real_value(total, name) > 0 and real_value(population - total, name) > 0):
        raise DomainError(f"{name} must be between 0 and N = {population}, and it is {total}")
    check_not_negative(**cases)


def check_peak(contact: Expr, threshold: Expr, formula: str) -> None:
    """Raise unless the contact rate a is above the threshold, which the formula spells out."""
    if not real_value(contact - threshold, "a") > 0:
        raise DomainError(
            f"there is no peak: a = {contact} does not exceed {formula} = {threshold}, "
            "so the number of infected people falls from the start"
        )


def check_stiffness(fastest_rate: Expr, duration: Expr, digits: int) -> None:
    """Refuse at once an integration that would take minutes."""
    ratio = float(real_value(fastest_rate * duration, "the duration"))
    if ratio > MAX_STIFFNESS / digits:
        raise OutOfReachError(
            f"the equations are too stiff: they must be followed for about {ratio:.1e} times their "
            f"shortest time scale, and the limit at this precision is {MAX_STIFFNESS / digits:.1e}"
        )


def compartment(number: Expr, compartments: Sequence[Symbol]) -> Symbol:
    """The compartment with this number, counted from 1."""
    value = real_value(number, "j")
    for position, symbol in enumerate(compartments, start=1):
        if value.contains(position):
            return symbol
    choices = ", ".join(f"{k} for {symbol}" for k, symbol in enumerate(compartments, start=1))
    raise DomainError(f"j must be {choices}, and it is {number}")
