"""The branching process itself, one event at a time, with no differential equation."""

from collections.abc import Callable

import numpy
from flint import acb, arb
from sympy import Expr, S

from asymptotics.errors import OutOfReachError
from asymptotics.nodes import PHASE
from asymptotics.numerics.balls import precision
from asymptotics.numerics.callables import as_callable
from asymptotics.numerics.compiler import Compiler
from numeric_checks.exact.multitype.chebyshev import Floats
from numeric_checks.exact.multitype.process import Process

MAX_EVENTS = 100_000_000
_COST_OF_A_ROUND = 1_000
_PIECES = 256


def survivors(
    process: Process, period: float, span: tuple[float, float], index: int, runs: int, seed: int
) -> int:
    """How many of the populations that one individual founds are alive at the end of the span.

    Each event is proposed at its greatest rate, and accepted in proportion to its rate at the time
    (the thinning of Lewis and Shedler). All the populations advance together.
    """
    actors, changes, rates = zip(*_events(process), strict=True)
    ceilings = numpy.array([_ceiling(rate) for rate in rates])
    functions = [as_callable(rate, [PHASE], "numpy", None) for rate in rates]
    random = numpy.random.default_rng(seed)
    counts, phases = numpy.zeros((runs, process.types), int), numpy.full(runs, span[0])
    counts[:, index] = 1
    alive = work = 0
    while len(phases):
        if (work := work + len(phases) + _COST_OF_A_ROUND) > MAX_EVENTS:
            raise OutOfReachError("the populations grow too large to simulate: shorten the period")
        totals = numpy.cumsum(counts[:, actors] * ceilings, axis=1)
        phases = phases + random.exponential(1 / (period * totals[:, -1]))
        chosen = (totals < random.random((len(phases), 1)) * totals[:, -1:]).sum(axis=1)
        accepted = random.random(len(phases)) * ceilings[chosen] < _rate(functions, chosen, phases)
        counts += numpy.array(changes)[chosen] * accepted[:, None]
        finished = phases >= span[1]
        alive += int(finished.sum())
        going = ~finished & counts.any(axis=1)
        counts, phases = counts[going], phases[going]
    return alive


def _events(process: Process) -> list[tuple[int, Floats, Expr]]:
    """For each event, the type that it befalls, the change in the counts, and its rate."""
    a, b, one = process.births, process.transitions, numpy.eye(process.types, dtype=int)
    events = []
    for j in range(process.types):
        events.append((j, -one[j], sum(b[:, j])))
        events += [(j, one[i], a[i, j]) for i in range(process.types)]
        # The change from a type to itself keeps the clock running for one that has no other event.
        events += [
            (j, one[i] - one[j], -b[i, j] if i != j else S.One) for i in range(process.types)
        ]
    return [event for event in events if event[2] != 0]


def _ceiling(rate: Expr) -> float:
    with precision(53):
        function = Compiler().function(rate, PHASE)
        pieces = (arb((n + 0.5) / _PIECES, 0.5 / _PIECES) for n in range(_PIECES))
        return max(float(function(acb(piece), False).abs_upper()) for piece in pieces)


def _rate(functions: list[Callable[[Floats], Floats]], chosen: Floats, phases: Floats) -> Floats:
    rates = numpy.zeros(len(phases))
    for event, function in enumerate(functions):
        rates[chosen == event] = function(phases[chosen == event])
    return rates
