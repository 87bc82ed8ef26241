"""The algebra of the paper's two examples, and their slow curves."""

from collections.abc import Sequence
from functools import partial

from sympy import Expr, Function, Matrix, Rational, S, Symbol, sqrt, symbols

from asymptotics.expansion import Expansion, Step
from asymptotics.limit import Limit
from asymptotics.nodes import PHASE
from asymptotics.substitution import Values
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Identity
from derivations import multitype as derived
from derivations.multitype import FOUR_TYPES, TWO_TYPES, Model, T, beta, delta, gamma, mu, tau0
from numeric_checks.claims.multitype.any_types import FINE_LADDER
from numeric_checks.claims.multitype.domains import (
    PAPER,
    SECTION_3,
    SECTION_5,
    Example,
    Stretch,
    matrices,
)
from numeric_checks.exact.multitype import multitype_survival

_alpha, _psi = (Function(name)(tau0) for name in ("alpha", "psi"))
_x1, _x2, _x3, _x4 = symbols("x_1:5")
_z, _lambda = symbols("z lambda")
_EQUATION_3_4 = (
    (1 + delta / _alpha) / (1 + gamma / beta),
    (1 + beta / gamma) / (1 + _alpha / delta),
)


def _agreement(sentence: str, found: Sequence[Expr], printed: Sequence[Expr]) -> Identity:
    """Two lists are equal if they are the coefficients of one polynomial in z."""
    found = [entry.xreplace({PHASE: tau0}) for entry in found]
    left, right = (sum(c * _z**n for n, c in enumerate(side)) for side in (found, printed))
    if len(found) > 1:
        sentence += ". The entries are listed as the coefficients of a polynomial P in z"
    return Identity((left, right), (Step(sentence, Symbol("P"), left),))


_FIRST_EVENT = "Each event in the first individual's life adds its rate times the change in x"


def _two_equations() -> Identity:
    printed = (
        beta * (1 - _x1) - gamma * _x1 * (1 - _x2),
        delta * (1 - _x2) - _alpha * (1 - _x1) * _x2,
    )
    return _agreement(_FIRST_EVENT, list(TWO_TYPES.extinction.field.values()), printed)


def _four_equations() -> Identity:
    printed = (
        (gamma + mu) * (1 - _x1) - gamma * (1 - _x2),
        mu * (1 - _x2) - beta * _x2 * (1 - _x3),
        delta * (1 - _x3) - delta * (1 - _x4),
        derived.alpha * (1 - _x4) - _psi * (1 - _x1) * _x4,
    )
    return _agreement(_FIRST_EVENT, list(FOUR_TYPES.extinction.field.values()), printed)


def _equilibrium() -> Identity:
    found = derived.nontrivial_branch(TWO_TYPES)
    return _agreement("Solve for the zero of the field other than (1, 1)", found, _EQUATION_3_4)


def _extinct_jacobian(model: Model, printed: Sequence[Sequence[Expr]]) -> Identity:
    found = model.extinction.jacobian([1] * len(printed))
    sentence = "The Jacobian at certain extinction is the transpose of c"
    return _agreement(sentence, list(found), list(Matrix(printed).T))


_EQUATION_3_1 = ((-beta, _alpha), (gamma, -delta))
_FOUR_GROWTH = (
    (-(gamma + mu), 0, 0, _psi),
    (gamma, -mu, 0, 0),
    (0, beta, -delta, 0),
    (0, 0, delta, -derived.alpha),
)


def _endemic_jacobian() -> Identity:
    found = TWO_TYPES.extinction.jacobian(derived.nontrivial_branch(TWO_TYPES))
    printed = (
        -(beta + gamma) / (1 + delta / _alpha),
        (1 + delta / _alpha) / (1 / beta + 1 / gamma),
        (1 + beta / gamma) / (1 / _alpha + 1 / delta),
        -(delta + _alpha) / (1 + beta / gamma),
        _alpha * gamma - beta * delta,
    )
    sentence = "Differentiate the field on the branch (3.4). The last entry is the determinant"
    return _agreement(sentence, [*found, found.det()], printed)


def _eigenvalues() -> Identity:
    system = TWO_TYPES.extinction
    dominant = system.growth_rate([1, 1])
    root = sqrt((beta + delta) ** 2 + 4 * (_alpha * gamma - beta * delta))
    return _agreement(
        "The dominant root of the characteristic equation, and the trace less that root",
        [dominant, system.jacobian([1, 1]).trace() - dominant],
        [(-(beta + delta) + side * root) / 2 for side in (1, -1)],
    )


def _four_characteristic() -> Identity:
    product = (
        (_lambda + gamma + mu) * (_lambda + mu) * (_lambda + delta) * (_lambda + derived.alpha)
    )
    return _agreement(
        "The characteristic polynomial of the Jacobian at certain extinction",
        [FOUR_TYPES.extinction.characteristic([1] * 4, _lambda)],
        [product - beta * gamma * delta * _psi],
    )


def _threshold(model: Model, printed: Expr) -> Identity:
    """Both characteristic equations read: a product that rises with λ = a constant."""
    rest = [1] * model.births.rows
    without_births = Model(0 * model.births, model.transitions)
    full, bare = (m.extinction.characteristic(rest, _lambda) for m in (model, without_births))
    sentence = (
        "The characteristic polynomial is that of −b, which is positive and rising for λ ≥ 0, less "
        "a constant. So Λ < 0 exactly when the ratio of the two at λ = 0 is below 1"
    )
    ratio = (bare - full).expand() / bare.xreplace({_lambda: 0})
    return _agreement(sentence, [ratio], [printed])


