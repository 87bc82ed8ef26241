"""The rates of a birth-death process with several types, and the checks that they must pass."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from sympy import Expr, ImmutableMatrix, Lambda, Tuple

from asymptotics.errors import DomainError
from asymptotics.nodes import PHASE
from numeric_checks.exact.rates import check_rate


@dataclass(frozen=True)
class Process:
    """The matrices a and b of Bacaër, Lobry and Sari, section 2, as expressions in the phase.

    Type j gives birth to type i at the rate a[i, j], and turns into it at the rate −b[i, j]. It
    dies at the rate that column j of b adds up to.
    """

    births: ImmutableMatrix
    transitions: ImmutableMatrix

    @property
    def types(self) -> int:
        return self.births.rows

    @property
    def growth(self) -> ImmutableMatrix:
        return self.births - self.transitions

    def classes(self) -> list["Process"]:
        """The process within each set of types that all descend from one another."""
        blocks = self.growth.strongly_connected_components()
        return [
            Process(self.births[block, block], self.transitions[block, block]) for block in blocks
        ]

    def index(self, number: Expr) -> int:
        """The index of a type that is counted from 1."""
        return whole_number(number, "the type j", self.types) - 1


def whole_number(value: Expr, name: str, most: int | None = None) -> int:
    number = value.doit()
    if not (number.is_Integer and 1 <= number <= (most or number)):
        span = "1 or more" if most is None else f"from 1 to {most}"
        raise DomainError(f"{name} must be a whole number, {span}, and it is {value}")
    return int(number)


@lru_cache(maxsize=64)
def checked_process(births: Lambda, transitions: Lambda) -> Process:
    """The process, once its matrices are known to be square, alike, and made of rates."""
    a, b = _square(births, "A"), _square(transitions, "B")
    if a.shape != b.shape:
        raise DomainError(
            f"A and B must have the same shape, but A is {a.rows} by {a.rows} "
            f"and B is {b.rows} by {b.rows}"
        )
    rates = {}
    for i, j in product(range(a.rows), repeat=2):
        rates[f"the birth rate A[{i + 1}, {j + 1}]"] = a[i, j]
        if i != j:
            rates[f"the rate of transition -B[{i + 1}, {j + 1}]"] = -b[i, j]
    for j in range(b.cols):
        rates[f"the death rate, column {j + 1} of B added up,"] = sum(b[:, j])
    for name, rate in rates.items():
        if rate != 0:
            check_rate(Lambda(PHASE, rate), name)
    return Process(a, b)


def _square(matrix: Lambda, name: str) -> ImmutableMatrix:
    rows = matrix(PHASE)
    if not (isinstance(rows, Tuple) and rows and all(isinstance(row, Tuple) for row in rows)):
        raise DomainError(f"{name} must be a list of rows, such as [[0, 3], [1, 0]]")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows):
            raise DomainError(
                f"{name} must be square, but its shape has {len(rows)} as the number of rows "
                f"and {len(row)} as the length of row {number}"
            )
        if not all(isinstance(entry, Expr) for entry in row):
            raise DomainError(f"each entry of {name} must be a single expression")
    return ImmutableMatrix([list(row) for row in rows])
