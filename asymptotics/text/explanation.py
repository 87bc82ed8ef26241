"""A claim told in plain text: its statement, parameters, conditions and derivation."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Basic

from asymptotics.expansion import Expansion, Step
from asymptotics.nodes import Named, names_in
from asymptotics.text.plain import plain
from asymptotics.text.statement_text import WIDTH, formula_text, statement_text
from asymptotics.text.where import WhereLike
from asymptotics.verification.selection import one_claim, request
from asymptotics.verification.statements import Asymptotic

_TIE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Told:
    """A sentence, its formula, and the names that first appear in it."""

    sentence: str
    formula: str
    where: tuple[str, ...]


@dataclass(frozen=True)
class Explanation:
    id: str
    title: str
    source: str | None
    origin: str | None
    expected: str
    statement: str
    where: tuple[str, ...]
    parameters: dict[str, str]
    conditions: tuple[str, ...]
    steps: tuple[Told, ...]
    printed: str | None
    note: str | None

    def __str__(self) -> str:
        sections = {
            "Statement": _block([self.statement, *_where(self.where)]),
            "Parameters": _block(f"{name}: {meaning}" for name, meaning in self.parameters.items()),
            "Conditions": _block(self.conditions),
            "Derivation": _numbered(self.steps),
            "As printed": _block([self.printed] if self.printed else []),
            "Note": _wrapped(self.note or "", 2, 2),
        }
        record = f"{self.source}; origin: {self.origin}; recorded verdict: {self.expected}"
        heading = f"{self.id}: {self.title}\n{record}"
        return "\n\n".join(
            [heading, *(f"{name}\n{text}" for name, text in sections.items() if text)]
        )


def show(name: str, *, where: WhereLike = (), terms: int | None = None) -> str:
    """One claim of the catalogue, with its derivation step by step. It verifies nothing.

    >>> print(show("birth-death/large-period", terms=1))
    birth-death/large-period: ...
    Derivation
      1. One individual at phase τ0 ...
    """
    return str(explain(name, where, terms))


def explain(name: str, where: WhereLike, terms: int | None) -> Explanation:
    claim = one_claim(name)
    asked = request([name], where, terms)
    statement = asked.statement(claim)
    values = claim.own(asked.where.values())
    conditions: tuple[Basic, ...] = ()
    steps, printed = _told(statement.steps), None
    if isinstance(statement, Asymptotic):
        conditions = statement.formula.conditions
        if steps and values:
            given = ", ".join(f"{key} = {plain(value)}" for key, value in values.items())
            last = Step(f"Put in {given}", statement.steps[-1].left, statement.formula)
            steps += _told([last])
        if statement.printed is not None:
            printed = formula_text(
                "", statement.printed, "o" if statement.printed.remainder else ""
            )
    return Explanation(
        claim.id,
        claim.title,
        claim.source,
        claim.origin,
        claim.expected,
        statement_text(statement),
        _defined(names_in(*statement.sides, *conditions)),
        {
            key: f"{meaning}; here {plain(values[key])}" if key in values else meaning
            for key, meaning in claim.domain.parameters.items()
        },
        tuple(map(plain, conditions)),
        steps,
        printed,
        f"{claim.note} The correction is {claim.correction}."
        if claim.correction
        else claim.note or None,
    )


def derivation_text(steps: Iterable[Step]) -> str:
    """The steps as `show` prints them."""
    return _numbered(_told(steps))


def _numbered(steps: Iterable[Told]) -> str:
    return "\n\n".join(
        _wrapped(f"{number}. {step.sentence}:", 2, 5)
        + f"\n{_block([step.formula, *_where(step.where)], 7)}"
        for number, step in enumerate(steps, 1)
    )


def _told(steps: Iterable[Step]) -> tuple[Told, ...]:
    told, seen = [], set[Named]()
    for step in steps:
        parts = step.right.terms if isinstance(step.right, Expansion) else (step.right,)
        fresh = [name for name in names_in(*parts) if name not in seen]
        seen.update(fresh)
        told.append(
            Told(step.sentence, formula_text(f"{plain(step.left)} = ", step.right), _defined(fresh))
        )
    return tuple(told)


def _defined(names: Iterable[Named]) -> tuple[str, ...]:
    return tuple(f"{plain(name)} = {plain(name.value)}" for name in sorted(names, key=str))


def _where(definitions: Iterable[str]) -> list[str]:
    return [f"{'and' if index else 'where'} {text}" for index, text in enumerate(definitions)]


def _block(texts: Iterable[str], indent: int = 2) -> str:
    """Formulas, which may be broken only before a sign."""
    lines = (line for text in texts for line in text.splitlines())
    tied = (re.sub(r"(?<=[,+-]) ", _TIE, line) for line in lines)
    return "\n".join(_wrapped(line, indent, indent + 6) for line in tied).replace(_TIE, " ")


def _wrapped(text: str, first: int, later: int) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=" " * first,
        subsequent_indent=" " * later,
        break_long_words=False,
        break_on_hyphens=False,
    )
