"""Whole formulas in LaTeX: broken into lines, with their long parts named in a "where" list."""

from collections.abc import Iterable

from sympy import Basic, Expr, Mul, S, Symbol, preorder_traversal

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import Named, Root, names_in
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.latex_printer import typeset, width
from asymptotics.text.layout import arrange, given_rates, root_digits

LINE = 58
"""Characters that fit the text width of LaTeX's `article` class."""

Lines = list[str]


def expansion_latex(expansion: Expansion) -> str:
    """The formula and its definitions, for use inside a math environment."""
    pieces, parts = expansion_pieces(expansion, "O")
    formula, *named = [fill(pieces), *definitions(parts)]
    if named:
        named[0][0] = rf"\text{{where }} {named[0][0]}"
    if len(formula) == 1 and not named:
        return formula[0]
    rows = " \\\\\n".join(map(_aligned, (formula, *named)))
    return f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"


def display(equations: list[Lines]) -> str:
    """Equations one below the other, as a paragraph of a paper."""
    if len(equations) == 1 and len(equations[0]) == 1:
        return f"\\[\n{equations[0][0]}\n\\]"
    rows = " \\\\\n".join(map(_aligned, equations))
    return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"


def _aligned(lines: Lines) -> str:
    return "& " + " \\\\\n& \\qquad ".join(lines)


def fill(pieces: Iterable[str]) -> Lines:
    """As many pieces to a line as fit."""
    lines: Lines = []
    for piece in pieces:
        if lines and width(f"{lines[-1]} {piece}") <= LINE - 4 * (len(lines) > 1):
            lines[-1] += f" {piece}"
        else:
            lines.append(f"{{}} {piece}" if lines and piece[0] in "+-" else piece)
    return lines


def limit_latex(limit: Limit) -> str:
    side = "" if limit.is_infinite else "^{+}" if limit.side > 0 else "^{-}"
    return rf"{typeset(limit.variable)} \to {typeset(limit.point)}{side}"


def expansion_pieces(expansion: Expansion, letter: str) -> tuple[list[str], list[Basic]]:
    """The pieces between which the formula may break, and the expressions that they show.

    With no letter, the remainder is left out.
    """
    layout = arrange(expansion if letter else Expansion(expansion.limit, expansion.terms, S.Zero))
    taken = {str(s) for term in expansion.terms for s in term.free_symbols}
    taken |= {str(name) for name in names_in(*expansion.terms)}
    stem = next(
        s
        for s in ("c", "d", *(f"c{n}" for n in range(99)))
        if not any(t.startswith(f"{s}_") for t in taken)
    )
    terms = [
        (
            Named(f"{stem}_{index}", fixed)
            if width(typeset(fixed * scale)) > 0.7 * LINE and fixed != 1
            else fixed
        )
        * scale
        for index, (fixed, scale) in enumerate(layout.terms)
    ]
    pieces = _sum(terms)
    if layout.remainder != 0:
        pieces.append(rf"{'+ ' * bool(terms)}{letter}\!\left({typeset(layout.remainder)}\right)")
    if layout.prefactor != 1:
        pieces = [
            *_factor(layout.prefactor),
            *_bracketed([" ".join(pieces[:2]), *pieces[2:]], "[]"),
        ]
    return pieces or ["0"], [layout.prefactor, *terms, layout.remainder]


def pieces_of(expression: Expr) -> list[str]:
    """An expression in pieces that each fit a line, as far as it can be broken."""
    whole = typeset(expression)
    if width(whole) <= LINE - 8:
        return [whole]
    if expression.is_Add:
        return _sum(expression.as_ordered_terms())
    if expression.is_Pow and expression.base.is_Add:
        return _bracketed(pieces_of(expression.base), "()", f"^{{{expression.exp}}}")
    if not expression.is_Mul:
        return [whole]
    wide = [factor for factor in expression.args if width(typeset(factor)) > LINE / 3]
    rest = Mul(*(factor for factor in expression.args if factor not in wide))
    head = [] if rest == 1 else ["-"] if rest == -1 else _factor(rest) if wide else [whole]
    return [
        *head,
        *(piece for factor in wide for piece in _times(factor, bool(head or wide[0] != factor))),
    ]


def _times(factor: Expr, follows: bool) -> list[str]:
    first, *others = _factor(factor)
    return [rf"\times {first}" if follows and not first.startswith(r"\bigl") else first, *others]


def _factor(expression: Expr) -> list[str]:
    pieces = pieces_of(expression)
    return _bracketed(pieces, "()") if expression.is_Add else pieces


def _sum(terms: list[Expr]) -> list[str]:
    pieces: list[str] = []
    for term in terms:
        negative = term.could_extract_minus_sign() and not term.is_Add
        first, *others = pieces_of(-term if negative else term)
        sign = "- " if negative else "+ " if pieces and first[0] != "-" else ""
        pieces += [sign + first, *others]
    return pieces


def _bracketed(pieces: list[str], pair: str, power: str = "") -> list[str]:
    """Brackets of a fixed size, which unlike \\left and \\right may close on a later line."""
    size = "bigg" if any(r"\frac" in piece for piece in pieces) else "big"
    pieces = [rf"\{size}l{pair[0]} {pieces[0]}", *pieces[1:]]
    return [*pieces[:-1], rf"{pieces[-1]} \{size}r{pair[1]}{power}"]


def equation(left: str, right: Expr) -> Lines:
    first, *others = pieces_of(right)
    return fill([f"{left} = {first}", *others])


def definitions(parts: list[Basic]) -> list[Lines]:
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
            equation(f"{typeset(Symbol(name))}({typeset(rate.variables[0])})", rate.expr)
            for name, rate in rates.items()
        ),
        *map(_definition, names_in(*parts)),
    ]


def _definition(name: Named) -> Lines:
    if not isinstance(name.value, Root):
        return equation(typeset(name), name.value)
    solved = pieces_of(name.value.function(name.symbol))
    start = rf"{typeset(name)} = {root_digits(name.value)}\ldots \quad\text{{solves}}\quad"
    return fill([start, *solved[:-1], f"{solved[-1]} = 0"])
