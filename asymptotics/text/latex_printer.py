"""One expression in LaTeX, as an author would write it. Only amsmath and amssymb are needed."""

import re

from sympy import Basic, Expr, Integral, Lambda, Mul, Rational, S, Symbol, Tuple, exp
from sympy.printing.latex import LatexPrinter

from asymptotics.nodes import Root, as_primed, folded
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.text.layout import root_digits, summands

_HALF = (S.Half, -S.Half)


def typeset(expression: Basic) -> str:
    return _Printer({"inv_trig_style": "full"}).doprint(folded(expression))


def width(latex: str) -> float:
    """About how many characters wide the formula is once it is set."""
    latex = re.sub(r"\\(left|right|bigg?[lr]|bar|operatorname|,)(?![a-z])", "", latex)
    latex = re.sub(r"\\(qquad|sin|cos|log|exp|int|arccos)(?![a-z])", "xxx", latex)
    latex = re.sub(r"\\(?!frac)[A-Za-z]+", "x", latex).replace(" ", "")
    latex = re.sub(r"[-+=]", "xxx", latex)
    # Innermost braces first: a fraction is as wide as the wider of its two parts.
    innermost = r"\\frac\{([^{}]*)\}\{([^{}]*)\}|(?<!frac)(?<!\})\{([^{}]*)\}"
    while (shorter := re.sub(innermost, _widest, latex)) != latex:
        latex = shorter
    return len(re.sub(r"[_^{}]", "", latex)) - 0.45 * len(re.findall(r"[_^()']", latex))


def _widest(match: re.Match[str]) -> str:
    return match[3] if match[3] is not None else max(match[1], match[2], key=len) + "x"


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, total: Expr, order: str | None = None) -> list[Expr]:
        return summands(total)

    def _print_Symbol(self, symbol: Symbol, style: str = "plain") -> str:
        if call := re.fullmatch(r"(\w+)('*)\((\w+)\)", symbol.name):
            return self._primed(call[1], len(call[2]), (Symbol(call[3]),))
        if symbol.name.isdigit() or symbol.name == "eps":
            return symbol.name.replace("eps", r"\varepsilon")
        if symbol.name.endswith("_star"):
            return f"{{{self._print(Symbol(symbol.name.removesuffix('_star')))}^{{*}}}}"
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", symbol.name):
            return r"\text{" + re.sub(r"[^\w ]", "?", symbol.name).replace("_", r"\_") + "}"
        return super()._print_Symbol(symbol, style)

    _print_Dummy = _print_Symbol

    def _print_AppliedUndef(self, part: Expr, exp: str | None = None) -> str:
        if not (primed := as_primed(part)):
            return getattr(LatexPrinter, f"_print_{type(part).__name__}")(self, part)
        call, order = primed
        return self._primed(call.name, order, call.args) + ("" if exp is None else f"^{{{exp}}}")

    def _primed(self, name: str, order: int, arguments: tuple[Expr, ...]) -> str:
        marks = "'" * order if order <= 3 else f"^{{({order})}}"
        return f"{self._print(Symbol(name))}{marks}{self._arguments(arguments)}"

    _print_Derivative = _print_Subs = _print_AppliedUndef

    def _print_Function(self, call: Expr, exp: str | None = None) -> str:
        primed = as_primed(call)
        return self._print_AppliedUndef(call, exp) if primed else super()._print_Function(call, exp)

    def _arguments(self, arguments: tuple[Expr, ...]) -> str:
        listed = ", ".join(map(self._print, arguments))
        return rf"\!\left({listed}\right)" if r"\frac" in listed else f"({listed})"

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = power.args
        is_call = as_primed(base) or (base.is_Symbol and "(" in base.name)
        if is_call and exponent.is_Integer and exponent > 0:
            return f"{self._print(base)}^{{{exponent}}}"
        if isinstance(base, Integral) and not exponent.is_negative:
            return rf"\left({self._print(base)}\right)^{{{self._print(exponent)}}}"
        if power.exp.is_Rational and power.exp > 1 and not power.exp.is_Integer:
            simple = (
                (base.is_Symbol and not is_call) or base is S.Pi or (base.is_Integer and base > 0)
            )
            shown = self._print(base) if simple else rf"\left({self._print(base)}\right)"
            return f"{shown}^{{{exponent}}}"
        return super()._print_Pow(power)

    def _print_ExpBase(self, call: Expr, exp: str | None = None) -> str:
        exponent = self._print(call.args[0])
        if exp is None and (width(exponent) > 14 or r"\int" in exponent):
            return rf"\exp\!\left({exponent}\right)"
        return super()._print_ExpBase(call, exp)

    def _needs_mul_brackets(self, part: Expr, first: bool = False, last: bool = False) -> bool:
        return not as_primed(part) and super()._needs_mul_brackets(part, first, last)

    def _print_Mul(self, product: Mul) -> str:
        """A fraction, then one square root, then the exponential."""
        factors = Mul.make_args(product)
        roots = [f for f in factors if f.is_Pow and f.exp in _HALF and not f.base.is_negative]
        roots = roots if len(roots) > 1 else []
        growths = [f for f in factors if isinstance(f, exp)]
        rest = Mul(*(f for f in factors if f not in roots and f not in growths))
        if not roots and not growths:
            return super()._print_Mul(product)
        tail = [self._print(growth) for growth in growths]
        if roots:
            radicand = Mul(*(root.base ** (2 * root.exp) for root in roots))
            number, inside = rest.as_coeff_Mul(rational=True)[0], radicand.as_coeff_Mul()[0]
            if abs(inside) > 1 and Rational(number).q % inside == 0:
                rest, radicand = rest * abs(inside), radicand / inside**2
            tail.insert(0, rf"\sqrt{{{self._print(radicand)}}}")
        head = {S.One: "", S.NegativeOne: "-"}.get(rest)
        if head is None:
            head = rf"\left({self._print(rest)}\right)" if rest.is_Add else self._print(rest)
        return " ".join([head, *tail]).strip()

    def _print_Integral(self, integral: Integral) -> str:
        if len(integral.limits) != 1 or len(integral.limits[0]) != 3:
            return super()._print_Integral(integral)
        variable, lower, upper = map(self._print, integral.limits[0])
        body = self._print(integral.function)
        body = rf"\left[{body}\right]" if integral.function.is_Add else body
        return rf"\int_{{{lower}}}^{{{upper}}} {body} \, d{variable}"

    def _print_Root(self, root: Root) -> str:
        return rf"({root_digits(root)}\ldots)"

    def _print_Tuple(self, items: Tuple) -> str:
        if not all(isinstance(item, Tuple) for item in items):
            return super()._print_Tuple(items)
        rows = r" \\ ".join(" & ".join(map(self._print, row)) for row in items)
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"

    def _print_QuantityCall(self, call: QuantityCall) -> str:
        numbers = tuple(value for value in call.arguments.values() if not isinstance(value, Lambda))
        return call.quantity.symbol + (self._arguments(numbers) if numbers else "")
