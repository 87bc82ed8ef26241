r"""Where a formula may break. It is cut as LaTeX, so that anything that can be printed can be cut.

Each piece is valid by itself, since a bracket that spans several has a fixed size. One that
starts with `\times` needs that sign only at the start of a line.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from asymptotics.text.latex_width import width

Pieces = list[str]

ROOM = 305.0
"""The widest piece, in points: a line of the `article` class, less an indent and a sign."""

RELATIONS = ("=", "<", ">", r"\leq", r"\geq", r"\neq", r"\sim", r"\approx")
_SIGNS = ("+", "-")
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+\*?|\\.|\S)")
_DEPTH = {"{": 1, r"\left": 1, r"\begin": 1, "}": -1, r"\right": -1, r"\end": -1}
_FUNCTION = r"\\(?:operatorname|exp|log|ln|(?:arc)?(?:sin|cos|tan|cot))"
_AWAITS = re.compile(rf"(?:{_FUNCTION}|\\int|\\sum|\\prod|\\frac\{{(?:d|\\partial)\b)(?!.*\\right)")
"""An operator whose operand is still to come."""


def pieces_of(latex: str, room: float = ROOM) -> Pieces:
    r"""The formula, cut at its loosest joints until each piece fits.

    >>> pieces_of(r"\sqrt{a + b + c}", room=40)
    ['\\bigl( a', '+ b', '+ c \\bigr)^{1/2}']
    """
    latex = latex.strip()
    if width(latex) <= room:
        return [latex]
    atoms = list(_atoms(latex))
    for is_joint, sign in _JOINTS:
        names = [atom.strip() for atom in atoms]
        if cuts := [n for n, pair in enumerate(pairwise(names), 1) if is_joint(*pair)]:
            first, *others = ("".join(atoms[a:b]) for a, b in pairwise([0, *cuts, len(atoms)]))
            parts = [first, *(sign + part.strip() for part in others)]
            return [piece for part in parts for piece in pieces_of(part, room)]
    return _opened(atoms, room) or [latex]


def bracketed(pieces: Pieces, left: str, right: str) -> Pieces:
    tall = any(re.search(r"\\(frac|int|sum)", piece) for piece in pieces)
    size = r"\bigg" if tall else r"\big"
    first, *others = pieces
    *others, last = [f"{size}l{left} {first}", *others]
    return [*others, f"{last} {size}r{right}"]


def after(start: str, pieces: Pieces) -> Pieces:
    """The pieces, with no break between them and what comes before."""
    return [f"{start} {pieces[0]}".strip(), *pieces[1:]]


def _atoms(latex: str) -> Iterator[str]:
    """The smallest balanced parts, each with its arguments, its scripts and the space before it."""
    atom, depth, last = "", 0, ""
    for match in _TOKEN.finditer(latex):
        token, spaced = match[1], match[0] != match[1]
        is_argument = token == "{" or (token == "[" and last == r"\sqrt") or _in_index(atom)
        clings = token in "^_'" or last in ("^", "_", r"\right") or (is_argument and not spaced)
        if atom and not depth and not clings:
            yield atom
            atom = ""
        atom, depth, last = atom + match[0], depth + _DEPTH.get(token, 0), token
    yield atom


def _in_index(atom: str) -> bool:
    return bool(re.fullmatch(r"\s*\\sqrt\[[^\]]*", atom))


def _at_relation(before: str, atom: str) -> bool:
    return atom in RELATIONS or atom.startswith(r"\text{ ")


def _at_comma(before: str, atom: str) -> bool:
    return before == ","


def _at_sign(before: str, atom: str) -> bool:
    return atom in _SIGNS and before not in (*RELATIONS, *_SIGNS) and not _AWAITS.match(before)


def _at_factor(before: str, atom: str) -> bool:
    """Not before a bracket that may hold the arguments of a letter."""
    if _AWAITS.match(before) or before in (*RELATIONS, *_SIGNS, r"\times", r"\cdot", "/", r"\!"):
        return False
    is_closed = before.startswith((r"\frac", r"\sqrt", "e^")) or r"\right" in before
    starts = re.match(rf"{_FUNCTION}|\\frac|\\sqrt|\\int|e\^", atom)
    return bool(starts) or (is_closed and atom.startswith((r"\left", "{")))


_JOINTS: tuple[tuple[Callable[[str, str], bool], str], ...] = (
    (_at_relation, ""),
    (_at_comma, ""),
    (_at_sign, ""),
    (_at_factor, r"\times "),
)


def _opened(atoms: list[str], room: float) -> Pieces | None:
    """Cut inside the widest atom, if it is a bracket or can be written with one."""
    index = max(range(len(atoms)), key=lambda n: width(atoms[n]))
    before, atom, rest = "".join(atoms[:index]), atoms[index].strip(), "".join(atoms[index + 1 :])
    if flat := _flattened(atom, room):
        is_operand = index and _AWAITS.match(atoms[index - 1].strip()) and r"\int" not in before
        flat = rf"\left({flat}\right)" if is_operand else flat
        return pieces_of(f"{before} {flat}{rest}", room)
    if not (match := re.fullmatch(r"\\left([(\[|.]|\\\{)(.*)\\right([)\]|.]|\\\})(.*)", atom)):
        return None
    left, inside, right, scripts = match.groups()
    around = width(before) + width(f"x{scripts}{rest}") + 10
    inner = pieces_of(inside, max(room - around, room / 2))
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
        case _, [argument] if argument.startswith(r"\left") and re.fullmatch(r"(\\?\w+)?", head):
            return f"{head} {argument}"
    return None


def _quotient(above: str, below: str, room: float) -> str:
    is_sum = any(atom.strip() in _SIGNS for atom in _atoms(above))
    factor = rf"\left({above}\right)" if is_sum or above[0].isdigit() else above
    if above == "1" or width(below) > room - 40:
        return rf"{factor if above != '1' else ''} \left({below}\right)^{{-1}}"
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
