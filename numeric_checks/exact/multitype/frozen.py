"""The probability of survival in an environment that stays as it is at one phase."""

from flint import acb, arb, arb_mat, ctx
from sympy import Expr, ImmutableMatrix

from asymptotics.errors import OutOfReachError
from asymptotics.nodes import PHASE
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.compiler import Compiler
from numeric_checks.exact.multitype.process import Process


def frozen_survival(process: Process, phase: Expr, index: int, digits: int) -> Estimate:
    """The greatest solution of (cᵀy)_i = y_i·(aᵀy)_i. Newton's method falls to it from y = 1."""
    with precision(digits_to_bits(digits)):
        compiler, types = Compiler({PHASE: phase}), range(process.types)
        growth, births = (_transposed(m, compiler) for m in (process.growth, process.births))
        y = arb_mat([[1] for _ in types])
        for _ in range(2 * ctx.prec):
            jacobian = growth - _diagonal(births * y) - _diagonal(y) * births
            correction = jacobian.solve(growth * y - _diagonal(y) * births * y, nonstop=True)
            y = (y - correction).mid()
            if all(entry.contains(0) for entry in correction.entries()):
                error = max(entry.abs_upper() for entry in correction.entries())
                return Estimate.from_ball(acb(y[index, 0] + arb(0, 2 * error)))
    raise OutOfReachError("the frozen environment is too near to critical, or below it")


def _transposed(matrix: ImmutableMatrix, compiler: Compiler) -> arb_mat:
    return arb_mat([[compiler.constant(rate).real for rate in row] for row in matrix.T.tolist()])


def _diagonal(column: arb_mat) -> arb_mat:
    size = range(column.nrows())
    return arb_mat([[column[i, 0] if i == j else 0 for j in size] for i in size])