def slow_curve(model: Model, terms: int) -> Asymptotic:
    exact = multitype_survival(**matrices(model), T=T, tau0=tau0, m=1, j=1)
    printed = Expansion(Limit(T), (1 - _EQUATION_3_4[0],), S.One) if model is TWO_TYPES else None
    return Asymptotic(exact, derived.slow_curve(model, terms), "O", FINE_LADDER, printed)


_PERIODIC = "an expression of period 1 in tau"
_MEANINGS = {
    TWO_TYPES: {
        "alpha": f"the rate at which a person infects vectors, {_PERIODIC}",
        "beta": "the rate at which a vector dies",
        "gamma": "the rate at which a vector infects people",
        "delta": "the rate at which a person recovers",
    },
    FOUR_TYPES: {
        "psi": f"the rate at which a person infects vectors, {_PERIODIC}",
        "alpha": "the rate at which a person recovers",
        "beta": "the rate at which a vector infects people",
        "gamma": "the rate at which a vector becomes infectious",
        "delta": "the rate at which a person becomes infectious",
        "mu": "the rate at which a vector dies",
    },
}
_PAPER_VALUES = {TWO_TYPES: SECTION_3, FOUR_TYPES: SECTION_5}
# The paper's values are mostly 1, which would not tell one rate from another.
_UNEQUAL = {"beta": Rational(13, 7), "gamma": Rational(11, 5), "delta": Rational(2, 3)}
_DISTINCT: dict[Model, Values] = {
    TWO_TYPES: _UNEQUAL,
    FOUR_TYPES: {**_UNEQUAL, "alpha": Rational(17, 9), "mu": Rational(5, 4)},
}


def _anywhere(model: Model, *unknowns: Symbol) -> Example:
    names = [str(unknown) for unknown in (tau0, *unknowns)]
    point = {name: Rational(3 + 4 * n, 29) for n, name in enumerate(names)}
    samples = tuple({**_PAPER_VALUES[model], **own, **point} for own in ({}, _DISTINCT[model]))
    return Example({**_MEANINGS[model], **dict.fromkeys(names, "any number")}, samples, model=model)


def _favourable(model: Model) -> Example:
    named = {**_MEANINGS[model], "tau0": Stretch.FAVOURABLE.value}
    return Example(named, (_PAPER_VALUES[model],), "tau0", model=model)


_TWO, _FOUR = _anywhere(TWO_TYPES, _z), _anywhere(FOUR_TYPES, _z)
_ALGEBRA = (
    (
        "two-types-equations",
        "The equations for the probabilities of extinction with two types",
        "eqs. (3.2) and (3.3)",
        _two_equations,
        _anywhere(TWO_TYPES, _x1, _x2, _z),
    ),
    ("two-types-equilibrium", "Their other equilibrium", "eq. (3.4)", _equilibrium, _TWO),
    (
        "two-types-jacobian",
        "Their Jacobian at certain extinction",
        "eq. (3.1) and section 4",
        partial(_extinct_jacobian, TWO_TYPES, _EQUATION_3_1),
        _TWO,
    ),
    (
        "two-types-endemic-jacobian",
        "Their Jacobian on the other equilibrium, and its determinant",
        "section 4",
        _endemic_jacobian,
        _TWO,
    ),
    ("two-types-eigenvalues", "The two eigenvalues of c", "eq. (3.5)", _eigenvalues, _TWO),
    (
        "two-types-threshold",
        "With two types, Λ < 0 exactly when this ratio is below 1",
        "eq. (3.6)",
        partial(_threshold, TWO_TYPES, _alpha * gamma / (beta * delta)),
        _anywhere(TWO_TYPES),
    ),
    (
        "four-types-equations",
        "The equations for the probabilities of extinction with four types",
        "section 5",
        _four_equations,
        _anywhere(FOUR_TYPES, _x1, _x2, _x3, _x4, _z),
    ),
    (
        "four-types-jacobian",
        "Their Jacobian at certain extinction",
        "sections 2 and 5",
        partial(_extinct_jacobian, FOUR_TYPES, _FOUR_GROWTH),
        _FOUR,
    ),
    (
        "four-types-characteristic",
        "Its characteristic equation",
        "section 5",
        _four_characteristic,
        _anywhere(FOUR_TYPES, _lambda),
    ),
    (
        "four-types-threshold",
        "With four types, Λ < 0 exactly when this ratio is below 1",
        "section 5",
        partial(_threshold, FOUR_TYPES, beta * gamma * _psi / (derived.alpha * mu * (gamma + mu))),
        _anywhere(FOUR_TYPES),
    ),
)
_PAST = "The first term is the paper's. The others are a formal derivation, checked numerically."

CLAIMS = (
    Claim(
        "multitype/two-types-slow-curve",
        "From a favourable phase, survival follows the slow curve: two types",
        f"{PAPER}, eq. (3.4) and figure 2",
        "paper",
        partial(slow_curve, TWO_TYPES),
        _favourable(TWO_TYPES),
        terms=2,
        note=_PAST,
    ),
    Claim(
        "multitype/four-types-slow-curve",
        "From a favourable phase, survival follows the slow curve: four types",
        f"{PAPER}, figure 3",
        "paper",
        partial(slow_curve, FOUR_TYPES),
        _favourable(FOUR_TYPES),
        terms=2,
        note=_PAST,
    ),
    *(
        Claim(f"multitype/{name}", title, f"{PAPER}, {place}", "paper", state, domain)
        for name, title, place, state, domain in _ALGEBRA
    ),
)
