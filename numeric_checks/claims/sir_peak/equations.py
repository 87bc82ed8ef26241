"""Each numbered equation of the SIR parts, with its claims or the reason why it has none."""

from numeric_checks.claims.sir_peak.common import FIRST, SECOND

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    FIRST: {
        "(1)": ("sir-peak/integral", "sir-peak/bounds", "sir-peak/leading-order"),
        "(2)": (
            "sir-peak/sech-squared",
            "sir-peak/sech-squared-rate",
            "sir-peak/sech-squared-phase",
            "sir-peak/sech-squared-peak",
        ),
    },
    SECOND: {
        "(5)": ("sir-peak/integral", "sir-peak/split", "sir-peak/lauwerier"),
        "(6)": ("sir-peak/f-near-one",),
    },
}
