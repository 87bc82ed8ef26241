"""Which atoms are functions, how far an argument with no bracket reaches, and the call itself."""

from collections.abc import Callable, Sequence
from typing import Any

from sympy import Expr, S

from asymptotics.text import builder
from asymptotics.text.latex_reader.refusal import ambiguity, refusal
from asymptotics.text.latex_reader.symbols import SYMBOLS
from asymptotics.text.latex_reader.syntax import Atom, spanning
from asymptotics.text.latex_reader.tokens import Gap
from asymptotics.text.latex_reader.vocabulary import FUNCTIONS
from asymptotics.text.notation import BESSEL, INDEXED

_BESSEL = {letter: name for name, letter in BESSEL.items()}
_INDEXED = {letter: name for name, letter in INDEXED.items()}
_OF_TWO = {"gamma": "lowergamma", "B": "beta"}
_INVERTIBLE = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")
_VARIABLES = ("x", "y", "z", "t", "theta")
_JOINTS = ("TIMES", "SLASH", "INTEGRAL", "SUM")


def function_of(atoms: Sequence[Atom]) -> str | None:
    """The builder's name for the first atom, if it is a function where it stands."""
    atom, name = atoms[0], atoms[0].meaning
    is_called = len(atoms) > 1 and atoms[1].is_bracket
    # An upright Re may also be a Reynolds number.
    has_operand = len(atoms) > 1 and atoms[1].kind not in _JOINTS and not atom.has_scripts
    is_named = atom.kind == "WORD" and (is_called or (has_operand and name in FUNCTIONS))
    if atom.kind == "OPERATOR" or is_named:
        return _INDEXED[name] if atom.lower and name in _INDEXED else FUNCTIONS.get(name, name)
    if not is_called or atom.kind != "LETTER":
        return None
    if atom.lower:
        return name if name in ("O", "o") else _BESSEL.get(name)
    if name in ("Gamma", "zeta", "O", "o"):
        return FUNCTIONS.get(f"\\{name}", name)
    if name == "psi" and ("prime" in atom.mark or has_order(atom)):
        return "digamma"
    return _OF_TWO.get(name) if len(atoms[1].row) == 2 else None


def has_order(atom: Atom) -> bool:
    """Whether the superscript is that of a derivative, as in ψ⁽ⁿ⁾."""
    return bool(atom.upper and atom.upper.is_bracket and not atom.upper.has_scripts)


def reach(atoms: Sequence[Atom]) -> int:
    r"""How many atoms a function takes, itself included, when no bracket follows it.

    The argument is a run of plain factors, as in \sin 2\pi x, or another call, as in \log\log x.
    """
    if len(atoms) < 2 or atoms[1].kind in ("TIMES", "SLASH"):
        raise refusal(atoms[0], "the function has no argument")
    if atoms[1].kind in _JOINTS:
        if any(atom.kind == "TIMES" or atom.meaning == "last" for atom in atoms[:-1]):
            raise refusal(atoms[0], "put a bracket around its argument")
        return len(atoms)
    if function_of(atoms[1:]):
        return 3 if len(atoms) > 2 and atoms[2].is_bracket else 1 + reach(atoms[1:])
    end = 2
    while end < len(atoms) and not _stops(atoms[0], atoms[end - 1], atoms[end:]):
        if not _runs_on(atoms[0], atoms[end - 1], atoms[end]):
            head, argument, more = atoms[0].latex, spanning(atoms[1:end]).latex, atoms[end].latex
            readings = f"{head}({argument} {more})", f"{head}({argument}) {more}"
            raise ambiguity(spanning(atoms[: end + 1]), *readings)
        end += 1
    return end


