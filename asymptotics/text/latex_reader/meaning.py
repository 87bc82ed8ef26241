"""From what is written to what is meant, built by the same builder as plain text."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sympy import Add, Expr, S, oo

from asymptotics.errors import DomainError, OutOfReachError, ReadError
from asymptotics.text import builder
from asymptotics.text.latex_reader import doubts
from asymptotics.text.latex_reader.commands import built, over
from asymptotics.text.latex_reader.differentials import closing, with_differentials
from asymptotics.text.latex_reader.functions import called, function_of, reach
from asymptotics.text.latex_reader.refusal import PlacedError, ambiguity, refusal
from asymptotics.text.latex_reader.symbols import SYMBOLS, name_of, symbol
from asymptotics.text.latex_reader.syntax import Atom, Term, Total, spanning

Atoms = Sequence[Atom]
Factors = list[Expr]
"""A product is multiplied out last, or SymPy would turn the 2(x + 1) of 2(x + 1)y into 2x + 2."""


class Meaning:
    """`calls` adds functions of one argument."""

    def __init__(self, calls: builder.Calls) -> None:
        self._calls, self._depth = calls, 0

    def argument(self, terms: Total) -> Any:
        """An expression, or a matrix as a tuple of rows."""
        match terms:
            case [Term(negative=False, atoms=[Atom(kind="MATRIX", has_scripts=False) as matrix])]:
                return tuple(tuple(map(self.total, row.sides)) for row in matrix.row)
        return self.total(terms)

    def total(self, terms: Total) -> Expr:
        return builder.product(self._sum(terms))

    def value(self, atom: Atom) -> Expr:
        return builder.product(self._argument(atom))

    def _argument(self, atom: Atom) -> Factors:
        """A script or a command's argument, whose braces are as good as a bracket."""
        is_group = atom.kind == "BRACE" and not atom.has_scripts
        return self._bracket(atom) if is_group else self._product([atom])

    def _sum(self, terms: Total) -> Factors:
        whole = list(with_differentials(terms))
        doubts.check_terms(whole)
        products = [[S.NegativeOne] * t.negative + self._product(t.atoms) for t in whole]
        if len(products) == 1:
            return products[0]
        values = [builder.product(factors) for factors in products]
        doubts.check_reach(whole, values)
        return [builder.checked(Add(*values))]

    def _product(self, atoms: Atoms) -> Factors:
        factors: Factors = []
        start = previous = 0
        while start < len(atoms):
            is_divisor = atoms[start].kind == "SLASH"
            first = start + (atoms[start].kind in ("TIMES", "SLASH"))
            if first == len(atoms):
                break
            with self._at(atoms[first]):
                found, length = self._factor(atoms[first:])
            if is_divisor:
                doubts.check_slash(atoms[previous : first + length + 1], start - previous, length)
                found = [builder.checked(1 / factor) for factor in found]
            factors, previous, start = factors + found, first, first + length
        return factors

    @contextmanager
    def _at(self, atom: Atom) -> Iterator[None]:
        """Count the nesting, and give the builder's refusals their place."""
        self._depth += 1
        if self._depth > builder.MAX_NESTING:
            raise OutOfReachError(f"an expression may be nested at most {builder.MAX_NESTING} deep")
        try:
            yield
        except PlacedError:
            raise
        except ReadError as error:
            raise refusal(atom, str(error).removesuffix("; a product needs a *")) from None
        except (ValueError, ArithmeticError) as error:
            raise DomainError(f"{atom.latex} is undefined: {error}") from None
        self._depth -= 1

    def _factor(self, atoms: Atoms) -> tuple[Factors, int]:
        """The first factor, and how many atoms it takes."""
        atom = atoms[0]
        if atom.kind == "INTEGRAL":
            return self._integral(atom, atoms[1:]), len(atoms)
        if atom.kind == "SUM":
            if len(atoms) == 1:
                raise refusal(atom, "it sums nothing; a term with a sign needs a bracket")
            body = builder.product(self._product(atoms[1:]))
            return [over("Sum", atom, body, self._indices(atom))], len(atoms)
        if name := function_of(atoms):
            return self._call(name, atoms)
        doubts.check_neighbours(atoms[:2])
        if atom.mark and atom.kind not in SYMBOLS:
            raise refusal(atom, "derivatives and conjugates are not read")
        factors = self._nucleus(atom)
        return self._raised(factors, atom), 1

    def _raised(self, factors: Factors, atom: Atom) -> Factors:
        if atom.upper is None:
            return factors
        base, exponent = builder.product(factors), self.value(atom.upper)
        return [builder.checked(builder.power(base, exponent))]

    def _nucleus(self, atom: Atom) -> Factors:
        if atom.kind in SYMBOLS:
            return [symbol(atom)]
        if atom.lower and not (atom.kind == "OPEN" and atom.meaning == "(" and atom.terms):
            raise refusal(atom, "it takes no subscript")
        if atom.kind in ("OPEN", "BRACE"):
            return self._bracket(atom)
        if atom.kind == "FRAC":
            top, bottom = map(self._argument, atom.parts)
            return [*top, *(builder.checked(1 / factor) for factor in bottom)]
        return [built(atom, [self.value(part) for part in atom.parts])]

    def _bracket(self, atom: Atom) -> Factors:
        if not atom.terms:
            hint = r"; a function's name goes in \operatorname" * (len(atom.row) > 1)
            raise refusal(atom, f"a bracket may hold only one expression{hint}")
        if atom.lower:
            start, count = self.total(atom.terms), self.value(atom.lower)
            top, bottom = (builder.call("gamma", [end], {}) for end in (start + count, start))
            return [builder.checked(top / bottom)]
        if atom.meaning in ("|", "floor", "ceiling"):
            return [builder.call(atom.meaning.replace("|", "Abs"), [self.total(atom.terms)], {})]
        return self._sum(atom.terms)

    def _call(self, name: str, atoms: Atoms) -> tuple[Factors, int]:
        head, keywords = atoms[0], dict[str, Any]()
        bracket = atoms[1] if len(atoms) > 1 and atoms[1].is_bracket else None
        if bracket is None:
            length = reach(atoms)
            doubts.check_bare_call(atoms[:length])
            only = length == 2 and atoms[1].kind == "BRACE"
            factors = self._argument(atoms[1]) if only else self._product(atoms[1:length])
            arguments = [builder.product(factors)]
        else:
            doubts.check_call(name, atoms)
            length, (arguments, keywords) = 2, self._arguments(bracket)
        if name in self._calls and len(arguments) == 1 and not (keywords or head.upper):
            call = self._calls[name](builder.single(name, arguments[0]))
        else:
            call = builder.checked(called(name, head, arguments, keywords, self.value))
        return self._raised([call], bracket) if bracket else [call], length

    def _arguments(self, bracket: Atom) -> tuple[list[Any], dict[str, Any]]:
        arguments: list[Any] = []
        keywords: dict[str, Any] = {}
        for item in bracket.row:
            match item.sides, item.signs:
                case [only], [] if not keywords:
                    arguments.append(self.argument(only))
                case [[Term(False, [key])], given], ["="] if name_of(key) not in keywords:
                    keywords[name_of(key)] = self.argument(given)
                case _:
                    raise refusal(bracket, "list the arguments, the named ones last and once each")
        return arguments, keywords

    def _integral(self, sign: Atom, atoms: Atoms) -> Factors:
        if not (sign.lower and sign.upper) or (end := closing(atoms)) < 0:
            raise refusal(sign, "an integral needs both its limits, and a differential")
        step, before, after = atoms[end], atoms[:end], atoms[end + 1 :]
        limits = self.value(step.parts[0]), self.value(sign.lower), self.value(sign.upper)
        if step.meaning != "last":
            before, after = [*before, *after], []
        inside, outside = self._product(before), self._product(after)
        if any(limits[0] in factor.free_symbols for factor in outside):
            if after[0].kind != "SLASH":
                body, more = spanning([sign, *before]).latex, spanning(after).latex
                readings = f"{body} {more} {step.latex}", f"{more} {body} {step.latex}"
                raise ambiguity(spanning([sign, *atoms]), *readings)
            inside, outside = inside + outside, []
        return [over("Integral", sign, builder.product(inside), limits), *outside]

    def _indices(self, sign: Atom) -> tuple[Expr, Expr, Expr]:
        if sign.lower and len(sign.lower.row) == 1:
            (under,) = sign.lower.row
            match [*map(self.total, under.sides)], under.signs, sign.upper:
                case [index, first], ["="], Atom() as last:
                    return index, first, self.value(last)
                case [index, first], [">=" | ">" as low], None if first.is_number:
                    return index, first + int(low == ">"), oo
                case [first, index, last], ["<=" | "<" as low, "<=" | "<" as high], None:
                    return index, first + int(low == "<"), last - int(high == "<")
        raise refusal(sign, r"write its range as in \sum_{k=1}^{n} or \sum_{1 \le k \le n}")
