"""Each numbered equation of sections 1 and 2, with its claims or the reason why it has none."""

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    "Bacaër 2020": {
        "(1)": ("birth-death/three-routes",),
        "(2)": ("birth-death/small-period", "birth-death/cosine-small-period"),
        "(3)": ("birth-death/jump", "birth-death/cosine-threshold", "birth-death/threshold-layer"),
        "(4)": (
            "birth-death/large-period",
            "birth-death/cosine-large-period",
            "birth-death/threshold-as-printed",
            "birth-death/threshold",
        ),
        "(5)": (
            "birth-death/laplace-as-printed",
            "birth-death/laplace",
            "birth-death/cosine-laplace-as-printed",
            "birth-death/cosine-laplace",
            "birth-death/season-end",
        ),
        "(7)": ("birth-death/three-routes",),
        "(8)": ("birth-death/large-period",),
        "(9)": "A proof step: it chooses the origin of the phase, and no formula depends on that.",
        "(10)": ("birth-death/three-routes",),
    }
}
