"""Reading a statement: `exact = formula + O(...)`, `exact ~ formula`, an identity or a bound."""

import re

from sympy import Add, Dummy, Expr, Mul, S

from asymptotics.errors import ReadError
from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.text.reader import as_limit, read
from asymptotics.verification.statements import Asymptotic, Bound, Identity, Statement

_RELATION = re.compile(r"<=|>=|[=~≃≈]")


def is_statement(text: str) -> bool:
    return bool(_RELATION.search(text))


def read_statement(text: str, limit: str | None) -> Statement:
    """The statement that the text makes. Its terms are in no particular order.

    >>> read_statement("exp(x) = 1 + O(x)", "x -> 0+").formula
    1 + O(x)
    """
    left, relation, right = _split(text)
    exact = read(left)
    remainders: dict[Dummy, tuple[str, Expr]] = {}

    def hold(letter: str, scale: Expr) -> Dummy:
        remainders[marker := Dummy()] = letter, scale
        return marker

    right = re.sub(r"[-+]?\s*(\.\.\.|…)\s*(?=\)*\s*$)", "", right) if relation in "~≃≈" else right
    formula = read(right, {"O": lambda s: hold("O", s), "o": lambda s: hold("o", s)})
    if len(remainders) > int(relation == "="):
        raise ReadError("a statement may hold one O(...) or o(...), on the right of an =")
    if not remainders and relation in ("=", "<=", ">="):
        if limit is not None:
            raise ReadError("with a limit, a statement needs O(...), o(...) or ~")
        sides = (formula, exact) if relation == ">=" else (exact, formula)
        return Identity(sides) if relation == "=" else Bound(sides)
    if limit is None:
        raise ReadError("an asymptotic statement needs a limit, such as --limit 'x -> oo'")
    towards = as_limit(limit)
    if not remainders:
        return Asymptotic(exact, Expansion(towards, _terms(formula, towards), S.Zero), "~")
    ((marker, (letter, scale)),) = remainders.items()
    factor = formula.diff(marker)
    if marker in factor.free_symbols or factor * scale == 0:
        raise ReadError(f"{letter}(...) must be a non-zero term of a sum, not inside a function")
    known = _terms(formula.xreplace({marker: 0}), towards)
    return Asymptotic(
        exact, Expansion(towards, known, factor * scale), "O" if letter == "O" else "o"
    )


def _split(text: str) -> tuple[str, str, str]:
    """The two sides of the one relation that stands outside all brackets."""
    outside = [
        match
        for match in _RELATION.finditer(text)
        if text.count("(", 0, match.start()) == text.count(")", 0, match.start())
    ]
    if len(outside) != 1:
        raise ReadError("a statement needs exactly one of =, ~, <= and >= outside its brackets")
    return text[: outside[0].start()], outside[0][0], text[outside[0].end() :]


def _terms(formula: Expr, limit: Limit) -> tuple[Expr, ...]:
    """The formula's terms, with a prefactor multiplied into the sums that it stands before."""
    for factor in Mul.make_args(formula):
        if len(parts := _summands(factor, limit)) > 1:
            rest = Mul(*(other for other in Mul.make_args(formula) if other is not factor))
            products = (rest * term for part in parts for term in _terms(part, limit))
            return tuple(term for product in products for term in _terms(product, limit))
    return () if formula == 0 else (formula,)


def _summands(total: Expr, limit: Limit) -> list[Expr]:
    """The parts of a sum. Its constants are one part, and near a point a so is c·(x − a)."""
    x = limit.variable
    constant, moving = total.as_independent(x, as_Add=True)
    parts = list(Add.make_args(moving))
    for index, part in enumerate(parts):
        if total.is_Add and not limit.is_infinite and x not in (part / x).free_symbols:
            offset = part / x * limit.point
            parts[index], constant = part - offset, constant + offset
    return [part for part in (constant, *parts) if part != 0]
