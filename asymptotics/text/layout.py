"""How an author would arrange a formula, whether it is then written as text or as LaTeX."""

from dataclasses import dataclass

from flint import arb
from sympy import Basic, Derivative, Expr, Lambda, S, Subs, count_ops, exp
from sympy.core.function import AppliedUndef

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion
from asymptotics.nodes import Root
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import enclose


@dataclass(frozen=True)
class Layout:
    """prefactor·(Σ coefficient·scale + remainder)."""

    prefactor: Expr
    terms: tuple[tuple[Expr, Expr], ...]
    remainder: Expr


def arrange(expansion: Expansion) -> Layout:
    """The first term goes outside if it holds an exponential, or if that shortens the formula."""
    variable = expansion.limit.variable
    terms = tuple(term.as_independent(variable, as_Add=False) for term in expansion.terms)
    flat = Layout(S.One, terms, expansion.remainder)
    if not terms or (len(terms) == 1 and expansion.remainder == 0):
        return flat
    fixed, moving = terms[0]
    relative = tuple((tidy(c / fixed), scale / moving) for c, scale in terms)
    factored = Layout(fixed * moving, relative, expansion.remainder / moving)
    shared = moving.has(exp) and not factored.remainder.has(exp)
    plain_scale = all(factor.is_Pow or factor.is_Atom for factor in moving.as_ordered_factors())
    shorter = len(terms) > 1 and plain_scale and _length(factored) < _length(flat)
    return factored if shared or shorter else flat


def _length(layout: Layout) -> int:
    return count_ops([layout.prefactor, *(c * scale for c, scale in layout.terms)])


def as_primed(part: Basic) -> tuple[AppliedUndef, int] | None:
    """The call and the order of a derivative that can be written with primes."""
    if isinstance(part, AppliedUndef):
        return part, 0
    if isinstance(part, Derivative) and isinstance(part.expr, AppliedUndef):
        return (part.expr, part.derivative_count) if part.expr.args == part.variables[:1] else None
    if isinstance(part, Subs) and len(part.variables) == 1 and (inner := as_primed(part.expr)):
        return inner[0].xreplace({part.variables[0]: part.point[0]}), inner[1]
    return None


def root_digits(root: Root) -> str:
    """The first decimals of a root, which tell it from the others of its equation."""
    value = Estimate.from_ball(enclose(root, 12, floor=arb(2) ** -60)).value
    return f"{float(value):.7f}"[:-1]


def given_rates(arguments: dict[str, Expr]) -> dict[str, Lambda]:
    """Those of a quantity's rates that are not simply the unknown function of that name."""
    return {
        name: rate
        for name, rate in arguments.items()
        if isinstance(rate, Lambda) and getattr(rate.expr, "name", None) != name
    }
