"""A small amplitude and a low frequency: eqs. (17) to (20), their errata, and the appendix."""

from dataclasses import asdict, dataclass
from functools import partial

from sympy import (
    Abs,
    Dummy,
    Expr,
    I,
    S,
    Symbol,
    cos,
    exp,
    im,
    oo,
    pi,
    polygamma,
    re,
    sin,
    sinh,
)

from asymptotics.algebra import is_closed, tidy
from asymptotics.errors import NotCoveredError
from asymptotics.expansion import Expansion
from asymptotics.integrals.definite.whole_line import integral_over_time
from asymptotics.limit import Limit
from asymptotics.nodes import Named, integral
from asymptotics.numerics.evaluation import sign_of
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound, Identity
from derivations.sis import separatrix as derived
from derivations.sis.model import PERIOD, a0, b, eps, omega, t
from derivations.sis.separatrix import t0
from numeric_checks.claims.sis.domains import (
    FIGURE_1,
    FORMAL,
    GENERIC,
    PAPER,
    SAMPLED,
    Epidemic,
    Scaled,
    case,
    over,
)
from numeric_checks.claims.sis.printed import ACTION, C0, ORBIT, SWING
from numeric_checks.exact.sis.appendix import alternating_sum

_WEAK, _SLOW = Limit(eps, S.Zero), Limit(omega, S.Zero)
_LONG_LADDER = Ladder(start=1e6, reach=1e14, rungs=8, cluster=1, digits=12)
_WEAK_LADDER = Ladder(start=300, reach=30_000, rungs=8, cluster=1, digits=12)
_SLOW_LADDER = Ladder(start=36, reach=300, rungs=8, cluster=1, digits=10)
_MARGIN = a0 * (1 - Abs(eps)) - b
_EQUATION_20 = (C0, -eps * (1 - b / a0))
_SECTION = f"{PAPER}, section 2.2"
_k, _w = Symbol("lambda"), Dummy("w")


def _melnikov() -> Asymptotic:
    printed = Expansion(_WEAK, (C0, -eps * SWING), eps)
    return Asymptotic(ACTION, derived.small_amplitude(), "O", _WEAK_LADDER, printed)


def _second_order() -> Asymptotic:
    return Asymptotic(ACTION, derived.second_order(), "O", _WEAK_LADDER)


def _identified() -> Identity:
    W = Named("W", omega / (a0 - b))
    z, s = b / a0, Named("s", 2 * pi * W / sinh(2 * pi * W))
    bracket = S(3) / 4 - W**2 / 2 - W**3 / 2 * im(polygamma(1, 1 + I * W), evaluate=False)
    G = W**2 / 2 - S(1) / 4 - W**4 / 2 * re(polygamma(2, 1 + I * W), evaluate=False) + s * bracket
    return Identity((derived.second_order_coefficient(), 2 * z * s - (1 + 2 * z) * Named("G", G)))


def _adiabatic() -> Asymptotic:
    return Scaled(ACTION, derived.adiabatic(), "O", _SLOW_LADDER, unit=1 / _MARGIN)


def _adiabatic_as_printed() -> Asymptotic:
    printed = Expansion(_SLOW, (C0 - Abs(eps) * (1 - b / a0),), S.One)
    return Scaled(ACTION, printed, "o", _SLOW_LADDER, unit=1 / _MARGIN)


def _slow_and_small() -> Asymptotic:
    printed = Expansion(_WEAK, _EQUATION_20, eps)
    exact = ACTION.xreplace({omega: (a0 - b) * eps})
    return Asymptotic(exact, derived.slow_and_small(), "O", _SLOW_LADDER, printed)


def _slow_is_lower() -> Bound:
    return Bound((C0 - Abs(eps) * (1 - b / a0), C0 - Abs(eps) * SWING))


def _orbit() -> Identity:
    position, momentum = derived.separatrix().path
    return Identity((position + I * momentum, ORBIT[0] + I * ORBIT[1]), derived.orbit_steps())


