"""Coefficients: putting one in factored form, and deciding whether it is zero or positive."""

import random
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import (
    Add,
    Derivative,
    Dummy,
    Expr,
    Integral,
    Max,
    Min,
    Mul,
    Pow,
    Rational,
    S,
    Subs,
    Symbol,
    ceiling,
    cos,
    default_sort_key,
    exp,
    floor,
    log,
    preorder_traversal,
    sign,
    simplify,
    sin,
)
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from asymptotics.errors import AsymptoticsError, DomainError, NotCoveredError
from asymptotics.nodes import Opaque, unfold
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import sign_of
from asymptotics.polynomials import factors, is_monomial

_Fraction = tuple[fmpq_mpoly, fmpq_mpoly]
_MAX_POWER = 200
"""A higher power is kept whole, not multiplied out."""


@lru_cache(maxsize=4096)
def tidy(expression: Expr) -> Expr:
    """The expression as one reduced fraction with both sides factored.

    Whatever is not arithmetic counts as an independent unknown. FLINT factors in milliseconds
    what takes `sympy.factor` minutes.

    >>> from sympy.abc import a, b
    >>> tidy(1 - b / (a + b) - a * b / (a + b) ** 2)
    a**2/(a + b)**2
    """
    if is_monomial(expression):
        return Mul(*expression.args) if expression.is_Mul else expression
    for _ in range(3):
        # A product of radicals can collapse to a plain number, which the next pass absorbs.
        before, expression = expression, _factored(expression)
        if expression == before or not any(_is_radical(part) for part in _atoms(before)):
            break
    return expression


def _is_radical(atom: Expr) -> bool:
    return atom.is_Pow or atom is S.ImaginaryUnit


def _split(power: Pow) -> tuple[int, Expr]:
    """A power as an integer power of its base, times what is left."""
    if not power.exp.is_Rational or abs(power.exp) > _MAX_POWER:
        return 0, power
    whole = power.exp.p // power.exp.q
    return whole, power.base ** (power.exp - whole)


def _atoms(expression: Expr) -> Iterator[Expr]:
    if expression.is_Add or expression.is_Mul:
        for part in expression.args:
            yield from _atoms(part)
    elif expression.is_Pow and (split := _split(expression))[0]:
        yield from _atoms(expression.base)
        yield from _atoms(split[1])
    elif not expression.is_Rational:
        yield expression


def _factored(expression: Expr) -> Expr:
    atoms = list(dict.fromkeys(_atoms(expression)))
    if not atoms:
        return expression
    context = fmpq_mpoly_ctx.get(("x", len(atoms)))
    one = context.constant(1)
    known = {atom: (unknown, one) for atom, unknown in zip(atoms, context.gens(), strict=True)}

    def fraction(part: Expr) -> _Fraction:
        if part not in known:
            known[part] = convert(part)
        return known[part]

    def convert(part: Expr) -> _Fraction:
        if part.is_Rational:
            return one * fmpq(part.p, part.q), one
        if part.is_Add or part.is_Mul:
            return reduce(_add if part.is_Add else _multiply, map(fraction, part.args))
        whole, rest = _split(part)
        top, bottom = fraction(part.base)[:: 1 if whole > 0 else -1]
        if bottom.is_zero():
            raise DomainError(f"division by zero in {part}")
        return _multiply((top ** abs(whole), bottom ** abs(whole)), fraction(rest))

    top, bottom = fraction(expression)
    common = top.gcd(bottom)
    bases = {atom.base for atom in atoms if atom.is_Pow}
    return Mul(*factors(top / common, atoms, bases), *factors(bottom / common, atoms, bases, -1))


def _add(left: _Fraction, right: _Fraction) -> _Fraction:
    common = left[1].gcd(right[1])
    left_rest, right_rest = left[1] / common, right[1] / common
    return left[0] * right_rest + right[0] * left_rest, left[1] * right_rest


def _multiply(left: _Fraction, right: _Fraction) -> _Fraction:
    return left[0] * right[0], left[1] * right[1]


def put(expression: Expr, symbol: Symbol, value: Expr) -> Expr:
    """`expression.subs(symbol, value)`, by plain replacement where no part can bind a variable."""
    parts = preorder_traversal(expression)
    if all(p.is_Atom or isinstance(p, Add | Mul | Pow | exp | log | sin | cos) for p in parts):
        return expression.xreplace({symbol: value})
    return expression.subs(symbol, value)


def reduces_to_zero(expression: Expr) -> bool:
    """Whether algebra alone, with no digits, shows that the expression is zero."""
    return tidy(expression) == 0 or simplify(tidy(unfold(expression))) == 0


def is_closed(expression: Expr) -> bool:
    """Whether the expression is a number: it holds no free symbol and no unknown function."""
    return not (expression.free_symbols or expression.atoms(AppliedUndef))


