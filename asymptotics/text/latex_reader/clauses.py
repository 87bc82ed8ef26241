"""A display cut into its clauses: the formula itself, its limit and its conditions."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from asymptotics.errors import OutOfReachError
from asymptotics.text.builder import MAX_NESTING
from asymptotics.text.latex_reader.refusal import ambiguity, refusal
from asymptotics.text.latex_reader.tokens import Gap, Token, tokens_of

Tokens = list[Token]

_DEPTH = {
    **dict.fromkeys(("OPEN", "BRACE", "ROOT", "MATRIX"), 1),
    **dict.fromkeys(("CLOSE", "UNBRACE", "END"), -1),
}
_VERBS = ("RELATION", "ARROW", "IN", "INTEGER")
_JOINTS = (*_VERBS, "SIGN", "TIMES", "SLASH")
_ENDS_OPERAND = (
    "LABEL",
    "LETTER",
    "CONSTANT",
    "WORD",
    "ITALIC",
    "DIGIT",
    "CLOSE",
    "UNBRACE",
    "BANG",
    "MARK",
)


def clauses_of(text: str) -> list[Tokens]:
    tokens = _with_bars_paired(_without_ties(list(tokens_of(text))))
    _check_brackets(tokens)
    return [_without_dots(clause) for clause in _cut(_with_limit_last(tokens))]


def outermost(tokens: Tokens, *kinds: str) -> list[int]:
    """Where the tokens of these kinds, or of any, stand outside all brackets."""
    depths = accumulate((_DEPTH.get(token.kind, 0) for token in tokens), initial=0)
    return [
        index
        for index, (token, depth) in enumerate(zip(tokens, depths, strict=False))
        if depth == 0 and (token.kind in kinds or not kinds)
    ]


def _without_ties(tokens: Tokens) -> Tokens:
    """TeX's ~ is a space, but where the formula would have no relation it is meant as \\sim."""
    end = [*outermost(tokens, "_COMMA"), len(tokens)][0]
    ties = outermost(tokens[: max(end - 1, 0)], "TIE")
    if len(ties) == 1 and ties[0] and not outermost(tokens[:end], *_VERBS):
        tokens = [replace(t, kind="RELATION") if n in ties else t for n, t in enumerate(tokens)]
    return [
        replace(token, gap=max(token.gap, Gap.SPACE)) if before.kind == "TIE" else token
        for before, token in pairwise([*tokens[:1], *tokens])
        if token.kind != "TIE"
    ]


def _with_bars_paired(tokens: Tokens) -> Tokens:
    """A plain bar closes an open one if it follows an operand, and else opens."""
    paired: Tokens = []
    opened: Tokens = []
    for index, token in enumerate(tokens):
        if token.kind == "BAR":
            closes = opened and opened[-1].kind == "BAR" and paired[-1].kind in _ENDS_OPERAND
            if closes and _could_open(tokens[index:]):
                raise ambiguity(token, r"|a| \cdot b \cdot |c|", r"\left| a |b| c \right|")
            paired.append(replace(token, kind="CLOSE" if closes else "OPEN"))
        else:
            paired.append(token)
        if (step := _DEPTH.get(paired[-1].kind, 0)) > 0:
            opened.append(token)
        elif step < 0 and opened:
            opened.pop()
    return paired


def _could_open(tokens: Tokens) -> bool:
    """Whether this bar starts |b|c, with no blank to show which way either bar faces."""
    for index, token in enumerate(tokens[1:-1], 1):
        if token.kind not in ("LETTER", "DIGIT") or token.gap:
            after = tokens[index + 1]
            is_tight = not (token.gap or after.gap) and after.kind in ("LETTER", "DIGIT")
            return index > 1 and token.kind == "BAR" and is_tight
    return False


