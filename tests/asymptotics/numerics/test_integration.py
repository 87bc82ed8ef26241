import mpmath
import pytest

from asymptotics import AsymptoticsError, evaluate

OSCILLATING = """
Integral(cos(t**3/3 + 10**20*t), (t, 0, oo)) = pi*airyai(10**20)
Integral(cos(1000*sinh(t)), (t, 0, oo)) = besselk(0, 1000)
Integral(cos(10**18*t)/(1 + t**2), (t, 0, oo)) = pi/2*exp(-10**18)
Integral(sin(t**2), (t, 0, oo)) = sqrt(pi/8)
Integral(cos(t**3/3 + 20*t), (t, 0, oo)) = pi*airyai(20)
Integral(cos(t**3/3 - 1000*t), (t, 0, oo)) = pi*airyai(-1000)
Integral(sin(t)/t, (t, -oo, oo)) = pi
Integral(sin(t)**2/t**2, (t, 0, oo)) = pi/2
Integral(sin(t)**3/t**3, (t, 0, oo)) = 3*pi/8
Integral(cos(t)/sqrt(t), (t, 0, oo)) = sqrt(pi/2)
Integral(sin(t)*log(t)/t, (t, 0, oo)) = -pi*EulerGamma/2
Integral(cos(50*t)/(1 + t**2), (t, -oo, oo)) = pi*exp(-50)
Integral(t*sin(t)/(1 + t**2), (t, 0, oo)) = pi/(2*E)
Integral(cos(t)/(1 + (t - 10**6)**2), (t, -oo, oo)) = pi*cos(10**6)/E
Integral((1 - cos(t))/t**2, (t, 0, oo)) = pi/2
Integral(exp(-t**2)*cos(30*t), (t, -oo, oo)) = sqrt(pi)*exp(-225)
Integral(exp(-t/10**9)*sin(t), (t, 0, oo)) = 1/(1 + 10**-18)
Integral(cos(3*sinh(t)), (t, 0, oo)) = besselk(0, 3)
Integral(sin(2*cosh(t)), (t, 0, oo)) = pi*besselj(0, 2)/2
Integral(exp(I*t**2), (t, -oo, oo)) = sqrt(pi)*exp(I*pi/4)
Integral(sin(1/t), (t, 0, 1)) = sin(1) - Ci(1)
Integral(sin(exp(t)), (t, 0, oo)) = pi/2 - Si(1)
Integral(besselj(0, t), (t, 0, oo)) = 1
Integral(t*besselj(0, t)/(1 + t**2), (t, 0, oo)) = besselk(0, 1)
Integral(bessely(1/3, t), (t, 0, oo)) = -tan(pi/6)
Integral(airyai(t), (t, -oo, oo)) = 1
Integral(Si(t) - pi/2, (t, 0, oo)) = -1
Integral(cos(10**25*t)/sqrt(1 - t**2), (t, -1, 1)) = pi*besselj(0, 10**25)
Integral(log(t)*cos(10**30*t), (t, 0, 1)) = -Si(10**30)/10**30
Integral((t - sin(t))/t**3, (t, 0, oo)) = pi/4
Integral(sin(sqrt(t))/t, (t, 0, oo)) = pi
Integral(sin(t)/t**(1/100), (t, 0, oo)) = gamma(99/100)*cos(pi/200)
Integral(sinc(t), (t, 0, oo)) = pi/2
Integral((cos(t) - cos(2*t))/t, (t, 0, oo)) = log(2)
Integral((cos(t) - exp(-t))/t, (t, 0, oo)) + 1 = 1
Integral(sin(t)*sin(1001*t/1000)/(1 + t**2), (t, 0, oo)) = pi/4*(exp(-1/1000) - exp(-2001/1000))
Integral(cos(t**2 + 1/t**2), (t, 0, oo)) = sqrt(pi)/2*cos(2 + pi/4)
Integral(cos(t + 1/t)/t, (t, 0, oo)) = -pi*bessely(0, 2)
Integral(sin(log(t))/(t*log(t)), (t, 1, oo)) = pi/2
Integral(sin(t)/sinh(t), (t, 0, oo)) = pi/2*tanh(pi/2)
Integral(sin(t)/(exp(t) - 1), (t, 0, oo)) = (pi*coth(pi) - 1)/2
Integral(cos(t)*tanh(t)/t, (t, 0, oo)) = log(coth(pi/4))
Integral(sin(t)*atan(1/t), (t, 0, oo)) = pi/2*(1 - 1/E)
Integral(cos(t)*log(1 + 1/t**2), (t, 0, oo)) = pi*(1 - 1/E)
Integral(cos(t)/sqrt(t**2 + 1), (t, 0, oo)) = besselk(0, 1)
Integral(sin(t)/sqrt(t**2 - 1), (t, 1, oo)) = pi/2*besselj(0, 1)
Integral(cos(t)/sqrt(abs(t)), (t, -oo, oo)) = sqrt(2*pi)
Integral(sin(t - 1)/(t - 1), (t, -oo, oo)) = pi
Integral(exp(I*t)/(t - I), (t, -oo, oo)) = 2*pi*I/E
Integral(cos(t**3/3 + 100*t), (t, 0, oo)) = pi*airyai(100)
Integral(cos(1000*t)/(1 + t**2), (t, 0, oo)) = pi/2*exp(-1000)
Integral(exp(-t**2)*cos(100*t), (t, 0, oo)) = sqrt(pi)/2*exp(-2500)
Integral(besselj(50, t), (t, 0, oo)) = 1
Integral(besselj(0, t**2), (t, 0, oo)) = gamma(1/4)/gamma(3/4)/2**(3/2)
Integral(fresnels(t) - 1/2, (t, 0, oo)) = -1/pi
Integral(abs(sin(t))/(1 + t**2), (t, 0, oo)) = 2*sinh(1)*atanh(1/E)
Integral(sin(t)/(t*(2 + cos(t))), (t, 0, oo)) = pi*(2 - sqrt(3))/(3 - sqrt(3))
Integral((sin(t) - t + t**3/6)/t**5, (t, 0, oo)) = pi/48
"""

