"""How an author would arrange a formula, whether it is then written as text or as LaTeX."""

from dataclasses import dataclass

from flint import arb
from sympy import Expr, Lambda, Mul, S, cos, count_ops, denom, exp, sin

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion
from asymptotics.nodes import Root, folded
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import enclose


@dataclass(frozen=True)
class Layout:
    """prefactor·(Σ coefficient·scale + remainder)."""

    prefactor: Expr
    terms: tuple[tuple[Expr, Expr], ...]
    remainder: Expr


def arrange(expansion: Expansion) -> Layout:
    """The first term goes outside if it holds an exponential, or divides the others well."""
    variable = expansion.limit.variable
    terms = tuple(term.as_independent(variable, as_Add=False) for term in expansion.terms)
    flat = Layout(S.One, terms, expansion.remainder)
    if not terms or (len(terms) == 1 and expansion.remainder == 0):
        return flat
    fixed, moving = terms[0]
    relative = tuple((tidy(c / fixed), scale / moving) for c, scale in terms)
    factored = Layout(fixed * moving, relative, expansion.remainder / moving)
    shared = moving.has(exp) and not factored.remainder.has(exp)
    simple = all(factor.is_Pow or factor.is_Atom for factor in Mul.make_args(moving))
    divides = (
        len(terms) > 1 and count_ops(folded(fixed)) > 1 and _length(factored) < 1.25 * _length(flat)
    )
    # Dividing by a factor that the other terms lack would invent a pole where it vanishes.
    poles = [set(Mul.make_args(denom(c))) for c, _ in (*relative, *terms)]
    invented = set().union(*poles[: len(terms)]) - set().union(*poles[len(terms) :])
    clean = not any(isinstance(factor, sin | cos) for factor in invented)
    return factored if shared or (simple and divides and clean) else flat


def summands(total: Expr) -> list[Expr]:
    """The terms in SymPy's order, but starting with a positive one."""
    terms = total.as_ordered_terms()
    first = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
    terms.remove(first)
    return [first, *terms]


def _length(layout: Layout) -> int:
    return count_ops(
        [folded(part) for part in (layout.prefactor, *(c * s for c, s in layout.terms))]
    )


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
