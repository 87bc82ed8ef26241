"""Sums of powers and logarithms, and such sums times kernels. The variable is positive."""

from dataclasses import dataclass

from sympy import Add, Dummy, Expr, Mul, S, Symbol, factorial, log

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.rational import counted_ends


@dataclass(frozen=True)
class Term:
    """coefficient · x**power · log(x)**logs · kernel."""

    coefficient: Expr
    power: Expr
    logs: int
    kernel: Expr

    def written(self, x: Symbol) -> Expr:
        return self.coefficient * x**self.power * log(x) ** self.logs * self.kernel


def terms_of(expression: Expr, x: Symbol) -> list[Term]:
    """The expression multiplied out. Denominators, radicands and arguments are kept whole."""
    sums: dict[tuple[Expr, int, Expr], Expr] = {}
    for term in _multiplied_out(expression, x):
        key = term.power, term.logs, term.kernel
        sums[key] = sums.get(key, 0) + term.coefficient
    return [Term(coefficient, *key) for key, coefficient in sums.items() if coefficient != 0]


def _multiplied_out(part: Expr, x: Symbol) -> list[Term]:
    base, exponent = part.as_base_exp()
    if not part.has(x):
        return [Term(part, S.Zero, 0, S.One)]
    if part.is_Add:
        return [term for addend in part.args for term in terms_of(addend, x)]
    if base == x and not exponent.has(x):
        return [Term(S.One, exponent, 0, S.One)]
    is_whole = exponent.is_Integer and exponent > 0
    if base == log(x) and is_whole:
        return [Term(S.One, S.Zero, int(exponent), S.One)]
    if part.is_Mul:
        left, right = part.as_two_terms()
    elif base.is_Add and is_whole:
        left, right = base, base ** (exponent - 1)
    else:
        return [Term(S.One, S.Zero, 0, part)]
    others = terms_of(right, x)
    return [
        Term(a.coefficient * b.coefficient, a.power + b.power, a.logs + b.logs, a.kernel * b.kernel)
        for a in terms_of(left, x)
        for b in others
    ]


def as_monomial(expression: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """The k and the m of k·x**m, where m is not zero."""
    match terms_of(expression, x):
        case [Term(factor, degree, 0, S.One)] if degree != 0:
            return factor, degree
    return None


def of_powers(integrand: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The finite part, for a sum of powers of x times powers of log(x)."""
    terms = terms_of(integrand, x)
    if any(term.kernel != 1 for term in terms):
        return None
    total = Add(*(t.coefficient * primitive(log(x) ** t.logs, t.power, x) for t in terms))
    return Add(*(side * total.subs(x, end) for side, end in counted_ends(lower, upper)))


def by_logarithm(coefficient: Expr, x: Symbol) -> list[Expr]:
    """The coefficients of 1, log(x), log(x)², ... in a polynomial in log(x)."""
    stand_in = Dummy("L")
    body, parts = coefficient.xreplace({log(x): stand_in}), list[Expr]()
    if body.has(x) or not body.is_polynomial(stand_in):
        raise UnsupportedError(
            "a term of the integrand's expansion is not a power times logarithms"
        )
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
