"""What is claimed: a derivation, set against the exact quantity."""

from collections.abc import Mapping

from sympy import Expr, Rational, log, symbols

from asymptotics import erdelyi
from asymptotics.catalogue import Asymptotic, Claim, Domain, Ladder, NotCoveredError
from erlang_claims.exact import erlang_loss

n, rho, t = symbols("n rho t")

DOUBLINGS = Ladder(start=16, reach=8192, rungs=10, cluster=1, integer=True)


class Overloaded(Domain):
    def bind(self, values: Mapping[str, Expr]) -> Mapping[str, Expr]:
        if (values.get("rho", rho) - 1).is_nonpositive:
            raise NotCoveredError("the load per server, rho, must exceed 1")
        return values


def _overload(terms: int) -> Asymptotic:
    """1/B(n, a) is the integral of a·exp(−a·t)·(1 + t)**n over t > 0. Here a = ρn."""
    integral = erdelyi(1, rho * t - log(1 + t), (t, 0), n, terms=terms)
    return Asymptotic(erlang_loss(n=n, a=rho * n), 1 / (rho * n * integral), ladder=DOUBLINGS)


CLAIMS = (
    Claim(
        id="erlang/overload",
        title="The share of calls that many overloaded servers lose",
        source="Erlang's loss formula",
        origin="extension",
        state=_overload,
        domain=Overloaded(
            parameters={"rho": "the load per server, above 1"},
            samples=({"rho": Rational(2)}, {"rho": Rational(7, 2)}),
        ),
        terms=2,
    ),
)
