"""The type that every derivation returns."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from sympy import Add, Dummy, Expr, Pow, Rational, S, Symbol, exp, log, sympify
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, tidy, undecided
from asymptotics.errors import DomainError, UnsupportedError, suggestion
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import unfold
from asymptotics.series.cutting import cut, has_more
from asymptotics.series.functions import split
from asymptotics.series.graded import Graded
from asymptotics.series.series import from_terms, size
from asymptotics.series.taylor import deepen, walk
from asymptotics.substitution import Values, parameters_of, specialise, would_swell

MAX_TERMS = 500


@dataclass(frozen=True)
class Step:
    """One step of a derivation: a sentence, and the equation `left = right` that it leads to."""

    sentence: str
    left: Expr
    right: "Expr | Expansion"


@dataclass(frozen=True, repr=False)
class Expansion:
    """A sum of terms in order of size, plus O(remainder), as a variable tends to a limit.

    Arithmetic and functions carry the remainder, the conditions and the steps along.

    >>> from sympy import exp, log, sqrt
    >>> from sympy.abc import x
    >>> e = Expansion.of(sqrt(x**2 + 1), "x -> oo", terms=3)
    >>> e
    x + 1/(2*x) - 1/(8*x**3) + O(x**(-5))
    >>> 1 / (1 + e.truncate(2))
    1/x - 1/x**2 + 1/(2*x**3) + O(x**(-5))
    >>> (-e).apply(exp).truncate(2)
    exp(-x) - exp(-x)/(2*x) + O(exp(-x)/x**2)

    Arithmetic fails where it cannot order two terms, as with x**a and x for an unknown a.
    """

    limit: Limit
    terms: tuple[Expr, ...]
    remainder: Expr
    conditions: tuple[Relational, ...] = ()
    steps: tuple[Step, ...] = ()

    @classmethod
    def of(cls, expression: Any, limit: Limit | str, terms: int = 3) -> "Expansion":
        """The first non-zero terms of an expression that is made of known functions.

        An unknown function is expanded only at a finite, regular point. A parameter
        under a root or a logarithm is taken to be positive, and the conditions say so.
        """
        from asymptotics.text.reader import as_expression, as_limit  # it needs the catalogue

        expression = as_expression(expression)
        limit = as_limit(limit, expression)
        small = limit.to_small(expression)
        try:
            found = first_terms(lambda depth: walk(small, SMALL, depth), limit, terms)
        except UnsupportedError as error:
            raise UnsupportedError(limit.spell(str(error))) from None
        # Roots and logarithms of parameters were simplified as if these were positive.
        total = Add(*found.terms)
        bases = [power.base for power in total.atoms(Pow) if not power.exp.is_Integer]
        signed = {s for part in (*bases, *total.atoms(log)) for s in part.free_symbols}
        return assuming(
            found, *(s > 0 for s in sorted(signed - {limit.variable}, key=str) if not s.is_positive)
        )

    @property
    def expr(self) -> Expr:
        """The sum of the terms as a SymPy expression, with every abbreviation written out."""
        return unfold(Add(*self.terms))

    def truncate(self, terms: int) -> "Expansion":
        """The first terms, with the size of the next one as the remainder."""
        if terms < 0:
            raise DomainError(f"the number of terms cannot be {terms}")
        if terms >= len(self.terms):
            return self
        remainder = scale_of(self.terms[terms], self.limit)
        return replace(self, terms=self.terms[:terms], remainder=remainder)

    def subs(self, values: Any = (), **named: Any) -> "Expansion":
        """Give values to parameters, as numbers, text or SymPy expressions.

        An unknown function is given as an expression in `tau`. A value that breaks a condition
        is refused. The variable itself stays: `lambdify` evaluates the formula.
        """
        from asymptotics.text.reader import as_values  # it needs the catalogue

        given = as_values({**dict(values), **named})
        names = self._parameters()
        for name in given.keys() - names:
            raise DomainError(f"the formula has no parameter '{name}'{suggestion(name, names)}")
        check_fixed(given, self.limit)
        return specialised(self, given)

    def apply(self, function: Callable[[Expr], Expr]) -> "Expansion":
        """A function of the expansion, such as `sympy.exp` or `sympy.log`."""
        check_fixed({"the function": function(Dummy())}, self.limit)
        graded = as_graded(self)
        return self._becoming(graded.apply(function, self._depth(graded)))

    def latex(self) -> str:
        """The formula for a math environment, with its prefactor outside and its remainder last."""
        from asymptotics.text.latex_writer.formulas import (
            expansion_latex,  # it is written in terms of this type
        )

        return expansion_latex(self)

    def lambdify(self, module: str = "numpy", *, digits: int | None = None) -> Callable[..., Any]:
        """The terms as a function of the variable, then of the parameters in alphabetical order.

        Arguments may be given by name. With "numpy" the function takes arrays, and works in double
        precision, where an exponential may overflow. With "mpmath" every digit of the result is
        right, to `digits` or else to mpmath's precision at the time of the call. Neither checks the
        conditions, as `subs` does.

        >>> f = Expansion.of("1/(x - a)", "x -> oo", terms=2).lambdify()
        >>> f([10, 100], a=2)
        array([0.12  , 0.0102])
        """
        from asymptotics.numerics.callables import as_callable  # NumPy is slow to import

        expression, variable = Add(*self.terms), self.limit.variable
        others = sorted(expression.free_symbols - {variable}, key=str)
        return as_callable(expression, (variable, *others), module, digits)

    def __add__(self, other: Any) -> "Expansion":
        return self._combine(other, operator.add)

    def __mul__(self, other: Any) -> "Expansion":
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Expansion":
        return replace(self, terms=tuple(-term for term in self.terms))

    def __sub__(self, other: Any) -> "Expansion":
        return self + -other

    def __rsub__(self, other: Any) -> "Expansion":
        return -self + other

    def __truediv__(self, other: Any) -> "Expansion":
        return self * (other if isinstance(other, Expansion) else _operand(other)) ** -1

    def __rtruediv__(self, other: Any) -> "Expansion":
        return self**-1 * other

    def __pow__(self, exponent: Any) -> "Expansion":
        exponent = _operand(exponent)
        if self.limit.variable in exponent.free_symbols:
            return (self.apply(log) * exponent).apply(exp)
        graded = as_graded(self)
        depth = self._depth(graded)
        return self._becoming(graded.bounded(depth).power(exponent, depth))

    def __rpow__(self, base: Any) -> "Expansion":
        return (self * log(_operand(base))).apply(exp)

    def __repr__(self) -> str:
        parts = [*map(str, self.terms), *([f"O({self.remainder})"] if self.remainder != 0 else [])]
        return " + ".join(parts or ["0"]).replace("+ -", "- ")

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def _parameters(self) -> set[str]:
        names = parameters_of(*self.terms, self.remainder, *self.conditions)
        return names - {str(self.limit.variable)}

    def _depth(self, graded: Graded) -> int:
        """An order for exact operands that leaves this expansion's remainder the larger."""
        if graded.is_exact:
            return len(self.terms) + 3
        series = graded.blocks[-1].series
        return math.ceil(max(series.order, -series.order, series.order - size(series)[0])) + 2

    def _combine(self, other: Any, operation: Callable[[Graded, Graded], Graded]) -> "Expansion":
        graded = as_graded(self)
        if not isinstance(other, Expansion):
            small = self.limit.to_small(_operand(other))
            depth = self._depth(graded)
            operand = deepen(
                lambda deeper: walk(small, SMALL, deeper, self.conditions),
                lambda result: _span(result) >= depth,
                depth,
            )
            return self._becoming(operation(graded, operand))
        if other.limit != self.limit:
            raise DomainError(f"cannot combine expansions as {self.limit} and as {other.limit}")
        steps = tuple(dict.fromkeys(self.steps + other.steps))
        return replace(self._becoming(operation(graded, as_graded(other))), steps=steps)

    def _becoming(self, graded: Graded) -> "Expansion":
        return replace(from_graded(graded, self.limit), steps=self.steps)