SINGULAR_OR_PEAKED = """
Integral(exp(-t**2) + exp(-(t - 1e10)**2), (t, 0, oo)) = 3*sqrt(pi)/2
1 + Integral(exp(-t), (t, oo, oo)) = 1
Integral(1/((t - 2)*((1 - t)*(1 + t)**3)**(1/4)), (t, -1, 1)) = -pi*sqrt(2)/3**(3/4)
Integral(1/sqrt(abs(t - 1/3)), (t, 0, 1)) = 2*(sqrt(1/3) + sqrt(2/3))
Integral(log(abs(cos(t))), (t, 0, pi)) = -pi*log(2)
Integral(log(abs(t**2 - 2)), (t, 0, 2)) = 2*log(2) - 4 + 2*sqrt(2)*log(1 + sqrt(2))
Integral(log(1 - cos(t)), (t, -pi, pi)) = -2*pi*log(2)
Integral(exp(-t**2)/sqrt(abs(t)), (t, -oo, oo)) = gamma(1/4)
Integral((1 - t)**(-999/1000), (t, 0, 1)) = 1000
Integral(sqrt(tan(t)), (t, 0, pi/2)) = pi/sqrt(2)
Integral(log(t)*log(1 - t), (t, 0, 1)) = 2 - pi**2/6
Integral(log(log(1/t)), (t, 0, 1)) = -EulerGamma
Integral(1/(t*log(t)**2), (t, 2, oo)) = 1/log(2)
Integral(t**(-1001/1000), (t, 1, oo)) = 1000
Integral((1/(exp(t) - 1) - 1/t + 1/2)*exp(-t)/t, (t, 0, oo)) = 1 - log(2*pi)/2
Integral(1/log(t) + 1/(1 - t), (t, 0, 1)) = EulerGamma
Integral((exp(t) - 1 - t)/t**2, (t, -1, 1)) = 2 - 2*cosh(1) + Ei(1) - Ei(-1)
Integral(log(t)/(t**2 - 1), (t, 0, oo)) = pi**2/4
Integral(t**3/(exp(t) - 1), (t, 0, oo)) = pi**4/15
Integral(1/((t - 1/3)**2 + 1e-80), (t, -oo, oo)) = pi*1e40
Integral(1/((t - 1/3)**2 + 1e-120), (t, 0, 1)) = 1e60*(atan(2e60/3) + atan(1e60/3))
Integral(1/(1 + 1e-30 - cos(t)), (t, 0, 2*pi)) = 2*pi/sqrt((1 + 1e-30)**2 - 1)
Integral(exp(-t) + exp(-(t - 10**30)**2), (t, 0, oo)) = 1 + sqrt(pi)
Integral(1/cosh(t - 10**9), (t, -oo, oo)) = pi
Integral(exp(-log(t/10**20)**2), (t, 0, oo)) = sqrt(pi)*exp(1/4)*10**20
Integral(sqrt(t**2 + 1) - t - 1/(2*sqrt(t**2 + 1)), (t, 0, oo)) = 1/4
Integral(besselk(0, t), (t, 0, oo)) = pi/2
Integral(elliptic_k(t), (t, 0, 1)) = 2
Integral(loggamma(t), (t, 0, 1)) = log(2*pi)/2
Integral(sin(log(t))/log(t), (t, 0, 1)) = pi/4
Integral(t*besselj(0, 1000*t), (t, 0, 1)) = besselj(1, 1000)/1000
Integral((t - floor(t))/t**2, (t, 1, oo)) = 1 - EulerGamma
Integral(t**(-t), (t, 0, 1)) = Sum(k**(-k), (k, 1, oo))
Integral(1/sqrt(sin(t)), (t, 0, pi)) = gamma(1/4)**2/sqrt(2*pi)
Integral(abs(t)**(-2/3), (t, -1, 8)) = 9
Integral(log(t), (t, -1, 1)) = -2 + I*pi
Integral(1/sqrt(cos(t) - cos(1)), (t, 0, 1)) = sqrt(2)*elliptic_k(sin(1/2)**2)
Integral(1/sqrt(2 - t**2), (t, 0, sqrt(2))) = pi/2
Integral(1/sqrt(-log(t)), (t, 0, 1)) = sqrt(pi)
Integral(1/t**2 - 1/sinh(t)**2, (t, 0, oo)) = 1
Integral(exp(-t**2)*exp(t**2)*erfc(t), (t, 0, oo)) = 1/sqrt(pi)
Integral(exp(t)/(1 + exp(t))**2, (t, -oo, oo)) = 1
Integral(exp(t - exp(t)), (t, -oo, oo)) = 1
Integral(exp(-10**12*(t**2 - 2)**2)*t, (t, 0, 10)) = sqrt(pi)/2/10**6
Integral(t**1000*(1 - t)**1000, (t, 0, 1)) = gamma(1001)**2/gamma(2002)
Integral(1/(1 + t**1000), (t, 0, oo)) = pi/1000/sin(pi/1000)
Integral(1/(1 + exp(10**6*(t - 5))), (t, 0, oo)) = 5
Integral(sin(t)/t, (t, -1, 2)) = Si(1) + Si(2)
"""