def _on_orbit(factor: Expr) -> Expr:
    """The quadrature of cos ωt times a function of w = exp((a0 − b)(t − t0)).

    Each half of the orbit is written in the exponential that decays there, to keep balls narrow.
    """
    late, early = factor.subs(_w, 1 / _w), factor
    even, odd, W = tidy(late + early), tidy(late - early), omega / (a0 - b)

    def folded(u: Expr) -> Expr:
        waves = cos(omega * t0) * cos(W * u) * even - sin(omega * t0) * sin(W * u) * odd
        return waves.subs(_w, exp(-u))

    return integral(folded, 0, oo, "u") / (a0 - b)


def _forcing() -> Expr:
    """H1 over its cosine, on the printed orbit."""
    position, momentum = (part.xreplace({exp((a0 - b) * t): _w}) for part in ORBIT)
    return a0 * position * (1 - position) * (exp(momentum) - 1)


def _gamma() -> Identity:
    sides = (
        C0 - eps * _on_orbit(_forcing()),
        derived.delayed_action(),
        C0 + eps * SWING * cos(omega * t0),
    )
    return Identity(sides, derived.melnikov_steps()[:-1])


def _mean_gamma(value: Expr) -> Identity:
    total = integral(lambda s: derived.delayed_action().subs(t0, s), 0, PERIOD, "s")
    return Identity((total / PERIOD, value), derived.melnikov_steps()[:-1])


def _melnikov_integral() -> Expr:
    """The second line of the paper's M(t0): minus the change of H1 along the orbit."""
    return _on_orbit(-(a0 - b) * _w * _forcing().diff(_w))


def _melnikov_function() -> Identity:
    sides = (
        _melnikov_integral(),
        derived.melnikov_function(),
        -derived.delayed_action().diff(t0) / eps,
    )
    return Identity(sides, derived.melnikov_steps())


def _melnikov_function_as_printed() -> Asymptotic:
    printed = Expansion(Limit(t0, S.Zero), (SWING * sin(omega * t0),), S.Zero)
    return Asymptotic(_melnikov_integral(), printed, "~", _LONG_LADDER)


def _appendix() -> Identity:
    def bump(u: Expr) -> Expr:
        return cos(_k * u) * exp(u) / (1 + exp(u)) ** 2

    sides = (
        2 * integral(lambda u: bump(-u), 0, oo, "u"),
        1 - 2 * _k * integral(lambda u: exp(-u) * sin(_k * u) / (1 + exp(-u)), 0, oo, "u"),
        1 + 2 * _k**2 * alternating_sum(_k),
        integral_over_time(bump(t), t),
        pi * _k / sinh(pi * _k),
    )
    return Identity(sides)


@dataclass(frozen=True)
class _AlwaysEndemic(Epidemic):
    """The contact rate varies, and stays above b."""

    def bind(self, values: Values) -> Values:
        values = super().bind(values)
        if values.get("eps") == 0:
            raise NotCoveredError("with eps = 0 nothing depends on the frequency")
        if is_closed(margin := specialise(_MARGIN, values)) and sign_of(margin) <= 0:
            raise NotCoveredError(
                "the slow limit needs a0*(1 - |eps|) > b: otherwise the action tends to 0"
            )
        return values


def _slowly(*samples: Values) -> Epidemic:
    return _AlwaysEndemic(**asdict(over("a0 b eps", *samples)))


_RATES = over("a0 b omega", FIGURE_1, GENERIC)
_DELAYS = ({**FIGURE_1, **case(t0="3/10")}, {**GENERIC, **case(t0="-4/5")})
_MEAN = over("a0 b eps omega", FIGURE_1, GENERIC)

