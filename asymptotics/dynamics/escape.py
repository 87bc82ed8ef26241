"""The constant that links the linear growth near a saddle to the full climb away from it."""

from typing import Any

from flint import acb, arb, ctx
from sympy import Dummy, Expr, Integer, Lambda, Rational, S, Symbol, Tuple, exp

from asymptotics.dynamics.slow_fast import Branch, SlowFast
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.nodes import Computed
from asymptotics.numerics.balls import bits_to_digits, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.numerics.remembered import Remembered

_SPARED_BITS = 20
"""The result claims this much less than the working precision, to which its data are rounded."""


def escape_amplitude(
    system: SlowFast, branch: Branch, observed: Symbol, at: Expr | int, level: Expr | int
) -> Expr:
    """The limit R of η·exp(Λt) as η → 0, where t is the time from η·v to the level.

    The system is frozen where the slow variable is `at`, and Λ > 0 and v are its dominant
    eigenvalue and eigenvector at the equilibrium. The level is a positive displacement of the
    observed variable. For the logistic equation, R = level/(1 − level):

    >>> from sympy.abc import s, x
    >>> from asymptotics import evaluate
    >>> logistic = SlowFast({x: s * x - x**2}, s)
    >>> print(evaluate(escape_amplitude(logistic, [0], x, 1, Rational(3, 4)), digits=10))
    3.000000000

    It has no value if the level is never reached.
    """
    shifted = {x: x + rest for x, rest in zip(system.field, branch, strict=True)}
    field = Tuple(*(f.xreplace(shifted) for f in system.field.values()))
    vector = Tuple(*system.eigenvectors(branch, observed)[0])
    linear = Lambda(system.slow, Tuple(system.growth_rate(branch), vector))
    index = Integer(list(system.field).index(observed))
    return Remembered(
        _Escape(Lambda((system.slow, *system.field), field), linear, index, S(at), S(level))
    )


class _Escape(Computed):
    """The field about the equilibrium, Λ with v, the observed index, the place and the level."""

    def enclosure(self, compiler: Compiler) -> acb:
        field, linear, index, *numbers = map(compiler.closed, self.args)
        at, level = (_rounded(number, compiler) for number in numbers)
        frozen = Compiler({linear.variables[0]: at})
        rate, *vector = (_rounded(part, frozen) for part in (linear.expr[0], *linear.expr[1]))
        if rate <= 0 or level <= 0:
            raise DomainError("an escape needs a positive eigenvalue and a positive level")
        # The manifold bends away from v by η², which is a relative error of order η.
        seed, t, state = level / 2**ctx.prec, Dummy("t"), field.variables[1:]
        climb = Trajectory(
            dict(zip(state, field(at, *state), strict=True)),
            {x: seed * v for x, v in zip(state, vector, strict=True)},
            (t, 0, 2 * ctx.prec / rate),
        )
        digits = bits_to_digits(ctx.prec - _SPARED_BITS)
        try:
            found = climb.estimate(seed * exp(rate * t), Event(state[index] - level, 1), digits)
        except DomainError as error:
            raise NotCoveredError("the frozen system does not climb to the level") from error
        return found.to_ball() * arb(1, arb(2) ** (_SPARED_BITS - ctx.prec))

    def _sympystr(self, printer: Any) -> str:
        return f"escape_amplitude({printer.stringify(self.args[-2:], ', ')})"

    def _latex(self, printer: Any) -> str:
        return (
            rf"\operatorname{{escape}}\left({', '.join(map(printer._print, self.args[-2:]))}\right)"
        )


def _rounded(number: Expr, compiler: Compiler) -> Rational:
    return to_rational(compiler.constant(number).real)
