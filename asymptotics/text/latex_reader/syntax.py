"""From a clause's tokens to a tree of what is written, by the grammar. No meaning is given yet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any

import lark

from asymptotics.text.latex_reader.refusal import ambiguity, refusal
from asymptotics.text.latex_reader.tokens import Gap, Token


@dataclass(frozen=True)
class Atom:
    """A nucleus with its scripts, as in TeX. `kind` and `meaning` are those of its first token.

    `parts` are a command's arguments, and `row` is what a bracket holds. Braces around a single
    atom leave no trace but `braced`.
    """

    kind: str
    meaning: str
    latex: str
    start: int
    gap: Gap = Gap.NONE
    parts: tuple["Atom", ...] = ()
    row: tuple["Relation", ...] = ()
    lower: "Atom | None" = None
    upper: "Atom | None" = None
    mark: str = ""
    braced: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.latex)

    @property
    def terms(self) -> "Total":
        """The terms in a bracket, or none if it holds anything but one expression."""
        return self.row[0].sides[0] if len(self.row) == 1 and not self.row[0].signs else ()

    @property
    def is_bracket(self) -> bool:
        return self.kind == "OPEN" and self.meaning in "([{"

    @property
    def has_scripts(self) -> bool:
        return bool(self.lower or self.upper or self.mark)


@dataclass(frozen=True)
class Term:
    negative: bool
    atoms: tuple[Atom, ...]


Total = tuple[Term, ...]


@dataclass(frozen=True)
class Relation:
    sides: tuple[Total, ...]
    signs: tuple[str, ...] = ()


def grouped(terms: Sequence[Term], like: Atom) -> Atom:
    """The terms in a bracket that was not written."""
    return Atom("OPEN", "(", like.latex, like.start, row=(Relation((tuple(terms),)),))


def spanning(atoms: Sequence[Atom]) -> Atom:
    """The atoms as one piece of text, for a message."""
    latex = "".join(("", " ", r"\,", " ")[atom.gap] + atom.latex for atom in atoms[1:])
    return Atom("TEXT", "", atoms[0].latex + latex, atoms[0].start)


def parse(tokens: Sequence[Token], text: str) -> Relation:
    parser = _parser().parse_interactive()
    for token in tokens:
        try:
            parser.feed_token(lark.Token(token.kind, token))
        except lark.UnexpectedToken as error:
            wants_argument = "DIGIT" in error.expected and "OPEN" not in error.expected
            hint = "; a script or an argument of several signs needs braces" * wants_argument
            raise refusal(token, f"it is not expected here{hint}") from None
    try:
        tree = parser.feed_token(lark.Token("$END", ""))
    except lark.UnexpectedToken:
        raise refusal(tokens[-1], "something must follow it") from None
    return _Shapes(text).transform(tree)


@cache
def _parser() -> lark.Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", lexer="basic", start="relation")


@lark.v_args(inline=True)
class _Shapes(lark.visitors.Transformer_NonRecursive[lark.Token, Relation]):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def transform(self, tree: lark.Tree[lark.Token]) -> Relation:
        try:
            return super().transform(tree)
        except lark.exceptions.VisitError as error:
            raise error.orig_exc from None

    def __default_token__(self, token: lark.Token) -> Token:
        return token.value

    def _atom(self, first: Token | Atom, last: Token | Atom, **fields: Any) -> Atom:
        latex = self._text[first.start : last.end]
        if isinstance(first, Token):
            first = Atom(first.kind, first.meaning, latex, first.start, first.gap)
        return replace(first, latex=latex, **fields)

    def row(self, *relations: Relation) -> tuple[Relation, ...]:
        return relations

    def relation(self, *parts: Any) -> Relation:
        return Relation(parts[::2], tuple(sign.meaning for sign in parts[1::2]))

    def total(self, *parts: Any) -> Total:
        signed = zip((None, *parts), parts, strict=False)
        return tuple(
            Term(isinstance(sign, Token) and sign.meaning == "-", atoms)
            for sign, atoms in signed
            if not isinstance(atoms, Token)
        )

    def term(self, *atoms: Atom) -> tuple[Atom, ...]:
        for before, atom in pairwise(atoms):
            if atom.kind == "DIGIT" and before.latex[-1].isdigit() and not atom.gap:
                head, digit = before.latex[:-1], before.latex[-1]
                readings = f"{head}{{{digit}{atom.latex}}}", f"{head}{{{digit}}} {atom.latex}"
                raise ambiguity(spanning([before, atom]), *readings)
        return atoms

    def single(self, token: Token) -> Atom:
        return self._atom(token, token)

    joint = single

    def number(self, *digits: Token) -> Atom:
        atom = self._atom(digits[0], digits[-1], meaning="".join(d.meaning for d in digits))
        groups = "".join(" " * bool(digit.gap) + digit.meaning for digit in digits).strip()
        if not re.fullmatch(r"\d*\.?\d+|\d{1,3}( \d{3})+|\d*\.(\d{3,5} )+\d{1,5}", groups):
            raise ambiguity(atom, atom.meaning, groups.replace(" ", r" \cdot "))
        return atom

    def bracket(self, opening: Token, row: tuple[Relation, ...], closing: Token) -> Atom:
        if opening.meaning != closing.meaning:
            raise refusal(closing, f"it does not match the {opening.latex} that it closes")
        return self._atom(opening, closing, row=row)

    def braces(self, opening: Token, row: tuple[Relation, ...], closing: Token) -> Atom:
        atom = self._atom(opening, closing, row=row, braced=True)
        match atom.terms:
            case [Term(negative=False, atoms=[only])]:
                return replace(only, latex=atom.latex, start=atom.start, gap=atom.gap, braced=True)
        return atom

    def infix(self, opening: Token, top: Total, sign: Token, bottom: Total, closing: Token) -> Atom:
        atom = self._atom(opening, closing, kind=sign.meaning.upper())
        return replace(atom, parts=(grouped(top, atom), grouped(bottom, atom)))

    def command(self, name: Token, *arguments: Atom) -> Atom:
        return self._atom(name, arguments[-1], parts=arguments)

    def root(self, name: Token, index: Total, _: Token, radicand: Atom) -> Atom:
        atom = self._atom(name, radicand, kind="SQRT")
        return replace(atom, parts=(radicand, grouped(index, atom)))

    def cells(self, *cells: Total) -> Relation:
        return Relation(cells)

    def matrix(self, opening: Token, *rest: Any) -> Atom:
        return self._atom(opening, rest[-1], row=rest[:-1])

    def script(self, sign: Token, argument: Atom) -> tuple[str, Atom]:
        return "upper" if sign.kind == "UP" else "lower", argument

    def factor(self, atom: Atom, *suffixes: Token | tuple[str, Atom]) -> Atom:
        for suffix in suffixes:
            if isinstance(suffix, tuple):
                atom = self._scripted(atom, *suffix)
            elif suffix.kind == "MARK":
                atom = self._atom(atom, suffix, mark=atom.mark + suffix.meaning)
            elif atom.kind == "BANG" and atom.meaning == "!" and atom.latex.endswith("!"):
                atom = self._atom(atom, suffix, meaning="!!")
            else:
                outer = Atom("BANG", "!", atom.latex, atom.start, atom.gap, (atom,))
                atom = self._atom(outer, suffix)
        return atom

    def _scripted(self, atom: Atom, place: str, script: Atom) -> Atom:
        if (taken := getattr(atom, place)) is not None:
            if taken.end == atom.end or not atom.braced:
                sign, base = "^_"[place == "lower"], self._text[atom.start : taken.start]
                inner = f"{base}{{{taken.latex}{sign}{script.latex}}}"
                whole = self._atom(atom, script)
                raise ambiguity(whole, inner, f"({atom.latex}){sign}{script.latex}")
            atom = replace(grouped([Term(False, (atom,))], atom), gap=atom.gap, kind="BRACE")
        return self._atom(atom, script, **{place: script})
