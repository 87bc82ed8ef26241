"""The values of numbers, roots, factorials, sums and integrals, once their parts are read."""

from sympy import Add, Expr, S, Symbol, pi

from asymptotics.text import builder
from asymptotics.text.latex_reader.refusal import refusal
from asymptotics.text.latex_reader.syntax import Atom


def built(atom: Atom, parts: list[Expr]) -> Expr:
    match atom.kind, parts:
        case "DIGIT", []:
            return builder.number(atom.meaning)
        case "CONSTANT", []:
            return builder.name(atom.meaning)
        case "SQRT", [radicand]:
            return builder.call("sqrt", [radicand], {})
        case "SQRT", [radicand, index]:
            if radicand.is_negative:
                raise refusal(atom, "its root may be the real or the principal one; use a power")
            return builder.power(radicand, builder.checked(1 / index))
        case "BINOM", _:
            return builder.checked(builder.call("binomial", parts, {}))
        case "BANG", [count] if atom.meaning == "!":
            return builder.checked(builder.call("factorial", [count], {}))
        case "BANG", [count]:
            return builder.checked(_double_factorial(atom, count))
        case "D", _:
            raise refusal(atom, "a differential needs its integral, and derivatives are not read")
    raise refusal(atom, "it is not expected here")


def _double_factorial(atom: Atom, count: Expr) -> Expr:
    """Symbols stand for whole numbers, so that 2n is even and 2n − 1 is odd."""
    offset, rest = count.as_coeff_Add()
    halves = [term.as_coeff_Mul()[0] / 2 for term in Add.make_args(rest)]
    if not all(number.is_Integer for number in (offset, *halves)):
        raise refusal(atom, "a double factorial must show its parity, as (2n - 1)!! does")
    even = builder.power(S(2), count / 2) * builder.call("gamma", [count / 2 + 1], {})
    return even if offset.is_even else even * (2 / pi) ** S.Half


def over(function: str, sign: Atom, body: Expr, limits: tuple[Expr, Expr, Expr]) -> Expr:
    """A sum or an integral."""
    variable = limits[0]
    if not isinstance(variable, Symbol):
        raise refusal(sign, f"its variable must be a symbol, not {variable}")
    for name in sorted(map(str, body.free_symbols)):
        if function == "Sum" and variable.name in name.split("_")[1:]:
            raise refusal(sign, f"{name} is one symbol, and cannot vary with {variable}")
    return builder.call(function, [body, limits], {})
