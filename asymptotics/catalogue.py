"""What a package needs to add a paper's claims and quantities. `__all__` is public.

A package offers a sequence of `Claim` under the entry point `asymptotics.claims`, and one of
`Quantity` under `asymptotics.quantities`. docs/adding-a-paper.md goes through an example.

>>> from sympy import pi
>>> claim = Claim("circle/pi", "Two decimals", None, "paper", lambda: PrintedNumber(pi, "3.14"))
>>> claim.statement().printed
'3.14'
"""

from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.quantity import Quantity
from asymptotics.verification.claim import Claim, Domain
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound, Identity, PrintedNumber

__all__ = [
    "Asymptotic",
    "Bound",
    "Claim",
    "Domain",
    "DomainError",
    "Estimate",
    "Identity",
    "Ladder",
    "NotCoveredError",
    "PrintedNumber",
    "Quantity",
]
