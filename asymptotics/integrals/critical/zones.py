"""Dividing a range into zones, each with its own scale and its own phase.

In cos(t³/3 − x·t)/(1 + t), the end t = 0 and the stationary point t = √x lie in different zones.
"""

from collections.abc import Iterator

from sympy import Add, Expr, S, log, oo

from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.normal_form import Term
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.scales import Orders, approach, balances, first_term, orders
from asymptotics.limit import SMALL
from asymptotics.series.taylor import deepen, walk


def zones(term: Term, guide: Guide) -> Iterator[Piece]:
    """Pieces that meet at their `cuts`. A zone in which the integrand only falls is left out."""
    terms = orders(term.exponent, term.variable)
    if len(terms) < 2 or terms[0][0] >= 0:
        yield term.piece()
        return
    cuts = []
    for end, inward in ((term.lower, 1), (term.upper, -1)):
        near = {term.variable: approach(end, inward)}
        growths = [parts(coefficient)[0] for _, coefficient in terms]
        trends = [trend(growth.xreplace(near), guide) for growth in growths]
        is_damped = growths[0] == 0 and -1 in trends and not _is_outrun(terms, near)
        if 1 not in trends and (trends[0] < 0 or is_damped):
            cuts.append(end)
        elif inner := list(_toward(term, end, inward)):
            cuts.append(end)
            yield from inner
    yield term.piece(*cuts)


def trend(expression: Expr, guide: Guide) -> int:
    """The sign of the infinity that a real expression in `SMALL` tends to, or 0 if it does not."""
    if expression == 0:
        return 0
    graded = deepen(
        lambda depth: walk(expression, SMALL, depth, guide.conditions), lambda g: any(g.terms()), 1
    )
    grows, direction = graded.tendency()
    return (1 if direction.has(SMALL) else guide.sign(direction)) if grows else 0


def _is_outrun(terms: Orders, near: dict[Expr, Expr]) -> bool:
    """Whether the decay is only a power of a phase, as that of exp(−t) is beside sin(exp(t))."""
    growth, angle = (
        first_term(part.xreplace(near)) for part in parts(Add(*(term for _, term in terms)))
    )
    return angle[0] != 0 and growth[0] == 0 and not angle[0].has(log)


def _toward(term: Term, end: Expr, inward: int) -> Iterator[Piece]:
    substitutions = list(balances(term.exponent, term.variable, end, inward))
    for old in substitutions:
        if old.has(log(SMALL)):
            facing, far = -end, end
        else:
            facing, far = (S.Zero, end) if end.is_infinite else (inward * oo, S.Zero)
        zone = term.changed(old, *sorted((facing, far)))
        yield zone.piece(facing) if old == substitutions[-1] else zone.piece(facing, far)
