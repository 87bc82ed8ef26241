"""The finite parts that can be written down: sums of powers, and some Mellin transforms.

Each function returns None for an integrand that is not of its kind. The variable is positive.
"""

from sympy import Add, Dummy, Expr, Mul, S, Symbol, exp, factorial, gamma, log

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.rational import counted_ends
from asymptotics.series.taylor import series_of


def of_powers(integrand: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """For a sum of powers of x times powers of log(x)."""
    if (terms := _monomials(integrand, x)) is None:
        return None
    total = Add(*(primitive(coefficient, power, x) for coefficient, power in terms))
    return Add(*(side * total.subs(x, end) for side, end in counted_ends(lower, upper)))


def of_kernel(integrand: Expr, x: Symbol) -> Expr | None:
    """Over x > 0, for such a sum times exp(−k·x**m), or a power or the logarithm of A·x**m + C.

    The finite parts are the Laurent coefficients of the Mellin transform at the power concerned.
    """
    kernels = [factor for factor in Mul.make_args(integrand) if _monomials(factor, x) is None]
    z, s = Dummy("z"), Dummy("s", positive=True)
    if len(kernels) != 1 or (transform := _mellin(kernels[0], x, z)) is None:
        return None
    return Add(
        *(
            part * factorial(logs) * laurent(transform.subs(z, power + 1 + s), s, logs)
            for coefficient, power in _monomials(integrand / kernels[0], x) or ()
            for logs, part in enumerate(by_logarithm(coefficient, x))
        )
    )


def _monomials(expression: Expr, x: Symbol) -> list[tuple[Expr, Expr]] | None:
    """Each term as a polynomial in log(x) and a rational power of x."""
    stand_in = Dummy("L")
    expanded = expression.xreplace({log(x): stand_in}).expand(power_exp=False, log=False)
    terms = [term.as_coeff_exponent(x) for term in Add.make_args(expanded)]
    if any(c.has(x) or not (c.is_polynomial(stand_in) and p.is_Rational) for c, p in terms):
        return None
    return [(c.xreplace({stand_in: log(x)}), p) for c, p in terms]


def _mellin(kernel: Expr, x: Symbol, z: Symbol) -> Expr | None:
    """The integral of x**(z − 1) times the kernel over x > 0."""
    if isinstance(kernel, exp):
        rate, degree = (-kernel.args[0]).as_coeff_exponent(x)
        if rate.has(x) or not (degree.is_Rational and degree > 0) or known_sign(rate) != 1:
            return None
        return gamma(z / degree) * rate ** (-z / degree) / degree
    base, power = (kernel.args[0], S.One) if isinstance(kernel, log) else kernel.as_base_exp()
    constant, moving = base.as_independent(x, as_Add=True)
    factor, degree = moving.as_coeff_exponent(x)
    if factor.has(x) or not (power.is_Rational and degree.is_Rational and degree > 0):
        return None
    if known_sign(ratio := tidy(constant / factor)) != 1:
        return None
    w = z / degree
    if isinstance(kernel, log):
        return ratio**w * gamma(w) * gamma(1 - w) / z
    return constant**power * ratio**w * gamma(w) * gamma(-power - w) / (degree * gamma(-power))


def laurent(expression: Expr, s: Symbol, power: int = 0) -> Expr:
    """A coefficient of the Laurent series at s = 0, where factors Γ may have poles.

    >>> s = Symbol("s")
    >>> laurent(gamma(s), s)
    -EulerGamma
    """

    def regular(argument: Expr) -> Expr:
        centre = argument.subs(s, 0)
        is_pole = centre.is_integer and centre.is_nonpositive
        return regular(argument + 1) / argument if is_pole else gamma(argument)

    return series_of(expression.replace(gamma, regular), s, power + 1).coefficient(power)


def by_logarithm(coefficient: Expr, x: Symbol) -> list[Expr]:
    """The coefficients of 1, log(x), log(x)², ... in a polynomial in log(x)."""
    stand_in = Dummy("L")
    body, parts = coefficient.xreplace({log(x): stand_in}), list[Expr]()
    if body.has(x) or not body.is_polynomial(stand_in):
        raise UnsupportedError(f"{coefficient} is not a polynomial in log({x})")
    while body != 0:
        parts.append(body.xreplace({stand_in: S.Zero}) / factorial(len(parts)))
        body = body.diff(stand_in)
    return parts


def primitive(coefficient: Expr, power: Expr, x: Symbol) -> Expr:
    """The antiderivative with no constant term, of x**power times a polynomial in log(x)."""

    def of(logs: int) -> Expr:
        if power == -1:
            return log(x) ** (logs + 1) / (logs + 1)
        by_parts = logs * of(logs - 1) if logs else 0
        return (Mul(x ** (power + 1), log(x) ** logs) - by_parts) / (power + 1)

    return Add(*(part * of(logs) for logs, part in enumerate(by_logarithm(coefficient, x))))
