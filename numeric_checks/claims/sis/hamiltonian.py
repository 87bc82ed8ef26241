"""The Hamiltonian system, its periodic solutions, the Lagrangian, and section 4."""

from functools import partial

from sympy import Expr, I, Lambda, S, cos, exp, log, sin, sqrt, symbols

from asymptotics.dynamics.wkb import S0_t, S0_x, S0_xx, S1_t, S1_x
from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import integral
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Identity
from derivations.sis import model as derived
from derivations.sis.model import PERIOD, N, a, a0, b, eps, n, omega, p, t, v, x
from numeric_checks.claims.sis.domains import FIGURE_4, GENERIC, PAPER, case, over
from numeric_checks.exact.sis import sis_mean_field

dx, dp, z = symbols("dx dp z")
_UP, _DOWN = a * x * (1 - x), b * x
_CONTACT = Lambda(t, a0 * (1 + eps * cos(omega * t)))
_GROWTH = Lambda(t, (a0 - b) * t + a0 * eps * sin(omega * t) / omega)
"""The integral of a − b from 0."""

_ROOT = v + sqrt(v**2 + 4 * _UP * _DOWN)
_LAGRANGIAN = v * log(_ROOT / (2 * _UP)) + _UP + _DOWN - _ROOT / 2 - 2 * _UP * _DOWN / _ROOT
_EDGE = Ladder(cluster=1)
_PDE, _ORBITS = f"{PAPER}, section 2.1", f"{PAPER}, section 2.2"
_COMPLEX = "The real part is the equation of x, and the imaginary part that of p."


def _hamiltonian() -> Identity:
    factored = x * (1 - exp(-p)) * (a * (1 - x) * exp(p) - b)
    from_master = derived.process(a).equations()[0].subs({S0_t: 0, S0_x: p})
    return Identity((from_master, derived.hamiltonian(a), factored))


def _field() -> Identity:
    by_p = _UP * exp(p) - _DOWN * exp(-p)
    by_x = a * (1 - 2 * x) * (exp(p) - 1) + b * (exp(-p) - 1)
    found = derived.field(a)
    return Identity((found[0] + I * found[1], by_p - I * by_x))


def _linearised(place: dict[Expr, int], rows: tuple[Expr, Expr]) -> Identity:
    found = derived.linearised(dx, dp)
    return Identity(((found[0] + I * found[1]).subs(place), rows[0] + I * rows[1]))


def _near_extinction() -> Identity:
    rate = a * exp(p) - b * exp(-p)
    return _linearised({x: 0}, (rate * dx, 2 * a * (exp(p) - 1) * dx - rate * dp))


def _near_endemic() -> Identity:
    rate = a * (1 - 2 * x) - b
    return _linearised({p: 0}, (rate * dx + (_UP + _DOWN) * dp, -rate * dp))


def _driven(side: int, end: Expr) -> Expr:
    """The integral of a(s)·exp(±∫(a − b)) from s to the end, over s."""
    inner = integral(lambda s: _CONTACT(s) * exp(-side * _GROWTH(s)), 0, end, "s")
    return exp(side * _GROWTH(end)) * inner


def _bernoulli(side: int, time: Expr) -> Expr:
    """The form that x*(t) and exp(p*(t)) − 1 share, with opposite signs of the growth."""
    start = (1 - exp(side * _GROWTH(PERIOD))) / _driven(side, PERIOD)
    return 1 / (exp(side * _GROWTH(time)) / start + _driven(side, time))


def _endemic_cycle() -> Identity:
    exact = sis_mean_field(a0, b, eps, PERIOD, t)
    return Identity((exact, derived.endemic_cycle(), _bernoulli(-1, t)))


def _extinction_cycle() -> Identity:
    mirrored = log(1 - sis_mean_field(a0, b, eps, PERIOD, -t))
    return Identity((mirrored, derived.extinction_cycle(), log(1 + _bernoulli(1, t))))


def _multiplier() -> Identity:
    def rest(start: Expr) -> Expr:
        return integral(lambda s: _CONTACT(s) * exp(-_GROWTH(s)), start, PERIOD, "s")

    def rate(s: Expr) -> Expr:
        # The printed exp(p*), summed from the end of the period, where nothing cancels.
        tilt = 1 - exp(-_GROWTH(s)) / (rest(s) + rest(S.Zero) / (exp(_GROWTH(PERIOD)) - 1))
        return _CONTACT(s) * tilt - b / tilt

    return Identity((exp(integral(rate, 0, PERIOD, "u")), derived.extinction_multiplier()))


def _first_line(last: Expr) -> Expr:
    return (p * v - _UP * (exp(p) - 1) - last).subs(p, derived.optimal_momentum())


def _lagrangian() -> Identity:
    return Identity((derived.lagrangian(), _first_line(_DOWN * (exp(-p) - 1)), _LAGRANGIAN))


def _lagrangian_as_printed() -> Identity:
    return Identity((_first_line(_DOWN * exp(-p) + 1), _LAGRANGIAN))


def _edge(direction: int) -> Asymptotic:
    return Asymptotic(_LAGRANGIAN, derived.lagrangian_at_edge(direction), "O", _EDGE)


def _edge_as_printed() -> Asymptotic:
    return Asymptotic(_LAGRANGIAN, Expansion(Limit(x, S.Zero), (-v * log(x),), S.Zero), "~", _EDGE)


