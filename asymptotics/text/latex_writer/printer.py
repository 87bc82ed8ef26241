"""One expression in LaTeX, as an author would write it. Only amsmath and amssymb are needed."""

import re
from collections import Counter
from typing import Any

from sympy import Basic, Expr, Integral, Lambda, S, Sum, Symbol, Tuple, exp, factorial, gamma, log
from sympy.printing.latex import LatexPrinter

from asymptotics.nodes import Held, Root, as_primed, folded
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.numerics.special import RULES
from asymptotics.text import notation
from asymptotics.text.latex_writer.factors import above_and_below, is_letter, is_reciprocal
from asymptotics.text.latex_writer.spacing import applied, fenced, is_tall, needs_sign, side_by_side
from asymptotics.text.latex_writer.width import width
from asymptotics.text.layout import root_digits, summands
from asymptotics.text.notation import script, symbol_latex

_LONG_EXPONENT = 80
"""In points: beyond this an exponential is written with exp."""

_HEADS = {
    "gamma": r"\Gamma",
    "uppergamma": r"\Gamma",
    "zeta": r"\zeta",
    "Max": r"\max",
    "Min": r"\min",
    "airyaiprime": r"\operatorname{Ai}'",
    "airybiprime": r"\operatorname{Bi}'",
}
_FENCES = {"Abs": ("|", "|"), "floor": (r"\lfloor", r"\rfloor"), "ceiling": (r"\lceil", r"\rceil")}


def typeset(expression: Basic, *, positive: bool = False) -> str:
    r"""LaTeX that reads back as the expression. With `positive`, all square roots are joined.

    >>> from asymptotics.text.reader import read
    >>> print(typeset(read("sqrt(2*pi*x)*log(x)**2/gamma(x + 1)")))
    \frac{\sqrt{2 \pi x} \log^2 x}{\Gamma(x + 1)}

    Unknown functions and a model's quantities are for people alone: A(t) reads as a product.
    """
    expression = folded(expression)
    names = {symbol.name for symbol in expression.atoms(Symbol)}
    return _Printer(names, positive).doprint(expression)


