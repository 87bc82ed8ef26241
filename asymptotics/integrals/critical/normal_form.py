"""From an integral to pieces in normal form: which exponentials it holds, and on which scales."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Dummy, Expr, Rational, S, Symbol, cos, exp, log, oo, sin

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.exponents import exponentials
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.scales import balances, orders, with_exponentials
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL
from asymptotics.series.series import leading
from asymptotics.series.taylor import deepen, walk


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
        new = _variable(lower)
        old = old.xreplace({self.variable: new})
        amplitude, exponent, substitution = (
            part.xreplace({self.variable: old})
            for part in (self.amplitude, self.exponent, self.substitution)
        )
        return Term(amplitude * old.diff(new), exponent, new, lower, upper, substitution)

    def piece(self, *cuts: Expr) -> Piece:
        """The largest part of the exponent that varies is the phase."""
        exponent = with_exponentials(self.exponent) if self._is_shifted else self.exponent
        power, leader = next(iter(orders(exponent, self.variable)), (S.Zero, S.Zero))
        if power >= 0:
            power = leader = S.Zero
        if leader.has(SMALL):
            raise UnsupportedError("the exponent is not a power of the variable times a phase")
        rest = _multiplied_out(exponent) - _multiplied_out(leader * SMALL**power)
        amplitude = self.amplitude * exp(rest)
        place = (self.variable, self.lower, self.upper, self.substitution)
        return Piece(amplitude, -leader, SMALL**power, *place, cuts)

    @property
    def _is_shifted(self) -> bool:
        return self.substitution.has(log(SMALL))


def normal_form(problem: Problem) -> list[Piece]:
    """Pieces that each cover the whole range, on the scale at which their exponents balance."""
    return [_balanced(term).piece() for term in terms_of(problem)]


def terms_of(problem: Problem) -> Iterator[Term]:
    """The integral as a sum of terms with one exponential each, over a range that is fixed."""
    limit, t = problem.limit, problem.variable
    integrand, lower, upper = map(limit.to_small, (problem.integrand, problem.lower, problem.upper))
    moves = lower.has(SMALL) or upper.has(SMALL)
    old, lower, upper = _fixing(t, lower, upper) if moves else (t, lower, upper)

    def is_fast(argument: Expr) -> bool:
        return argument.has(SMALL) or (moves and argument.has(t))

    for exponent, amplitude in exponentials(integrand, t, is_fast).items():
        for slow, rest in _slow_exponentials(amplitude, t, exponent, upper - lower).items():
            yield Term(rest, exponent + slow, t, lower, upper, t).changed(old, lower, upper)


def _slow_exponentials(
    amplitude: Expr, t: Symbol, exponent: Expr, length: Expr
) -> dict[Expr, Expr]:
    """Exponentials without the small parameter, which may still compete far out or at a pole."""
    if exponent == 0:
        return {S.Zero: amplitude}
    waves = {wave.args[0] for wave in amplitude.atoms(sin, cos)}
    growing = {call.args[0] for call in amplitude.atoms(exp)}

    def competes(argument: Expr) -> bool:
        if argument in waves and (not argument.diff(t).has(t) and not _is_slower(exponent, t)):
            return False
        unbounded = bool(length.is_infinite) or not argument.is_polynomial(t)
        return unbounded and argument in waves | growing

    return exponentials(amplitude, t, competes)


def _is_slower(exponent: Expr, t: Symbol) -> bool:
    """Whether the exponent may grow more slowly than the variable."""
    return not exponent.is_polynomial(t)


def _variable(lower: Expr) -> Dummy:
    return _POSITIVE if lower.is_extended_nonnegative else _REAL


_POSITIVE, _REAL = Dummy("s", positive=True), Dummy("s", real=True)


def _fixing(t: Symbol, lower: Expr, upper: Expr) -> tuple[Expr, Expr, Expr]:
    """The variable in terms of one whose range is fixed, and that range."""
    ends = [end for end in (lower, upper) if not end.is_infinite]
    sizes = [_leading(end) for end in ends if end != 0]
    scale = SMALL ** min(power for power, _ in sizes)
    scaled = [end if end.is_infinite else tidy(end / scale) for end in (lower, upper)]
    if not any(end.has(SMALL) for end in scaled):
        return scale * t, *scaled
    if len(ends) == 2:
        return lower + tidy(upper - lower) * t, S.Zero, S.One
    stretch = scale if sizes[0][0] < 0 else S.One
    return ends[0] + stretch * t, *((S.Zero, oo) if upper == oo else (-oo, S.Zero))


def _leading(end: Expr) -> tuple[Rational, Expr]:
    graded = deepen(lambda depth: walk(end, SMALL, depth), lambda g: any(g.terms()), 1)
    return leading(graded.series)


def _balanced(term: Term) -> Term:
    """A range that scaling leaves alone is scaled, if that balances the exponent."""
    ends = term.lower, term.upper
    if all(end == 0 or end.is_infinite for end in ends):
        for end, inward in zip(ends, (1, -1), strict=True):
            for old in balances(term.exponent, term.variable, end, inward):
                if not old.has(log) or ends == (-oo, oo):
                    return term.changed(old, *ends)
    return term


def _multiplied_out(exponent: Expr) -> Expr:
    """The exponent as a sum, with the powers of `SMALL` taken out of its logarithms."""

    def separated(argument: Expr) -> Expr:
        fixed, moving = tidy(argument).as_coeff_exponent(SMALL)[::-1]
        return (
            log(moving) + fixed * log(SMALL) if fixed and not moving.has(SMALL) else log(argument)
        )

    return exponent.replace(log, separated).expand(log=False, power_base=False)
