"""The exponentials and waves in special functions whose arguments are large throughout."""

import sympy
from sympy import Expr

from asymptotics.integrals.critical.scales import approach, first_term
from asymptotics.integrals.critical.zeros import Range
from asymptotics.limit import SMALL
from asymptotics.series.special.rewriting import rewritten
from asymptotics.series.taylor import walk

_VEILING = (
    *(sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk, sympy.airyai, sympy.airybi),
    *(sympy.erf, sympy.erfc, sympy.erfi, sympy.Ei, sympy.expint, sympy.Si, sympy.Ci),
)


def unveiled(integrand: Expr, span: Range) -> Expr:
    """The integrand with a function such as J₀(x·t), for 1 < t < 2, in its asymptotic form."""
    calls = (call for call in integrand.atoms(*_VEILING) if _is_large(call.args[-1], span))
    forms = {
        call: rewritten(call, SMALL, lambda part: walk(part, SMALL, 1, span.guide.conditions))
        for call in calls
    }
    return integrand.xreplace({call: form for call, form in forms.items() if form is not None})


def _is_large(argument: Expr, span: Range) -> bool:
    shape, power = argument.as_coeff_exponent(SMALL)
    if not power.is_negative or shape.has(SMALL) or not shape.has(span.variable):
        return False
    ends = (approach(span.lower, 1), approach(span.upper, -1))
    sizes = (first_term(shape.xreplace({span.variable: end})) for end in ends)
    return bool(shape.is_positive) and all(e == 0 and p <= 0 for e, p, _ in sizes)
