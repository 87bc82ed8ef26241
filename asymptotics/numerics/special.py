"""SymPy's functions on balls, each with the cuts and kinks where it is not analytic."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy
from flint import acb, arb, ctx

from asymptotics.errors import OutOfReachError, UnsupportedError
from asymptotics.numerics.balls import UNDEFINED, is_real, widened

_LARGE = 100_000


def _nowhere(_: acb) -> bool:
    return False


def _everywhere(_: acb) -> bool:
    return True


def _left_of(end: float) -> Callable[[acb], bool]:
    return lambda z: is_real(z) and not z.real > end


def _right_of_one(z: acb) -> bool:
    return is_real(z) and not z.real < 1


def _beyond_one(z: acb) -> bool:
    return is_real(z) and not abs(z.real) < 1


def _beyond_i(z: acb) -> bool:
    return z.real.contains(0) and not abs(z.imag) < 1


@dataclass(frozen=True)
class Rule:
    """How to enclose one function. Poles need no cut, since they give an infinite ball."""

    enclose: Callable[..., acb]
    touches_cut: Callable[[acb], bool] = _nowhere
    cut_argument: int = -1

    def __call__(self, arguments: list[acb], analytic: bool) -> acb:
        if analytic and self.touches_cut(arguments[self.cut_argument]):
            return UNDEFINED
        return self.enclose(*arguments)


def _piecewise(method: Callable[..., acb]) -> Callable[[list[acb], bool], acb]:
    """A function of real arguments, which Arb continues analytically between its kinks."""

    def enclose(arguments: list[acb], analytic: bool) -> acb:
        if not analytic and not all(map(is_real, arguments)):
            return UNDEFINED
        first, *others = arguments
        for other in others:
            first = method(first, other, analytic=analytic)
        return first if others else method(first, analytic=analytic)

    return enclose


def exponential(z: acb) -> acb:
    """Arb's own bound on a wide ball is loose by a factor exp(|z|/1e9), which hides a peak."""
    if not z.is_finite() or z.real.rad() < 1:
        return z.exp()
    top = z.real.upper().exp()
    return acb(arb(0).union(top)) if z.imag.is_zero() else acb(arb(0, top), arb(0, top))


def _erfc(z: acb) -> acb:
    """Arb's own loses every digit for a large argument, by the same loose bound."""
    if not z.real > 1000:
        return z.erfc()
    return exponential(-(z**2)) * (z**2).hypgeom_u(0.5, 0.5) / arb.pi().sqrt()


def _binomial(n: acb, k: acb) -> acb:
    return (n - k + 1).rising(k) * (k + 1).rgamma()


def _lambert(z: acb, branch: acb | None = None) -> acb:
    index = 0 if branch is None else branch.unique_fmpz()
    return UNDEFINED if index is None else z.lambertw(int(index))


def _refuse_if(is_costly: bool, what: str) -> None:
    """Arb's time grows with some arguments without bound, and nothing can interrupt it."""
    if is_costly:
        raise OutOfReachError(f"{what} is out of reach")


def _polygamma(order: acb, z: acb) -> acb:
    if order.is_zero():
        return z.digamma()
    _refuse_if(abs(order) > _LARGE or z.real < -_LARGE, "polygamma of so large an argument")
    return z.polygamma(order)


def _ei(z: acb) -> acb:
    """Arb's own loses every digit for a large argument, as its erfc does."""
    if not (abs(z) > _LARGE and (z.imag.is_zero() or not is_real(z))):
        return z.ei()
    value = -exponential(z) * (-z).hypgeom_u(1, 1)
    return acb(value.real) if z.imag.is_zero() else value + acb(0, arb.pi() * z.imag.sgn())


def _power_series(s: acb, z: acb) -> acb:
    """The sum of z**k/k**s for |z| <= 1, where s is so large that a few terms are enough."""
    rest = arb(0, (2 * abs(z) * arb(16) ** -s.real.lower()).upper())
    head = sum((z**k * acb(k) ** -s for k in range(1, 16)), acb(0))
    return head + acb(rest, 0 if head.imag.is_zero() else rest)


def _zeta(s: acb, *shift: acb) -> acb:
    if not shift and s.real > ctx.prec + 16:
        return _power_series(s, acb(1))
    if not shift and s.real < -ctx.prec - 16:
        return 2 * (2 * acb.pi()) ** (s - 1) * (s / 2).sin_pi() * (1 - s).gamma() * _zeta(1 - s)
    _refuse_if(abs(s.imag) > (_LARGE if shift else 1e9), "zeta so far from the real line")
    return s.zeta(*shift)


def _polylog(s: acb, z: acb) -> acb:
    if s.real > ctx.prec / 4 + 16 and abs(z) <= 1:
        return _power_series(s, z)
    _refuse_if(abs(s) > (_LARGE if s.real < 0 else 2_000), "polylog of so large an order")
    return z.polylog(s)


