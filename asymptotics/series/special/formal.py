"""The sums in which special functions are written out."""

from collections.abc import Callable

from sympy import Dummy, Expr, Integer, Lambda, S

from asymptotics.nodes import Opaque

_INDEX = Dummy("k")


class Formal(Opaque):
    """Σ coefficient(k)·argument**k from k = 0, which need not converge.

    Each term is the size of all that follows it, so a coefficient of zero ends the sum.
    """

    def coefficient(self, index: int) -> Expr:
        return self.args[0](Integer(index))

    @property
    def argument(self) -> Expr:
        return self.args[1]


def formal(coefficient: Callable[[Expr], Expr], argument: Expr = S.One) -> Formal:
    return Formal(Lambda(_INDEX, coefficient(_INDEX)), argument)