def _check_brackets(tokens: Tokens) -> None:
    opened: Tokens = []
    for token in tokens:
        if (step := _DEPTH.get(token.kind, 0)) > 0:
            opened.append(token)
        elif step < 0 and not opened:
            raise refusal(token, "it closes no bracket")
        elif step < 0:
            opened.pop()
        if len(opened) > MAX_NESTING:
            raise OutOfReachError(f"an expression may be nested at most {MAX_NESTING} deep")
    if opened:
        hint = r"; write nested bars with \left and \right" * (opened[-1].meaning == "|")
        raise refusal(opened[-1], f"it is never closed{hint}")


def _with_limit_last(tokens: Tokens) -> Tokens:
    r"""A limit under the relation, in \underset{x \to 0}{\sim} or \sim_{x \to 0}, as a clause."""
    for start, end in pairwise(items := [*outermost(tokens), len(tokens)]):
        group = tokens[start + 1 : end - 1]
        if tokens[start].kind != "BRACE" or not outermost(group, "ARROW"):
            continue
        last = [replace(tokens[start], kind="_COMMA"), *group]
        if start > 1 and [t.kind for t in tokens[start - 2 : start]] == ["RELATION", "DOWN"]:
            return [*tokens[: start - 1], *tokens[end:], *last]
        if start and tokens[start - 1].kind == "UNDER" and end < len(tokens):
            stop = items[items.index(end) + 1]
            sign = [token for token in tokens[end:stop] if token.kind not in _DEPTH]
            return [*tokens[: start - 1], *sign, *tokens[stop:], *last]
    return tokens


def _cut(tokens: Tokens) -> Iterator[Tokens]:
    for start, end in pairwise([-1, *outermost(tokens, "_COMMA"), len(tokens)]):
        part = tokens[start + 1 : end]
        for clause in _cut_at_breaks(part[:-1] if part and part[-1].kind == "STOP" else part):
            clause = clause[:-1] if clause[-1].kind == "STOP" else clause
            yield from _cut(clause[1:-1]) if _is_aside(clause) else [clause] * bool(clause)


def _cut_at_breaks(tokens: Tokens) -> Iterator[Tokens]:
    """A wide space or a new line starts a clause if both sides of it have a verb of their own."""
    starts = outermost(tokens)
    asides = {a for a, b in pairwise([*starts, len(tokens)]) if _is_aside(tokens[a:b])}
    breaks = [n for n in starts if n in asides or n == 0 or tokens[n].gap is Gap.BREAK]
    clause: Tokens = []
    for start, end in pairwise([*breaks, len(tokens)]):
        part = tokens[start:end]
        has_verb = part[0].kind not in _JOINTS and outermost(tokens[start : end + 1], *_VERBS)
        is_open = clause and clause[-1].kind in _JOINTS and not outermost(clause, "ARROW")
        if outermost(clause, *_VERBS) and not is_open and (has_verb or start in asides):
            yield clause
            clause = []
        clause += part
    if clause:
        yield clause


def _is_aside(tokens: Tokens) -> bool:
    r"""Whether the tokens are one bracket around a clause, as (x \to \infty) is."""
    is_bracket = len(tokens) > 2 and tokens[0].kind == "OPEN" and len(outermost(tokens)) == 1
    verbs = [tokens[1 + n] for n in outermost(tokens[1:-1], *_VERBS)] if is_bracket else []
    # Named arguments have nothing but =, and no wide space before their bracket.
    return any(verb.meaning != "=" or tokens[0].gap is Gap.BREAK for verb in verbs)


def _without_dots(clause: Tokens) -> Tokens:
    """A series that is stated with ~ may end in dots."""
    for index, token in enumerate(clause):
        if token.kind != "DOTS":
            continue
        is_last = all(later.kind in ("CLOSE", "UNBRACE") for later in clause[index + 1 :])
        is_series = any(clause[n].meaning == "~" for n in outermost(clause, "RELATION"))
        if not (is_last and is_series and clause[index - 1].kind == "SIGN"):
            raise refusal(token, r"dots may only end a series after \sim; write O(...) or \sum")
        return [*clause[: index - 1], *clause[index + 1 :]]
    return clause
