"""Each numbered equation of the SEIR part, with its claims or the reason why it has none."""

from numeric_checks.claims.seir_peak.invariants import SOURCE

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    SOURCE: {
        "(1)": "It defines the model: the equation of S.",
        "(2)": "It defines the model: the equation of E.",
        "(3)": "It defines the model: the equation of I.",
        "(4)": "It defines the model: the equation of R.",
        "(7)": ("seir-peak/population",),
        "(8)": ("seir-peak/first-integral", "seir-peak/final-size"),
        "(9)": ("seir-peak/infected-slope",),
        "(10)": ("seir-peak/height",),
    },
}
