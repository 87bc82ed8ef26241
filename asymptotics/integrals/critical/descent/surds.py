"""One form for each element of a field of square roots."""

from sympy import Dummy, Expr, Pow, S, default_sort_key, rem, sqrt

from asymptotics.algebra import tidy

_MAX_ROOTS = 4


def rationalised(expression: Expr) -> Expr:
    """The expression as one fraction, linear in each square root and with none below the bar.

    >>> from sympy.abc import a
    >>> rationalised(a**2 / (1 + sqrt(1 - a**2)))
    1 - sqrt(1 - a**2)

    It is only factored if it has many roots, or roots within roots or functions.
    """
    expression = tidy(expression)
    powers = [p for p in expression.atoms(Pow) if p.exp.is_Rational and p.exp.q == 2]
    roots = {base: Dummy() for base in sorted({p.base for p in powers}, key=default_sort_key)}
    if not 0 < len(roots) <= _MAX_ROOTS or any(base.has(*powers) for base in roots):
        return expression
    written = expression.xreplace({p: roots[p.base] ** p.exp.p for p in powers})
    top, bottom = tidy(written).as_numer_denom()
    if not all(part.is_polynomial(*roots.values()) for part in (top, bottom)):
        return expression
    for base, root in roots.items():
        conjugate = bottom.xreplace({root: -root}) if bottom.has(root) else S.One
        top, bottom = (rem(part * conjugate, root**2 - base, root) for part in (top, bottom))
    if bottom == 0:  # The roots were not independent.
        return expression
    return tidy((top / bottom).xreplace({root: sqrt(base) for base, root in roots.items()}))
