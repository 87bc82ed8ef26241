"""Where a function has no series: at a kink, a jump or a branch cut."""

import sympy
from sympy import Dummy, Expr, S
from sympy.core.function import AppliedUndef

from asymptotics.algebra import is_closed
from asymptotics.errors import UnsupportedError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.special import Rule, has_rule, rule_for
from asymptotics.series.series import Series

_NOT_SMOOTH = (
    sympy.sign,
    sympy.floor,
    sympy.ceiling,
    sympy.Max,
    sympy.Min,
    sympy.re,
    sympy.im,
    sympy.Abs,
)


def check_analytic(formula: Expr, point: Dummy, centre: Expr) -> None:
    """Refuse unless Taylor's formula applies. A symbolic centre is taken to be generic."""
    for call in formula.atoms(sympy.Function, sympy.Max, sympy.Min):
        if point not in call.free_symbols or isinstance(call, AppliedUndef):
            continue
        if isinstance(call, _NOT_SMOOTH) or not has_rule(call):
            raise UnsupportedError(f"cannot expand {call.func.__name__}, which may not be smooth")
        rule = rule_for(call)
        entire = isinstance(call, sympy.besselj | sympy.besseli) and call.args[0].is_Integer
        if isinstance(rule, Rule) and not entire:
            argument = call.args[rule.cut_argument].subs(point, centre)
            with precision(256):
                if is_closed(argument) and rule.touches_cut(Compiler().constant(argument)):
                    raise UnsupportedError(
                        f"cannot expand {call.func.__name__} at {argument}, on its cut"
                    )


def check_side_of_cut(coefficient: Expr, small: Series) -> None:
    """Beside the negative axis, the principal branch depends on the later terms."""
    is_complex = small._ring.symbols and sympy.Tuple(*small._ring.symbols).has(S.ImaginaryUnit)
    if is_complex and coefficient.is_negative:
        raise UnsupportedError("cannot expand a root or a logarithm across its branch cut")
