"""The alternating series in the appendix of Bacaër 2015."""

import math

from flint import acb, arb
from sympy import Expr

from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.evaluation import enclose, real_value
from asymptotics.numerics.quantity import Quantity


def _alternating_sum(frequency: Expr, *, digits: int) -> Estimate:
    """Euler's transform, as repeated means of the partial sums.

    The terms are the imaginary parts of 1/(n − iλ) over λ, whose m-th differences are at most
    1/(m + 1) in size. So the error halves with each mean.
    """
    real_value(frequency, "lambda")
    k = enclose(frequency, digits + 10).real
    count = digits_to_bits(digits) + 3 * math.ceil(abs(float(abs(k).log())))
    with precision(2 * count):
        sums = [arb(0)]
        for n in range(1, count + 1):
            sums.append(sums[-1] + (-1) ** n / (k**2 + n**2))
        mean = sum(math.comb(count, j) * part for j, part in enumerate(sums)) / 2**count
        return Estimate.from_ball(acb(mean + arb(0, (1 / (abs(k) * 2**count)).abs_upper())))


alternating_sum = Quantity(
    "alternating_sum",
    ("lambda",),
    "The sum of (−1)**n/(λ² + n²) over n ≥ 1, for a real λ other than 0",
    _alternating_sum,
    symbol=r"\Sigma",
)
