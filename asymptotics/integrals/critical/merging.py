"""Adding contributions in order of size, with each oscillation written once in each term."""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import reduce

from sympy import Add, Expr, I, Mul, Rational, S, cos, exp, expand_mul, pi, sin

from asymptotics.algebra import is_zero, tidy
from asymptotics.integrals.critical.complex_parts import along, fixed_angle, is_complex, parts
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import Block
from asymptotics.series.ring import to_expression
from asymptotics.series.series import from_terms

Reduction = Callable[[Expr], tuple[Expr, Expr]]
"""From an angle θ to a real factor c and an angle φ with exp(iθ) = c·exp(iφ)."""


def merged(
    contributions: Iterable[Graded], real: bool, reduced: Reduction = lambda angle: (S.One, angle)
) -> Graded:
    """The sum, or its real part in sines and cosines."""
    total = reduce(operator.add, _aligned(contributions))
    if not any(is_complex(s) for block in total.blocks for s in block.series._ring.symbols):
        return total
    write = _real_part if real else _by_wave
    return rewritten(total, lambda coefficient: write(_waves(coefficient, reduced)))


def _aligned(contributions: Iterable[Graded]) -> Iterator[Graded]:
    """The contributions with equal exponents spelt alike, as −log(4) and 2·log(1/2) are not."""
    known: list[Expr] = []

    def spelt(exponent: Expr) -> Expr:
        known.append(next((each for each in known if is_zero(each - exponent)), exponent))
        return known[-1]

    for graded in contributions:
        yield replace(
            graded, blocks=tuple(Block(spelt(b.exponent), b.series) for b in graded.blocks)
        )


def rewritten(graded: Graded, rewrite: Callable[[Expr], Expr]) -> Graded:
    """The same sum, with a function applied to each coefficient."""
    blocks = []
    for block in graded.blocks:
        series = block.series
        terms = {Rational(p): rewrite(to_expression(c)) for p, c in series._terms.items()}
        blocks.append(Block(block.exponent, from_terms(SMALL, terms, series.order, series.logs)))
    return graded._holding(blocks)


def _waves(coefficient: Expr, reduced: Reduction) -> dict[Expr, Expr]:
    """The amplitude of exp(iθ) for each angle θ that grows."""
    found = defaultdict(list)
    for term in Add.make_args(coefficient):
        waves = [f for f in Mul.make_args(term) if isinstance(f, exp) and f.has(I) and f.has(SMALL)]
        fixed, angle = expand_mul(Add(*(wave.args[0] / I for wave in waves))).as_independent(
            SMALL, as_Add=True
        )
        others = (factor for factor in Mul.make_args(term) if factor not in waves)
        factor, angle = reduced(angle)
        found[angle].append(Mul(factor, *others) * exp(I * fixed))
    return {angle: Add(*terms) for angle, terms in found.items()}


def _by_wave(waves: dict[Expr, Expr]) -> Expr:
    if all(is_zero(_conjugate(size) - waves.get(-angle, S.Zero)) for angle, size in waves.items()):
        return _real_part(waves)
    return Add(*(_complex_constant(size) * exp(I * angle) for angle, size in waves.items()))


def _complex_constant(value: Expr) -> Expr:
    if is_zero(value):
        return S.Zero
    if (angle := fixed_angle(value)) is not None:
        return along(value, angle) * exp(I * angle)
    return value


def _real_part(waves: dict[Expr, Expr]) -> Expr:
    forward: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    for angle, amplitude in waves.items():
        if angle.could_extract_minus_sign():
            forward[-angle] += _conjugate(amplitude)
        else:
            forward[angle] += amplitude
    return Add(*(_real_wave(angle, amplitude) for angle, amplitude in forward.items()))


def _conjugate(value: Expr) -> Expr:
    mirrored = value.xreplace({I: -I})
    if is_complex(value.xreplace({I: S.Pi})):  # A root of a negative number hides its I.
        real, imaginary = parts(value)
        return real - I * imaginary
    return mirrored


def _real_wave(angle: Expr, amplitude: Expr) -> Expr:
    """The real part of amplitude·exp(i·angle), as one shifted wave where the shift is simple."""
    if angle != 0 and (shift := fixed_angle(amplitude)) is not None:
        # Quarter turns are taken out here, since SymPy leaves most of them in.
        quarters, rest = divmod(shift / pi, S.Half)
        wave = (sin if quarters % 2 else cos)(angle + rest * pi)
        return along(amplitude, shift) * wave * (-1 if quarters % 4 in (1, 2) else 1)
    real, imaginary = (S.Zero if is_zero(part) else tidy(part) for part in parts(amplitude))
    return real * cos(angle) - imaginary * sin(angle)
