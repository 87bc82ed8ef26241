"""Factored forms for expressions that hold exponentials or logarithms."""

from sympy import Dummy, Expr, exp, log

from asymptotics.algebra import tidy


def tidy_exponentials(expression: Expr) -> Expr:
    """`tidy`, knowing that exp(2p) and exp(−p) are powers of exp(p).

    >>> from sympy.abc import p
    >>> tidy_exponentials(exp(p) - 2 + exp(-p))
    (exp(p) - 1)**2*exp(-p)
    """
    splits = {call: call.args[0].as_coeff_Mul() for call in expression.atoms(exp)}
    bases = {rest: Dummy() for _, rest in splits.values()}
    powers = {call: bases[rest] ** k for call, (k, rest) in splits.items() if k.is_Integer}
    return tidy(expression.xreplace(powers)).xreplace({b: exp(rest) for rest, b in bases.items()})


def tidy_logs(expression: Expr) -> Expr:
    """The expression with each logarithm's argument factored, and −log(y) for log(1/y)."""

    def tidied(argument: Expr) -> Expr:
        top, bottom = tidy(argument).as_numer_denom()
        return -log(bottom) if top == 1 else log(top / bottom)

    return expression.replace(log, tidied)
