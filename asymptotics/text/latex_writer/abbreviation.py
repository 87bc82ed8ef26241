"""Names for the long and the repeated parts of a formula, which a "where" list then defines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from sympy import Basic, Expr, Function, Integral, Symbol, Tuple, count_ops
from sympy.core.function import AppliedUndef

from asymptotics.nodes import Named, Opaque, names_in
from asymptotics.text.latex_writer.lines import ARTICLE
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.latex_writer.width import width

_MOST = 4
"""A reader can keep only so many new names in mind."""


def unused_letter(parts: Sequence[Basic], candidates: str) -> str:
    whole = Tuple(*parts)
    names = [*map(str, (*whole.atoms(Symbol), *names_in(whole)))]
    taken = {name[0] for name in (*names, *(call.name for call in whole.atoms(AppliedUndef)))}
    return next((letter for letter in candidates if letter not in taken), "Xi")


def abbreviated(parts: Sequence[Expr], variable: Symbol | None = None) -> list[Expr]:
    """The parts, with names for what they repeat, if that is what makes them overrun a line.

    What depends on a variable of integration or of the limit is named as a function of it.
    """
    named, numbers = list(parts), count(1)
    if max((width(typeset(part)) for part in named), default=0) <= ARTICLE:
        return named
    letter = unused_letter(parts, "ghqwQG")
    whole = Tuple(*parts)
    bound = {symbol for integral in whole.atoms(Integral) for symbol in integral.variables}
    constants = whole.free_symbols - {variable, *bound}
    for _ in range(_MOST):
        repeats = Counter(inner for part in dict.fromkeys(named) for inner in _inner(part))
        savings = {
            inner: (times - 1) * width(typeset(inner))
            for inner, times in repeats.items()
            if times > 1 and count_ops(inner) > 4 and len(inner.free_symbols - constants) <= 1
        }
        best = max(savings, key=savings.__getitem__, default=None)
        if best is None or savings[best] < ARTICLE / 4:
            break
        argument = "".join(f"({symbol.name})" for symbol in best.free_symbols - constants)
        name = Named(f"{letter}_{next(numbers)}{argument}", best)
        named = [_replaced(part, best, name) for part in named]
    return named


def _is_open(part: Basic) -> bool:
    """Whether a name may stand for one of its arguments, without changing how it prints."""
    if isinstance(part, Integral):
        return True
    is_plain = part.is_Add or part.is_Mul or part.is_Pow or isinstance(part, Function)
    return is_plain and not isinstance(part, Opaque)


def _inner(part: Basic) -> Iterator[Expr]:
    for argument in part.args if _is_open(part) else ():
        if _is_open(argument):
            yield argument
            yield from _inner(argument)


def _replaced(part: Basic, old: Expr, new: Named) -> Expr:
    if not _is_open(part) or not part.has(old):
        return part
    return part.func(*(new if inner == old else _replaced(inner, old, new) for inner in part.args))
