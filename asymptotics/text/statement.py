"""Reading a statement: `exact = formula + O(...)`, `exact ~ formula`, an identity or a bound."""

import re

from sympy import Dummy, Expr, I, Order, S, exp, log

from asymptotics.errors import ReadError
from asymptotics.expansion import Expansion
from asymptotics.text.builder import Calls, single
from asymptotics.text.clause import Clause, latex_clauses
from asymptotics.text.pasted import in_ascii, is_latex, outside_brackets
from asymptotics.text.reader import as_expression, as_limit, read
from asymptotics.text.terms import ordered_terms
from asymptotics.text.where import Where, where_of
from asymptotics.verification.statements import Asymptotic, Bound, Eventually, Identity, Statement

_RELATION = r"<=|>=|==|[=~<>]"
_ONE_RELATION = "a statement needs exactly one of =, ~, <= and >= outside its brackets"

_LimitLike = Clause | str | None
_Remainders = dict[Dummy, tuple[str, Expr]]
"""The letter and the scale of each O(...) or o(...), by the symbol that stands in its place."""


def is_statement(text: str) -> bool:
    return is_latex(text) or bool(re.search(_RELATION, in_ascii(text)))


def read_statement(text: str, limit: str | None) -> Statement:
    """The statement that the text makes, without its conditions.

    >>> read_statement("exp(x) = 1 + O(x)", "x -> 0+").formula
    1 + O(x)
    """
    return read_with_conditions(text, limit)[0]


def read_with_conditions(text: str, limit: str | None) -> tuple[Statement, Where]:
    r"""The statement, and what LaTeX says beside it of the parameters. It may hold its limit too.

    >>> statement, where = read_with_conditions(r"e^{ax} \sim 1 \quad (x \to 0,\ a = 2)", None)
    >>> str(statement.limit), where.fixed
    ('x -> 0+', {'a': 2})
    """
    remainders = _Remainders()
    if not is_latex(text):
        return _statement(_plain_clause(in_ascii(text), remainders), remainders, limit), Where()
    clauses = latex_clauses(text, _holders(remainders))
    others = [clause for clause in clauses if not clause.is_limit]
    # A condition may come first, as in "for a > 0, ...".
    formulas = (c for c in others if not all(s.is_Symbol or s.is_number for s in c.sides))
    main = next(formulas, others[0] if others else clauses[0])
    conditions = [clause for clause in others if clause is not main]
    if any(side.has(*remainders) for clause in conditions for side in clause.sides):
        raise ReadError("the text holds more than one statement; give each by itself")
    limits: list[Clause | str] = [clause for clause in clauses if clause.is_limit]
    limits += [limit] if limit else []
    found = dict.fromkeys(str(as_limit(each, *main.sides)) for each in limits)
    if len(found) > 1:
        raise ReadError(f"a statement has one limit, not both {' and '.join(found)}")
    return _statement(main, remainders, limits[0] if limits else None), where_of(conditions)


def _plain_clause(text: str, remainders: _Remainders) -> Clause:
    if len(found := outside_brackets(_RELATION, text)) != 1 or found[0][0] in ("<", ">"):
        raise ReadError(_ONE_RELATION)
    sign = found[0][0].replace("==", "=")
    sides = text[: found[0].start()], text[found[0].end() :]
    return Clause(tuple(_side(side, sign, remainders) for side in sides), (sign,))


def _statement(clause: Clause, remainders: _Remainders, limit: _LimitLike) -> Statement:
    if clause.signs not in (("=",), ("~",), ("<=",), (">=",)):
        raise ReadError(_ONE_RELATION)
    relation, (left, right) = clause.signs[0][0], (single("a relation", s) for s in clause.sides)
    if remainders and relation != "=":
        raise ReadError("O(...) and o(...) go with an =")
    if relation in "<>":
        sides = (left, right) if relation == "<" else (right, left)
        return Bound(sides) if limit is None else Eventually(sides, limit=as_limit(limit, *sides))
    if relation == "=" and not remainders:
        if limit is not None:
            raise ReadError("with a limit, a statement needs O(...), o(...), ~, <= or >=")
        return Identity((left, right))
    exact, formula = (right, left) if left.has(*remainders) else (left, right)
    return _asymptotic(exact, formula, remainders, limit)


