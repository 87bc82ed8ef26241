"""How an author would arrange a formula, whether it is then written as text or as LaTeX."""

from dataclasses import dataclass, replace

from flint import arb
from sympy import (
    Expr,
    I,
    Lambda,
    Mul,
    S,
    Symbol,
    cos,
    count_ops,
    exp,
    expand_mul,
    gamma,
    powsimp,
    sin,
)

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


def arrange_each(expansion: Expansion) -> list[Layout]:
    """A layout for each run of terms that share an exponential. The remainder comes last."""
    variable = expansion.limit.variable
    runs: list[list[Expr]] = []
    for part in (*expansion.terms, *[expansion.remainder] * (expansion.remainder != 0)):
        if runs and _growth(powsimp(part / runs[-1][0], combine="exp"), variable) == 1:
            runs[-1].append(part)
        else:
            runs.append([part])
    remainders = [S.Zero] * len(runs)
    if expansion.remainder != 0:
        remainders[-1] = runs[-1].pop()
    return [
        arrange(replace(expansion, terms=tuple(terms), remainder=remainder))
        for terms, remainder in zip(runs, remainders, strict=True)
    ]


def arrange(expansion: Expansion) -> Layout:
    """An exponential that all terms share goes outside, and so does a constant that divides well.

    A wave or a logarithm stays inside, since it may vanish, unless every term has it.
    """
    variable = expansion.limit.variable
    terms = tuple(term.as_independent(variable, as_Add=False) for term in expansion.terms)
    flat = Layout(S.One, terms, expansion.remainder)
    if not terms or (len(terms) == 1 and expansion.remainder == 0):
        return flat
    fixed, moving = terms[0]
    shared = set.intersection(*(set(Mul.make_args(scale)) for _, scale in terms))
    scale = Mul(*(f for f in Mul.make_args(moving) if _may_lead(f, variable, f in shared)))
    factored = _factored(flat, fixed, scale, variable)
    divides = _divides(flat, factored)
    inside = (factored.remainder, *(scale for _, scale in factored.terms))
    if _is_unwieldy(scale, variable) and not any(_is_unwieldy(s, variable) for s in inside):
        growth = Mul(*(f for f in Mul.make_args(scale) if _is_unwieldy(f, variable)))
        return factored if divides else _factored(flat, S.One, growth, variable)
    pays = len(terms) > 1 and count_ops(folded(fixed)) > 1 and not fixed.is_Rational
    return factored if pays and divides and _length(factored) < 1.25 * _length(flat) else flat


def _factored(flat: Layout, fixed: Expr, scale: Expr, variable: Symbol) -> Layout:
    terms = tuple(
        (powsimp(tidy(c / fixed), combine="exp"), powsimp(s / scale, combine="exp"))
        for c, s in flat.terms
    )
    constant, order = flat.remainder.as_independent(variable, as_Add=False)
    # O(...) absorbs a number, and a constant that is now in the prefactor.
    if constant != 0 and (constant.is_number or (constant / fixed).is_number):
        constant = S.One
    phase = Mul(*(f for f in Mul.make_args(scale) if _is_phase(f) and not order.has(f)))
    return Layout(fixed * scale, terms, constant * powsimp(order * phase / scale, combine="exp"))


def _is_phase(factor: Expr) -> bool:
    """Whether its modulus is 1 for real values of its symbols."""
    return isinstance(factor, exp) and not expand_mul(factor.exp / I).has(I)


def _may_lead(factor: Expr, variable: Symbol, is_shared: bool) -> bool:
    if isinstance(factor, exp):
        return is_shared or not factor.has(I)
    base = factor.as_base_exp()[0]
    return base.is_polynomial(variable) and (is_shared or factor.is_Pow or factor.is_Atom)


def _growth(part: Expr, variable: Symbol) -> Expr:
    """The factors that have the variable in a real exponent."""
    exponents = ((factor, factor.as_base_exp()[1]) for factor in Mul.make_args(part))
    return Mul(*(f for f, exponent in exponents if exponent.has(variable) and not f.has(I)))


def _is_unwieldy(part: Expr, variable: Symbol) -> bool:
    """Whether it has a factor that nobody would write out in every term, such as exp(x) or x**a."""
    factors = (factor for factor in Mul.make_args(part) if factor.has(variable))
    return any(not factor.as_base_exp()[1].is_number for factor in factors)


def _divides(flat: Layout, factored: Layout) -> bool:
    """Whether the first coefficient's roots, waves and special values cancel from the others."""

    def awkward(coefficient: Expr) -> set[Expr]:
        powers = (factor.as_base_exp() for factor in Mul.make_args(coefficient))
        return {b for b, e in powers if not e.is_Integer or isinstance(b, sin | cos | gamma)}

    first = awkward(flat.terms[0][0])
    return not any(
        (first & awkward(relative)) - awkward(coefficient)
        for (coefficient, _), (relative, _) in zip(flat.terms, factored.terms, strict=True)
    )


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