@lru_cache(maxsize=4096)
def is_zero(expression: Expr) -> bool:
    """Whether a coefficient vanishes, for all positive values of its parameters.

    Algebra knows no identity such as sin² + cos² = 1, so digits decide where they can be had:
    the coefficient is zero if 600 digits cancel at each of three sets of values, or 75 where each
    costs a quadrature.
    """
    if expression.is_Rational:
        return expression == 0
    if all(map(_is_never_zero, Mul.make_args(expression))):
        return False
    if not expression.atoms(AppliedUndef, Derivative, Subs) and not _has_kink(expression):
        try:
            balls = (_probe(expression, size) for size in (Rational(1, 3), 1, 5))
            decided = (ball.contains(0) for ball in balls if ball.is_finite())
            if (first := next(decided, None)) is not None:
                return first and all(decided)
        except AsymptoticsError:
            pass
    return tidy(expression) == 0


def _is_never_zero(factor: Expr) -> bool:
    base = factor.base if factor.is_Pow and factor.exp.is_Rational else factor
    if base.is_Rational:
        return base.p != 0
    return base.is_Symbol or base.is_NumberSymbol or base is S.ImaginaryUnit


def _probe(expression: Expr, size: Rational) -> acb:
    symbols = sorted(expression.free_symbols, key=default_sort_key)
    draw = random.Random(str(size))
    values = {symbol: size * Rational(draw.randint(1009, 2003), 1009) for symbol in symbols}
    with precision(256):
        ball = Compiler(values).constant(expression)
    if not ball.contains(0) or expression.atoms(Opaque, Integral):
        return ball
    with precision(2048):
        return Compiler(values).constant(expression)


def _has_kink(expression: Expr) -> bool:
    """Such a function may vanish on a whole range of a parameter, and not beyond it."""
    return any(call.free_symbols for call in expression.atoms(Max, Min, floor, ceiling, sign))


def known_sign(expression: Expr, conditions: Iterable[Relational] = ()) -> int | None:
    """The sign of a real expression, from its value, its assumptions or a condition."""
    if expression.is_Rational:
        return (expression.p > 0) - (expression.p < 0)
    if is_closed(expression):
        return sign_of(expression)
    if expression.is_positive or expression.is_negative:
        return 1 if expression.is_positive else -1
    conditions = tuple(conditions)
    positives = (c.gts - c.lts for c in conditions if c.rel_op in ("<", ">"))
    if side := next(filter(None, (known_sign(tidy(expression / p)) for p in positives)), None):
        return side
    if not (ranged := within_bounds(conditions)).keys() & expression.free_symbols:
        return None
    if expression.has(Derivative, Subs):
        return None
    return known_sign(tidy(expression.xreplace(ranged)))


@lru_cache(maxsize=256)
def within_bounds(conditions: tuple[Relational, ...]) -> dict[Symbol, Expr]:
    """Each parameter that has numerical bounds, in terms of a new one that is merely positive."""
    inequalities = [c for c in conditions if c.rel_op not in ("==", "!=")]
    lower = {c.gts: c for c in inequalities if c.gts.is_Symbol and is_closed(c.lts)}
    upper = {c.lts: c for c in inequalities if c.lts.is_Symbol and is_closed(c.gts)}
    ranged = {}
    for symbol in {*lower, *upper}:
        below, above = lower.get(symbol), upper.get(symbol)
        # A closed range is reached by letting the new parameter vanish, which serves one end.
        if above is not None and "=" in above.rel_op and below is not None and "=" in below.rel_op:
            above = None
        from_above = below is None or (above is not None and "=" in above.rel_op)
        near, far = (above, below) if from_above else (below, above)
        assert near is not None
        p = Dummy("p", nonnegative=True) if "=" in near.rel_op else Dummy("p", positive=True)
        start, *end = (c.lts + c.gts - symbol for c in (near, far) if c is not None)
        ranged[symbol] = (
            (start + end[0] * p) / (1 + p) if end else start + (-p if from_above else p)
        )
    return ranged


def undecided(conditions: Iterable[Relational]) -> tuple[Relational, ...]:
    """The conditions that still restrict the parameters, each once. A false one is an error."""
    allowed = {">": (1,), "<": (-1,), ">=": (0, 1), "<=": (-1, 0), "==": (0,), "!=": (-1, 1)}
    kept = []
    for condition in dict.fromkeys(conditions):
        side = known_sign(tidy(condition.lhs - condition.rhs))
        if side is None:
            kept.append(condition)
        elif side not in allowed[condition.rel_op]:
            relation = {"==": "="}.get(condition.rel_op, condition.rel_op)
            raise NotCoveredError(f"the formula needs {condition.lhs} {relation} {condition.rhs}")
    return tuple(kept)
