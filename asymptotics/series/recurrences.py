"""Powers and elementary functions of a list of coefficients, each from its differential equation.

Each takes the coefficients a[1], a[2], ... of a series, ignores a[0], and costs O(n²) products.
"""

from sympy.polys.rings import PolyElement

Coefficients = list[PolyElement]


def power(a: Coefficients, exponent: PolyElement) -> Coefficients:
    """(1 + Σ a[k] x**k)**exponent, by J. C. P. Miller's recurrence."""
    b = [exponent.ring.one]
    # Arithmetic on a bare number is far cheaper than on a constant polynomial.
    slope = (exponent.LC if exponent.is_ground else exponent) + 1
    for n in range(1, len(a)):
        terms = (a[k] * (k * slope - n) * b[n - k] for k in range(1, n + 1) if a[k] and b[n - k])
        b.append(sum(terms, exponent.ring.zero) / n)
    return b


def exponential(a: Coefficients) -> Coefficients:
    b = [a[0].ring.one]
    for n in range(1, len(a)):
        b.append(_convolved(a, b, n))
    return b


def logarithm(a: Coefficients) -> Coefficients:
    """log(1 + Σ a[k] x**k)."""
    b = [a[0].ring.zero]
    for n in range(1, len(a)):
        b.append(a[n] - _convolved([*b, b[0]], a, n))
    return b


def sine_and_cosine(a: Coefficients) -> tuple[Coefficients, Coefficients]:
    sine, cosine = [a[0].ring.zero], [a[0].ring.one]
    for n in range(1, len(a)):
        sine.append(_convolved(a, cosine, n))
        cosine.append(-_convolved(a, sine, n))
    return sine, cosine


def _convolved(a: Coefficients, b: Coefficients, n: int) -> PolyElement:
    """The coefficient of x**n in the integral of a'·b."""
    terms = (k * a[k] * b[n - k] for k in range(1, n + 1) if a[k] and b[n - k])
    return sum(terms, a[0].ring.zero) / n
