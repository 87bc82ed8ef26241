"""Choices that are made with sample values of the parameters, and the conditions that they need."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from flint import acb, arb
from sympy import Expr, Gt, Lt, Mul, Rational, Symbol, oo
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.nodes import Named, Root
from asymptotics.numerics.balls import precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import sign
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import UnorderedError

BITS = 128


@dataclass(frozen=True)
class Guide:
    """Decides signs. Each one that the `given` conditions leave open is added to `assumed`."""

    given: tuple[Relational, ...]
    sample: Mapping[Symbol, Expr]
    assumed: list[Relational] = field(default_factory=list)
    _names: list[Named] = field(default_factory=list)

    @property
    def conditions(self) -> tuple[Relational, ...]:
        return (*self.given, *self.assumed)

    def value(self, expression: Expr, others: Mapping[Symbol, Expr] | None = None) -> acb:
        with precision(BITS):
            return (self._compiler.fresh(others) if others else self._compiler).end(expression)

    @cached_property
    def _compiler(self) -> Compiler:
        return Compiler(self.sample)

    def place(self, point: Expr) -> float:
        return float(self.value(point).real)

    def sign(self, expression: Expr) -> int:
        """The sign of the real part."""
        if expression.is_Rational:
            return int(expression.p > 0) - int(expression.p < 0)
        if is_zero(expression):
            return 0
        side = sign(self.value(expression))
        if not expression.free_symbols:
            return side
        if not side:
            raise UnsupportedError(f"the sign of {expression} is not known: give it with `where`")
        if known_sign(factored := tidy(expression), self.conditions) is None:
            self.assumed.extend(self._conditions(factored))
        return side

    def ordering(self, compute: Callable[[], Graded]) -> Graded:
        """A sum made under `conditions`, with symbolic powers in the order of the sample."""
        while True:
            try:
                return compute()
            except UnorderedError as error:
                known = self.conditions
                if not error.gap.free_symbols <= set(self.sample):
                    raise
                self.sign(error.gap)
                if set(self.conditions) == set(known):
                    raise

    def named(self, root: Root) -> Expr:
        """A short name for a point with no closed form, the same each time that it is met."""
        for name in (side * name for name in self._names for side in (1, -1)):
            if self.value(name).overlaps(self.value(root)):
                return name
        self._names.append(Named(f"theta_{len(self._names) + 1}", root))
        return self._names[-1]

    def between(self, lower: Expr, upper: Expr) -> Rational:
        """A number that is inside the range at the sample values, and is no special point of it."""
        with precision(BITS):
            left, right = (self.value(end).real for end in (lower, upper))
            if lower == -oo:
                left = (arb(1) if upper == oo else right) - 2
            if upper == oo:
                right = left + 2
            return to_rational((left + (right - left) * arb(0.41421356)).mid())

    def _conditions(self, product: Expr) -> Iterator[Relational]:
        """One on what stands under each root, and one on the other factors together."""
        powers = [factor.as_base_exp() for factor in Mul.make_args(product)]
        powers = [(b, e) for b, e in powers if known_sign(b, self.conditions) is None]
        odd = Mul(*(base for base, power in powers if power.is_odd))
        for part in (*(base for base, power in powers if not power.is_integer), odd):
            if part.free_symbols:
                yield self._solved(-part if part.could_extract_minus_sign() else part)

    def _solved(self, part: Expr) -> Relational:
        """That the part has its sign at the sample, with the numbers on the right."""
        fixed, moving = part.as_independent(*part.free_symbols, as_Add=True)
        factor, moving = moving.as_coeff_Mul()
        relation = Gt if sign(self.value(part / factor)) > 0 else Lt
        return relation(moving, -fixed / factor, evaluate=False)
