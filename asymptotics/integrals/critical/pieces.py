"""The normal form of an integral with a large exponent."""

from dataclasses import dataclass

from sympy import Expr, Symbol


@dataclass(frozen=True)
class Piece:
    """The integral of amplitude·exp(−large·phase) over a fixed range, with lower < upper.

    `large` is a negative power of `SMALL`, which the phase does not hold and the amplitude may. A
    piece with no large exponent has the phase 0. `substitution` is the original variable in terms
    of this one. `cuts` are those ends at which the range goes on in another piece, on another
    scale, so that nothing ends there.
    """

    amplitude: Expr
    phase: Expr
    large: Expr
    variable: Symbol
    lower: Expr
    upper: Expr
    substitution: Expr
    cuts: tuple[Expr, ...] = ()
