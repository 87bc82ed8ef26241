r"""Where a formula may break. It is cut as LaTeX, so that anything that can be printed can be cut.

Each piece is valid by itself, since a bracket that spans several has a fixed size. One that
starts with `\times` needs that sign only at the start of a line.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from asymptotics.text.latex_writer.spacing import needs_sign, side_by_side
from asymptotics.text.latex_writer.width import width

Pieces = list[str]

ROOM = 305.0
"""The widest piece, in points: a line of the `article` class, less an indent and a sign."""

_NARROWEST = 130.0
"""However deep in brackets, a part that is this narrow stays whole."""

RELATIONS = ("=", "<", ">", r"\leq", r"\geq", r"\neq", r"\sim", r"\approx")
_SIGNS = ("+", "-")
_SIZES = (r"\left", r"\right", r"\bigl", r"\bigr", r"\biggl", r"\biggr")
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+\*?|\\.|\S)")
_DEPTH = {
    **dict.fromkeys(("{", "(", "[", r"\left", r"\begin"), 1),
    **dict.fromkeys(("}", ")", "]", r"\right", r"\end"), -1),
}
_FENCED = re.compile(
    r"(?:\\left([(\[|]|\\\{)|([(\[]))(.*?)(?:\\right([)\]|]|\\\})|([)\]]))((?:[_^](?:\w|\{[^()]*\}))*)"
)
_FUNCTION = r"\\(?:operatorname|exp|log|ln|(?:arc)?(?:sin|cos|tan|cot))"
_AWAITS = re.compile(rf"(?:{_FUNCTION}|\\int|\\sum|\\prod|\\frac\{{(?:d|\\partial)\b)")
"""An operator whose operand is still to come."""


def pieces_of(latex: str, room: float = ROOM) -> Pieces:
    r"""The formula, cut at its loosest joints and then inside brackets, until each piece fits.

    >>> pieces_of(r"\sqrt{a + b + c}", room=30)
    ['\\bigl( a + b', '+ c \\bigr)^{1/2}']
    """
    return [piece for part in cut(latex, room) for piece in _opened(part, room) or [part]]


def cut(latex: str, room: float) -> Pieces:
    """The formula, cut at its loosest joints but inside no bracket."""
    latex = latex.strip()
    if width(latex) <= room:
        return [latex]
    atoms = list(_atoms(latex))
    names = [atom.strip() for atom in atoms]
    # A thin space does not hide what comes before it.
    neighbours = [
        (names[n - 2 if n > 1 and names[n - 1] == r"\," else n - 1], names[n])
        for n in range(1, len(names))
    ]
    for is_joint, sign in _JOINTS:
        if cuts := [n for n, pair in enumerate(neighbours, 1) if is_joint(*pair)]:
            first, *others = ("".join(atoms[a:b]) for a, b in pairwise([0, *cuts, len(atoms)]))
            parts = [first, *(sign + part.strip().removeprefix(r"\cdot ") for part in others)]
            return [piece for part in parts for piece in cut(part, room)]
    return [latex]


def run_on(pieces: Pieces) -> Pieces:
    """The pieces as they read on one line, where a product seldom needs its sign."""
    later = []
    for before, piece in pairwise(pieces):
        factor = piece.removeprefix(r"\times ")
        later.append(
            rf"\cdot {factor}" if factor != piece and needs_sign(before, factor) else factor
        )
    return [*pieces[:1], *later]


def bracketed(pieces: Pieces, left: str, right: str) -> Pieces:
    tall = any(re.search(r"\\(frac|int|sum)", piece) for piece in pieces)
    size = r"\bigg" if tall else r"\big"
    # A line should not end with "[1".
    is_stub = len(pieces) > 1 and width(pieces[0]) < 8
    first, *others = after(pieces[0], run_on(pieces[:2])[1:] + pieces[2:]) if is_stub else pieces
    *others, last = [f"{size}l{left} {first}", *others]
    return [*others, f"{last} {size}r{right}"]


def after(start: str, pieces: Pieces) -> Pieces:
    """The pieces, with no break between them and what comes before."""
    return [f"{start} {pieces[0]}".strip(), *pieces[1:]]


def _atoms(latex: str) -> Iterator[str]:
    """The smallest balanced parts, each with its arguments, its scripts and the space before it."""
    atom, depth, last = "", 0, ""
    for match in _TOKEN.finditer(latex):
        token, is_spaced = match[1], match[0] != match[1]
        is_argument = (token == "{" and not is_spaced) or last in ("^", "_", r"\sqrt", *_SIZES)
        if atom and not depth and not is_argument and token not in "^_'":
            yield atom
            atom = ""
        # A bracket after \left is counted with it, and one after \bigl may close in another piece.
        depth += 0 if last in _SIZES else _DEPTH.get(token, 0)
        atom, last = atom + match[0], token
    yield atom


def _at_relation(before: str, atom: str) -> bool:
    return atom in RELATIONS or atom.startswith(r"\text{ ")


def _at_comma(before: str, atom: str) -> bool:
    return before == ","


def _at_sign(before: str, atom: str) -> bool:
    return atom in _SIGNS and not _leads_on(before)


def _leads_on(atom: str) -> bool:
    signs = (*RELATIONS, *_SIGNS, r"\times", r"\cdot", "/", r"\!", ",")
    return atom in signs or atom.startswith((r"\bigl", r"\biggl")) or bool(_AWAITS.match(atom))


def _at_factor(before: str, atom: str) -> bool:
    """Not before a bracket that may hold the arguments of a letter."""
    if _leads_on(before):
        return False
    is_closed = before.startswith((r"\frac", r"\sqrt", "e^")) or _FENCED.fullmatch(before)
    starts = re.match(rf"{_FUNCTION}|\\(frac|sqrt|int|Gamma|zeta|cdot)(?![a-z])|e\^|[JYIK]_", atom)
    return bool(starts or (is_closed and _FENCED.fullmatch(atom)))


def _at_slash(before: str, atom: str) -> bool:
    return atom == "/"


_JOINTS: tuple[tuple[Callable[[str, str], bool], str], ...] = (
    (_at_relation, ""),
    (_at_comma, ""),
    (_at_sign, ""),
    (_at_factor, r"\times "),
    (_at_slash, ""),
)


def _opened(latex: str, room: float) -> Pieces | None:
    """Cut inside the widest atom, if it is a bracket or can be written with one."""
    if width(latex) <= room:
        return None
    atoms = list(_atoms(latex))
    index = max(range(len(atoms)), key=lambda n: width(atoms[n]))
    before, atom, rest = "".join(atoms[:index]), atoms[index].strip(), "".join(atoms[index + 1 :])
    if flat := _flattened(atom, room):
        if index and re.match(_FUNCTION, atoms[index - 1].strip()):
            return pieces_of(rf"{before} \left({flat}\right){rest}", room)
        return pieces_of(side_by_side([before, flat] if before else [flat]) + rest, room)
    if not (match := _FENCED.fullmatch(atom)):
        return None
    left, inside, right, scripts = (group for group in match.groups() if group is not None)
    around = width(before) + width(f"x{scripts}{rest}") + 18
    inner = pieces_of(inside, max(room - around, min(room, _NARROWEST)))
    if len(inner) == 1:
        return None
    return after(before, bracketed(inner, left, f"{right}{scripts}{rest}"))


def _flattened(atom: str, room: float) -> str | None:
    """The same atom with brackets for its braces, in which TeX cannot end a line."""
    head, *groups = _groups(atom)
    match head, groups:
        case "\\frac", [above, below]:
            return _quotient(above, below, room)
        case "\\sqrt", [radicand]:
            return rf"\left({radicand}\right)^{{1/2}}"
        case "e^", [exponent]:
            return rf"\exp\left({exponent}\right)"
    if (power := _as_power(atom)) and width(power[1]) > room / 2:
        return rf"\exp\left(\left({power[1]}\right) \log {power[0]}\right)"
    return None


def _as_power(atom: str) -> tuple[str, str] | None:
    for caret in re.finditer(r"\^\{", atom):
        base, (head, *groups) = atom[: caret.start()], _groups(atom[caret.start() :])
        if head == "^" and len(groups) == 1 and not _AWAITS.match(base):
            return base, groups[0]
    return None


def _quotient(above: str, below: str, room: float) -> str:
    is_sum = any(atom.strip() in _SIGNS for atom in _atoms(above))
    factor = rf"\left({above}\right)" if is_sum or above[0].isdigit() else above
    if above == "1" or width(below) > room - 40:
        return side_by_side([*[factor] * (above != "1"), rf"\left({below}\right)^{{-1}}"])
    return rf"\frac{{1}}{{{below}}} {factor}"


def _groups(atom: str) -> list[str]:
    """What comes before the first brace, then each group. Anything else makes it all one part."""
    parts, depth = [""], 0
    for match in _TOKEN.finditer(atom):
        change = {"{": 1, "}": -1}.get(match[1], 0)
        if change > 0 and not depth:
            parts.append("")
        elif not depth and len(parts) > 1:
            return [atom]
        elif depth + change or not change:
            parts[-1] += match[0]
        depth += change
    return [part.strip() for part in parts]
