"""Perturbing the heteroclinic orbit: by a small amplitude, or by a slow change (section 2.2)."""

from dataclasses import replace
from functools import cache

from sympy import Abs, Dummy, Expr, Function, Gt, Poly, S, Symbol, exp, log, pi, posify, solve

from asymptotics.algebra import known_sign, tidy
from asymptotics.dynamics.melnikov import Separatrix
from asymptotics.expansion import Expansion, Step, after, along, noted
from asymptotics.limit import Limit
from asymptotics.nodes import Named
from asymptotics.series.taylor import series_of
from derivations.sis.constant import ENDEMIC, exponent
from derivations.sis.model import (
    CONTACT,
    C,
    a0,
    b,
    eps,
    field,
    hamiltonian,
    omega,
    opening,
    p,
    process,
    t,
    x,
)

t0 = Symbol("t0")
_Gamma, _M = Function("Gamma"), Function("M")


@cache
def separatrix(contact: Symbol = a0) -> Separatrix:
    """The orbit from (x*, 0) to (0, p*) at a constant contact rate, half way down at t = 0.

    On the branch of H = 0 the equation of x is linear in 1/x.

    >>> separatrix().path[0]
    (a0 - b)/(a0*(exp(t*(a0 - b)) + 1))
    """
    model, y = process(contact), Dummy("y")
    slope = (-field(contact)[0] / x**2).subs(p, model.extinction_path).subs(x, 1 / y)
    rate, source = Poly(tidy(slope), y).all_coeffs()
    rest = -source / rate
    position = tidy(1 / (rest + (2 / model.equilibrium - rest) * exp(rate * t)))
    momentum = log(tidy(exp(model.extinction_path).subs(x, position)))
    return Separatrix(hamiltonian(contact), (x, p), t, (position, momentum), (Gt(contact, b),))


def orbit_steps(contact: Symbol = a0) -> tuple[Step, ...]:
    position, momentum = separatrix(contact).path
    return (
        Step(f"At the constant contact rate {contact}, the heteroclinic orbit is", x, position),
        Step("with the momentum", p, momentum),
    )


def forcing() -> Expr:
    """H1, the coefficient of ε in H."""
    return hamiltonian().diff(eps)


@cache
def action_change() -> Expr:
    """The coefficient of ε in Γ(t0), eq. (17).

    >>> action_change()
    pi*omega*cos(omega*t0)/(a0*sinh(pi*omega/(a0 - b)))
    """
    return separatrix().action_change(forcing(), t0)


def delayed_action() -> Expr:
    """Γ(t0)."""
    return exponent() + eps * action_change()


@cache
def melnikov_function() -> Expr:
    """M(t0), corrected.

    >>> melnikov_function()
    pi*omega**2*sin(omega*t0)/(a0*sinh(pi*omega/(a0 - b)))
    """
    return separatrix().melnikov(forcing(), t0)


def melnikov_steps() -> tuple[Step, ...]:
    return (
        opening(),
        Step("Its part of first order in ε is", Symbol("H1"), forcing()),
        *orbit_steps(),
        Step(
            "Delay the orbit by t0. Its action changes by −ε∫H1 dt, which partial fractions turn "
            "into beta functions (eq. 17)",
            _Gamma(t0),
            delayed_action(),
        ),
        Step(
            "The orbit survives at the simple zeros of Melnikov's function ∫{H0, H1} dt",
            _M(t0),
            melnikov_function(),
        ),
    )


@cache
def _best_delay() -> Expr:
    """The zero of Melnikov's function at which a positive ε lowers the action."""
    change = action_change().subs(a0, b + Dummy("r"))
    zeros = solve(melnikov_function(), t0)
    (best,) = (zero for zero in zeros if known_sign(posify(change.subs(t0, zero))[0]) == -1)
    return best


@cache
def small_amplitude() -> Expansion:
    """Eq. (19), for ε > 0. C is even in ε.

    >>> small_amplitude()
    c0 - pi*eps*omega/(a0*sinh(pi*omega/(a0 - b))) + O(eps**2)
    """
    terms = (exponent(), eps * action_change().subs(t0, _best_delay()))
    series = Expansion(Limit(eps, S.Zero), terms, eps**2, (ENDEMIC,), melnikov_steps())
    return noted(series, f"The lesser of the two actions is at t0 = {_best_delay()} (eq. 19)", C)


@cache
def second_order_coefficient() -> Named:
    """The coefficient of ε² in C, as an integral along the unperturbed orbit."""
    return Named("C2", separatrix().second_action_change(forcing(), _best_delay(), a0 - b))


def second_order() -> Expansion:
    """Eq. (19) with its ε² term."""
    first = small_amplitude()
    terms = (*first.terms, second_order_coefficient() * eps**2)
    return noted(
        replace(first, terms=terms, remainder=eps**3),
        "The Hamilton-Jacobi equation at order ε² is integrated along the same orbit, where ε·P is "
        "the change of the momentum at a given x",
        C,
    )


@cache
def slow_and_small() -> Expansion:
    """Eq. (20) where it is right: at first order in ε, here along ω = (a0 − b)·ε.

    >>> slow_and_small()
    c0 - eps*(a0 - b)/a0 + O(eps**2)
    """
    return noted(
        along(small_amplitude(), omega, (a0 - b) * eps), "Let ω tend to 0 with ε (eq. 20)", C
    )


@cache
def adiabatic() -> Expansion:
    """The slow limit at a finite ε. Extinction waits for the least contact rate.

    >>> adiabatic().terms[1]
    pi**2*a0*omega**2*Abs(eps)/(6*(-b + a_m)*a_m**2)
    """
    least = Symbol("a_m")
    trough = series_of(CONTACT.subs(t, pi / omega + t).expand(), omega, 4)
    bend = hamiltonian(least).diff(least) * trough.coefficient(2)
    change = separatrix(least).action_change(bend, t0)
    (delay,) = solve(change.diff(t0), t0)
    names = {eps: Abs(eps), least: Named("a_m", trough.coefficient(0).subs(eps, Abs(eps)))}
    frozen = process(least).extinction_exponent
    terms = (frozen.xreplace(names), (tidy(change.subs(t0, delay)) * omega**2).xreplace(names))
    steps = (
        opening(),
        Step(
            "Count time from the least contact rate a_m, and take ε > 0, since C is even in ε",
            Symbol("a"),
            Expansion(Limit(omega, S.Zero), (least, trough.coefficient(2) * omega**2), omega**4),
        ),
        *orbit_steps(least),
        Step(
            "Delay the orbit by t0. The term in ω² is a perturbation, and changes the action to",
            _Gamma(t0),
            frozen + change * omega**2,
        ),
    )
    series = Expansion(Limit(omega, S.Zero), terms, omega**4, (Gt(names[least], b),))
    return noted(after(steps, series), f"That is least at t0 = {delay}", C)
