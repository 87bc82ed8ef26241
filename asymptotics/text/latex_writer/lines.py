"""Pieces of formulas gathered into lines, and lines into displays."""

import re
from collections.abc import Sequence
from itertools import accumulate

from asymptotics.text.latex_writer.pieces import RELATIONS, Pieces, run_on
from asymptotics.text.latex_writer.width import width

ARTICLE = 340.0
"""The points that fit a line of LaTeX's `article` class, with a few to spare."""

_TAG = r"\qquad "
_LINE_COST, _BRACKET_COST, _SLACK_COST = 10, 6, 5
_BURIED_COST = 14
"""Of a relation in the middle of a later line, where a reader would miss it."""

Lines = list[str]


def display(equations: Sequence[Pieces], line: float = ARTICLE, end: str = "") -> str:
    """Equations one below the other, as a paragraph of a paper."""
    lines = rows(equations, line, end)
    if len(lines) == 1:
        return f"\\[\n{lines[0]}\n\\]"
    return environment("align*", lines)


def environment(name: str, lines: Lines) -> str:
    body = " \\\\\n".join(f"& {line}" for line in lines)
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"


def rows(equations: Sequence[Pieces], line: float = ARTICLE, end: str = "") -> Lines:
    """A list of equations, with commas between them. Short ones share a line."""
    blocks: list[Lines] = []
    for number, pieces in enumerate(equations, 1):
        lines = _filled(
            [*pieces[:-1], pieces[-1] + ("," if number < len(equations) else end)], line
        )
        shared = rf"{blocks[-1][0]} \qquad {lines[0]}" if blocks else ""
        if shared and len(blocks[-1]) == len(lines) == 1 and width(shared) <= line:
            blocks[-1] = [shared]
        else:
            blocks.append(lines)
    return [row for block in blocks for row in block]


def _filled(pieces: Pieces, line: float) -> Lines:
    """The breaks that cost least: few, outside brackets, and at a relation rather than a sign."""
    depths = [0, *accumulate(map(_brackets_opened, pieces))]
    inner = run_on(pieces)
    ends = [0.0, *accumulate(width(f"{{}} {piece}") + 1 for piece in inner)]
    best: list[tuple[float, list[int]]] = [(0, [])]
    for stop in range(1, len(pieces) + 1):
        options: list[tuple[float, list[int]]] = []
        for start in range(stop - 1, -1, -1):
            used = width(_starting(pieces[start], start)) + ends[stop] - ends[start + 1]
            if used > line and options:
                break
            slack = (1 - used / line) ** 2 if stop < len(pieces) else 0
            joint = _BRACKET_COST * depths[start] + _joint_cost(pieces[start])
            if start and not pieces[start].startswith(RELATIONS):
                joint += _BURIED_COST * any(p.startswith(RELATIONS) for p in pieces[start:stop])
            cost, starts = best[start]
            options.append((cost + _LINE_COST + joint + _SLACK_COST * slack, [*starts, start]))
        best.append(min(options))
    starts = best[-1][1]
    return [
        " ".join([_starting(pieces[start], start), *inner[start + 1 : stop]])
        for start, stop in zip(starts, [*starts[1:], len(pieces)], strict=True)
    ]


def _starting(piece: str, index: int) -> str:
    """After the empty group, TeX spaces a sign as it would in the middle of a line."""
    if index == 0:
        return piece
    return rf"\qquad {{}} {piece}" if piece[0] in "+-" else rf"\qquad {piece.removeprefix(_TAG)}"


def _brackets_opened(piece: str) -> int:
    return len(re.findall(r"\\bigg?l", piece)) - len(re.findall(r"\\bigg?r", piece))


def _joint_cost(piece: str) -> int:
    return 0 if piece.startswith(RELATIONS) else 2 if piece[0] in "+-" else 7