SUMS = """
Sum(I**k/k, (k, 1, oo)) = -log(1 - I)
Sum(sin(k/10**9)/k, (k, 1, oo)) = (pi - 1/10**9)/2
Sum((-1)**k*k, (k, 1, 10**30)) = 10**30/2
Sum(exp(k), (k, 0, 10**20)) = (exp(10**20 + 1) - 1)/(E - 1)
Sum(k**2, (k, 1, 10)) = 385
Sum(1/k, (k, 1, 10**30)) = digamma(10**30 + 1) + EulerGamma
Sum(log(k), (k, 1, 10**20)) = loggamma(10**20 + 1)
Sum(k**3, (k, 1, 10**9)) = (10**9*(10**9 + 1)/2)**2
Sum(1/k**2, (k, 1, oo)) = pi**2/6
Sum(k**(-101/100), (k, 1, oo)) = zeta(101/100)
Sum(1/k**2, (k, 10**30, oo)) = polygamma(1, 10**30)
Sum((-1)**k/k, (k, 1, oo)) = -log(2)
Sum((-1)**(k + 1)/k, (k, 1, 10**12)) = digamma(10**12 + 1) - digamma(10**12/2 + 1)
Sum((-1)**k*log(k)/k, (k, 1, oo)) = EulerGamma*log(2) - log(2)**2/2
Sum(sin(k)/k, (k, 1, oo)) = (pi - 1)/2
Sum(sin(k)**2/k**2, (k, 1, oo)) = (pi - 1)/2
Sum(cos(2*pi*k)/k**2, (k, 1, oo)) = pi**2/6
Sum(1/factorial(k), (k, 0, oo)) = E
Sum((-100)**k/factorial(k), (k, 0, oo)) = exp(-100)
Sum(10**(6*k)/factorial(k), (k, 0, oo)) = exp(10**6)
Sum(exp(-k/10**10), (k, 0, oo)) = 1/(1 - exp(-1/10**10))
Sum(exp(-k**2/10**20), (k, -oo, oo)) = sqrt(pi)*10**10
Sum(1/(1 + (k - 10**9)**2), (k, -oo, oo)) = pi*coth(pi)
Sum(1/k - log(1 + 1/k), (k, 1, oo)) = EulerGamma
Sum(binomial(2*k, k)/(4**k*(k + 1)), (k, 0, oo)) = 2
Sum(Sum(j*k, (j, 1, k)), (k, 1, 4)) = 65
"""

