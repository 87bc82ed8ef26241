"""What the verifier returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from mpmath import mpc, mpf

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Outcome = Literal["holds", "refuted", "inconclusive"]
Mark = Literal["value", "at most", "zero", "breaks"]


@dataclass(frozen=True)
class Reading:
    """One measured size, with what the claim allows, at a `place` on the way to a limit.

    The `mark` tells a value from a mere upper bound, an exact zero, and a breach of the claim.
    """

    size: float
    mark: Mark
    claimed: float | None = None
    place: float | None = None


@dataclass(frozen=True)
class Trace:
    """Readings, and the names of what they hold. Without a limit there is no `abscissa`."""

    ordinate: str
    readings: tuple[Reading, ...]
    claimed: str = ""
    abscissa: str | None = None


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
    trace: Trace | None = field(default=None, repr=False)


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

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw |exact − formula| against the claimed order, on logarithmic axes, and return them.

        Each case has its points, and a line of the claimed slope through the first. Pass the axes
        to a second verdict to set a correction beside an erratum. A claim with no limit shows by
        how much each of its cases passes or fails.

        >>> from matplotlib.figure import Figure
        >>> from asymptotics import verify
        >>> (verdict,) = verify("sin(x) = x - x**3/5 + O(x**5)", limit="x -> 0+")
        >>> ax = verdict.plot(Figure().subplots())
        >>> ax.get_ylabel(), ax.get_legend_handles_labels()[1][-1]
        ('|exact − formula|', 'claimed slope: O(x^5)')

        An exponential factor of the remainder is divided out, and a size beyond 1e±280 is marked on
        the edge. A stray logarithm is too slight to see: it is the verdict that counts.
        """
        from asymptotics.publish.plot import draw  # Matplotlib is slow to import

        return draw(self, ax)


def outcome_text(verdict: Verdict) -> str:
    """The verdict in words, set against the record if that says "refuted"."""
    if verdict.expected == "holds" or verdict.verdict == "inconclusive":
        return verdict.verdict
    return "refuted as recorded" if verdict.as_expected else "holds against the record"
