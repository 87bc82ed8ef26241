"""Writing a coefficient as an author would."""

from sympy import Expr, I, Mul, atan, cos, exp, expand_mul, expand_trig, gamma, pi, sin

from asymptotics.algebra import tidy
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.limit import SMALL


def polished(coefficient: Expr, plane: Plane) -> Expr:
    """The same coefficient, in a shorter form where one is known.

    >>> from sympy.abc import a
    >>> polished(sin(pi * a) * gamma(1 - a) * cos(2 * atan(2)), Plane({}))
    -3*pi/(5*gamma(a))
    """
    coefficient = _reflected(_without_angles(coefficient))
    if not coefficient.has(I):
        return coefficient
    factors = Mul.make_args(tidy(coefficient))
    return Mul(*(plane.compact(f) if _mixes_forms(f) else f for f in factors))


def _mixes_forms(factor: Expr) -> bool:
    return factor.is_Add and not factor.has(SMALL) and any(e.has(I) for e in factor.atoms(exp))


def _reflected(coefficient: Expr) -> Expr:
    """Γ(z)·sin(πz) as π/Γ(1 − z), which has a value where a branch point becomes a pole."""
    for wave in coefficient.atoms(sin):
        for call in coefficient.atoms(gamma):
            z = call.args[0]
            if z.free_symbols and (ratio := wave / sin(expand_mul(pi * z))).is_Rational:
                coefficient = tidy(coefficient.xreplace({call: pi * ratio / (wave * gamma(1 - z))}))
    return coefficient


def _without_angles(coefficient: Expr) -> Expr:
    """cos(2·atan(1/2)) as 3/5."""
    waves = (w for w in coefficient.atoms(sin, cos) if w.has(atan) and not w.has(SMALL))
    return coefficient.xreplace({wave: expand_trig(wave) for wave in waves})
