"""Notations that authors use in two ways, or that would be misread. Each check refuses one."""

import re
from collections.abc import Sequence

from sympy import Expr, Integral, Sum

from asymptotics.text.latex_reader.functions import function_of, has_order
from asymptotics.text.latex_reader.refusal import ambiguity, refusal
from asymptotics.text.latex_reader.symbols import SYMBOLS
from asymptotics.text.latex_reader.syntax import Atom, Term, spanning
from asymptotics.text.latex_reader.tokens import Gap

Atoms = Sequence[Atom]

_WAVES = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth")


def check_slash(atoms: Atoms, slash: int, length: int) -> None:
    r"""1/2x and \sin x/2. The atoms run from the factor before the slash to the one after next."""
    before, divisor, after = atoms[:slash], atoms[slash + 1 :][:length], atoms[slash + 1 + length :]
    top, bottom = spanning(before).latex if before else "1", spanning(divisor).latex
    if after and after[0].kind not in ("TIMES", "SLASH", "INTEGRAL", "SUM"):
        more = after[0].latex
        readings = rf"\frac{{{top}}}{{{bottom} {more}}}", rf"\frac{{{top}}}{{{bottom}}} {more}"
        raise ambiguity(spanning(atoms), *readings)
    if len(before) < 2 or before[-1].kind in ("OPEN", "BRACE") or before[-1].braced:
        return
    # In \log x/x the variable would cancel inside the logarithm, so nobody means that.
    head, argument = before[0].latex, spanning(before[1:]).latex
    if not (function_of(divisor) or _letters(before[-1].latex) & _letters(bottom)):
        readings = f"{head}({argument}/{bottom})", f"{head}({argument})/{bottom}"
        raise ambiguity(spanning([*before, atoms[slash], *divisor]), *readings)


def _letters(latex: str) -> set[str]:
    return set(re.findall(r"\\[A-Za-z]+|[A-Za-z]", latex)) - {r"\pi", r"\sqrt", r"\frac", "e"}


def check_neighbours(atoms: Atoms) -> None:
    """An atom that is no function, and the one after it if there is one."""
    atom, after = atoms[0], atoms[-1] if len(atoms) > 1 else None
    _check_atom(atom)
    if after is None:
        return
    if atom.kind == "DIGIT" and not atom.upper and _is_proper_fraction(after):
        readings = f"{atom.latex} + {after.latex}", rf"{atom.latex} \cdot {after.latex}"
        raise ambiguity(spanning(atoms), *readings)
    if atom.kind in SYMBOLS and after.is_bracket:
        if "prime" in atom.mark or has_order(atom):
            raise refusal(spanning(atoms), r"derivatives are not read; a product needs \cdot here")
        if atom.latex == r"\pi" and _is_one_letter(after):
            raise refusal(spanning(atoms), r"primes are not counted; a product needs \cdot here")


def _check_atom(atom: Atom) -> None:
    if atom.kind == "BRACE" and atom.upper and atom.braced:
        _refuse_braces(atom)
    if atom.kind == "OPEN" and atom.meaning in ("[", "{") and _is_one_letter(atom):
        name = atom.terms[0].atoms[0].latex
        whole = rf"\lfloor {name} \rfloor"
        raise ambiguity(atom, f"({name})", whole if atom.meaning == "[" else f"{name} - {whole}")
    if atom.kind == "BANG" and (atom.parts[0].upper or atom.parts[0].kind == "BANG"):
        raise refusal(atom, "put a bracket around what the factorial is of")
    if atom.kind == "FRAC" and all(map(_starts_with_d, atom.parts)):
        raise refusal(atom, "derivatives are not read")


def _refuse_braces(atom: Atom) -> None:
    """Braces are not printed, so the page shows one thing and the source another."""
    inside, _, scripts = atom.latex[1:].partition("}^")
    scripts = f"^{scripts}" if scripts else ""
    inside = inside if scripts else inside[:-1]
    raise ambiguity(atom, f"({inside}){scripts}", f"{inside}{scripts}")


