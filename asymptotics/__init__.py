"""Derive asymptotic formulas, check them against exact quantities, and typeset them.

What `__all__` lists, here and in `asymptotics.testing`, is the public interface.
The modules behind it may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from asymptotics.derivation import derive
    from asymptotics.dynamics.action import zero_energy_orbit
    from asymptotics.dynamics.averaging import average
    from asymptotics.dynamics.entry_exit import Passage, exit_point
    from asymptotics.dynamics.escape import escape_amplitude
    from asymptotics.dynamics.kapitsa import kapitsa
    from asymptotics.dynamics.manifold import unstable_manifold
    from asymptotics.dynamics.melnikov import Separatrix
    from asymptotics.dynamics.slow_fast import SlowFast
    from asymptotics.dynamics.wkb import OneStepProcess
    from asymptotics.errors import AsymptoticsError
    from asymptotics.expanding.expand import expand
    from asymptotics.expanding.expanded import Expanded
    from asymptotics.expansion import Expansion
    from asymptotics.integrals.erdelyi import erdelyi, laplace, watson
    from asymptotics.integrals.fourier import fourier, fourier_along
    from asymptotics.integrals.near_singular import near_singular
    from asymptotics.numerics.ode import Event, Trajectory
    from asymptotics.publish.calls import latex, report
    from asymptotics.series.roots import extremum_of, root_of
    from asymptotics.series.series import Series
    from asymptotics.series.taylor import series_of
    from asymptotics.text.explanation import show
    from asymptotics.value import evaluate
    from asymptotics.verification.formula import verify_formula
    from asymptotics.verification.selection import list_claims
    from asymptotics.verification.sweep import sweep
    from asymptotics.verification.verdict import Verdict
    from asymptotics.verification.verify import verify

__all__ = [
    "AsymptoticsError",
    "Event",
    "Expanded",
    "Expansion",
    "OneStepProcess",
    "Passage",
    "Separatrix",
    "Series",
    "SlowFast",
    "Trajectory",
    "Verdict",
    "average",
    "derive",
    "erdelyi",
    "escape_amplitude",
    "evaluate",
    "exit_point",
    "expand",
    "extremum_of",
    "fourier",
    "fourier_along",
    "kapitsa",
    "laplace",
    "latex",
    "list_claims",
    "near_singular",
    "report",
    "root_of",
    "series_of",
    "show",
    "sweep",
    "unstable_manifold",
    "verify",
    "verify_formula",
    "watson",
    "zero_energy_orbit",
]

# SymPy takes most of a second to import, so each name is fetched when it is first used.
_MODULES = {
    "AsymptoticsError": "errors",
    "Event": "numerics.ode",
    "Expanded": "expanding.expanded",
    "Expansion": "expansion",
    "OneStepProcess": "dynamics.wkb",
    "Passage": "dynamics.entry_exit",
    "Separatrix": "dynamics.melnikov",
    "Series": "series.series",
    "SlowFast": "dynamics.slow_fast",
    "Trajectory": "numerics.ode",
    "Verdict": "verification.verdict",
    "average": "dynamics.averaging",
    "derive": "derivation",
    "erdelyi": "integrals.erdelyi",
    "escape_amplitude": "dynamics.escape",
    "evaluate": "value",
    "exit_point": "dynamics.entry_exit",
    "expand": "expanding.expand",
    "extremum_of": "series.roots",
    "fourier": "integrals.fourier",
    "fourier_along": "integrals.fourier",
    "kapitsa": "dynamics.kapitsa",
    "laplace": "integrals.erdelyi",
    "latex": "publish.calls",
    "list_claims": "verification.selection",
    "near_singular": "integrals.near_singular",
    "report": "publish.calls",
    "root_of": "series.roots",
    "series_of": "series.taylor",
    "show": "text.explanation",
    "sweep": "verification.sweep",
    "unstable_manifold": "dynamics.manifold",
    "verify": "verification.verify",
    "verify_formula": "verification.formula",
    "watson": "integrals.erdelyi",
    "zero_energy_orbit": "dynamics.action",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'asymptotics' has no attribute {name!r}")
    return getattr(import_module(f"asymptotics.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