class _Printer(LatexPrinter):
    def __init__(self, names: set[str], positive: bool, inline: bool = False) -> None:
        """An `inline` formula is a script, in which a fraction takes a slash."""
        super().__init__({"imaginary_unit": "ri"})
        self._names, self._positive, self._inline = names, positive, inline
        self._spellings = Counter(map(symbol_latex, names))
        self._e = r"\mathrm{e}" if "e" in names else "e"

    def _print(self, part: Any, **options: Any) -> str:
        if part is S.Exp1 or part is S.EulerGamma:
            return self._e if part is S.Exp1 else r"\gamma_{\mathrm{E}}"
        if type(part) in RULES and not isinstance(part, exp):
            return self._call(part)
        if isinstance(part, Expr) and (primed := as_primed(part)):
            return self._primed(primed[0].name, primed[1], primed[0].args)
        return super()._print(part, **options)

    def _small(self, part: Expr) -> str:
        return _Printer(self._names, self._positive, inline=True)._print(part)

    def _listed(self, parts: tuple[Expr, ...]) -> str:
        return ", ".join(map(self._print, parts))

    def _print_Symbol(self, symbol: Symbol, style: str = "plain") -> str:
        if call := re.fullmatch(r"(\w+)('*)(?:\((\w+)\))?", symbol.name):
            if call[3]:
                return self._primed(call[1], len(call[2]), (Symbol(call[3]),))
            if self._spellings[latex := symbol_latex(call[1]) + call[2]] < 2:
                return latex
        return notation.verbatim(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        first, *others = map(self._factor_of_sum, summands(total))
        return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in others)

    def _factor_of_sum(self, term: Expr) -> str:
        return fenced(self._print(term)) if term.is_Add else self._print(term)

    def _print_Mul(self, product: Expr) -> str:
        sign = "-" if product.as_coeff_Mul()[0].is_extended_negative else ""
        above, below = above_and_below(product, self._positive)
        if not below:
            return sign + self._product(above)
        if self._inline:
            return sign + self._slashed(above, below)
        after = [factor for factor in above if self._follows_fraction(factor, above, below)]
        top = [factor for factor in above if factor not in after]
        parts = (self._print(p[0]) if len(p) == 1 else self._product(p) for p in (top, below))
        return sign + self._product(after, r"\frac{{{}}}{{{}}}".format(*parts))

    _print_Rational = _print_Mul

    def _print_Integer(self, number: Expr) -> str:
        return str(number)

    def _slashed(self, above: list[Expr], below: list[Expr]) -> str:
        top, bottom = self._product(above), self._product(below)
        top = fenced(top) if needs_sign(top, "/") else top
        return f"{top}/{fenced(bottom) if below[1:] else bottom}"

    def _follows_fraction(self, factor: Expr, above: list[Expr], below: list[Expr]) -> bool:
        if isinstance(factor, exp) and above[1:]:
            return True
        is_ratio = factor.is_Function and any(other.func == factor.func for other in below)
        return is_tall(self._print(factor)) and not is_ratio

    def _product(self, factors: list[Expr], *start: str) -> str:
        def shown(factor: Expr, ends: bool) -> str:
            loose = factor.is_Add or factor.is_Mul or (isinstance(factor, Sum) and not ends)
            return fenced(self._print(factor)) if loose else self._print(factor)

        last = factors[-1] if factors and not self._inline else None
        return side_by_side([*start, *(shown(f, f is last) for f in factors)])

    def _print_Pow(self, power: Expr) -> str:
        base, exponent = power.args
        if is_reciprocal(power):
            return self._print_Mul(power)
        if exponent == S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        raised = script("^", self._small(exponent))
        if type(base).__name__ in notation.COMMANDS and type(base) in RULES:
            if exponent.is_Integer:
                return self._call(base, raised)
            return fenced(self._print(base)) + raised
        return self._base(base) + raised

    def _base(self, base: Expr) -> str:
        latex = self._print(base)
        is_call = (base.is_Function or base.is_Symbol or as_primed(base)) and latex[-1] in ")|"
        is_closed = isinstance(base, QuantityCall | Root) and latex[-1] == ")"
        if is_letter(base) and latex[-1] not in "*'":
            return latex
        return latex if (is_call or is_closed) and not isinstance(base, exp) else fenced(latex)

    def _print_ExpBase(self, call: Expr) -> str:
        exponent = self._small(call.args[0])
        if is_tall(exponent) or width(exponent) > _LONG_EXPONENT or self._e + "^" in exponent:
            return applied(r"\exp", self._print(call.args[0]))
        return self._e + script("^", exponent)

    def _call(self, call: Expr, raised: str = "") -> str:
        name, (first, *others) = type(call).__name__, call.args
        if name in notation.COMMANDS:
            head = f"\\{notation.COMMANDS[name]}{raised}"
            is_bare = _is_bare(first, name)
            return f"{head} {self._print(first)}" if is_bare else applied(head, self._print(first))
        if name in _FENCES:
            return fenced(self._print(first), *_FENCES[name])
        if isinstance(call, factorial):
            return (self._print(first) if is_letter(first) else fenced(self._print(first))) + "!"
        if name == "binomial":
            return rf"\binom{{{self._print(first)}}}{{{self._print(others[0])}}}"
        if name == "polygamma":
            order = "" if first == 0 else f"^{{({self._small(first)})}}"
            return applied(_operator("digamma") + order, self._print(others[0]))
        if name in notation.BESSEL or name in notation.INDEXED:
            head = notation.BESSEL.get(name) or _operator(notation.INDEXED[name])
            return applied(head + script("_", self._small(first)), self._print(others[0]))
        return applied(_HEADS.get(name) or _operator(name), self._listed(call.args))

    def _primed(self, name: str, order: int, arguments: tuple[Expr, ...]) -> str:
        head = symbol_latex(name).replace(r"\mathcal{R}_0", "R_0")
        if re.fullmatch(r"[A-Za-z]{2,}([ _]\w+)+", name):
            head = _operator(name.replace(" ", "_"))
        head = f"{{{head}}}" if order and "^" in head else head
        marks = "'" * order if order <= 3 else f"^{{({order})}}"
        return applied(head + marks, self._listed(arguments))

    def _print_Integral(self, integral: Integral) -> str:
        if any(len(limits) != 3 for limits in integral.limits):
            return super()._print_Integral(integral)
        signs = (rf"\int{self._range(*limits[1:])}" for limits in reversed(integral.limits))
        steps = (rf"\,\mathrm{{d}}{self._print(limits[0])}" for limits in integral.limits)
        return f"{' '.join(signs)} {self._body(integral.function)}{''.join(steps)}"

    def _print_Sum(self, total: Sum) -> str:
        signs = (
            rf"\sum_{{{self._print(index)}={self._small(first)}}}{script('^', self._small(last))}"
            for index, first, last in reversed(total.limits)
        )
        return f"{' '.join(signs)} {self._body(total.function)}"

    def _range(self, lower: Expr, upper: Expr) -> str:
        return script("_", self._small(lower)) + script("^", self._small(upper))

    def _body(self, body: Expr) -> str:
        latex = self._print(body)
        return fenced(latex, "[", "]") if body.is_Add or latex[0] == "-" else latex

    def _print_Held(self, held: Held) -> str:
        return self._print(held.args[0])

    def _print_Root(self, root: Root) -> str:
        digits = rf"{root_digits(root)}\ldots"
        return digits if self._print_level == 1 else f"({digits})"

    def _print_Tuple(self, items: Tuple) -> str:
        if not all(isinstance(item, Tuple) for item in items):
            return fenced(self._listed(items.args))
        rows = r" \\ ".join(" & ".join(map(self._print, row)) for row in items)
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"

    def _print_QuantityCall(self, call: QuantityCall) -> str:
        numbers = tuple(value for value in call.arguments.values() if not isinstance(value, Lambda))
        symbol = call.quantity.symbol
        return applied(symbol, self._listed(numbers)) if numbers else symbol


def _operator(name: str) -> str:
    return r"\operatorname{" + notation.OPERATORS.get(name, name).replace("_", r"\_") + "}"


def _is_bare(argument: Expr, function: str) -> bool:
    """Whether the argument needs no bracket, as in sin x, log log x and log Γ(x)."""
    if function == "log" and isinstance(argument, log):
        return _is_bare(argument.args[0], function)
    return is_letter(argument) or (function == "log" and isinstance(argument, gamma))
