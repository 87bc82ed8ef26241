"""An expansion told in text that SymPy can read, and in words."""

from collections.abc import Iterator
from typing import Any

from sympy import Basic, CRootOf, Dummy, Poly, Symbol, Tuple
from sympy.printing.str import StrPrinter

from asymptotics.expanding.expanded import Expanded
from asymptotics.nodes import Root, folded, unfold
from asymptotics.text.explanation import derivation_text
from asymptotics.text.latex_writer.claims import statement_latex
from asymptotics.text.layout import root_digits
from asymptotics.text.plain import plain
from asymptotics.text.statement_text import formula_text
from asymptotics.verification.statements import Asymptotic
from asymptotics.verification.verdict import Verdict


class _SymPyPrinter(StrPrinter):
    def _print_Dummy(self, symbol: Dummy) -> str:
        return symbol.name

    def _print_HeldIntegral(self, integral: Basic) -> str:
        return f"Integral({self.stringify(Tuple(*integral.args), ', ')})"

    def _print_Root(self, root: Root) -> str:
        """SymPy can name only a polynomial's root. Any other is given by a call that finds it."""
        z = Symbol("z")
        function = root.function(z)
        if function.is_polynomial(z) and all(c.is_Rational for c in Poly(function, z).coeffs()):
            index = Poly(function, z).count_roots(sup=root.bracket[0])
            return self._print(CRootOf(function, index))
        return f"nsolve({self._print(function)}, z, {root_digits(root)}, prec=60)"


def as_json(result: Expanded) -> dict[str, Any]:
    def text(part: Basic) -> str:
        return _SymPyPrinter().doprint(folded(unfold(part)))

    verdict = result.verdict
    return {
        "terms": list(map(text, result.terms)),
        "remainder": text(result.remainder),
        "latex": result.latex(),
        "method": result.method,
        "conditions": list(map(plain, result.conditions)),
        "verdict": verdict and verdict.verdict,
        "reach": verdict and verdict.reach,
        "diagnosis": verdict and verdict.diagnosis,
        "read": plain(result.expression),
    }


def as_latex(result: Expanded) -> str:
    return statement_latex(Asymptotic(result.expression, result.expansion))


def as_text(result: Expanded) -> str:
    expansion = result.expansion
    provided = ", ".join(map(plain, result.conditions))
    return "\n\n".join(
        [
            formula_text(f"{plain(result.expression)} = ", expansion)
            + f"\nas {expansion.limit}{provided and f', provided that {provided}'}",
            f"Method: {result.method}\n{derivation_text(expansion.steps)}",
            "\n".join(_judgement(result.verdict)),
        ]
    )


def _judgement(verdict: Verdict | None) -> Iterator[str]:
    if verdict is None:
        yield "Not verified."
    elif verdict.verdict == "holds":
        reach = f", out to {verdict.reach:g}" if verdict.reach else ""
        yield f"Verdict: holds{reach}. This is numerical evidence, not a proof."
        yield from (f"  at {evidence.case}" for evidence in verdict.evidence if evidence.case)
    else:
        yield f"Verdict: {verdict.verdict}: {verdict.diagnosis}"
