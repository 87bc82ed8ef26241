"""The exact side, from the queue's balance equations. It knows nothing of the expansion."""

from mpmath import mp, mpf
from sympy import Expr

from asymptotics import evaluate
from asymptotics.catalogue import DomainError, Estimate, Quantity


def _loss(servers: Expr, load: Expr, *, digits: int) -> Estimate:
    if not (servers.is_Integer and servers >= 0):
        raise DomainError(f"the number of servers must be a whole number, not {servers}")
    with mp.workdps(digits + len(str(servers)) + 2):
        offered, loss = evaluate(load, digits=mp.dps + 1).value, mpf(1)
        if not (isinstance(offered, mpf) and offered > 0):
            raise DomainError(f"the load must be positive, not {load}")
        for count in range(1, int(servers) + 1):
            loss = offered * loss / (count + offered * loss)
        # A step adds a few roundings, and never enlarges the relative error that it inherits.
        return Estimate(loss, 5 * int(servers) * mp.eps * loss)


erlang_loss = Quantity(
    name="erlang_loss",
    parameters=("n", "a"),
    meaning="The probability that a call finds all n servers busy, under the load a",
    compute=_loss,
    symbol="B",
    integers=("n",),
    affordable=lambda sizes: sizes["n"] <= 10_000,
)

QUANTITIES = (erlang_loss,)
