"""SymPy's functions on balls, each with the cuts and kinks where it is not analytic."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy
from flint import acb, arb

from asymptotics.errors import UnsupportedError
from asymptotics.numerics.balls import UNDEFINED, is_real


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


def _polygamma(order: acb, z: acb) -> acb:
    return z.digamma() if order.is_zero() else z.polygamma(order)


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
    sympy.lowergamma: Rule(lambda s, z: z.gamma_lower(s), _NEGATIVE),
    sympy.zeta: Rule(acb.zeta, _NEGATIVE),
    sympy.polylog: Rule(lambda s, z: z.polylog(s), _right_of_one),
    sympy.LambertW: Rule(_lambert, _NEGATIVE, cut_argument=0),
    sympy.Ei: Rule(acb.ei, _NEGATIVE),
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
    sympy.besselj: Rule(lambda order, z: z.bessel_j(order), _NEGATIVE),
    sympy.bessely: Rule(lambda order, z: z.bessel_y(order), _NEGATIVE),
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


def has_rule(call: sympy.Expr) -> bool:
    """A function that is not SymPy's own may bring its enclosure, as a static `ball_rule`."""
    return call.func in RULES or hasattr(call, "ball_rule")


def rule_for(call: sympy.Expr) -> Callable[[list[acb], bool], acb]:
    """The enclosure of the function that is called."""
    if not has_rule(call):
        raise UnsupportedError(f"cannot evaluate {call.func.__name__} numerically")
    return RULES.get(call.func) or call.ball_rule
