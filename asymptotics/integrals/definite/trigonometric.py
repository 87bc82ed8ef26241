"""Closed forms for integrals of polynomials in a variable and in its sines and cosines.

These are the integrals that periodic rates lead to. `sympy.integrate` takes minutes on their higher
powers; a Fourier sum with polynomial coefficients takes milliseconds.
"""

from collections.abc import Iterator
from functools import reduce

from sympy import Add, Basic, Dummy, Expr, Integral, Symbol, cos, expand_mul, sin
from sympy.polys.rings import PolyElement, PolyRing

from asymptotics.algebra import tidy
from asymptotics.series.ring import generators, ring_of, to_expression, to_polynomial

Waves = dict[tuple[type, PolyElement], PolyElement]
"""A sum of sines and cosines: the coefficient of each function and argument."""


def close_integrals(expression: Basic) -> Basic:
    """The expression with each such integral evaluated, innermost first. Others are left.

    >>> from sympy import pi
    >>> from sympy.abc import t
    >>> close_integrals(Integral(t * cos(2 * pi * t) ** 2, (t, 0, 1)))
    1/4
    """
    return expression.replace(lambda part: isinstance(part, Integral), _closed)


def as_harmonics(expression: Expr) -> Expr:
    """A polynomial in sines and cosines, as a sum in which no two of them are multiplied.

    >>> from sympy.abc import t
    >>> as_harmonics(4 * sin(t) ** 2 * cos(t))
    cos(t) - cos(3*t)
    """
    waves = _waves(expression, ring_of((Dummy(), *_leaves(expression))))
    return Add(
        *(to_expression(c) * wave(to_expression(angle)) for (wave, angle), c in waves.items())
    )


def _closed(integral: Integral) -> Expr:
    (variable, *ends), *others = integral.limits
    if others or len(ends) != 2 or any(end.is_finite is False for end in ends):
        return integral
    primitive = _antiderivative(integral.function, variable)
    if primitive is None:
        return integral
    lower, upper = ends
    return Add(
        *(
            tidy(factor) * (_at(part, variable, upper) - _at(part, variable, lower))
            for part, factor in expand_mul(primitive, deep=False)
            .as_coefficients_dict(variable)
            .items()
        )
    )


def _at(primitive: Expr, variable: Symbol, end: Expr) -> Expr:
    value = primitive.xreplace({variable: end})
    # Multiplied out, an argument sheds its whole turns.
    return value.xreplace(
        {wave: wave.func(wave.args[0].expand()) for wave in value.atoms(sin, cos)}
    )


def _antiderivative(integrand: Expr, variable: Symbol) -> Expr | None:
    ring = ring_of((variable, *_leaves(integrand)))
    if any(variable in symbol.free_symbols for symbol in ring.symbols[1:]):
        return None
    t, parts = ring.gens[0], []
    for (wave, argument), polynomial in _waves(integrand, ring).items():
        angle, frequency = to_expression(argument), to_expression(argument.diff(t))
        if not frequency.is_number:
            return None
        if frequency == 0:
            raised = ring({(n + 1, *rest): c / (n + 1) for (n, *rest), c in polynomial.items()})
            parts.append(to_expression(raised) * wave(angle))
            continue
        factor = 1 / frequency
        while polynomial:  # by parts
            wave, factor = (sin, factor) if wave is cos else (cos, -factor)
            parts.append(factor * to_expression(polynomial) * wave(angle))
            polynomial, factor = polynomial.diff(t), -factor / frequency
    return Add(*parts)


def _is_compound(part: Expr) -> bool:
    whole_power = part.is_Pow and part.exp.is_Integer and 0 < part.exp <= 64
    return (part.is_Add or part.is_Mul or whole_power) and part.has(sin, cos)


def _leaves(part: Expr) -> Iterator[Expr]:
    if _is_compound(part):
        for argument in part.args:
            yield from _leaves(argument)
    else:
        yield from generators(part.args[0] if isinstance(part, sin | cos) else part)


def _waves(part: Expr, ring: PolyRing) -> Waves:
    if isinstance(part, sin | cos):
        return _collect([(part.func, to_polynomial(part.args[0], ring), ring.one)])
    if not _is_compound(part):
        return {(cos, ring.zero): to_polynomial(part, ring)}
    if part.is_Add:
        sums = [_waves(term, ring) for term in part.args]
        return _collect([(*key, value) for waves in sums for key, value in waves.items()])
    if part.is_Pow:
        return reduce(_product, [_waves(part.base, ring)] * int(part.exp))
    return reduce(_product, (_waves(factor, ring) for factor in part.args))


def _product(left: Waves, right: Waves) -> Waves:
    terms = []
    for (f, a), p in left.items():
        for (g, b), q in right.items():
            half, wave = p * q / 2, cos if f is g else sin
            terms.append((wave, a + b, -half if f is g is sin else half))
            terms.append((wave, a - b, -half if (f, g) == (cos, sin) else half))
    return _collect(terms)


def _collect(terms: list[tuple[type, PolyElement, PolyElement]]) -> Waves:
    waves: Waves = {}
    for wave, argument, value in terms:
        if argument.LC < 0:
            argument, value = -argument, -value if wave is sin else value
        if argument or wave is cos:
            waves[wave, argument] = waves.get((wave, argument), 0) + value
    return {key: value for key, value in waves.items() if value}
