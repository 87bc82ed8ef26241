"""Step 4 of the verifier: what is wrong with a refuted formula, and by how much."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from flint import acb, arb
from mpmath import nstr
from sympy import E, EulerGamma, Expr, Rational, S, log, pi, sqrt

from asymptotics.expansion import Expansion
from asymptotics.numerics.balls import Estimate, bits_to_digits
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.extrapolation import size_at
from asymptotics.text.plain import plain
from asymptotics.verification.judge import Judge
from asymptotics.verification.sampling import Rungs, Sample
from asymptotics.verification.trend import Heading

_FAMILIAR = (S.One, pi, 1 / pi, sqrt(2), sqrt(pi), 1 / sqrt(pi), sqrt(2 * pi), 1 / sqrt(2 * pi))
_CONSTANTS = (*_FAMILIAR, pi**2, sqrt(3), E, log(2), EulerGamma)


def diagnose(judge: Judge, formula: Expansion, relation: str) -> str:
    """The first explanation that the samples bear out, from the largest fault down."""
    return (
        _wrong_prefactor(judge)
        or _wrong_term(judge, formula)
        or _missing_term(judge, formula, relation)
    )


def _wrong_prefactor(judge: Judge) -> str | None:
    if not judge.rungs[0][0].terms:
        return None

    def ratio(sample: Sample) -> acb:
        return sample.exact / sum(sample.terms)

    excess = judge.trend_of(lambda sample: sample.residual / sum(sample.terms))
    found = judge.trend_of(ratio)
    if found.heading in (Heading.GROWS, Heading.VANISHES):
        return f"exact/formula {found.heading.value}: {_mismatch(judge.rungs, ratio)}"
    if excess.limit is None:
        return None
    limit = 1 + excess.limit
    return f"exact/formula tends to {_described(limit, acb(1))}{_in_percent(limit)}"


def _in_percent(ratio: acb) -> str:
    """How far off the formula is, where no closed form of the ratio says it better."""
    if not (ratio.imag.contains(0) and 0.01 < abs(ratio.real - 1) < 0.5) or _recognised(ratio.real):
        return ""
    excess = float(100 / ratio.real - 100)
    return f", so the formula is {abs(excess):.0f}% too {'high' if excess > 0 else 'low'}"


def _mismatch(rungs: Rungs, ratio: Callable[[Sample], acb]) -> str:
    power = growth(rungs, ratio)
    if power is None or abs(power) > 100:
        return "the exponent is wrong"
    return f"the leading order is off by a power {abs(power):.3g}"


def _wrong_term(judge: Judge, formula: Expansion) -> str | None:
    for index, term in enumerate(formula.terms):
        excess = judge.trend_of(partial(_relative_to_term, index)).limit
        if excess is not None:
            fixed, moving = term.as_independent(formula.limit.variable, as_Add=False)
            stated = enclose(fixed, 30)
            return (
                f"term {index + 1} is wrong: the coefficient of {plain(moving)} measures "
                f"{_described(stated * (1 + excess), stated)}, not {_stated(fixed, stated, excess)}"
            )
    return None


def _relative_to_term(index: int, sample: Sample) -> acb:
    return sample.residual / sample.terms[index]


def _stated(fixed: Expr, value: acb, excess: acb) -> str:
    return str(fixed) if len(str(fixed)) <= 30 else _decimal(value, _distinguishing(excess))


def _missing_term(judge: Judge, formula: Expansion, relation: str) -> str:
    limit, scale = formula.limit, formula.remainder
    measured = growth(judge.rungs, lambda sample: sample.residual)
    if measured is not None and abs(measured) < 100:
        for power, logs in _candidates(measured):
            found = judge.trend_of(partial(_relative_to_size, power, logs)).limit
            if found is not None:
                size = scale * limit.power(-Rational(power)) * limit.logarithm**logs
                # The samples are divided by the scale's modulus, and by the large variable's log.
                far = {limit.variable: limit.at(1 / judge.rungs[-1][0].size)}
                value = enclose(size, 10, far)
                found *= value.real.sgn() if value.imag.is_zero() else abs(value) / value
                fixed, moving = size.as_independent(limit.variable, as_Add=False)
                course = "tends to" if moving == 1 else f"behaves like {plain(moving)} times"
                factor = _described(found * enclose(fixed, 30))
                return f"a term is missing: exact - formula {course} {factor}"
    heading = judge.trend_of(lambda sample: sample.residual).heading
    hint = "; the remainder is too small, or a term is missing" if relation != "~" else ""
    ratio = "exact - formula" if scale == 1 else f"(exact - formula)/({plain(scale)})"
    return f"{ratio} {heading.value}{hint}"


def _candidates(measured: float) -> list[tuple[Fraction, int]]:
    powers = dict.fromkeys(Fraction(measured).limit_denominator(most) for most in (1, 2, 4, 12))
    near = [power for power in powers if abs(power - measured) < 0.1]
    return [(power, logs) for logs in (0, 1, -1, 2, -2) for power in near]


def _relative_to_size(power: Fraction, logs: int, sample: Sample) -> acb:
    return sample.residual / size_at((power, logs), sample.logarithm)


def growth(rungs: Rungs, value: Callable[[Sample], acb]) -> float | None:
    """The power of the large variable that the value follows over the last rungs, if it shows."""
    back = 2 if len(rungs[-1]) == 1 else 4
    peaks = [max(rung, key=lambda s: value(s).abs_upper()) for rung in (rungs[-back], rungs[-1])]
    slope = abs(value(peaks[1]) / value(peaks[0])).log() / (peaks[1].logarithm - peaks[0].logarithm)
    return float(slope.mid()) if slope.rad() < 0.01 and abs(slope) < 1e6 else None


def _described(value: acb, rival: acb | None = None) -> str:
    """A measured number, in enough digits to differ from its rival, and its closed form if any."""
    digits = 5 if rival is None else _distinguishing(value / rival - 1)
    trusted = bits_to_digits(value.rel_accuracy_bits())
    if value.contains(0):
        return "0"
    text = _decimal(value, max(2, min(digits, trusted)))
    closed = _recognised(value.real) if value.imag.contains(0) else None
    return text if closed is None else f"{text}, which is {closed}"


def _distinguishing(difference: acb) -> int:
    size = float(difference.abs_upper().min(arb(1)).max(arb(1e-20)))
    return max(5, 2 - math.floor(math.log10(size)))


def _decimal(value: acb, digits: int) -> str:
    number = Estimate.from_ball(acb(value.real) if value.imag.contains(0) else value).value
    return nstr(number, digits, strip_zeros=False)


def _recognised(value: arb) -> Expr | None:
    """A simple multiple of a familiar constant, if one fits with four digits to spare."""
    tolerance = max(2.0 ** -min(value.rel_accuracy_bits(), 50), 1e-14) * 2
    if not 1e-9 < abs(value) < 1e9:
        return None
    for constant in _CONSTANTS:
        multiple = float(value.mid()) / float(constant)
        guess = Fraction(multiple).limit_denominator(10_000 if constant == 1 else 100)
        chance = abs(guess.numerator) * guess.denominator * tolerance
        if guess and abs(guess / multiple - 1) < tolerance and chance < 1e-4:
            return Rational(guess) * constant
    return None