CLAIMS = (
    Claim(
        "sis/melnikov",
        "The action for a small amplitude",
        f"{PAPER}, eq. (19)",
        "paper",
        _melnikov,
        _RATES,
        note="C is even in ε. The term in ε² is sis/second-order.",
    ),
    Claim(
        "sis/second-order",
        "The term in ε² of the action, as an integral",
        f"{PAPER}, past eq. (19)",
        "extension",
        _second_order,
        over("a0 b omega", FIGURE_1),
        note=f"P is the solution that stays bounded as t → −∞. {FORMAL}",
    ),
    Claim(
        "sis/second-order-identified",
        "A closed form of the term in ε², identified from numbers",
        f"{PAPER}, past eq. (19)",
        "extension",
        _identified,
        over("a0 b omega", FIGURE_1, GENERIC, case(a0=2, b=1, omega=3)),
        note=f"The closed form was identified from values of the integral, not derived. {SAMPLED}",
    ),
    Claim(
        "sis/adiabatic",
        "The action at a low frequency and a finite amplitude",
        f"{PAPER}, eq. (20)",
        "correction",
        _adiabatic,
        _slowly(FIGURE_1, {**GENERIC, **case(eps="1/4")}),
        note=f"The small parameter is ω/(a_m − b), and not ω/a0. {FORMAL}",
    ),
    Claim(
        "sis/adiabatic-as-printed",
        "Eq. (20) at a finite amplitude",
        f"{PAPER}, after eq. (20)",
        "paper",
        _adiabatic_as_printed,
        _slowly(FIGURE_1),
        expected="refuted",
        note="In the text we read, eq. (20) is expected to hold for ω ≪ a0 whenever it is "
        "positive. It holds only to first order in ε.",
        correction="sis/adiabatic",
    ),
    Claim(
        "sis/slow-and-small",
        "Eq. (20) at first order in the amplitude",
        f"{PAPER}, eq. (20)",
        "paper",
        _slow_and_small,
        over("a0 b", FIGURE_1),
        note="Both ε and ω must be small, so it is tested along ω = (a0 − b)·ε.",
    ),
    Claim(
        "sis/slow-is-lower",
        "Eq. (20) lies below eq. (19)",
        f"{PAPER}, after eq. (20)",
        "paper",
        _slow_is_lower,
        _MEAN,
        note=SAMPLED,
    ),
    Claim(
        "sis/orbit",
        "The heteroclinic orbit in a constant environment",
        _SECTION,
        "paper",
        _orbit,
        over("a0 b t", {**FIGURE_1, **case(t="1/10")}, {**GENERIC, **case(t=-2)}),
        note="The real part is x, and the imaginary part is p.",
    ),
    Claim(
        "sis/gamma",
        "The action Γ of the orbit that is delayed by t0",
        f"{PAPER}, eq. (17)",
        "paper",
        _gamma,
        over("a0 b eps omega t0", *_DELAYS),
    ),
    Claim(
        "sis/gamma-mean",
        "The mean of Γ over a period is c0",
        f"{PAPER}, before eq. (17)",
        "correction",
        partial(_mean_gamma, C0),
        _MEAN,
    ),
    Claim(
        "sis/gamma-mean-as-printed",
        "The integral of Γ over a period is zero",
        f"{PAPER}, before eq. (17)",
        "paper",
        partial(_mean_gamma, S.Zero),
        _MEAN,
        expected="refuted",
        note="In the text we read, Γ has mean zero. That is true of Γ − c0.",
        correction="sis/gamma-mean",
    ),
    Claim(
        "sis/melnikov-function",
        "Melnikov's function",
        f"{PAPER}, after eq. (18)",
        "correction",
        _melnikov_function,
        over("a0 b omega t0", *_DELAYS),
    ),
    Claim(
        "sis/melnikov-function-as-printed",
        "Melnikov's function as printed, beside its zero at t0 = 0",
        f"{PAPER}, after eq. (18)",
        "paper",
        _melnikov_function_as_printed,
        over("a0 b omega", FIGURE_1),
        expected="refuted",
        note="In the text we read, the derivative of eq. (17) lacks a factor ω. The zeros are not "
        "affected, and nor is eq. (19).",
        correction="sis/melnikov-function",
    ),
    Claim(
        "sis/appendix",
        "The Fourier transform of the logistic density, and its series",
        f"{PAPER}, appendix",
        "paper",
        _appendix,
        over("", {"lambda": S(2) / 5}, {"lambda": S(3)}, **{"lambda": "the frequency, not 0"}),
    ),
)