def _operand(value: Any) -> Expr:
    return sympify(value, strict=True)


def _span(graded: Graded) -> float:
    """How many orders are known, counted from the first term or from order zero."""
    if len(graded.blocks) > 1:
        return math.inf
    series = graded.blocks[0].series
    return float(series.order - max(size(series._trimmed)[0], 0))


def noted(expansion: Expansion, sentence: str, left: Expr) -> Expansion:
    """The expansion with one more step, which shows it as the value of `left`."""
    step = Step(sentence, left, replace(expansion, steps=(), conditions=()))
    return replace(expansion, steps=(*expansion.steps, step))


def after(steps: Iterable[Step], expansion: Expansion) -> Expansion:
    """The expansion with steps that come before its own."""
    return replace(expansion, steps=tuple(dict.fromkeys((*steps, *expansion.steps))))


def assuming(expansion: Expansion, *conditions: Relational) -> Expansion:
    return replace(expansion, conditions=undecided((*expansion.conditions, *conditions)))


def check_fixed(values: Values, limit: Limit) -> None:
    """Refuse a value that moves with the variable, since the terms would no longer be in order."""
    for name, value in values.items():
        if str(limit.variable) in parameters_of(value):
            raise DomainError(f"{name} cannot depend on {limit.variable}, which tends to a limit")


