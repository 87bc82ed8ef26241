"""How an integrand behaves at an end of its range, as a function of the distance x → 0+."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from sympy import Add, Basic, Dummy, Expr, Rational, S, Symbol, cos, exp, oo, sin
from sympy.core.relational import Relational
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from asymptotics.algebra import is_closed, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.trigonometric import as_harmonics
from asymptotics.numerics.evaluation import estimate
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import Block
from asymptotics.series.series import from_terms
from asymptotics.series.taylor import deepen, walk

Conditions = tuple[Relational, ...]
Values = Mapping[Symbol, Expr]


def point_near(end: Expr, side: int, x: Expr) -> Expr:
    """The point at a distance x on this side of the end. The distance from infinity is 1/point."""
    return -side / x if end.is_infinite else end + side * x


def integrand_near(function: Expr, x: Symbol, end: Expr, side: int) -> Expr:
    """The integrand when x is the distance from the end."""
    return function.subs(x, point_near(end, side, x)) / (x**2 if end.is_infinite else 1)


@lru_cache(maxsize=1024)
def expanded(expression: Expr, x: Symbol, depth: int, conditions: Conditions = ()) -> Graded:
    """`walk`, to a greater depth if a denominator cancels at this one."""
    return deepen(lambda deeper: walk(expression, x, deeper, conditions), lambda _: True, depth)


def with_exponentials(expression: Expr, x: Symbol) -> Expr:
    return expression.replace(
        lambda part: isinstance(part, HyperbolicFunction) and part.has(x),
        lambda part: part.rewrite(exp),
    )


def symbolic_power(block: Block) -> Expr | None:
    """The a of a prefactor x**a, or None if the prefactor is an exponential."""
    power = tidy(block.symbolic_power)
    return None if power.has(block.series.variable) else power


def decays(block: Block, conditions: Conditions = ()) -> bool:
    """Whether an exponential prefactor is below every power, and not above them all."""
    unit = Graded.of(from_terms(block.series.variable, {}, 0), conditions=conditions)
    return (unit + Graded.of(block.series, block.exponent)).blocks[0].exponent == 0


def algebraic(graded: Graded) -> Iterator[tuple[Expr, Block]]:
    """The blocks that are not exponentially small, each with its symbolic power."""
    for block in graded.blocks:
        if (power := symbolic_power(block)) is not None:
            yield power, block
        elif not decays(block, graded.conditions):
            raise UnsupportedError("the integrand is exponentially large somewhere in the range")


def leading_block(value: Expr, x: Expr, conditions: Conditions, depth: int = 1) -> Block | None:
    """The largest part of the expansion, with a term at least. It is None for zero."""
    graded = deepen(lambda d: expanded(value, x, d, conditions), lambda g: any(g.terms()), depth)
    if graded.blocks and not any(graded.terms()):
        raise UnsupportedError("too many orders cancel in a part of the integrand")
    return graded.blocks[0] if graded.blocks else None


def order_of(value: Expr, x: Expr, conditions: Conditions = ()) -> Expr:
    """The power with which the value vanishes as x → 0+: ±∞ for an exponential, or for zero."""
    if (block := leading_block(value, x, conditions)) is None:
        return oo
    if (power := symbolic_power(block)) is None:
        return oo if decays(block, conditions) else -oo
    return power + next(block.series.terms())[0]


def terms_below(
    expression: Expr, x: Symbol, order: Callable[[Expr], Rational], conditions: Conditions = ()
) -> list[tuple[Expr, Expr]]:
    """Each power with its coefficient, up to an order that may depend on the symbolic power."""
    graded = deepen(
        lambda depth: expanded(expression, x, depth, conditions),
        lambda found: all(block.series.order > order(a) for a, block in algebraic(found)),
        1,
    )
    terms = []
    for power, block in algebraic(graded):
        if block.series.order <= order(power):
            raise UnsupportedError(f"too many orders cancel in {expression}")
        known = block.series.truncate(order(power) + S.Half).terms()
        terms += [(power + p, c) for p, c in known if p <= order(power)]
    return terms


def singular_terms(
    expression: Expr, x: Symbol, values: Values | None = None, conditions: Conditions = ()
) -> list[tuple[Expr, Expr]]:
    """The terms that cannot be integrated from 0, with the mean of each oscillation.

    The values decide on symbolic powers, which are left out if there are none.
    """

    def order(power: Expr) -> Rational:
        return S.NegativeOne if values is None else -1 - approximately(power, values)

    positive = stand_ins(expression, x)
    terms = terms_below(expression.xreplace(positive), x, order, conditions)
    back = {stand_in: symbol for symbol, stand_in in positive.items()}
    means = ((p.xreplace(back), waves_of(c, x)[0].xreplace(back)) for p, c in terms)
    return [(p, c) for p, c in means if c != 0 and (values is not None or p.is_Rational)]


def stand_ins(expression: Basic, x: Symbol) -> dict[Symbol, Symbol]:
    """A positive symbol for each parameter that is not known to be real."""
    return {symbol: _stand_in(symbol) for symbol in expression.free_symbols - {x}}


@lru_cache(maxsize=256)
def _stand_in(parameter: Symbol) -> Symbol:
    return parameter if parameter.is_real else Dummy(str(parameter), positive=True)


def approximately(expression: Expr, values: Values) -> Rational:
    """The real part at these values, to enough digits for telling generic powers apart."""
    given = {_stand_in(symbol): value for symbol, value in values.items()}
    if not is_closed(number := expression.xreplace(given)):
        raise UnsupportedError("a power of the variable could not be measured")
    return number if number.is_Rational else Rational(str(float(estimate(number, 15).value.real)))


def waves_of(coefficient: Expr, x: Symbol) -> tuple[Expr, set[Expr]]:
    """The mean of a polynomial in waves that depend on x, and the waves about that mean."""
    if not any(wave.has(x) for wave in coefficient.atoms(sin, cos)):
        return coefficient, set()
    parts = Add.make_args(as_harmonics(coefficient))
    found = [{w for w in part.atoms(sin, cos) if w.has(x)} for part in parts]
    if any(
        waves and not part.is_polynomial(*waves) for part, waves in zip(parts, found, strict=True)
    ):
        raise UnsupportedError("an oscillation in the integrand is not a finite sum of waves")
    steady = (part for part, waves in zip(parts, found, strict=True) if not waves)
    return tidy(Add(*steady)), set().union(*found)
