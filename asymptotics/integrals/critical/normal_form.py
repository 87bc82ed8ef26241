"""From an integral to terms with one exponential each, over ranges that do not move."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Dummy, Expr, Pow, S, Symbol, cos, cosh, exp, log, oo, sin, sinh

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.exponents import exponentials
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.kinks import smooth_parts
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.scales import balances, first_term, orders
from asymptotics.integrals.critical.veiled import unveiled
from asymptotics.integrals.critical.zeros import Range
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL

_POSITIVE, _REAL = Dummy("s", positive=True), Dummy("s", real=True)


@dataclass(frozen=True)
class Term:
    """The integral of amplitude·exp(exponent) over a fixed range, with the substitution so far."""

    amplitude: Expr
    exponent: Expr
    variable: Symbol
    lower: Expr
    upper: Expr
    substitution: Expr

    def changed(self, old: Expr, lower: Expr, upper: Expr) -> "Term":
        """The term over a new range, where `old` is the variable in terms of its successor."""
        new = _POSITIVE if lower.is_extended_nonnegative else _REAL
        old = old.xreplace({self.variable: new})
        amplitude, exponent, substitution = (
            part.xreplace({self.variable: old})
            for part in (self.amplitude, self.exponent, self.substitution)
        )
        if old.has(log(SMALL)):
            exponent = exponent.rewrite([sinh, cosh], exp)
        return Term(amplitude * old.diff(new), exponent, new, lower, upper, substitution)

    def piece(self, *cuts: Expr) -> Piece:
        """The largest part of the exponent that varies is the phase."""
        power, leader = next(iter(orders(self.exponent, self.variable)), (S.Zero, S.Zero))
        if power >= 0:
            power = leader = S.Zero
        if leader.has(SMALL):
            raise UnsupportedError("the exponent is not a power of the variable times a phase")
        rest = self.exponent - leader * SMALL**power
        amplitude = self.amplitude * exp(_multiplied_out(rest) if leader != 0 else rest)
        place = (self.variable, self.lower, self.upper, self.substitution)
        return Piece(amplitude, -leader, SMALL**power, *place, cuts)

    def balanced(self) -> "Term":
        """A range that scaling leaves alone is scaled, if that balances the exponent."""
        ends = self.lower, self.upper
        if all(end == 0 or end.is_infinite for end in ends):
            for end, inward in zip(ends, (1, -1), strict=True):
                for old in balances(self.exponent, self.variable, end, inward):
                    if not old.has(log) or ends == (-oo, oo):
                        return self.changed(old, *ends)
        return self


def normal_form(problem: Problem) -> list[Piece]:
    """Pieces that each cover a whole smooth part of the range, with their exponents balanced."""

    return [term.balanced().piece() for term in terms_of(problem)]


def terms_of(problem: Problem, guide: Guide | None = None) -> Iterator[Term]:
    """The integral as a sum of terms whose amplitudes have no kink."""
    limit, t = problem.limit, problem.variable
    guide = guide or Guide(problem.conditions, problem.sample)
    integrand, lower, upper = map(limit.to_small, (problem.integrand, problem.lower, problem.upper))
    whole = Term(integrand, S.Zero, t, lower, upper, t).changed(*_fixing(t, lower, upper, guide))
    s = whole.variable
    for smooth, span in smooth_parts(whole.amplitude, Range(s, whole.lower, whole.upper, guide)):
        for fast, amplitude in exponentials(
            unveiled(smooth, span), s, lambda part: part.has(SMALL)
        ).items():
            for slow, rest in _slow_exponentials(amplitude, fast, span).items():
                yield Term(rest, fast + slow, s, span.lower, span.upper, whole.substitution)


def _slow_exponentials(amplitude: Expr, fast: Expr, span: Range) -> dict[Expr, Expr]:
    """Exponentials without the small parameter, which may still compete far out or at a pole."""
    s = span.variable
    if fast == 0:
        return {S.Zero: amplitude}
    is_unbounded = span.lower.is_infinite or span.upper.is_infinite
    waves = {wave.args[0] for wave in amplitude.atoms(sin, cos)}
    if fast.is_polynomial(s):
        waves = {angle for angle in waves if angle.diff(s).has(s)}
    rivals = waves | {call.args[0] for call in amplitude.atoms(exp)}
    return exponentials(
        amplitude, s, lambda part: part in rivals and (is_unbounded or not _is_bounded(part, s))
    )


def _is_bounded(part: Expr, s: Symbol) -> bool:
    """Whether it is a polynomial in positive powers of the variable, so tame on a finite range."""
    powers = {power: s for power in part.atoms(Pow) if power.base == s and power.exp.is_positive}
    return bool(part.xreplace(powers).is_polynomial(s))


def _fixing(t: Symbol, lower: Expr, upper: Expr, guide: Guide) -> tuple[Expr, Expr, Expr]:
    """The variable in terms of one that rises over a fixed range, and that range."""
    ends = [end for end in (lower, upper) if not end.is_infinite]
    sizes = [first_term(end) for end in ends if end != 0 and (lower.has(SMALL) or upper.has(SMALL))]
    if any(exponent != 0 for exponent, _, _ in sizes):
        raise UnsupportedError("an end of the range does not move like a power")
    power = min((power for _, power, _ in sizes), default=0)
    start, stop = (end if end.is_infinite else tidy(end / SMALL**power) for end in (lower, upper))
    if not (start.has(SMALL) or stop.has(SMALL)):
        rises = guide.sign(stop - start) > 0 if len(ends) == 2 else start == -oo or stop == oo
        return (SMALL**power * t, start, stop) if rises else (-(SMALL**power) * t, -start, -stop)
    if len(ends) == 2:
        return lower + tidy(upper - lower) * t, S.Zero, S.One
    step = SMALL ** min(power, 0) * (1 if upper == oo or lower == -oo else -1)
    return ends[0] + step * t, *((S.Zero, oo) if upper.is_infinite else (-oo, S.Zero))


def _multiplied_out(exponent: Expr) -> Expr:
    """The exponent as a sum, with the powers of `SMALL` taken out of its logarithms."""

    def separated(argument: Expr) -> Expr:
        rest, power = tidy(argument).as_coeff_exponent(SMALL)
        return log(rest) + power * log(SMALL) if power and not rest.has(SMALL) else log(argument)

    return exponent.replace(log, separated).expand(log=False, power_base=False)
