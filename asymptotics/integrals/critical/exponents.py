"""An integrand as a sum of amplitudes times exponentials."""

from collections import defaultdict
from collections.abc import Callable
from itertools import product

from sympy import Add, Expr, I, Mul, S, Symbol, cos, cosh, expand_mul, log, sin, sinc, sinh

from asymptotics.errors import UnsupportedError

Terms = dict[Expr, Expr]
"""The amplitude of each exponent."""

_MAX_TERMS = 64


def exponentials(integrand: Expr, variable: Symbol, is_fast: Callable[[Expr], bool]) -> Terms:
    """Split the waves and the exponentials whose arguments are fast.

    >>> from sympy.abc import t, x
    >>> exponentials(t**x * cosh(x * t) * cos(t), t, lambda part: part.has(x))
    {t*x + x*log(t): cos(t)/2, -t*x + x*log(t): cos(t)/2}
    """

    def of(part: Expr) -> Terms:
        if not part.has(variable):
            return {S.Zero: part}
        if part.is_Add:
            return _collected([term for arg in part.args for term in of(arg).items()])
        if part.is_Mul:
            return _multiplied([of(arg) for arg in part.args])
        if isinstance(part, sin | cos | sinh | cosh | sinc) and is_fast(part.args[0]):
            return _wave(part)
        base, power = part.as_base_exp()
        if power.is_Integer and 1 < power <= _MAX_TERMS and set(inner := of(base)) != {S.Zero}:
            return _multiplied([inner] * int(power))
        if base is S.Exp1 and is_fast(power):
            return {expand_mul(power, deep=False): S.One}
        if not power.is_Rational and is_fast(power):
            terms = Add.make_args(expand_mul(power))
            slow = Add(*(term for term in terms if not is_fast(term)))
            return {Add(*(term * log(base) for term in terms if is_fast(term))): base**slow}
        return {S.Zero: part}

    return of(integrand)


def _wave(call: Expr) -> Terms:
    (argument,) = call.args
    unit = S.One if isinstance(call, sinh | cosh) else I
    exponent = expand_mul(unit * argument, deep=False)
    if isinstance(call, cos | cosh):
        return {exponent: S.Half, -exponent: S.Half}
    half = 1 / (2 * unit * (argument if isinstance(call, sinc) else 1))
    return {exponent: half, -exponent: -half}


def _multiplied(factors: list[Terms]) -> Terms:
    total = {S.Zero: S.One}
    for factor in factors:
        pairs = product(total.items(), factor.items())
        total = _collected([(a + b, Mul(first, second)) for (a, first), (b, second) in pairs])
    return total


def _collected(terms: list[tuple[Expr, Expr]]) -> Terms:
    found = defaultdict(list)
    for exponent, amplitude in terms:
        found[exponent].append(amplitude)
    if len(found) > _MAX_TERMS:
        raise UnsupportedError(f"the integrand is a sum of more than {_MAX_TERMS} exponentials")
    return {exponent: total for exponent, each in found.items() if (total := Add(*each)) != 0}
