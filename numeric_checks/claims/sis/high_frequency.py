"""Kapitsa's method: the steps from eq. (21) to eq. (22), and the terms past it."""

from sympy import Expr, I, exp, log, sin

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound, Identity
from derivations.sis import high_frequency as derived
from derivations.sis.high_frequency import X, Y, theta
from derivations.sis.model import a0, b, eps, omega, x
from numeric_checks.claims.sis.domains import (
    FIGURE_1,
    FIGURE_4,
    FORMAL,
    GENERIC,
    PAPER,
    SAMPLED,
    Scaled,
    case,
    over,
)
from numeric_checks.claims.sis.printed import ACTION, C0

_FAST = Limit(omega)
_LADDER = Ladder(start=300, reach=3000, rungs=8, cluster=1, digits=14)
_SIZE = a0 * eps / omega
_DROP = (a0 - b) ** 2 * eps**2 / (12 * omega**2) * (1 + 2 * b / a0)
_SOURCE = f"{PAPER}, from eq. (21) to eq. (22)"


def _kapitsa(terms: int) -> Asymptotic:
    printed = Expansion(_FAST, (C0, -_DROP), omega**-2)
    return Scaled(ACTION, derived.high_frequency(terms), "O", _LADDER, printed, unit=a0)


def _bracket() -> Asymptotic:
    position, momentum = derived.transformation().coordinates.values()
    bracket = position.diff(X) * momentum.diff(Y) - position.diff(Y) * momentum.diff(X)
    formula = Expansion(_FAST, (omega**0,), omega**-2, steps=derived.printed_route()[:4])
    return Asymptotic(bracket, formula, "o", Ladder(cluster=1))


def _equal(found: Expr, printed: Expr, steps: int) -> Identity:
    return Identity((found, printed), derived.printed_route()[:steps])


def _coordinates() -> Identity:
    wave = sin(theta)
    phi = wave**2 * ((1 - 2 * X) ** 2 * (exp(2 * Y) - 1) / 2 + X * (1 - X) * (exp(Y) - 1) ** 2)
    position = X + _SIZE * wave * X * (1 - X) * exp(Y)
    momentum = Y - _SIZE * wave * (1 - 2 * X) * (exp(Y) - 1) + _SIZE**2 * phi
    found = tuple(derived.transformation().coordinates.values())
    return _equal(found[0] + I * found[1], position + I * momentum, 4)


def _generating_function() -> Identity:
    first = _SIZE * sin(theta) * x * (1 - x) * (exp(Y) - 1)
    second = (_SIZE * sin(theta)) ** 2 / 2 * x * (1 - x) * (1 - 2 * x) * (exp(2 * Y) - 1)
    return _equal(derived.generating_function(), x * Y - first + second, 5)


def _averaged_hamiltonian() -> Identity:
    braces = (
        -a0 * X * (1 - X) ** 2 * exp(2 * Y)
        + b * (1 - X) * (1 - 2 * X) * exp(Y)
        - b * X * (1 - X) * (exp(Y) - 1)
        - b * (1 - 2 * X) ** 2
    )
    printed = X * (1 - exp(-Y)) * (a0 * (1 - X) * exp(Y) - b + _SIZE**2 / 2 * braces)
    return _equal(derived.averaged_hamiltonian().expr, printed, 6)


def _ends() -> Identity:
    start = (1 - b / a0) * (1 - b * (a0 - b) * eps**2 / (2 * omega**2))
    end = log(b / a0) + a0 * (a0 - b) * eps**2 / (2 * omega**2)
    found = derived.averaged_orbit().start.expr + I * derived.final_momentum().expr
    return _equal(found, start + I * end, 9)


def _two_routes() -> Identity:
    actions = (derived.averaged_orbit().action.expr, derived.lie_action(2).expr, C0 - _DROP)
    return Identity(actions, derived.high_frequency(2).steps)


def _bound() -> Bound:
    return Bound((-derived.lie_action(2).terms[1], _SIZE**2 / 12))


_POINTS = (
    {**FIGURE_4, **case(X="3/10", x="3/10", Y="-2/5", theta="7/10")},
    {**GENERIC, **case(X="4/5", x="4/5", Y="1/3", theta=4)},
)
_SLOW = {"X": "the slow position", "Y": "the slow momentum"}
_PHASE = {"theta": "the phase ωt"}
_MODELS = over("a0 b eps omega", FIGURE_4, FIGURE_1, GENERIC)

CLAIMS = (
    Claim(
        "sis/kapitsa",
        "The action at a high frequency, by Kapitsa's averaging",
        f"{PAPER}, eq. (22)",
        "paper",
        _kapitsa,
        over("a0 b eps", FIGURE_4, GENERIC),
        terms=3,
        note=f"Eq. (22) is exact in ε at its order. The later terms are not in the paper. {FORMAL}",
    ),
    Claim(
        "sis/kapitsa-coordinates",
        "The change of coordinates, with Φ",
        _SOURCE,
        "paper",
        _coordinates,
        over("a0 b eps omega", *_POINTS, **_SLOW, **_PHASE),
        note="The real part is x, and the imaginary part is p.",
    ),
    Claim(
        "sis/kapitsa-bracket",
        "The change of coordinates is canonical to second order",
        f"{PAPER}, eq. (21)",
        "paper",
        _bracket,
        over("a0 b eps", *_POINTS, **_SLOW, **_PHASE),
    ),
    Claim(
        "sis/kapitsa-generating-function",
        "The generating function F2",
        _SOURCE,
        "paper",
        _generating_function,
        over("a0 b eps omega x", *_POINTS, Y=_SLOW["Y"], **_PHASE),
    ),
    Claim(
        "sis/kapitsa-hamiltonian",
        "The averaged Hamiltonian in the paper's coordinates",
        _SOURCE,
        "paper",
        _averaged_hamiltonian,
        over("a0 b eps omega", *_POINTS, **_SLOW),
    ),
    Claim(
        "sis/kapitsa-ends",
        "The ends X* and Y* of the averaged orbit",
        _SOURCE,
        "paper",
        _ends,
        _MODELS,
        note="The real part is X*, and the imaginary part is Y*.",
    ),
    Claim(
        "sis/kapitsa-two-routes",
        "The paper's coordinates and Lie transforms give the same action",
        f"{PAPER}, eq. (22)",
        "extension",
        _two_routes,
        _MODELS,
    ),
    Claim(
        "sis/kapitsa-bound",
        "The correction in eq. (22) is below (a0·ε/ω)²/12",
        f"{PAPER}, after eq. (22)",
        "paper",
        _bound,
        _MODELS,
        note=SAMPLED,
    ),
)
