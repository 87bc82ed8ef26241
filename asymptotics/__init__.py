"""Derive asymptotic formulas, check them against exact quantities, and typeset them.

What `__all__` lists is the public interface. The modules behind it may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from asymptotics.derivation import derive
    from asymptotics.errors import AsymptoticsError
    from asymptotics.expansion import Expansion
    from asymptotics.integrals.erdelyi import erdelyi, laplace, watson
    from asymptotics.series.series import Series
    from asymptotics.series.taylor import series_of
    from asymptotics.text.explanation import show
    from asymptotics.text.typeset_claims import latex
    from asymptotics.value import evaluate
    from asymptotics.verification.formula import verify_formula
    from asymptotics.verification.selection import list_claims
    from asymptotics.verification.verdict import Verdict
    from asymptotics.verification.verify import verify

__all__ = [
    "AsymptoticsError",
    "Expansion",
    "Series",
    "Verdict",
    "derive",
    "erdelyi",
    "evaluate",
    "laplace",
    "latex",
    "list_claims",
    "series_of",
    "show",
    "verify",
    "verify_formula",
    "watson",
]

# SymPy takes most of a second to import, so each name is fetched when it is first used.
_MODULES = {
    "AsymptoticsError": "errors",
    "Expansion": "expansion",
    "Series": "series.series",
    "Verdict": "verification.verdict",
    "derive": "derivation",
    "erdelyi": "integrals.erdelyi",
    "evaluate": "value",
    "laplace": "integrals.erdelyi",
    "latex": "text.typeset_claims",
    "list_claims": "verification.selection",
    "series_of": "series.taylor",
    "show": "text.explanation",
    "verify": "verification.verify",
    "verify_formula": "verification.formula",
    "watson": "integrals.erdelyi",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'asymptotics' has no attribute {name!r}")
    return getattr(import_module(f"asymptotics.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
