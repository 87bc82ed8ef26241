"""Whole formulas in LaTeX: broken into lines, with their long parts named in a "where" list."""

import re
from collections.abc import Iterable
from dataclasses import replace

from sympy import Add, Basic, Expr, Mul, S, Symbol, exp, preorder_traversal

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import Named, Root, folded, names_in
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.latex_printer import typeset, width
from asymptotics.text.layout import arrange, given_rates, root_digits, summands

LINE = 56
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
            lines[-1] += " " + re.sub(r"^\\times (?!\d|\\frac)", "", piece)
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
    layout = arrange(expansion if letter else replace(expansion, remainder=S.Zero))
    stem = _unused_letter(expansion)
    terms = [
        scale * (Named(f"{stem}_{index}", fixed) if width(typeset(fixed)) > LINE / 2 else fixed)
        for index, (fixed, scale) in enumerate(layout.terms)
    ]
    pieces = _sum(terms)
    if layout.remainder != 0:
        pieces.append(rf"{'+ ' * bool(terms)}{letter}\!\left({typeset(layout.remainder)}\right)")
    if layout.prefactor != 1:
        whole = " ".join(pieces)
        inside = [whole] if width(whole) < LINE - 10 else [" ".join(pieces[:2]), *pieces[2:]]
        pieces = [*_factor(layout.prefactor), *_times(_bracketed(inside, "[]"))]
    return pieces or ["0"], [layout.prefactor, *terms, layout.remainder]


def _unused_letter(expansion: Expansion) -> str:
    total = Add(*expansion.terms)
    taken = {str(part).partition("_")[0] for part in (*total.free_symbols, *names_in(total))}
    return next((letter for letter in "cdghqw" if letter not in taken), "coefficient")


def pieces_of(expression: Expr) -> list[str]:
    """An expression in pieces that each fit a line, as far as it can be broken."""
    expression, whole = folded(expression), typeset(expression)
    if width(whole) <= LINE - 8:
        return [whole]
    if expression.is_Add:
        return _sum(summands(expression))
    if expression.is_Pow and expression.base.is_Add and expression.exp.is_Rational:
        return _bracketed(pieces_of(expression.base), "()", f"^{{{expression.exp}}}")
    if isinstance(expression, exp):
        first, *others = _bracketed(pieces_of(expression.exp), "()")
        return [rf"\exp{first}", *others]
    wide = [f for f in Mul.make_args(expression) if width(typeset(f)) > LINE / 3]
    if not expression.is_Mul or not wide:
        return [whole]
    rest = Mul(*(factor for factor in expression.args if factor not in wide))
    head, *later = map(_factor, wide if rest in (1, -1) else [rest, *wide])
    return [*["-"] * (rest == -1), *head, *(piece for factor in later for piece in _times(factor))]


def _times(pieces: list[str]) -> list[str]:
    """A further factor. The sign is kept only if a line starts with it, or a number follows."""
    return [rf"\times {pieces[0]}", *pieces[1:]]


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
    return packed(
        [
            *(
                equation(f"{typeset(Symbol(name))}({typeset(rate.variables[0])})", rate.expr)
                for name, rate in rates.items()
            ),
            *map(_definition, sorted(names_in(*parts), key=str)),
        ]
    )


def packed(equations: list[Lines]) -> list[Lines]:
    """Short equations share a line."""
    rows: list[Lines] = []
    for lines in equations:
        shared = rf"{rows[-1][0]}, \qquad {lines[0]}" if rows else ""
        if shared and len(rows[-1]) == len(lines) == 1 and width(shared) <= LINE - 6:
            rows[-1] = [shared]
        else:
            rows.append(lines)
    return rows


def _definition(name: Named) -> Lines:
    if not isinstance(name.value, Root):
        return equation(typeset(name), name.value)
    solved = pieces_of(name.value.function(name.symbol))
    start = rf"{typeset(name)} = {root_digits(name.value)}\ldots \quad\text{{solves}}\quad"
    return fill([start, *solved[:-1], f"{solved[-1]} = 0"])
