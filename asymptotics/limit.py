"""A variable and the point that it tends to."""

from dataclasses import dataclass

from sympy import Add, Dummy, Expr, Mul, Pow, Rational, Symbol, exp, expand_mul, log, oo, sign

from asymptotics.algebra import put

SMALL = Dummy("h", positive=True)
"""The distance to the limit, or the reciprocal of a variable that tends to infinity."""


@dataclass(frozen=True)
class Limit:
    """`variable` tends to `point`, from above if `side` is 1 and from below if it is -1."""

    variable: Symbol
    point: Expr = oo
    side: int = 1

    def __str__(self) -> str:
        mark = "" if self.is_infinite else "+" if self.side > 0 else "-"
        return f"{self.variable} -> {self.point}{mark}"

    @property
    def is_infinite(self) -> bool:
        return self.point in (oo, -oo)

    def at(self, small: Expr) -> Expr:
        """The variable's value at this distance from the limit."""
        if self.is_infinite:
            return 1 / small if self.point == oo else -1 / small
        return self.point + self.side * small

    def to_small(self, expression: Expr) -> Expr:
        return put(expression, self.variable, self.at(SMALL))

    def power(self, exponent: Expr) -> Expr:
        """A power of the distance to the limit, in the variable."""
        if self.is_infinite:
            return (sign(self.point) * self.variable) ** -exponent
        return (self.side * (self.variable - self.point)) ** exponent

    @property
    def logarithm(self) -> Expr:
        """The logarithm that an author would write: log(x), whether x is large or small."""
        return log(self.power(-1 if self.is_infinite else 1))

    def spell(self, message: str) -> str:
        """A message about the distance to the limit, in the user's own variable."""
        for exponent, name in ((-1, f"1/{SMALL}"), (1, str(SMALL))):
            value = self.power(exponent)
            message = message.replace(name, str(value) if value.is_Symbol else f"({value})")
        return message

    def from_small(self, expression: Expr) -> Expr:
        if not expression.has(SMALL):
            return expression
        values = {p: self.power(p.exp) for p in expression.atoms(Pow) if p.base == SMALL}
        if expression.has(log):
            values[log(SMALL)] = -self.logarithm if self.is_infinite else self.logarithm
        return expression.xreplace({**values, SMALL: self.power(1)})

    def scale(self, exponent: Expr, power: Rational, logs: int = 0) -> Expr:
        """exp(exponent) times these powers of `SMALL` and of the logarithm, in the variable."""
        parts = Add.make_args(exponent)
        symbolic = Add(*(term / log(SMALL) for term in parts if _is_power(term)))
        rest = self.from_small(Add(*(term for term in parts if not _is_power(term))))
        growth = map(_exponential, Add.make_args(expand_mul(rest))) if rest != 0 else ()
        size = Mul(*growth) * self.power(power + symbolic)
        return size * self.logarithm**logs if logs else size


def _exponential(exponent: Expr) -> Expr:
    """exp(exponent), written as 4**x or x**x where it is one of these."""
    logarithms = [factor for factor in Mul.make_args(exponent) if isinstance(factor, log)]
    if len(logarithms) != 1 or not exponent.free_symbols:
        return exp(exponent)
    base, (count, rest) = logarithms[0].args[0], (exponent / logarithms[0]).as_coeff_Mul()
    if base.is_Rational and count.is_Integer and 0 < count < 9:
        return (base**count) ** rest
    return base ** (count * rest)


def _is_power(term: Expr) -> bool:
    return term.has(log) and SMALL not in (term / log(SMALL)).free_symbols
