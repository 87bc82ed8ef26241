"""Every numbered equation of the paper, with its claims or the reason why it has none."""

EQUATIONS: dict[str, dict[str, str | tuple[str, ...]]] = {
    "Bacaër 2015": {
        "(1)": ("sis/exponent", "sis/well"),
        "(2)": ("sis/hamiltonian",),
        "(3)": ("sis/potential", "sis/well"),
        "(4)": ("sis/field", "sis/orbit"),
        "(5)": ("sis/three-routes", "sis/periodic-prefactor", "sis/periodic-time"),
        "(6)": ("sis/hamiltonian", "sis/three-routes"),
        "(7)": "The master equation, which defines the model.",
        "(8)": "Eq. (7) for the Floquet solution, which defines λ1.",
        "(9)": ("sis/three-routes", "sis/eigenvalue"),
        "(10)": ("sis/hamiltonian", "sis/three-routes"),
        "(11)": ("sis/edge", "sis/edge-as-printed"),
        "(12)": "A boundary condition, which Godunov's scheme imposes.",
        "(13)": ("sis/extinction-time", "sis/periodic-time"),
        "(14)": ("sis/field",),
        "(15)": ("sis/endemic-cycle",),
        "(16)": ("sis/three-routes", "sis/periodic-prefactor"),
        "(17)": ("sis/gamma", "sis/gamma-mean", "sis/gamma-mean-as-printed", "sis/appendix"),
        "(18)": ("sis/melnikov-function", "sis/melnikov-function-as-printed"),
        "(19)": ("sis/melnikov", "sis/second-order"),
        "(20)": ("sis/slow-and-small", "sis/adiabatic", "sis/adiabatic-as-printed"),
        "(21)": ("sis/kapitsa-bracket", "sis/kapitsa-coordinates"),
        "(22)": ("sis/kapitsa", "sis/kapitsa-two-routes"),
        "(23)": ("sis/matching", "sis/small-n", "sis/eigenvalue"),
    }
}
