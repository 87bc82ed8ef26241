"""What `expand` returns."""

from dataclasses import dataclass

from sympy import Expr
from sympy.core.relational import Relational

from asymptotics.expansion import Expansion
from asymptotics.verification.verdict import Verdict


@dataclass(frozen=True, repr=False)
class Expanded:
    """An expression with its expansion, the method that gave it, and the verdict on it.

    The verdict is None if no check was asked for. It is about these terms alone, so arithmetic is
    done on `expansion`, which carries none.

    >>> from asymptotics import expand
    >>> result = expand("erfc(x)*exp(x**2)", limit="x -> oo", terms=2)
    >>> result.terms, result.remainder, result.verdict.verdict
    ((1/(sqrt(pi)*x), -1/(2*sqrt(pi)*x**3)), x**(-5), 'holds')
    """

    expression: Expr
    expansion: Expansion
    method: str
    verdict: Verdict | None = None

    @property
    def terms(self) -> tuple[Expr, ...]:
        return self.expansion.terms

    @property
    def remainder(self) -> Expr:
        return self.expansion.remainder

    @property
    def conditions(self) -> tuple[Relational, ...]:
        return self.expansion.conditions

    @property
    def expr(self) -> Expr:
        """The sum of the terms."""
        return self.expansion.expr

    def latex(self) -> str:
        return self.expansion.latex()

    def __repr__(self) -> str:
        return repr(self.expansion)

    def _repr_latex_(self) -> str:
        return self.expansion._repr_latex_()
