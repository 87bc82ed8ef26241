"""S, I and R at a fixed time: the averaging of section 3.1, and its erratum."""

from dataclasses import dataclass
from functools import partial

from sympy import Add, Rational, S, pi, sin

from asymptotics.algebra import is_closed
from asymptotics.errors import NotCoveredError
from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.numerics.evaluation import sign_of
from asymptotics.substitution import Values
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic
from derivations.forced_sir import averaging as derived
from derivations.forced_sir.averaging import WEIGHTS
from derivations.forced_sir.model import N, a, b, i, k, omega, psi, t
from numeric_checks.claims.forced_sir.domains import (
    CAVEAT,
    FIGURE_3,
    GENERIC,
    SOURCE,
    Epidemics,
    FastForcing,
    epidemics,
)
from numeric_checks.exact.forced_sir import forced_sir_state
from numeric_checks.exact.sir_ode import sir_state

_NUMBERED = tuple(enumerate(WEIGHTS.values(), start=1))
_EXACT = Add(
    *(c * forced_sir_state(a, b, N, i, k, psi, 2 * pi / omega, t, j) for j, c in _NUMBERED)
)


def _averaging(terms: int) -> Asymptotic:
    return FastForcing(_EXACT, derived.state(terms))


def _as_printed() -> Asymptotic:
    """The bars are the unforced epidemic, from the same initial values."""
    bars = [sir_state(a, b, N, i, t, j) for j, _ in _NUMBERED]
    c_S, c_I, _ = weights = WEIGHTS.values()
    ripple = a * k * sin(omega * t + psi) / omega * bars[0] * bars[1] / N
    centre = Add(*(c * bar for c, bar in zip(weights, bars, strict=True)))
    return FastForcing(_EXACT, Expansion(Limit(omega), (centre, (c_I - c_S) * ripple), omega**-2))


@dataclass(frozen=True)
class _Phased(Epidemics):
    """Only the epidemics with k·sin ψ = 0, or only the others."""

    in_phase: bool = True

    def bind(self, values: Values) -> Values:
        super().bind(values)
        shift = values.get("k", k) * sin(values.get("psi", psi))
        if is_closed(shift) and (sign_of(shift) == 0) != self.in_phase:
            need = "be" if self.in_phase else "not be"
            raise NotCoveredError(f"k*sin(psi) must {need} 0 for this claim, and it is {shift}")
        return values


def _each_compartment(epidemic: Values, time: Rational) -> list[Values]:
    names = [str(weight) for weight in WEIGHTS.values()]
    return [
        {**epidemic, "t": time, **{name: S(int(name == chosen)) for name in names}}
        for chosen in names
    ]


def _phased(samples: list[Values], *, in_phase: bool) -> _Phased:
    return _Phased(**vars(epidemics(*samples)), in_phase=in_phase)


_NEAR_THE_PEAK, _GENERIC_TIME = Rational(3, 2), Rational(7, 5)
_FIGURE = _each_compartment(FIGURE_3, _NEAR_THE_PEAK)
_GENERIC = _each_compartment(GENERIC, _GENERIC_TIME)
_STROBOSCOPE = "The frequencies are sampled where ωt is one radian past a whole number of turns."

CLAIMS = (
    Claim(
        "forced-sir/first-order-averaging",
        "S, I and R are within O(T) of the unforced epidemic",
        f"{SOURCE}, section 3.1",
        "paper",
        partial(_averaging, 1),
        epidemics(*_GENERIC),
        note=f"The period T is 2π/ω. {_STROBOSCOPE}",
    ),
    Claim(
        "forced-sir/averaging",
        "S, I and R to second order, with the shifted initial values",
        f"{SOURCE}, section 3.1",
        "correction",
        _averaging,
        epidemics(*_FIGURE, *_GENERIC),
        terms=2,
        note="The printed formulas are right if the averaged epidemic starts from the shifted "
        "values. S_1, I_1 and R_1 are the effect of that shift. This is a formal derivation, "
        f"checked numerically. {_STROBOSCOPE} {CAVEAT}",
    ),
    Claim(
        "forced-sir/averaging-as-printed",
        "S, I and R to second order as printed, when sin ψ is not 0",
        f"{SOURCE}, section 3.1",
        "paper",
        _as_printed,
        # R comes first: it has no ripple, so the diagnosis cannot blame the ripple for the shift.
        _phased(_FIGURE[::-1], in_phase=False),
        expected="refuted",
        note="In the text we read, the averaged epidemic starts from the true initial values, "
        "although the change of variables moves them by a·k·sin(ψ)·(N − i)·i/(N·ω). So the error "
        "is of order 1/ω, not 1/ω².",
        correction="forced-sir/averaging",
    ),
    Claim(
        "forced-sir/averaging-in-phase",
        "The printed second-order formulas are right when sin ψ = 0",
        f"{SOURCE}, section 3.1",
        "paper",
        _as_printed,
        _phased(_each_compartment({**GENERIC, "psi": pi}, _GENERIC_TIME), in_phase=True),
        note=_STROBOSCOPE,
    ),
)
