"""Putting values and rates into a general formula, by name."""

from collections.abc import Mapping

from sympy import (
    Basic,
    Derivative,
    Dummy,
    Expr,
    Function,
    Integral,
    Lambda,
    Subs,
    Sum,
    Symbol,
    Tuple,
    count_ops,
)
from sympy.core.function import AppliedUndef

from asymptotics.algebra import tidy
from asymptotics.integrals.definite.trigonometric import close_integrals
from asymptotics.nodes import PHASE, Named, Root, as_primed, folded

_LONG = 40

Values = Mapping[str, Expr]
"""Values by name. That of a function is an expression in `tau`."""


def parameters_of(*expressions: Basic) -> set[str]:
    """The names of the free symbols and the unknown functions."""
    symbols = {str(symbol) for e in expressions for symbol in e.free_symbols}
    return symbols | {call.name for e in expressions for call in e.atoms(AppliedUndef)}


def would_swell(expression: Expr, values: Values) -> bool:
    """Whether the formula is long and its rates have several harmonics, which would fill pages."""
    rates = [values[call.name] for call in expression.atoms(AppliedUndef) if call.name in values]
    return len(Tuple(*rates).atoms(Function)) > 1 and count_ops(folded(expression)) > _LONG


def specialise(expression: Basic, values: Values, *, keep_names: bool = False) -> Basic:
    """Substitute, then carry out the derivatives and integrals that have become possible.

    With `keep_names`, a rate's value keeps a name such as A'(tau0), and is not multiplied out.

    >>> from sympy import S, cos
    >>> t = Symbol("t")
    >>> specialise(Function("A")(t).diff(t), {"A": cos(PHASE), "t": S.One})
    -sin(1)
    """
    functions = {call.name for call in expression.atoms(AppliedUndef)} & set(values)
    if functions:
        rates = {name: Lambda(PHASE, values[name]) for name in functions}
        expression = _with_rates(expression, rates, keep_names)
    symbols = {s: values[str(s)] for s in expression.free_symbols if str(s) in values}
    expression = _out_of_the_way(expression, symbols)
    # Only `subs` knows that the variable of a derivative cannot simply be overwritten.
    if expression.has(Derivative):
        return expression.subs(symbols, simultaneous=True)
    return expression.xreplace(symbols)


def _out_of_the_way(expression: Basic, symbols: Mapping[Symbol, Expr]) -> Basic:
    """Rename the bound variables that a substitution would overwrite or capture."""
    incoming = {symbol for value in symbols.values() for symbol in value.free_symbols}

    def clashing(part: Basic) -> set[Symbol]:
        if isinstance(part, Lambda):  # A rate's `tau` is meant to be captured.
            return set(part.variables) & set(symbols)
        return (
            set(part.variables) & {*symbols, *incoming}
            if isinstance(part, Integral | Sum)
            else set()
        )

    def renamed(part: Basic) -> Basic:
        fresh = {symbol: Dummy(symbol.name) for symbol in clashing(part)}
        if isinstance(part, Lambda):
            return part.xreplace(fresh)
        *inner, (variable, *ends) = part.limits
        ranges = (*(each.xreplace(fresh) for each in inner), (fresh.get(variable, variable), *ends))
        return part.func(part.function.xreplace(fresh), *ranges)

    if not any(map(clashing, expression.atoms(Lambda, Integral, Sum))):
        return expression
    return expression.replace(lambda part: bool(clashing(part)), renamed)


def _with_rates(expression: Basic, rates: Mapping[str, Lambda], keep_names: bool) -> Basic:
    known: dict[Basic, Basic] = {}

    def visit(part: Basic) -> Basic:
        if part not in known:
            known[part] = convert(part)
        return known[part]

    def convert(part: Basic) -> Basic:
        call, order = as_primed(part) or (None, 0)
        if keep_names and call is not None and call.name in rates and call.args[0].is_Symbol:
            name = f"{call.name}{chr(39) * order}({call.args[0]})"
            return _named_unless_atom(name, _with_rates(part, rates, False))
        if isinstance(part, Named):
            return _renamed(part, _with_rates(part.value, rates, False), keep_names)
        if keep_names and isinstance(part, Integral | Lambda | Derivative | Subs):
            return _with_rates(part, rates, False)
        return _rebuilt(part, tuple(map(visit, part.args)), rates)

    return visit(expression)


def _named_unless_atom(name: str, value: Expr) -> Expr:
    return value if value.is_Atom else Named(name, value)


def _renamed(name: Named, value: Expr, keep: bool) -> Expr:
    """A name that stood for an unknown has served its turn, once that has a closed form."""
    if value == name.value or value.atoms(Integral, AppliedUndef, Root):
        return Named(str(name), value)
    return _named_unless_atom(str(name), tidy(value)) if keep else tidy(value)


def _rebuilt(part: Basic, arguments: tuple[Basic, ...], rates: Mapping[str, Lambda]) -> Basic:
    if isinstance(part, AppliedUndef) and part.name in rates:
        return rates[part.name](*arguments)
    if arguments == part.args:
        return part
    if isinstance(part, Derivative):
        return arguments[0].diff(*arguments[1:])
    if isinstance(part, Subs):
        return arguments[0].subs(dict(zip(*arguments[1:], strict=True)))
    rebuilt = part.func(*arguments)
    return close_integrals(rebuilt) if isinstance(rebuilt, Integral) else rebuilt
