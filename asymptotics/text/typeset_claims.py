"""Claims as LaTeX that can be pasted into a paper."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from sympy import Basic, Expr, Function, Lambda
from sympy.core.relational import Relational

from asymptotics.errors import NotCoveredError
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.latex import (
    LINE,
    Lines,
    definitions,
    display,
    expansion_pieces,
    fill,
    limit_latex,
    packed,
    pieces_of,
)
from asymptotics.text.latex_printer import typeset, width
from asymptotics.text.where import WhereLike
from asymptotics.verification.claim import Claim
from asymptotics.verification.selection import request
from asymptotics.verification.statements import (
    Asymptotic,
    Eventually,
    Identity,
    PrintedNumber,
    Statement,
)


def latex(
    *targets: str | PathLike[str],
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
) -> str:
    r"""LaTeX paragraphs for claims or statements, which are named as for `verify`.

    >>> print(latex("sin(x) = x + O(x**3)", limit="x -> 0+"))
    % sin(x) = x + O(x**3)
    \[
    \sin{\left(x \right)} = x + O\!\left(x^{3}\right) \qquad (x \to 0^{+})
    \]

    Lines are broken by an estimate of their width, so a long integrand may still overrun.
    """
    return "\n\n".join(paragraphs(targets, where, terms, limit).values())


def paragraphs(
    targets: Sequence[str | PathLike[str]], where: WhereLike, terms: int | None, limit: str | None
) -> dict[str, str]:
    """A paragraph for each claim that covers the given values, by id."""
    asked = request(targets, where, terms, limit)
    written, uncovered = {}, {}
    for claim in asked.claims:
        try:
            written[claim.id] = _paragraph(claim, asked.statement(claim))
        except NotCoveredError as error:
            uncovered[claim.id] = error
    asked.leave_out(uncovered)
    return written


def _paragraph(claim: Claim, statement: Statement) -> str:
    heading = claim.id if claim.source is None else f"{claim.id}: {claim.title} ({claim.source})"
    remarks = [heading, *(["This formula is refuted."] if claim.expected == "refuted" else [])]
    formula, parts = _formula(statement if claim.origin else _spelt_out(statement))
    conditions = statement.formula.conditions if isinstance(statement, Asymptotic) else ()
    lines = [*(f"% {' '.join(remark.split())}" for remark in remarks), display([formula])]
    inline = all(width(typeset(condition)) < LINE / 3 for condition in conditions)
    if conditions and inline:
        lines.append(f"provided that {', '.join(f'${typeset(c)}$' for c in conditions)}")
    elif conditions:
        lines += ["provided that", display(packed([_condition(c) for c in conditions]))]
    named = definitions([*parts, *conditions])
    if conditions and inline:
        lines[-1] += "," if named else "."
    if named:
        lines += ["where", display(named)]
    return "\n".join(lines)


def _spelt_out(statement: Statement) -> Statement:
    """A user's quantities may differ in their rates alone, so each shows all its arguments."""

    def spell(side: Expr) -> Expr:
        return side.replace(
            lambda part: isinstance(part, QuantityCall),
            lambda call: Function(call.quantity.name.replace("_", " "))(
                *(a.expr if isinstance(a, Lambda) else a for a in call.arguments.values())
            ),
        )

    if isinstance(statement, Asymptotic):
        formula = replace(statement.formula, terms=tuple(map(spell, statement.formula.terms)))
        return replace(statement, exact=spell(statement.exact), formula=formula)
    if isinstance(statement, PrintedNumber):
        return replace(statement, exact=spell(statement.exact))
    return replace(statement, sides=tuple(map(spell, statement.sides)))


def _condition(condition: Relational) -> Lines:
    sign = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq"}.get(
        condition.rel_op, condition.rel_op
    )
    return fill([*pieces_of(condition.lhs), *_related(sign, pieces_of(condition.rhs))])


def _formula(statement: Statement) -> tuple[Lines, list[Basic]]:
    if isinstance(statement, Asymptotic):
        equivalent = statement.relation == "~"
        pieces, parts = expansion_pieces(
            statement.formula, "" if equivalent else statement.relation
        )
        right = _related(r"\sim" if equivalent else "=", pieces)
        towards = rf"\qquad ({limit_latex(statement.formula.limit)})"
        return fill([*pieces_of(statement.exact), *right, towards]), [statement.exact, *parts]
    if isinstance(statement, PrintedNumber):
        return fill([*pieces_of(statement.exact), rf"\approx {statement.printed}"]), [
            statement.exact
        ]
    sign = "=" if isinstance(statement, Identity) else r"\leq"
    first, *others = map(pieces_of, statement.sides)
    if isinstance(statement, Eventually):
        others[-1].append(rf"\qquad ({limit_latex(statement.limit)})")
    return fill([*first, *(piece for side in others for piece in _related(sign, side))]), list(
        statement.sides
    )


def _related(sign: str, pieces: list[str]) -> list[str]:
    return [f"{sign} {pieces[0]}", *pieces[1:]]
