"""Formulas as plain text, in the syntax that the reader takes, but with primes for derivatives."""

from dataclasses import replace

from sympy import Basic, Dummy, Expr, S, Tuple
from sympy.core.relational import Relational
from sympy.printing.str import StrPrinter

from asymptotics.expansion import Expansion
from asymptotics.nodes import Root, as_primed, folded
from asymptotics.text.layout import arrange, root_digits, summands


class _Printer(StrPrinter):
    def _as_ordered_terms(self, total: Expr, order: str | None = None) -> list[Expr]:
        return summands(total)

    def _print_Dummy(self, symbol: Dummy) -> str:
        return symbol.name

    def _print_Derivative(self, part: Expr) -> str:
        if not (primed := as_primed(part)):
            return self._print_Basic(part)
        call, order = primed
        return f"{call.name}{chr(39) * order}({self.stringify(call.args, ', ')})"

    _print_Subs = _print_Derivative

    def _print_Relational(self, relation: Relational) -> str:
        sign = "=" if relation.rel_op == "==" else relation.rel_op
        return f"{self._print(relation.lhs)} {sign} {self._print(relation.rhs)}"

    def _print_Tuple(self, items: Tuple) -> str:
        rows = all(isinstance(item, Tuple) for item in items)
        if not rows:
            return super()._print_Tuple(items)
        return "[[" + "], [".join(self.stringify(row, ", ") for row in items) + "]]"

    def _print_Root(self, root: Root) -> str:
        # Only a root that stands alone has room for its equation.
        if self._print_level > 1:
            return f"{root_digits(root)}..."
        return f"{root_digits(root)}..., a root of {self._print(root.function.expr)} = 0"


def plain(expression: Basic) -> str:
    return _Printer().doprint(folded(expression))


def plain_lines(expansion: Expansion, letter: str = "O") -> list[str]:
    """The formula in pieces that may each go on a line. With no letter, it has no remainder."""
    layout = arrange(expansion if letter else replace(expansion, remainder=S.Zero))
    parts = [plain(coefficient * scale) for coefficient, scale in layout.terms]
    if layout.remainder != 0:
        parts.append(f"{letter}({plain(layout.remainder)})")
    first, *others = parts or ["0"]
    lines = [first, *(f"- {part[1:]}" if part[0] == "-" else f"+ {part}" for part in others)]
    if layout.prefactor == 1:
        return lines
    outside = plain(layout.prefactor)
    lines[0] = f"({outside}) * ({first}" if layout.prefactor.is_Add else f"{outside} * ({first}"
    return [*lines[:-1], f"{lines[-1]})"]
