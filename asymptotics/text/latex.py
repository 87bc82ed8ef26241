"""Whole formulas in LaTeX: in pieces for line breaking, with their long parts named."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from sympy import Add, Basic, Expr, Mul, S, Symbol, preorder_traversal

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import Named, Root, names_in
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.abbreviation import abbreviated, unused_letter
from asymptotics.text.latex_lines import ARTICLE, environment, rows, within_line
from asymptotics.text.latex_pieces import ROOM, Pieces, after, bracketed, pieces_of
from asymptotics.text.latex_printer import typeset
from asymptotics.text.latex_width import width
from asymptotics.text.layout import Layout, arrange_each, given_rates, root_digits, summands


def expansion_latex(expansion: Expansion) -> str:
    """The formula and its definitions, for use inside a math environment."""
    pieces, parts = expansion_pieces(expansion, "O", naming=True)
    named = definitions(parts)
    if named:
        named[0] = [r"\text{where }", *named[0]]
    lines = [*rows([pieces], end="," if named else ""), *rows(named)]
    return lines[0] if len(lines) == 1 else environment("aligned", lines)


def limit_latex(limit: Limit) -> str:
    side = "" if limit.is_infinite else "^{+}" if limit.side > 0 else "^{-}"
    return rf"{typeset(limit.variable)} \to {typeset(limit.point)}{side}"


def expression_pieces(expression: Basic) -> Pieces:
    return pieces_of(typeset(expression))


def related(left: Pieces, sign: str, right: Pieces) -> Pieces:
    """A line may start with the sign, unless that would leave a mere name on the line before."""
    if len(left) == 1 and width(f"{left[0]} {sign} {right[0]}") <= ARTICLE and width(left[0]) < 40:
        return after(f"{left[0]} {sign}", right)
    return [*left, *after(sign, right)]


def expansion_pieces(
    expansion: Expansion, letter: str, *, naming: bool
) -> tuple[Pieces, list[Basic]]:
    """The pieces between which the formula may break, and the expressions that they show.

    With no letter, the remainder is left out. With `naming`, long parts get names.
    """
    layouts = arrange_each(expansion if letter else replace(expansion, remainder=S.Zero))
    stem, numbers = unused_letter(expansion.terms, "cdkqw"), count(1)
    pieces: Pieces = []
    shown: list[Basic] = []
    for layout in layouts:
        terms = [coefficient * scale for coefficient, scale in layout.terms]
        if naming:
            names = (f"{stem}_{number}" for number in numbers)
            terms = _shortened(layout, names, expansion.limit.variable)
        summed = [_term(term, expansion.limit) for term in terms]
        if layout.remainder != 0:
            summed.append(pieces_of(rf"{letter}\!\left({typeset(layout.remainder)}\right)"))
        pieces = _sum([pieces, _product(layout.prefactor, _sum(summed))])
        shown += [layout.prefactor, *terms, layout.remainder]
    return pieces or ["0"], shown


def _shortened(layout: Layout, names: Iterator[str], variable: Symbol) -> list[Expr]:
    """The terms, with names for long coefficients. A formula of one term gains nothing by it."""
    terms = [
        scale * Named(next(names), fixed)
        if len(layout.terms) > 1 and scale != 1 and width(typeset(fixed)) > ARTICLE / 2
        else scale * fixed
        for fixed, scale in layout.terms
    ]
    return abbreviated(terms, variable)


def _sum(terms: Iterable[Pieces]) -> Pieces:
    pieces: Pieces = []
    for term in filter(None, terms):
        pieces += after("+", term) if pieces and not term[0].startswith("-") else term
    return pieces


def _product(factor: Expr, total: Pieces, pair: str = "[]") -> Pieces:
    """A factor before a sum, which is kept on one line if it can be."""
    if factor == 1:
        return total
    if (
        width(whole := rf"\left{pair[0]} {' '.join(map(within_line, total))} \right{pair[1]}")
        <= ROOM
    ):
        inside = [whole]
    else:
        inside = bracketed(total, *pair)
    if factor == -1:
        return after("-", inside)
    outside = rf"\left({typeset(factor)}\right)" if factor.is_Add else _signed(factor)
    return [*pieces_of(outside), *after(r"\times", inside)]


def _signed(term: Expr) -> str:
    negative = term.could_extract_minus_sign() and not term.is_Add
    return f"- {typeset(-term)}" if negative else typeset(term)


def _term(term: Expr, limit: Limit) -> Pieces:
    """A term. A polynomial in the logarithm starts with its highest power, which gives the sign."""
    logarithm = limit.logarithm
    polynomials = [f for f in Mul.make_args(term) if f.is_Add and _by_power(f, logarithm)]
    if len(polynomials) != 1:
        return pieces_of(_signed(term))
    parts = _by_power(polynomials[0], logarithm)
    factor = Mul(*(f for f in Mul.make_args(term) if f != polynomials[0]))
    if factor != 1 and parts[0].could_extract_minus_sign():
        factor, parts = -factor, _by_power(-polynomials[0], logarithm)
    total = _sum(pieces_of(_signed(part)) for part in parts)
    return pieces_of(" ".join(map(within_line, _product(factor, total, "()"))))


def _by_power(total: Expr, logarithm: Expr) -> list[Expr]:
    """The terms of a polynomial in the logarithm, highest first; none if it is no such thing."""
    powers: dict[Expr, list[Expr]] = defaultdict(list)
    for term in total.args:
        coefficient, power = term.as_coeff_exponent(logarithm)
        if coefficient.has(*logarithm.free_symbols) or not power.is_Integer:
            return []
        powers[power].append(coefficient)
    if set(powers) == {0}:
        return []
    constants = powers.pop(0, [])
    logs = [Add(*powers[power]) * logarithm**power for power in sorted(powers, reverse=True)]
    return [*logs, *(summands(Add(*constants)) if constants else ())]


def definitions(parts: Sequence[Basic]) -> list[Pieces]:
    """An equation for each given rate and each name in these expressions."""
    calls = [
        node
        for part in parts
        for node in preorder_traversal(part)
        if isinstance(node, QuantityCall)
    ]
    rates = {name: rate for call in calls for name, rate in given_rates(call.arguments).items()}
    return [
        *(
            _equation(f"{typeset(Symbol(name))}({typeset(rate.variables[0])})", rate.expr)
            for name, rate in rates.items()
        ),
        *map(_definition, sorted(names_in(*parts), key=str)),
    ]


def _equation(left: str, right: Expr) -> Pieces:
    return related([left], "=", expression_pieces(right))


def _definition(name: Named) -> Pieces:
    if not isinstance(name.value, Root):
        return _equation(typeset(name), name.value)
    start = rf"{typeset(name)} = {root_digits(name.value)}\ldots \quad\text{{solves}}\quad"
    return [start, *pieces_of(f"{typeset(name.value.function(name.symbol))} = 0")]
