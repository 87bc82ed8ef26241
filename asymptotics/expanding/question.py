"""What is to be expanded, in symbols that carry no assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

from sympy import Expr, Integral, Symbol, Tuple, numbered_symbols
from sympy.core.function import AppliedUndef

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expanding.parameters import Parameters, range_of
from asymptotics.expansion import check_fixed
from asymptotics.limit import Limit
from asymptotics.nodes import HeldIntegral
from asymptotics.substitution import parameters_of, specialise
from asymptotics.text.reader import as_expression, as_limit
from asymptotics.text.where import WhereLike, as_where


@dataclass(frozen=True)
class Question:
    """`originals` leads from each plain symbol back to the one that the caller used."""

    expression: Expr
    limit: Limit
    parameters: Parameters
    integers: frozenset[Symbol]
    originals: Mapping[Symbol, Symbol]


def question(expression: Any, limit: str, where: WhereLike) -> Question:
    written, given = as_expression(expression), as_where(where)
    given = given.spelt_as(parameters_of(written))
    values = given.values()
    originals = {
        Symbol(symbol.name): symbol
        for symbol in Tuple(written, *values.values()).atoms(Symbol)
        if not symbol.is_Dummy
    }
    bare = _held(written).xreplace({symbol: plain for plain, symbol in originals.items()})
    towards = as_limit(limit, bare)
    variable = towards.variable
    if variable not in bare.free_symbols:
        raise DomainError(f"the expression does not hold {variable}, the variable of the limit")
    if str(variable) in given.fixed:
        raise DomainError(f"{variable} tends to a limit, so it cannot have a value")
    if unused := sorted(given.names - set(map(str, bare.free_symbols))):
        raise DomainError(f"the expression has no parameter '{unused[0]}'")
    check_fixed(values, towards)
    bare = specialise(bare, values).xreplace({s: plain for plain, s in originals.items()})
    if unknown := bare.atoms(AppliedUndef):
        raise UnsupportedError(
            f"no method can be chosen for the unknown function {min(unknown, key=str).name}: "
            "call `watson`, `laplace` or `fourier` instead"
        )
    declared = {**{s.name: range_of(s) for s in originals.values()}, **given.ranges}
    integers = frozenset(
        s for s in bare.free_symbols if str(s) in declared and declared[str(s)].integer
    )
    if variable in integers and not towards.is_infinite:
        raise DomainError(f"{variable} is an integer, so it can only tend to infinity")
    parameters = Parameters.of(bare.free_symbols - {variable}, declared)
    return Question(bare, towards, parameters, integers, originals)


def unused_symbol(names: str, expression: Expr) -> Symbol:
    """The first of these names that the expression does not use, or else a numbered one."""
    candidates = chain(map(Symbol, names.split()), numbered_symbols(names[0]))
    return next(symbol for symbol in candidates if not expression.has(symbol))


def _held(expression: Expr) -> Expr:
    for integral in expression.atoms(Integral):
        if len(integral.limits) != 1 or integral.function.has(Integral):
            raise UnsupportedError("an integral over several variables is out of reach")
        if len(integral.limits[0]) != 3:
            raise DomainError(f"{integral} needs both its limits")
    return expression.xreplace({i: HeldIntegral(*i.args) for i in expression.atoms(Integral)})
