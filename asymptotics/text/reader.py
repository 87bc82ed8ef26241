"""Reading expressions and limits, in plain text or in LaTeX.

Plain text is parsed into Python's syntax tree, and only the nodes below are built into SymPy.
Nothing is ever passed to `eval`, `sympify` or `parse_expr`, all of which run it.
"""

import ast
import keyword
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from sympy import (
    Expr,
    Float,
    Lambda,
    MatrixBase,
    Rational,
    Symbol,
    SympifyError,
    Tuple,
    oo,
    sympify,
)

from asymptotics.errors import DomainError, OutOfReachError, ReadError
from asymptotics.limit import Limit
from asymptotics.nodes import PHASE
from asymptotics.numerics.quantity import as_rows
from asymptotics.text import builder
from asymptotics.text.builder import MAX_NESTING, Calls
from asymptotics.text.clause import Clause, latex_clauses
from asymptotics.text.notation import respelt
from asymptotics.text.pasted import in_ascii, is_latex

_OPERATORS: dict[type, Callable[..., Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: builder.power,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_KEYWORD = re.compile(rf"\b({'|'.join(keyword.kwlist)})\b")
_LIMIT = re.compile(r"\s*([^\W\d]\w*)\s*->(.+?)(?:\^?([-+]))?\s*", flags=re.DOTALL)
_MARK = "ǀ"
"""A letter that hides a Python keyword from the parser, so that `lambda` can be a symbol."""


def read(text: str, calls: Calls | None = None) -> Expr:
    r"""The expression that the text spells. `calls` adds functions of one argument.

    >>> read("beta*S^2 - lambda*ln(0.1)")
    S**2*beta + lambda*log(10)
    >>> read(r"\frac{\alpha (2 + y)}{\sqrt{x}} \sin^2 \pi x")
    alpha*(y + 2)*sin(pi*x)**2/sqrt(x)
    """
    if is_latex(text):
        return builder.single("a formula", _latex_value(text, calls or {}))
    source, tree = _parse(text)
    return _Walk(source, calls or {}).expression(tree, 0)


def read_value(text: str) -> Expr | Tuple:
    """An expression, or a matrix that is written as a list of rows."""
    if is_latex(text):
        return _latex_value(text, {})
    source, tree = _parse(text)
    value = _Walk(source, {}).argument(tree, 0)
    return as_rows(value) if isinstance(value, tuple) else value


def _latex_value(text: str, calls: Calls) -> Expr | Tuple:
    match latex_clauses(text, calls):
        case [Clause(sides=[value], signs=[])]:
            return value
    raise ReadError(f"cannot read {_quoted(text)}: one expression is wanted, with no relation")


def _parse(text: str) -> tuple[bytes, ast.expr]:
    builder.check_length(text)
    source = _KEYWORD.sub(rf"\1{_MARK}", " ".join(in_ascii(text).replace("^", "**").split()))
    if "#" in source:
        raise ReadError(f"cannot read {_quoted(text)}: # has no meaning in a formula")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError) as error:
        raise ReadError(f"cannot read {_quoted(text)}: {_reason(text, error)}") from None
    except (RecursionError, MemoryError):
        raise OutOfReachError("the expression is too long or too deeply nested") from None
    return source.encode(), tree.body


def _quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...").replace("\\\\", "\\")


def _reason(text: str, error: Exception) -> str:
    if not text.strip():
        return "it is empty"
    if "!" in text:
        return "write n! as factorial(n)"
    if re.search(r"(?<![\w.])[\d.]+(?![eE][-+]?\d)\s*[A-Za-z(]|\)\s*[\w(]|\w\s+\w", text):
        return "a product needs a *"
    return getattr(error, "msg", str(error)).split(". ")[0].split(";")[0]


class _Walk:
    def __init__(self, source: bytes, calls: Calls) -> None:
        self._source, self._calls = source, calls

    def expression(self, node: ast.expr, depth: int) -> Expr:
        if depth > MAX_NESTING:
            raise OutOfReachError(f"an expression may be nested at most {MAX_NESTING} deep")
        # A long sum leans left in the tree, and is not nesting.
        chain = []
        while isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
            chain.append(node)
            node = node.left
        value = self._operand(node, depth + 1)
        for link in reversed(chain):
            right = self.expression(link.right, depth + 1)
            value = builder.checked(_OPERATORS[type(link.op)](value, right))
        return value

    def _operand(self, node: ast.expr, depth: int) -> Expr:
        match node:
            case ast.Constant(value=int() | float()):
                return builder.number(self._text(node))
            case ast.Name(id=name):
                return builder.name(name.removesuffix(_MARK))
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return _OPERATORS[type(sign)](self.expression(operand, depth))
            case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in self._calls:
                return self._calls[name](self.expression(only, depth))
            case ast.Call(func=ast.Name(id=name)) if all(word.arg for word in node.keywords):
                return builder.checked(self._call(name.removesuffix(_MARK), node, depth))
        hint = ": a product needs a *" if isinstance(node, ast.Call) else ""
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            hint = ""
        raise ReadError(f"{_quoted(self._text(node))} is not part of a formula{hint}")

    def _call(self, name: str, node: ast.Call, depth: int) -> Expr:
        arguments = [self.argument(argument, depth) for argument in node.args]
        named = {str(word.arg): self.argument(word.value, depth) for word in node.keywords}
        if len(named) < len(node.keywords):
            raise ReadError(f"an argument of {name} is given twice")
        try:
            return builder.call(name, arguments, named)
        except (ValueError, ArithmeticError) as error:
            raise DomainError(f"{_quoted(self._text(node))} is undefined: {error}") from None

    def argument(self, node: ast.expr, depth: int) -> Any:
        if isinstance(node, ast.Tuple | ast.List) and depth <= MAX_NESTING:
            return tuple(self.argument(item, depth + 1) for item in node.elts)
        return self.expression(node, depth)

    def _text(self, node: ast.expr) -> str:
        return self._source[node.col_offset : node.end_col_offset].decode().replace(_MARK, "")


def as_expression(value: Any) -> Expr:
    """Text, a number or a SymPy expression, as an exact expression. 0.1 is one tenth."""
    if isinstance(value, str):
        return read(value)
    try:
        expression = sympify(value, strict=True)
    except SympifyError:
        expression = None
    if isinstance(expression, Lambda) and len(expression.variables) == 1:
        expression = expression(PHASE)
    if not isinstance(expression, Expr):
        raise ReadError(
            f"expected text, a number or a SymPy expression, not {type(value).__name__}"
        )
    return expression.xreplace(
        {number: Rational(str(number)) for number in expression.atoms(Float)}
    )


def as_values(values: Mapping[Any, Any]) -> dict[str, Expr]:
    """Values by name. A name may be given as a SymPy symbol or function, or in LaTeX."""
    names = (str(read(n) if isinstance(n, str) and is_latex(n) else n) for n in values)
    return dict(zip(names, map(_as_value, values.values()), strict=True))


def _as_value(value: Any) -> Expr | Tuple:
    if isinstance(value, MatrixBase | list | tuple | Tuple):
        return Tuple(*map(_as_value, value.tolist() if isinstance(value, MatrixBase) else value))
    return read_value(value) if isinstance(value, str) else as_expression(value)


def as_limit(limit: Limit | Clause | str, *expressions: Expr) -> Limit:
    r"""A limit such as "x -> oo" or "x -> 1-", in the symbol of that name in the expressions.

    >>> str(as_limit("x -> 0")), str(as_limit(r"\eta \uparrow 1"))
    ('x -> 0+', 'eta -> 1-')
    """
    if isinstance(limit, Limit):
        return limit
    clause = _limit_clause(limit) if isinstance(limit, str) else limit
    (name, point), side = clause.sides, clause.signs[0].removeprefix("->")
    if not isinstance(point, Expr) or point.free_symbols or not point.is_extended_real:
        is_word = str(point).lower().lstrip("-").startswith("inf")
        hint = "; infinity is written oo" * is_word
        raise ReadError(f"{name} must tend to a real number or to oo, not to {point}{hint}")
    if not side and point not in (0, oo, -oo):
        raise ReadError(f"say from which side: {name} -> {point}+ or {name} -> {point}-")
    used = {str(symbol): symbol for part in reversed(expressions) for symbol in part.free_symbols}
    variable = used.get(respelt(str(name), used), name)
    return Limit(variable, point, -1 if side == "-" and point.is_finite else 1)


def _limit_clause(text: str) -> Clause:
    if is_latex(text):
        match latex_clauses(text, {}):
            case [Clause(sides=[Symbol(), _]) as clause] if clause.is_limit:
                return clause
    elif (match := _LIMIT.fullmatch(in_ascii(text))) and match[1] not in builder.RESERVED:
        return Clause((Symbol(match[1]), read(match[2])), (f"->{match[3] or ''}",))
    raise ReadError(f"cannot read the limit {_quoted(text)}: write it as 'x -> oo' or 'x -> 0+'")
