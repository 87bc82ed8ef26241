"""Whole formulas in LaTeX: in pieces for line breaking, with their long parts named."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from sympy import Add, Basic, Expr, I, Mul, S, Symbol, preorder_traversal

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import Named, Root, names_in
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.latex_writer.abbreviation import abbreviated, unused_letter
from asymptotics.text.latex_writer.lines import ARTICLE, environment, rows
from asymptotics.text.latex_writer.pieces import ROOM, Pieces, after, bracketed, pieces_of
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.latex_writer.spacing import applied, fenced, side_by_side
from asymptotics.text.latex_writer.width import width
from asymptotics.text.layout import arrange_each, given_rates, root_digits, summands

Printer = Callable[[Basic], str]

_OPENING = width(r"{} \times \biggl[ 1")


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


def with_joined_roots(expression: Basic) -> str:
    """A derivation takes roots of what is positive, unless it works with complex numbers."""
    return typeset(expression, positive=not expression.has(I))


def expression_pieces(expression: Basic, printer: Printer = with_joined_roots) -> Pieces:
    return pieces_of(printer(expression))


def related(left: Pieces, sign: str, right: Pieces) -> Pieces:
    """A line may start with the sign, unless that would leave a mere name on the line before."""
    if len(left) == 1 and width(f"{left[0]} {sign} {right[0]}") <= ARTICLE and width(left[0]) < 40:
        return after(f"{left[0]} {sign}", right)
    return [*left, *after(sign, right)]


def expansion_pieces(
    expansion: Expansion, letter: str, *, naming: bool, printer: Printer = with_joined_roots
) -> tuple[Pieces, list[Basic]]:
    """The pieces between which the formula may break, and the expressions that they show.

    With no letter, the remainder is left out. With `naming`, long parts get names.
    """
    limit, stem = expansion.limit, unused_letter(expansion.terms, "cdkqw")
    layouts = arrange_each(expansion if letter else replace(expansion, remainder=S.Zero))
    names = (f"{stem}_{number}" for number in count(1))
    every = [
        [_shortened(c, s, names) if naming else c * s for c, s in each.terms] for each in layouts
    ]
    if naming and sum(map(len, every)) > 1:
        short = iter(abbreviated([term for terms in every for term in terms], limit.variable))
        every = [[next(short) for _ in terms] for terms in every]
    pieces: Pieces = []
    shown: list[Basic] = []
    for layout, terms in zip(layouts, every, strict=True):
        summed = [_term(term, limit, printer) for term in terms]
        summed += [applied(letter, printer(layout.remainder))] * (layout.remainder != 0)
        pieces = _sum([pieces, _product(layout.prefactor, summed, printer)])
        shown += [layout.prefactor, *terms, layout.remainder]
    return pieces or ["0"], shown


def _shortened(coefficient: Expr, scale: Expr, names: Iterator[str]) -> Expr:
    is_long = scale != 1 and width(typeset(coefficient)) > ARTICLE / 2
    return scale * (Named(next(names), coefficient) if is_long else coefficient)


def _sum(terms: Iterable[Pieces]) -> Pieces:
    pieces: Pieces = []
    for term in filter(None, terms):
        pieces += after("+", term) if pieces and not term[0].startswith("-") else term
    return pieces


def _product(factor: Expr, terms: Sequence[str], printer: Printer) -> Pieces:
    """A factor before a sum, which is kept on one line if it can be."""
    if factor == 1:
        return _sum(map(pieces_of, terms))
    inside = [fenced(" ".join(_sum([term] for term in terms)), "[", "]")]
    if width(inside[0]) > ROOM:
        inside = bracketed(_sum(pieces_of(term, ROOM - _OPENING) for term in terms), "[", "]")
    if factor == -1:
        return after("-", inside)
    return [*pieces_of(_outside(factor, printer)), *after(r"\times", inside)]


def _outside(factor: Expr, printer: Printer) -> str:
    return fenced(printer(factor)) if factor.is_Add else _signed(factor, printer)


def _signed(term: Expr, printer: Printer) -> str:
    negative = term.could_extract_minus_sign() and not term.is_Add
    return f"- {printer(-term)}" if negative else printer(term)


def _term(term: Expr, limit: Limit, printer: Printer) -> str:
    """A term. A polynomial in the logarithm starts with its highest power, which gives the sign."""
    logarithm = limit.logarithm
    polynomials = [f for f in Mul.make_args(term) if f.is_Add and _by_power(f, logarithm)]
    if len(polynomials) != 1:
        return _signed(term, printer)
    parts = _by_power(polynomials[0], logarithm)
    factor = Mul(*(f for f in Mul.make_args(term) if f != polynomials[0]))
    if factor != 1 and parts[0].could_extract_minus_sign():
        factor, parts = -factor, _by_power(-polynomials[0], logarithm)
    total = " ".join(_sum([_signed(part, printer)] for part in parts))
    if factor in (1, -1):
        return total if factor == 1 else f"- {fenced(total)}"
    return side_by_side([_outside(factor, printer), fenced(total)])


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