def _stops(head: Atom, last: Atom, rest: Sequence[Atom]) -> bool:
    """Whether every author would take the argument to end before the rest."""
    atom = rest[0]
    # Some put a thin space between all factors, as in \cos\omega\,t.
    may_go_on = atom.kind in (*SYMBOLS, "DIGIT") and _is_coefficient(head, last)
    is_apart = atom.gap >= Gap.SPACE and (_is_exponential(atom) or not may_go_on)
    is_closed = last.kind == "OPEN" or (last.braced and last.kind != "DIGIT" and not last.upper)
    return bool(
        atom.kind in _JOINTS
        or function_of(rest)
        or (_is_exponential(atom) and not _is_number(last))
        or is_apart
        or is_closed
        or _holds_remainder(atom)
    )


def _holds_remainder(atom: Atom) -> bool:
    last = atom.terms[-1].atoms if atom.is_bracket and len(atom.terms) > 1 else ()
    return bool(last) and function_of(last) in ("O", "o")


def _runs_on(head: Atom, last: Atom, atom: Atom) -> bool:
    """Whether every author would take the atom as part of the argument."""
    if atom.gap >= Gap.SPACE or _is_exponential(atom):
        return False
    if _is_number(last):
        return atom.kind in (*SYMBOLS, "SQRT", "CONSTANT", "BANG")
    are_letters = {last.kind, atom.kind} <= {*SYMBOLS, "CONSTANT"} and not last.upper
    return are_letters and (_is_coefficient(head, last) or not atom.gap)


def _is_exponential(atom: Atom) -> bool:
    return bool(atom.upper) and (atom.kind, atom.meaning) in (("LETTER", "e"), ("CONSTANT", "E"))


def _is_number(atom: Atom) -> bool:
    is_fraction = atom.kind == "FRAC" and all(part.kind == "DIGIT" for part in atom.parts)
    return atom.kind == "DIGIT" or is_fraction or (atom.meaning == "pi" and not atom.lower)


def _is_coefficient(head: Atom, atom: Atom) -> bool:
    """Whether a variable is still to come, as it is after the ω of cos ωt."""
    is_parameter = atom.kind in (*SYMBOLS, "CONSTANT") and atom.meaning not in _VARIABLES
    return _is_number(atom) or (is_parameter and head.meaning not in ("log", "ln"))


def called(
    name: str,
    head: Atom,
    arguments: list[Any],
    keywords: dict[str, Any],
    value: Callable[..., Expr],
) -> Expr:
    """The call, with what the scripts of its head say. `value` reads a script."""
    power = value(head.upper) if head.upper else S.One
    primes = head.mark.count("prime")
    if name == "digamma" and (primes or has_order(head)):
        order, power = (S(primes), power) if primes else (power, S.One)
        name, arguments = "polygamma", [order, *arguments]
    elif name in ("airyai", "airybi") and primes == 1:
        name += "prime"
    elif head.mark or has_order(head):
        raise refusal(head, "derivatives are not read")
    if power == -1 and name in _INVERTIBLE:
        name, power = f"a{name}", S.One
    elif power == -1 and name not in ("log", "ln", "gamma", "zeta"):
        raise refusal(head, "it may mean the inverse, which is not read, or 1 over the function")
    return builder.power(_indexed(name, head, arguments, keywords, value), power)


def _indexed(
    name: str,
    head: Atom,
    arguments: list[Any],
    keywords: dict[str, Any],
    value: Callable[..., Expr],
) -> Expr:
    if name == "gamma" and len(arguments) == 2:
        name = "uppergamma"
    if name == "Li":
        raise ambiguity(
            head, r"\operatorname{li}(x)", r"\operatorname{li}(x) - \operatorname{li}(2)"
        )
    if head.lower is None:
        return builder.call(name, arguments, keywords)
    index = value(head.lower)
    if name == "log":
        return builder.call(name, arguments, keywords) / builder.call(name, [index], {})
    if name == "LambertW":
        return builder.call(name, [*arguments, index], keywords)
    if name not in (*BESSEL, *INDEXED):
        raise refusal(head, "this function takes no subscript")
    return builder.call(name, [index, *arguments], keywords)