def _is_one_letter(bracket: Atom) -> bool:
    match bracket.terms:
        case [Term(negative=False, atoms=[only])]:
            return only.kind == "LETTER" and not (only.upper or only.mark)
    return False


def _is_proper_fraction(atom: Atom) -> bool:
    digits = [p.meaning for p in atom.parts if p.kind == "DIGIT" and p.latex.strip("{}").isdigit()]
    is_ratio = atom.kind == "FRAC" and len(digits) == 2
    return is_ratio and (len(digits[0]), digits[0]) < (len(digits[1]), digits[1])


def _starts_with_d(part: Atom) -> bool:
    first = part.terms[0].atoms[:1] if len(part.terms) == 1 else (part,)
    return any(a.kind == "D" or (a.meaning == "d" and not (a.lower or a.mark)) for a in first)


def check_terms(terms: Sequence[Term]) -> None:
    """A sum in braces, as a factor or after a minus."""
    for term in terms:
        for index, atom in enumerate(term.atoms):
            is_loose = atom.kind == "BRACE" and len(atom.terms) > 1
            is_argument = index and term.atoms[index - 1].kind in ("OPERATOR", "SLASH", "INTEGRAL")
            if is_loose and not is_argument and (term.negative or len(term.atoms) > 1):
                _refuse_braces(atom)


def check_reach(terms: Sequence[Term], values: Sequence[Expr]) -> None:
    r"""\sum_k a + b, where b holds k."""
    for index, term in enumerate(terms):
        if not (signs := [atom for atom in term.atoms if atom.kind in ("SUM", "INTEGRAL")]):
            continue
        if term.atoms[-1].meaning == "last":
            continue
        bound = {v for part in values[index].atoms(Sum, Integral) for v in part.variables}
        later = set().union(*(value.free_symbols for value in values[index + 1 :]))
        if loose := sorted(map(str, bound & later - values[index].free_symbols)):
            reason = f"it ends at the next + or -, but {loose[0]} comes again; use a bracket"
            raise refusal(signs[0], reason)


def check_call(name: str, atoms: Atoms) -> None:
    r"""\log(1 + x)^2 and \cos(n + 1)x, whose brackets would be there without the function."""
    head, bracket, *after = atoms[:3]
    if bracket.lower or bracket.mark:
        raise refusal(bracket, "a function's bracket takes no subscript and no prime")
    terms = bracket.terms
    is_compound = terms and (terms[1:] or terms[0].atoms[1:] or terms[0].atoms[0].kind == "FRAC")
    if name in ("log", "ln") and bracket.upper and is_compound and not bracket.braced:
        call = head.latex + bracket.latex[: bracket.upper.start - bracket.start].rstrip("^ ")
        readings = f"({call})^{bracket.upper.latex}", f"{head.latex}({bracket.latex})"
        raise ambiguity(spanning([head, bracket]), *readings)
    if (
        name in _WAVES
        and terms[1:]
        and after
        and not function_of(atoms[2:])
        and _is_angle(after[0], bracket)
    ):
        call, angle = head.latex + bracket.latex, after[0].latex
        readings = f"{head.latex}({bracket.latex} {angle})", rf"{call} \cdot {angle}"
        raise ambiguity(spanning(atoms[:3]), *readings)


def _is_angle(atom: Atom, bracket: Atom) -> bool:
    is_letter = atom.kind in SYMBOLS and not atom.upper and atom.gap < Gap.SPACE
    return is_letter and not bracket.upper and not _letters(atom.latex) & _letters(bracket.latex)


def check_bare_call(atoms: Atoms) -> None:
    r"""\sin{x}^2, whose braces suggest what the page does not show."""
    head, argument = atoms[:2]
    if argument.braced and argument.upper and argument.upper.end == argument.end:
        base = argument.latex[: argument.upper.start - argument.start].rstrip("^ ")
        readings = f"{head.latex}({argument.latex})", f"{head.latex}^{argument.upper.latex}({base})"
        raise ambiguity(spanning(atoms[:2]), *readings)