def _lower_gamma(s: acb, z: acb) -> acb:
    """Arb's own is slow or loose for a large order."""
    if not (s.real > 1000 and z.real > 0):
        return z.gamma_lower(s)
    if not abs(z) < 0.95 * s.real:
        return s.gamma() - z.gamma_upper(s)
    term = total = acb(1)
    for k in range(1, 14 * ctx.prec):
        term *= z / (s + k)
        total += term
    # Each later term is below 0.95 of the one before.
    total = widened(total, 20 * term.abs_upper())
    return total * exponential(s * z.log() - z) / s


def _cylinder(method: Callable[[acb, acb], acb]) -> Callable[[acb, acb], acb]:
    """J or Y, whose series cancel too much at a large order unless the argument is far from it."""

    def enclose(order: acb, z: acb) -> acb:
        size = abs(order)
        is_between = 10 * size.sqrt() < abs(z) < size**2 / 100
        _refuse_if(size > 20_000 and is_between, "a Bessel function of so large an order")
        return method(z, order)

    return enclose


_MEROMORPHIC = "sin cos tan cot sec csc sinc sinh cosh tanh coth sech csch erf erfi gamma"
_NEGATIVE = _left_of(0)

RULES: dict[type, Callable[[list[acb], bool], acb]] = {
    **{getattr(sympy, name): Rule(getattr(acb, name)) for name in _MEROMORPHIC.split()},
    sympy.exp: Rule(exponential),
    sympy.erfc: Rule(_erfc),
    sympy.log: Rule(acb.log, _NEGATIVE),
    sympy.asin: Rule(acb.asin, _beyond_one),
    sympy.acos: Rule(acb.acos, _beyond_one),
    sympy.atan: Rule(acb.atan, _beyond_i),
    sympy.asinh: Rule(acb.asinh, _beyond_i),
    sympy.acosh: Rule(acb.acosh, _left_of(1)),
    sympy.atanh: Rule(acb.atanh, _beyond_one),
    sympy.factorial: Rule(lambda n: (n + 1).gamma()),
    sympy.binomial: Rule(_binomial),
    sympy.loggamma: Rule(acb.lgamma, _NEGATIVE),
    sympy.polygamma: Rule(_polygamma, _NEGATIVE),
    sympy.uppergamma: Rule(lambda s, z: z.gamma_upper(s), _NEGATIVE),
    sympy.lowergamma: Rule(_lower_gamma, _NEGATIVE),
    sympy.zeta: Rule(_zeta, _NEGATIVE),
    sympy.polylog: Rule(_polylog, _right_of_one),
    sympy.LambertW: Rule(_lambert, _NEGATIVE, cut_argument=0),
    sympy.Ei: Rule(_ei, _NEGATIVE),
    sympy.expint: Rule(lambda n, z: z.expint(n), _NEGATIVE),
    sympy.li: Rule(acb.li, _left_of(1)),
    sympy.Si: Rule(acb.si),
    sympy.Ci: Rule(acb.ci, _NEGATIVE),
    sympy.fresnels: Rule(acb.fresnel_s),
    sympy.fresnelc: Rule(acb.fresnel_c),
    sympy.airyai: Rule(acb.airy_ai),
    sympy.airybi: Rule(acb.airy_bi),
    sympy.airyaiprime: Rule(lambda z: z.airy_ai(derivative=1)),
    sympy.airybiprime: Rule(lambda z: z.airy_bi(derivative=1)),
    sympy.besselj: Rule(_cylinder(acb.bessel_j), _NEGATIVE),
    sympy.bessely: Rule(_cylinder(acb.bessel_y), _NEGATIVE),
    sympy.besseli: Rule(lambda order, z: z.bessel_i(order), _NEGATIVE),
    sympy.besselk: Rule(lambda order, z: z.bessel_k(order), _NEGATIVE),
    sympy.elliptic_k: Rule(acb.elliptic_k, _right_of_one),
    sympy.elliptic_e: Rule(acb.elliptic_e, _right_of_one),
    sympy.re: Rule(lambda z: acb(z.real), _everywhere),
    sympy.im: Rule(lambda z: acb(z.imag), _everywhere),
    sympy.Abs: _piecewise(acb.real_abs),
    sympy.sign: _piecewise(acb.real_sgn),
    sympy.floor: _piecewise(acb.real_floor),
    sympy.ceiling: _piecewise(acb.real_ceil),
    sympy.Max: _piecewise(acb.real_max),
    sympy.Min: _piecewise(acb.real_min),
}

CONSTANTS: dict[sympy.Expr, Callable[[], arb | acb]] = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.I: lambda: acb(0, 1),
}


def cost_of(call: sympy.Expr) -> int:
    """Roughly the work that a special function adds to a value of an elementary integrand."""
    is_elementary = not call.is_Function or ".elementary." in str(call.func.__module__)
    return 0 if is_elementary else 2


def has_rule(call: sympy.Expr) -> bool:
    """A function that is not SymPy's own may bring its enclosure, as a static `ball_rule`."""
    return call.func in RULES or hasattr(call, "ball_rule")


def rule_for(call: sympy.Expr) -> Callable[[list[acb], bool], acb]:
    """The enclosure of the function that is called."""
    if not has_rule(call):
        raise UnsupportedError(f"cannot evaluate {call.func.__name__} numerically")
    return RULES.get(call.func) or call.ball_rule
