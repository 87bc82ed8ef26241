"""What the verifier returns."""

from dataclasses import dataclass, field
from typing import Literal

from mpmath import mpc, mpf

Outcome = Literal["holds", "refuted", "inconclusive"]


@dataclass(frozen=True)
class Evidence:
    """The finding at one set of parameter values.

    `residuals` pairs each sampled value of the variable with (exact − formula)/scale there.
    """

    verdict: Outcome
    diagnosis: str | None = None
    measured_order: float | None = None
    reach: float | None = None
    sensitivity: float | None = None
    case: str = ""
    residuals: tuple[tuple[mpf, mpf | mpc], ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Verdict:
    """The judgement of one claim: `holds`, `refuted` or `inconclusive`.

    `holds` is numerical evidence out to `reach`, and not a proof. The figures are the worst over
    the claim's cases, each of which is in `evidence`. A figure that does not apply is None.
    For a user's own statement, `read` is what was understood.

    >>> from asymptotics import verify
    >>> (verdict,) = verify("sin(x) = x - x**3/5 + O(x**5)", limit="x -> 0+")
    >>> verdict.verdict, verdict.measured_order, verdict.as_expected
    ('refuted', 3.0, False)
    """

    id: str
    verdict: Outcome
    expected: Literal["holds", "refuted"]
    origin: str | None
    source: str | None
    measured_order: float | None = None
    reach: float | None = None
    sensitivity: float | None = None
    diagnosis: str | None = None
    seconds: float = 0.0
    read: str | None = None
    evidence: tuple[Evidence, ...] = field(default=(), repr=False)

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected
