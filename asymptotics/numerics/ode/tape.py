"""SymPy expressions as a list of operations, in which a shared part appears once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy
from sympy import Add, Expr, Mul, Pow, S, Symbol, UnevaluatedExpr, exp, log, sech, tanh

from asymptotics.errors import UnsupportedError
from asymptotics.nodes import Named
from asymptotics.numerics.ode.operations import Call, Combination, Operation, Product, Reciprocal
from asymptotics.numerics.special import rule_for

# Repeated differentiation of these leads to finitely many functions, so the tape ends.
_NAMES = """exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch
    asin acos atan asinh acosh atanh erf erfc"""
_FUNCTIONS = frozenset(getattr(sympy, name) for name in _NAMES.split())


class Tape:
    """Gives each expression a slot. The variables have the first slots, in order.

    Every other slot is in `constants` or in `operations`, where it follows its operands.
    An alias is a symbol that stands for an expression of the variables.
    """

    def __init__(self, variables: Iterable[Symbol], aliases: Mapping[Symbol, Expr]) -> None:
        self.constants: dict[int, Expr] = {}
        self.operations: dict[int, Operation] = {}
        self._slots: dict[Expr, int] = {symbol: slot for slot, symbol in enumerate(variables)}
        self._dimension = len(self._slots)
        self._aliases = aliases
        self._varying = {*self._slots, *aliases}

    def __contains__(self, expression: Expr) -> bool:
        return expression in self._slots

    def slot(self, expression: Expr) -> int:
        if expression not in self._slots:
            self._slots[expression] = self._record(expression)
        return self._slots[expression]

    @property
    def functions(self) -> set[int]:
        """The slots of the powers, of the functions, and of the functions' slopes."""
        powers = {slot for expression, slot in self._slots.items() if expression.is_Pow}
        calls = ((slot, call) for slot, call in self.operations.items() if isinstance(call, Call))
        slots = powers | {each for slot, call in calls for each in (slot, call.slope)}
        return slots - self.constants.keys()

    @property
    def _free_slot(self) -> int:
        return self._dimension + len(self.constants) + len(self.operations)

    def _is_constant(self, expression: Expr) -> bool:
        return self._varying.isdisjoint(expression.free_symbols)

    def _append(self, operation: Operation) -> int:
        slot = self._free_slot
        self.operations[slot] = operation
        return slot

    def _record(self, expression: Expr) -> int:
        if self._is_constant(expression):
            slot = self._free_slot
            self.constants[slot] = expression
            return slot
        if expression in self._aliases:
            return self.slot(self._aliases[expression])
        if isinstance(expression, Named | UnevaluatedExpr):
            return self.slot(expression.args[-1])
        if isinstance(expression, Add | Mul):
            return self._polynomial(expression)
        if isinstance(expression, Pow):
            return self._power(*expression.args)
        if expression.func in _FUNCTIONS:
            return self._call(expression)
        raise UnsupportedError(
            f"a differential equation cannot hold {expression}: "
            "only the elementary functions can take its variables"
        )

    def _polynomial(self, expression: Add | Mul) -> int:
        if expression.is_Mul and not any(map(self._is_constant, expression.args)):
            first, *others = expression.args
            return self._append(Product(self.slot(first), self.slot(Mul(*others))))
        # The constant terms are added as one constant, so that what cancels in it costs no digits.
        offset, terms = self._split(Add.make_args(expression))
        weighted = [self._split(Mul.make_args(term)) for term in terms]
        pairs = [(Mul(*weight), Mul(*factors)) for weight, factors in weighted]
        if offset:
            pairs.append((Add(*offset), S.One))
        return self._append(Combination(tuple((self.slot(w), self.slot(u)) for w, u in pairs)))

    def _split(self, parts: tuple[Expr, ...]) -> tuple[list[Expr], list[Expr]]:
        """The constant parts and the others."""
        constant = [part for part in parts if self._is_constant(part)]
        return constant, [part for part in parts if part not in constant]

    def _power(self, base: Expr, exponent: Expr) -> int:
        if not exponent.is_Integer:
            return self.slot(exp(exponent * log(base, evaluate=False), evaluate=False))
        if exponent == -1:
            return self._append(Reciprocal(self.slot(base)))
        halves = exponent // 2, exponent - exponent // 2
        left, right = (base if half == 1 else Pow(base, half, evaluate=False) for half in halves)
        return self._append(Product(self.slot(left), self.slot(right)))

    def _call(self, expression: Expr) -> int:
        (operand,) = expression.args
        # The call takes its slot before its slope is recorded, since the slope may lead back to it.
        call = Call(rule_for(expression), self.slot(operand), slope=-1)
        slot = self._slots[expression] = self._append(call)
        # SymPy's 1 - tanh**2 would cancel.
        slope = sech(operand) ** 2 if isinstance(expression, tanh) else expression.fdiff()
        self.operations[slot] = replace(call, slope=self.slot(slope))
        return slot
