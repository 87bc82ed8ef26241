"""Signs that depend on parameters, and the conditions under which they are as chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Basic, Dummy, Expr, Gt, Lt, Pow, Symbol, default_sort_key, sign
from sympy.core.relational import Relational

from asymptotics.algebra import is_closed, known_sign, tidy, undecided
from asymptotics.errors import UnsupportedError


@dataclass(frozen=True)
class Parameters:
    """Stand-ins that SymPy knows to be positive, with what is known and assumed of them.

    Without a sample, a sign that the conditions do not decide stays unknown.
    """

    stand_ins: Mapping[Symbol, Expr]
    given: tuple[Relational, ...] = ()
    sample: Mapping[Symbol, Expr] | None = None
    assumed: list[Relational] = field(default_factory=list)

    @classmethod
    def of(
        cls, posed: Basic, conditions: tuple[Relational, ...], sample: Mapping[Symbol, Expr]
    ) -> "Parameters":
        """Each parameter has its sign in the sample. One that is only an exponent needs none."""
        bases = posed.replace(Pow, lambda base, _: Pow(base, Dummy()))
        stand_ins, values, assumed = {}, {}, []
        for symbol in sorted(posed.free_symbols & set(sample), key=default_sort_key):
            side = known_sign(sample[symbol]) or 1
            if bases.has(symbol) or known_sign(symbol, conditions):
                stand_in = Dummy(symbol.name, positive=True)
                stand_ins[symbol], values[stand_in] = side * stand_in, side * sample[symbol]
                if known_sign(symbol, conditions) != side:
                    assumed.append(symbol > 0 if side > 0 else symbol < 0)
            else:
                stand_ins[symbol] = stand_in = Dummy(symbol.name, real=True)
                values[stand_in] = sample[symbol]
        given = (condition.xreplace(stand_ins) for condition in conditions)
        return cls(stand_ins, tuple(c for c in given if isinstance(c, Relational)), values, assumed)

    @property
    def known(self) -> tuple[Relational, ...]:
        return (*self.given, *self.assumed)

    def restore(self, expression: Basic) -> Basic:
        """The expression in the user's symbols."""
        back = {}
        for symbol, stand_in in self.stand_ins.items():
            side, dummy = stand_in.as_coeff_Mul()
            back[dummy] = side * symbol
        return expression.xreplace(back)

    def conditions(self, *others: Relational) -> tuple[Relational, ...]:
        return undecided(map(self.restore, undecided((*self.known, *others))))

    def at_sample(self, expression: Expr) -> Expr:
        return expression.xreplace(self.sample or {})

    def sign(self, expression: Expr) -> int | None:
        """The sign of a real constant. If it takes the sample to tell, that becomes a condition."""
        if expression.is_infinite:
            return int(sign(expression))
        expression = tidy(expression)
        if (side := known_sign(expression, self.known)) is not None:
            return side
        if not is_closed(value := self.at_sample(expression)):
            return None
        if not (side := known_sign(value)):
            raise UnsupportedError(f"the sign of {self.restore(expression)} is not known")
        self.assumed.append(positive(side * expression))
        return side


def positive(expression: Expr) -> Relational:
    """The condition that the expression is positive, with its constant on the right."""
    expression = expression.expand(power_exp=False, log=False)
    constant, moving = expression.as_independent(*expression.free_symbols, as_Add=True)
    factor, moving = moving.as_coeff_Mul()
    return (Gt if factor > 0 else Lt)(moving, -constant / factor, evaluate=False)
