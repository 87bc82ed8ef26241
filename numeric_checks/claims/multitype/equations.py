"""Each numbered equation of the paper, with its claims or the reason why it has none."""

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    "Bacaër, Lobry and Sari": {
        "(2.1)": (
            "multitype/simulation",
            "multitype/two-types-equations",
            "multitype/four-types-equations",
        ),
        "(3.1)": ("multitype/two-types-jacobian", "multitype/floquet-remark"),
        "(3.2)": ("multitype/two-types-equations",),
        "(3.3)": ("multitype/two-types-equations",),
        "(3.4)": ("multitype/two-types-equilibrium", "multitype/two-types-slow-curve"),
        "(3.5)": ("multitype/two-types-eigenvalues",),
        "(3.6)": (
            "multitype/two-types-threshold",
            "multitype/two-types-s1",
            "multitype/two-types-s2",
        ),
        "(3.7)": "An assumption, that Λ > 0 outside the season. The text we read cites it but "
        "has lost its line.",
        "(3.8)": ("multitype/two-types-mean-growth", "multitype/floquet-mean-growth"),
        "(4.1)": "The definition of a slow-fast system.",
        "(4.2)": "The definition of its Jacobian M.",
        "(4.3)": (
            "multitype/theorem-exit",
            "multitype/entry-exit",
            "multitype/conjecture",
            "multitype/two-types-s-star",
            "multitype/four-types-s-star",
        ),
        "(4.4)": "A step of the proof: the nonlinear part g vanishes to first order.",
        "(4.5)": "A step of the proof: the system as its linear part plus g.",
        "(4.6)": "A step of the proof: the system in the angle and the logarithm of the radius.",
    }
}
