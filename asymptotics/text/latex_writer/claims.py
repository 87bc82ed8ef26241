"""Claims as LaTeX that can be pasted into a paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from os import PathLike

from sympy import Basic, Expr, Function, Lambda
from sympy.core.relational import Relational

from asymptotics.errors import NotCoveredError
from asymptotics.expansion import Expansion, Step
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.latex_writer.abbreviation import abbreviated
from asymptotics.text.latex_writer.formulas import (
    definitions,
    expansion_pieces,
    expression_pieces,
    limit_latex,
    related,
    with_joined_roots,
)
from asymptotics.text.latex_writer.lines import ARTICLE, display
from asymptotics.text.latex_writer.pieces import Pieces, run_on
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.latex_writer.width import width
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

_SIGNS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq"}


@dataclass(frozen=True)
class Passage:
    """A formula, provided that its conditions hold, where its names have their definitions."""

    formula: Pieces
    conditions: Sequence[Pieces] = ()
    definitions: Sequence[Pieces] = ()

    def latex(self, line: float = ARTICLE, end: str = "") -> str:
        goes_on = self.conditions or self.definitions
        lines = [display([self.formula], line, "," if goes_on else end)]
        end = "," if self.definitions else "."
        if any(width(" ".join(each)) > ARTICLE / 3 for each in self.conditions):
            lines += ["provided that", display(self.conditions, line, end)]
        elif self.conditions:
            listed = ", ".join(f"${' '.join(run_on(each))}$" for each in self.conditions)
            lines.append(f"provided that {listed}{end}")
        if self.definitions:
            lines += ["where", display(self.definitions, line, ".")]
        return "\n".join(lines)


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
    remarks = [heading]
    if claim.expected == "refuted":
        remarks.append("This formula is refuted.")
    if claim.correction:
        remarks.append(f"The correction is {claim.correction}.")
    comments = (f"% {' '.join(remark.split())}" for remark in remarks)
    return "\n".join([*comments, statement_passage(statement, own=not claim.origin).latex()])


def statement_latex(statement: Statement) -> str:
    """A derived statement as a paragraph, with its conditions and its definitions."""
    return statement_passage(statement, own=False).latex()


def statement_passage(statement: Statement, *, own: bool) -> Passage:
    """A user's own statement gets no new names and keeps its roots apart, so that it reads back."""
    formula, parts = _formula(_spelt_out(statement) if own else statement, own=own)
    conditions = statement.formula.conditions if isinstance(statement, Asymptotic) else ()
    return Passage(formula, [*map(_condition, conditions)], definitions([*parts, *conditions]))


def step_passages(steps: Sequence[Step], known: Sequence[Pieces]) -> list[Passage]:
    """Each step's equation, with the definitions that are not yet known."""
    passages, seen = [], list(known)
    for step in steps:
        if isinstance(step.right, Expansion):
            right, parts = expansion_pieces(step.right, "O", naming=False)
        else:
            right, parts = expression_pieces(step.right), [step.right]
        fresh = [each for each in definitions([step.left, *parts]) if each not in seen]
        seen += fresh
        passages.append(Passage(related(expression_pieces(step.left), "=", right), (), fresh))
    return passages


def _spelt_out(statement: Statement) -> Statement:
    """A user's quantities may differ in their rates alone, so each shows all its arguments."""

    def spell(side: Expr) -> Expr:
        return side.replace(
            lambda part: isinstance(part, QuantityCall),
            lambda call: Function(call.quantity.name)(
                *(a.expr if isinstance(a, Lambda) else a for a in call.arguments.values())
            ),
        )

    if isinstance(statement, Asymptotic):
        formula = replace(statement.formula, terms=tuple(map(spell, statement.formula.terms)))
        return replace(statement, exact=spell(statement.exact), formula=formula)
    if isinstance(statement, PrintedNumber):
        return replace(statement, exact=spell(statement.exact))
    return replace(statement, sides=tuple(map(spell, statement.sides)))


def _condition(condition: Relational) -> Pieces:
    left, right = map(expression_pieces, condition.args)
    return related(left, _SIGNS.get(condition.rel_op, condition.rel_op), right)


def _formula(statement: Statement, *, own: bool) -> tuple[Pieces, list[Basic]]:
    printer = typeset if own else with_joined_roots
    if isinstance(statement, PrintedNumber):
        exact = expression_pieces(statement.exact, printer)
        return related(exact, r"\approx", [statement.printed]), [statement.exact]
    if isinstance(statement, Asymptotic):
        sign, letter = (r"\sim", "") if statement.relation == "~" else ("=", statement.relation)
        right, parts = expansion_pieces(statement.formula, letter, naming=not own, printer=printer)
        pieces = related(expression_pieces(statement.exact, printer), sign, right)
        shown = [statement.exact, *parts]
    else:
        shown = list(statement.sides) if own else abbreviated(statement.sides)
        sides = [expression_pieces(side, printer) for side in shown]
        pieces = _chain(sides, "=" if isinstance(statement, Identity) else r"\leq")
    if isinstance(statement, Asymptotic | Eventually):
        pieces.append(rf"\qquad ({limit_latex(statement.limit)})")
    return pieces, shown


def _chain(every: list[Pieces], sign: str) -> Pieces:
    """A printed form may be the derived one to the letter, and is then shown once."""
    distinct = [side for index, side in enumerate(every) if side not in every[:index]]
    shown = every if sign != "=" else distinct if len(distinct) > 1 else every[:2]
    return reduce(lambda left, right: related(left, sign, right), shown)