def specialised(expansion: Expansion, values: Values) -> Expansion:
    """`Expansion.subs` for values that are already expressions. Unused ones are ignored."""
    if not expansion._parameters() & set(values):
        return expansion
    conditions = undecided(
        condition.func(*(specialise(side, values) for side in condition.args), evaluate=False)
        for condition in expansion.conditions
    )
    keep_names = would_swell(Add(*expansion.terms), values)
    terms = [specialise(term, values, keep_names=keep_names) for term in expansion.terms]
    if any(term.has(S.NaN, S.ComplexInfinity) for term in terms):
        raise DomainError("a term of the formula is infinite at these values")
    parts = (term.as_independent(expansion.limit.variable, as_Add=False) for term in terms)
    kept = tuple(tidy(fixed) * moving for fixed, moving in parts if not is_zero(fixed))
    remainder = specialise(expansion.remainder, values)
    return replace(expansion, terms=kept, remainder=remainder, conditions=conditions)


def along(expansion: Expansion, parameter: Symbol, path: Expr) -> Expansion:
    """Expand again, with a parameter tied to the variable.

    The caller vouches that the remainder is uniform in the parameter along the path.
    """
    terms = tuple(term.subs(parameter, path) for term in expansion.terms)
    moved = replace(expansion, terms=terms, remainder=expansion.remainder.subs(parameter, path))
    graded = as_graded(moved, expansion._depth(as_graded(expansion)))
    # A condition is strict, so it holds along the path if it holds where the path ends.
    end = split(walk(expansion.limit.to_small(path), SMALL, 1).series)[0]
    conditions = tuple(
        c.func(*(side.subs(parameter, end) for side in c.args), evaluate=False)
        for c in graded.conditions
    )
    return replace(expansion._becoming(graded), conditions=conditions)


def first_terms(compute: Callable[[int], Graded], limit: Limit, terms: int) -> Expansion:
    """Deepen a computation until it has these many terms, and the next one as the remainder."""
    if terms not in range(1, MAX_TERMS + 1):
        raise DomainError(f"the number of terms must be from 1 to {MAX_TERMS}, not {terms}")
    graded = deepen(compute, lambda result: has_more(result, terms), terms + 1)
    return from_graded(cut(graded, terms), limit).truncate(terms)


def as_graded(expansion: Expansion, depth: int = 1) -> Graded:
    limit, conditions = expansion.limit, expansion.conditions
    total = walk(limit.to_small(Add(*expansion.terms)), SMALL, depth, conditions)
    if expansion.remainder == 0:
        return total
    largest = walk(limit.to_small(expansion.remainder), SMALL, depth, conditions).blocks[0]
    return total + Graded.of(from_terms(SMALL, {}, *size(largest.series)), largest.exponent)


def from_graded(graded: Graded, limit: Limit) -> Expansion:
    terms = tuple(
        (tidy(limit.from_small(c)) if c.has(SMALL) else c) * limit.scale(exponent, power)
        for exponent, power, c in graded.terms()
    )
    remainder = S.Zero
    if not graded.is_exact:
        last = graded.blocks[-1]
        remainder = limit.scale(last.exponent, Rational(last.series.order), last.series.logs)
    return Expansion(limit, terms, remainder, graded.conditions)


def size_of(term: Expr, limit: Limit) -> tuple[Expr, Rational, int]:
    """A term's exponent, its power of the distance to the limit, and its power of the logarithm."""
    moving = term.as_independent(limit.variable, as_Add=False)[1]
    block = walk(limit.to_small(moving), SMALL, 1).blocks[0]
    power, logs = size(block.series)
    return block.exponent, Rational(power), logs


def scale_of(term: Expr, limit: Limit) -> Expr:
    """The size of a term, without its coefficient and its oscillation."""
    return limit.scale(*size_of(term, limit))
