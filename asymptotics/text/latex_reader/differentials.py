"""Finding the differential of each integral sign, wherever its author has put it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from asymptotics.text.latex_reader.refusal import refusal
from asymptotics.text.latex_reader.symbols import SYMBOLS
from asymptotics.text.latex_reader.syntax import Atom, Term, Total, grouped, spanning

Atoms = tuple[Atom, ...]


def with_differentials(terms: Total) -> Iterator[Term]:
    """The terms, with one DIFFERENTIAL atom for each integral sign, and in the same term.

    Its meaning is "last" if it closes the integrand, and "" if the integrand runs on after it.
    """
    waiting = list(terms)
    while waiting:
        term = waiting.pop(0)
        if signs := _count(term.atoms, "INTEGRAL"):
            atoms = _marked(_unbraced(term.atoms))
            while _count(atoms, "DIFFERENTIAL") < signs:
                atoms = _extended(atoms, waiting)
                signs = _count(atoms, "INTEGRAL")
            if _count(atoms, "DIFFERENTIAL") > signs:
                raise refusal(spanning(term.atoms), r"write its differential with \mathrm{d}")
            term = Term(term.negative, atoms)
        yield term


def closing(atoms: Sequence[Atom]) -> int:
    """Where the differential stands, among the atoms that follow its integral sign."""
    depth = 1
    for index, atom in enumerate(atoms):
        depth += (atom.kind == "INTEGRAL") - (atom.kind == "DIFFERENTIAL")
        if not depth:
            return index
    return -1


def _count(atoms: Atoms, kind: str) -> int:
    return sum(atom.kind == kind for atom in atoms)


def _factors(atom: Atom) -> Atoms:
    """What a command's argument is a product of."""
    if atom.kind == "BRACE" or (atom.is_bracket and not atom.braced):
        match atom.terms:
            case [Term(negative=False, atoms=atoms)] if not atom.has_scripts:
                return atoms
    return (atom,)


def _unbraced(atoms: Atoms) -> Atoms:
    """Equation editors put an integrand and its differential in braces."""
    opened: Atoms = ()
    for atom in atoms:
        is_body = opened and opened[-1].kind == "INTEGRAL" and atom.kind == "BRACE"
        opened += _unbraced(_factors(atom)) if is_body else (atom,)
    return opened


def _marked(atoms: Atoms, inside: bool = False) -> Atoms:
    """Beside an upright d, an italic one is a symbol."""
    tops = (part for atom in atoms if atom.kind == "FRAC" for part in _factors(atom.parts[0]))
    upright = any(atom.kind == "D" for atom in (*atoms, *tops))
    marked: list[Atom] = []
    for atom in atoms:
        inside = inside or atom.kind == "INTEGRAL"
        if inside and marked and _is_d(marked[-1], upright) and _is_variable(atom):
            closes = len(marked) < 2 or marked[-2].kind != "INTEGRAL"
            whole = spanning([marked[-1], atom])
            step = replace(whole, kind="DIFFERENTIAL", meaning="last" * closes, parts=(atom,))
            marked[-1] = replace(step, gap=marked[-1].gap)
        elif inside and atom.kind == "FRAC" and not atom.has_scripts:
            marked += _lifted(atom, upright)
        else:
            marked.append(atom)
    return tuple(marked)


def _is_d(atom: Atom, upright: bool) -> bool:
    is_letter = (atom.kind, atom.meaning) == ("LETTER", "d") and not upright
    return (atom.kind == "D" or is_letter) and not atom.has_scripts


def _is_variable(atom: Atom) -> bool:
    return atom.kind in SYMBOLS and not atom.upper


def _lifted(fraction: Atom, upright: bool) -> Atoms:
    """The fraction, and after it the differentials from its numerator."""
    top = _factors(fraction.parts[0])
    if _count(top, "INTEGRAL") or (upright and not _count(top, "D")):
        return (fraction,)
    top = _marked(top, inside=True)
    steps = [replace(atom, meaning="") for atom in top if atom.kind == "DIFFERENTIAL"]
    rest = Term(False, tuple(atom for atom in top if atom.kind != "DIFFERENTIAL"))
    parts = grouped([rest], fraction.parts[0]), fraction.parts[1]
    return (replace(fraction, parts=parts), *steps) if steps else (fraction,)


def _extended(atoms: Atoms, waiting: list[Term]) -> Atoms:
    """An integrand that is a sum without a bracket takes the terms up to its differential."""
    start = max(index for index, atom in enumerate(atoms) if atom.kind == "INTEGRAL") + 1
    body = [Term(False, atoms[start:])] * (start < len(atoms))
    while waiting and closing(atoms[start:]) < 0 and not _count(waiting[0].atoms, "INTEGRAL"):
        term = waiting.pop(0)
        marked = _marked(term.atoms, inside=True)
        if (end := closing(marked)) < 0:
            body.append(term)
        elif marked[end].meaning == "last":
            body.append(Term(term.negative, marked[:end]))
            return (*atoms[:start], grouped(body, atoms[start - 1]), *marked[end:])
        else:
            break
    raise refusal(atoms[start - 1], "the integral has no differential, such as dt, of its own")
