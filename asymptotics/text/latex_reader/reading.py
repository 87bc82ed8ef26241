"""Each kind of clause: a relation, a limit, and a parameter's set."""

from collections.abc import Callable
from dataclasses import replace

from sympy import Expr, S

from asymptotics.errors import OutOfReachError, ReadError
from asymptotics.numerics.quantity import as_rows
from asymptotics.text import builder
from asymptotics.text.clause import Clause
from asymptotics.text.latex_reader.clauses import Tokens, clauses_of, outermost
from asymptotics.text.latex_reader.meaning import Meaning
from asymptotics.text.latex_reader.refusal import PlacedError, refusal
from asymptotics.text.latex_reader.syntax import parse
from asymptotics.text.latex_reader.tokens import Token

_SETS = {
    **dict.fromkeys(("N", "N*", r"N\ast", "N+", "Z+", "Z>0"), "natural"),
    **dict.fromkeys(("N0", r"Z\ge0", r"Z\geq0"), "whole"),
    **dict.fromkeys(("R+", "R>0"), ">"),
    **dict.fromkeys((r"R\ge0", r"R\geq0"), ">="),
    "Z": "integer",
    "R": "real",
}


def read_clauses(text: str, calls: builder.Calls) -> list[Clause]:
    r"""The clauses, in order. Symbols that are only listed share the next one's condition.

    >>> print(*read_clauses(r"$2x \le \sin x \quad (x \to 0^-,\ a, b > 0)$.", {}), sep="; ")
    2*x <= sin(x); x ->- 0; a > 0; b > 0
    """
    builder.check_length(text)
    meaning = Meaning(calls)

    def relation(tokens: Tokens) -> Clause:
        tree = parse(tokens, text)
        sides = map(meaning.argument, tree.sides)
        return Clause(tuple(as_rows(s) if isinstance(s, tuple) else s for s in sides), tree.signs)

    try:
        clauses = [_clause(tokens, relation) for tokens in clauses_of(text)]
    except PlacedError as error:
        raise ReadError(str(error)) from None
    except RecursionError:
        raise OutOfReachError("the expression is too long or too deeply nested") from None
    if not clauses:
        raise ReadError("cannot read the LaTeX: it holds no formula")
    for index in reversed(range(len(clauses) - 1)):
        listed, following = clauses[index : index + 2]
        if not listed.signs and listed.sides[0].is_Symbol and _can_be_shared(following):
            clauses[index] = replace(following, sides=(*listed.sides, *following.sides[1:]))
    return clauses


def _can_be_shared(clause: Clause) -> bool:
    return len(clause.signs) == 1 and clause.sides[0].is_Symbol and not clause.is_limit


def _clause(tokens: Tokens, relation: Callable[[Tokens], Clause]) -> Clause:
    if not (verbs := outermost(tokens, "ARROW", "IN", "INTEGER")):
        return relation(tokens)
    verb, rest = tokens[verbs[0]], tokens[verbs[0] + 1 :]

    def value(part: Tokens) -> Expr:
        if not part or (clause := relation(part)).signs:
            raise refusal(verb, r"it needs one expression on each side, and \quad before that")
        return clause.sides[0]

    subject = value(tokens[: verbs[0]])
    if not subject.is_Symbol:
        advice = r"; write f = L + o(1) for a function's limit" * (verb.kind == "ARROW")
        raise refusal(verb, f"a symbol must stand before it{advice}")
    if verb.kind == "ARROW":
        point, side = _without_side(rest)
        if side and verb.meaning not in ("", side):
            raise refusal(verb, "it comes from the other side")
        return Clause((subject, value(point)), (f"->{side or verb.meaning}",))
    if verb.kind == "INTEGER" and not rest:
        return Clause((subject,), ("integer",))
    return _membership(subject, verb, rest, value)


def _without_side(point: Tokens) -> tuple[Tokens, str]:
    """The point and the side of 0^+, 0^{+}, 0+, 1-0 or +0."""
    kinds = [token.kind for token in point]
    for script in ("UP", "DOWN"):
        for sign in ("SIGN", "LABEL"):
            if kinds[-4:] == [script, "BRACE", sign, "UNBRACE"]:
                return point[:-4], _side(point[-2])
            if kinds[-2:] == [script, sign]:
                return point[:-2], _side(point[-1])
    if kinds[-1:] == ["SIGN"]:
        return point[:-1], _side(point[-1])
    if kinds[-2:] == ["SIGN", "DIGIT"] and point[-1].meaning == "0":
        return point[:-2] or point[-1:], _side(point[-2])
    return point, ""


def _side(sign: Token) -> str:
    return "+" if sign.latex == "+" else "-"


def _membership(
    subject: Expr, verb: Token, rest: Tokens, value: Callable[[Tokens], Expr]
) -> Clause:
    if len(rest) == 1 and rest[0].kind == "SET" and (sign := _SETS.get(rest[0].meaning)):
        return Clause((subject, S.Zero) if sign[0] == ">" else (subject,), (sign,))
    inside = rest[1:-1]
    signs = [{"(": "<", "[": "<="}.get(end.meaning, "") for end in (*rest[:1], *rest[-1:])]
    if len(commas := outermost(inside, "_COMMA")) == 1 and all(signs):
        lower, upper = value(inside[: commas[0]]), value(inside[commas[0] + 1 :])
        return Clause((lower, subject, upper), tuple(signs))
    raise refusal(verb, r"the set must be an interval, \mathbb{N}, \mathbb{Z} or \mathbb{R}")
