"""Each numbered equation about the forced SIR model: its claims, or the reason why it has none."""

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    "Bacaër 2020": {
        "(6)": "The definition of the model, which sir_final_size integrates",
        "(11)": (
            "forced-sir/first-order-averaging",
            "forced-sir/averaging-as-printed",
            "forced-sir/averaging",
            "forced-sir/averaging-in-phase",
        ),
        "(12)": (
            "forced-sir/final-size-relation",
            "forced-sir/linearised",
            "forced-sir/unforced-equation",
            "forced-sir/lambert",
        ),
        "(13)": ("forced-sir/bell", "forced-sir/bell-integral"),
        "(14)": ("forced-sir/bell", "forced-sir/bell-foot"),
        "(15)": ("forced-sir/final-size", "forced-sir/final-size-slow-forcing"),
    }
}