def state(exact: Expr, formula: Expansion | Expr | str, limit: str | None) -> Asymptotic:
    """That the exact side follows a formula. One that has no remainder is taken with `~`."""
    if isinstance(formula, Expansion):
        if limit is not None and str(as_limit(limit)) != str(formula.limit):
            raise ReadError(f"the expansion is for {formula.limit}, not for {limit}")
        return Asymptotic(exact, formula, "O" if formula.remainder != 0 else "~")
    remainders = _Remainders()
    if isinstance(formula, str):
        return _asymptotic(exact, _side(formula, "~", remainders), remainders, limit)
    orders = {order: Dummy() for order in formula.atoms(Order)} if isinstance(formula, Expr) else {}
    remainders.update({marker: ("O", order.expr) for order, marker in orders.items()})
    return _asymptotic(
        exact, as_expression(formula.xreplace(orders) if orders else formula), remainders, limit
    )


def _side(text: str, relation: str, remainders: _Remainders) -> Expr:
    if relation == "~":
        text = re.sub(r"[-+]?\s*(\.\.\.|…|⋯|\\[cl]?dots)\s*(?=(\\right|[\s)$])*$)", "", text)
    return read(text, _holders(remainders))


def _holders(remainders: _Remainders) -> Calls:
    def hold(letter: str, scale: Expr) -> Dummy:
        if scale == 0:
            raise ReadError(f"{letter}(0) is no remainder: state an identity instead")
        remainders[marker := Dummy()] = letter, scale
        return marker

    return {"O": lambda scale: hold("O", scale), "o": lambda scale: hold("o", scale)}


def _asymptotic(
    exact: Expr, formula: Expr, remainders: _Remainders, limit: _LimitLike
) -> Asymptotic:
    if len(remainders) > 1:
        raise ReadError("a statement may hold one O(...) or o(...)")
    if limit is None:
        raise ReadError("an asymptotic statement needs a limit, such as 'x -> oo'")
    towards = as_limit(limit, formula, *(scale for _, scale in remainders.values()), exact)
    if not remainders:
        return Asymptotic(exact, Expansion(towards, ordered_terms(formula, towards), S.Zero), "~")
    ((marker, (letter, scale)),) = remainders.items()
    while formula.diff(marker).has(marker):
        exact, formula = _peeled(exact, formula, marker)
    known = ordered_terms(formula.xreplace({marker: 0}), towards)
    expansion = Expansion(towards, known, formula.diff(marker) * scale)
    return Asymptotic(exact, expansion, "O" if letter == "O" else "o")


def _peeled(exact: Expr, formula: Expr, marker: Dummy) -> tuple[Expr, Expr]:
    """Undo the outermost operation on both sides, as f = exp(g + O(r)) is log f = g + O(r)."""
    if formula.is_Add or formula.is_Mul:
        outer, inner = formula.as_independent(marker, as_Add=formula.is_Add)
        if inner != formula:
            return exact - outer if formula.is_Add else exact / outer, inner
    elif isinstance(formula, exp | log):
        if isinstance(formula, log):
            return exp(exact), formula.args[0]
        # Of a complex number's logarithms, take the one that is nearest to the formula's.
        known = formula.args[0].xreplace({marker: 0}) if formula.has(I) else S.Zero
        return known + log(exact * exp(-known)), formula.args[0]
    elif formula.is_Pow and not formula.base.has(marker):
        return log(exact) / log(formula.base), formula.exp
    elif formula.is_Pow and not formula.exp.has(marker):
        # Dividing by the formula's own value picks the root that is near its base.
        base = formula.base.xreplace({marker: 0})
        unit = S.One if base == 0 else base
        return unit * (exact / unit**formula.exp) ** (1 / formula.exp), formula.base
    raise ReadError("O(...) or o(...) may stand inside exp, log and powers, but no other function")