REFUSED = """
Integral(sin(t), (t, 0, oo)) = divergent
Integral(t*cos(t**2), (t, 0, oo)) = divergent
Integral(sin(t)**2/t, (t, 1, oo)) = divergent
Integral(cos(t)/t, (t, 0, oo)) = divergent
Integral(sin(t)/(t - 1000), (t, 0, oo)) = divergent
Integral(sqrt(t)*besselj(0, t), (t, 0, oo)) = divergent
Integral(sin(1/t)/t**2, (t, 0, 1)) = divergent
Integral(1/t, (t, -1, 2)) = divergent
Integral(tan(t), (t, 0, 2)) = divergent
Integral(1/(t**2 - 2), (t, 0, oo)) = divergent
Integral(1/(1 - sin(t)), (t, 0, 3)) = divergent
Integral(exp(-10**30*t)/(t - 5)**2, (t, 0, oo)) = divergent
Integral(1/(t*log(t)), (t, 2, oo)) = divergent
Integral(1/log(t), (t, 0, 2)) = divergent
Integral(exp(t**2 - 10*t), (t, 0, oo)) = divergent
Integral(t/(1 + t**2), (t, -oo, oo)) = divergent
Integral(exp(1/t), (t, 0, 1)) = divergent
Integral(cos(log(t))/t, (t, 1, oo)) = divergent
Integral(tan(t)/t, (t, 0, oo)) = divergent
Integral(1/(exp(t) - 2), (t, 0, 1)) = divergent
Integral(gamma(t), (t, -1/2, 1/2)) = divergent
Integral(1/(1 - t)**(1 + 1e-9), (t, 0, 1)) = divergent
Integral(1/sin(t), (t, 1, 100)) = divergent
Integral(1/(t*log(t)*log(log(t))), (t, 3, oo)) = limit
Integral(1/log(t), (t, 2, oo)) = divergent
Sum(1/k, (k, 1, oo)) = divergent
Sum((-1)**k, (k, 1, oo)) = divergent
Sum(2**k, (k, 1, oo)) = divergent
Sum(1/(k*log(k)), (k, 2, oo)) = divergent
Sum(1/(k - 10**9)**2, (k, 1, oo)) = domain
Sum(k, (k, 1, 5/2)) = domain
Sum(sin(k**2)/k, (k, 1, oo)) = limit
"""


def cases(table):
    return [line.split(" = ") for line in table.splitlines() if line]


@pytest.mark.parametrize(
    ("expression", "closed_form"), cases(OSCILLATING + SINGULAR_OR_PEAKED + SUMS)
)
def test_all_digits_of_a_closed_form(expression, closed_form):
    value, expected = evaluate(expression).value, evaluate(closed_form, digits=40).value
    with mpmath.workdps(40):
        assert abs(value / expected - 1) < 1e-30


@pytest.mark.parametrize(("expression", "kind"), cases(REFUSED))
def test_refusals(expression, kind):
    with pytest.raises(AsymptoticsError) as refusal:
        evaluate(expression)
    assert refusal.value.kind == kind