def _transport() -> Identity:
    left = S1_t + (_UP * exp(S0_x) - _DOWN * exp(-S0_x)) * S1_x
    births = a * exp(S0_x) * (1 - 2 * x + x * (1 - x) / 2 * S0_xx)
    deaths = b * exp(-S0_x) * (-1 + x / 2 * S0_xx)
    return Identity((derived.process(a).equations()[1], left - births - deaths))


def _generating_function() -> Identity:
    phi = z**n
    first = (1 - z) * (b + a * z / N - a * z) * phi.diff(z)
    return Identity(
        (derived.generator_on_power(z), first + a / N * z**2 * (1 - z) * phi.diff(z, 2))
    )


_POINTS = (
    case(a=20, b=5, x="3/10", p="-2/5", v=1, dx="1/3", dp="5/7", N=6, n=4, z="1/3"),
    case(a="1/2", b="7/5", x="4/5", p="2/3", v="-3/2", dx=2, dp="-1/9", N=50, n=17, z="9/10"),
)
_RISING, _FALLING = (over("a b v", point) for point in _POINTS)
_SHIFT = {"dx": "a small change of x", "dp": "a small change of p"}
_TIMES = over("a0 b eps omega t", {**FIGURE_4, **case(t="3/10")}, {**GENERIC, **case(t="5/2")})
_SLOPES = case(S0_x="-2/5", S0_xx="9/7", S1_t="1/3", S1_x="5/2")

CLAIMS = (
    Claim(
        "sis/hamiltonian",
        "The Hamiltonian of the master equation",
        f"{PAPER}, eqs. (2) and (10)",
        "paper",
        _hamiltonian,
        over("a b x p", *_POINTS),
    ),
    Claim(
        "sis/field",
        "Hamilton's equations",
        f"{PAPER}, eqs. (4) and (14)",
        "paper",
        _field,
        over("a b x p", *_POINTS),
        note=_COMPLEX,
    ),
    Claim(
        "sis/near-extinction",
        "The linearisation at (0, p*)",
        _ORBITS,
        "paper",
        _near_extinction,
        over("a b p", *_POINTS, **_SHIFT),
        note=_COMPLEX,
    ),
    Claim(
        "sis/near-endemic",
        "The linearisation at (x*, 0)",
        _ORBITS,
        "paper",
        _near_endemic,
        over("a b x", *_POINTS, **_SHIFT),
        note=_COMPLEX,
    ),
    Claim(
        "sis/endemic-cycle",
        "The periodic solution x*(t)",
        f"{PAPER}, eq. (15)",
        "paper",
        _endemic_cycle,
        _TIMES,
    ),
    Claim(
        "sis/extinction-cycle",
        "The periodic solution p*(t)",
        _ORBITS,
        "paper",
        _extinction_cycle,
        _TIMES,
        note="The first side is not in the paper: p* is the mirror image of x* in time.",
    ),
    Claim(
        "sis/multiplier",
        "The Floquet multiplier of (0, p*)",
        _ORBITS,
        "paper",
        _multiplier,
        over("a0 b eps omega", FIGURE_4, GENERIC),
        note="The paper leaves it as an integral. It is not 1, so the solution is unstable.",
    ),
    Claim(
        "sis/lagrangian",
        "The Lagrangian",
        _PDE,
        "correction",
        _lagrangian,
        over("a b x v", *_POINTS),
    ),
    Claim(
        "sis/lagrangian-as-printed",
        "The two printed lines of the Lagrangian agree",
        _PDE,
        "paper",
        _lagrangian_as_printed,
        over("a b x v", _POINTS[0]),
        expected="refuted",
        note="In the text we read, the first line ends in −bx·exp(−p) − 1 for −bx·(exp(−p) − 1). "
        "The second line is right.",
        correction="sis/lagrangian",
    ),
    Claim(
        "sis/lagrangian-rising",
        "The Lagrangian near x = 0 for v > 0, where it is −v·log x as printed",
        _PDE,
        "paper",
        partial(_edge, 1),
        _RISING,
    ),
    Claim(
        "sis/lagrangian-falling",
        "The Lagrangian near x = 0 for v < 0, where it is −|v|·log x",
        _PDE,
        "correction",
        partial(_edge, -1),
        _FALLING,
    ),
    Claim(
        "sis/lagrangian-falling-as-printed",
        "The Lagrangian near x = 0 as printed, for v < 0",
        _PDE,
        "paper",
        _edge_as_printed,
        _FALLING,
        expected="refuted",
        note="In the text we read, L ~ −v·log x with no condition, and the sign is right only for "
        "v > 0.",
        correction="sis/lagrangian-falling",
    ),
    Claim(
        "sis/transport",
        "The transport equation",
        f"{PAPER}, section 4",
        "paper",
        _transport,
        over(
            "a b x",
            *({**point, **_SLOPES} for point in _POINTS),
            **{name: f"the derivative of {name[:2]} in {name[3:]}" for name in _SLOPES},
        ),
    ),
    Claim(
        "sis/generating-function",
        "The equation of the generating function",
        f"{PAPER}, section 4",
        "paper",
        _generating_function,
        over("a b N n", *_POINTS, z="the argument of the generating function"),
        note="Both sides are linear in φ, so they are compared on φ = z**n.",
    ),
)
