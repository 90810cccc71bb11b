"""A claim as the statement of its certificate. Trusted, like the readers before it.

Abbreviations are written out and decimals become fractions. An equivalence, an equation between
matrices and a printed decimal become one goal each.
"""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from verify.kernel.models import Coefficient
from verify.kernel.statements import read_statement
from verify.kernel.syntax.names import KEYWORDS, TYPED
from verify.kernel.syntax.obligations import Point, Symbols
from verify.kernel.syntax.parsing import parse
from verify.kernel.syntax.terms import (
    FALSE,
    TIME,
    And,
    At,
    Formula,
    Function,
    Integral,
    Labelled,
    Named,
    Node,
    Num,
    Sym,
    Term,
    all_of,
    eq,
    implies,
)
from verify.kernel.syntax.trees import mapped, rewrite, subterms, timed_names
from verify.language import claims
from verify.language.assembly import nodes_in
from verify.language.claims import Claim

_Data = TypeVar("_Data")
_FUNCTIONS = {"integral", *(function.value for function in Function)}


def goal_of(statement: claims.Statement) -> Formula | None:
    """None unless the statement is one formula."""
    match statement:
        case claims.Holds(formula):
            return formula
        case claims.Equivalence(left, right):
            return And((implies(left, right), implies(right, left)))
        case claims.MatrixEquality(left, right):
            if list(map(len, left)) != list(map(len, right)):
                return FALSE
            rows = zip(left, right, strict=True)
            return all_of(*(eq(a, b) for row in rows for a, b in zip(*row, strict=True)))
        case claims.PrintedDecimal(term, printed):
            value = Decimal(printed)
            half = Fraction(10) ** int(value.as_tuple().exponent) / 2
            return And((term >= Num(Fraction(value) - half), term <= Num(Fraction(value) + half)))
    return None


class Lowering:
    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        parts = list(subterms(*nodes_in(claim)))
        self._names = _kernel_names(claim, parts)
        self.stated = self._stated()
        """As JSON."""
        self.statement = read_statement(self.stated)
        self.abbreviations: dict[Node, Node] = {}
        """The user's name for each of some terms and formulas of the statement."""
        for part in parts:
            if isinstance(part, Named | Labelled) and (body := self.lowered(part)).children:
                self.abbreviations.setdefault(body, part)

    def lowered(self, data: _Data) -> _Data:
        """Terms and formulas of the claim, as the kernel reads them."""
        return mapped(data, lambda node: parse(self._text(node)))

    def point(self, point: Point) -> Point:
        return tuple((self._name(name), self.lowered(value)) for name, value in point)

    @property
    def own_names(self) -> Mapping[str, str]:
        """The user's name for each name of the statement."""
        return {new: old for old, new in self._names.items()}

    def _name(self, name: str) -> str:
        return self._names.get(name, name)

    def _text(self, node: Node) -> str:
        def spelt(part: Node) -> Node | None:
            match part:
                case Named(_, body) | Labelled(_, body):
                    return rewrite(body, spelt)
                case Num(value, str()):
                    return Num(value)
                case Sym(name):
                    return Sym(self._name(name))
                case At(name, time):
                    return At(self._name(name), rewrite(time, spelt))
                case Integral(body, variable, low, high):
                    body, low, high = (rewrite(term, spelt) for term in (body, low, high))
                    return Integral(body, self._name(variable), low, high)
            return None

        return str(rewrite(node, spelt))

    def _texts(self, pairs: Iterable[tuple[str, Term | None]]) -> dict[str, str]:
        return {self._name(name): self._text(term) for name, term in pairs if term is not None}

    def _domains(self, symbols: Symbols) -> dict[str, str]:
        return {self._name(name): domain.value for name, domain in symbols}

    def _function(self, h: Coefficient) -> dict[str, object]:
        described = {
            "lower": None if h.lower is None else self._text(h.lower),
            "upper": None if h.upper is None else self._text(h.upper),
            "bounded": h.bounded,
            "condition": h.condition,
            "examples": list(map(self._text, h.examples)),
            "weakly_integrally_positive": h.weakly_integrally_positive,
        }
        return {"name": self._name(h.name), "domain": h.domain.value} | _present(described)

    def _stated(self) -> dict[str, Any]:
        claim, statement = self.claim, self.claim.statement
        functions = claim.functions if claim.model is None else claim.model.coefficients
        limits = [[size.value, self._name(name)] for name, size in claim.sufficiently]
        stated: dict[str, Any] = {
            "symbols": self._domains(claim.symbols),
            "given": [self._text(hypothesis.formula) for hypothesis in claim.hypotheses],
            **_present({"functions": list(map(self._function, functions)), "sufficiently": limits}),
            **_present({"moving": list(map(self._name, claim.moving))}),
        }
        match statement:
            case claims.Contradiction(conditions):
                return stated | {"contradiction": [self._text(c.formula) for c in conditions]}
            case claims.Solutions(unknowns, condition, count):
                own = {"unknowns": self._domains(unknowns), "condition": self._text(condition)}
                return stated | {"solutions": own | {"count": count}}
            case claims.Property() if claim.model is not None:
                states = claim.model.states
                keys = {
                    "model": self._texts((state.name, state.rate) for state in states),
                    "states": self._domains(tuple((state.name, state.domain) for state in states)),
                    "start": self._texts((state.name, state.start) for state in states),
                    "property": statement.behaviour.value,
                    "at": self._texts(statement.at or ()),
                    "species": list(map(self._name, statement.species)),
                    "quantity": None
                    if statement.quantity is None
                    else self._text(statement.quantity),
                    "bound": None if statement.bound is None else self._text(statement.bound),
                    "negated": statement.negated,
                }
                return stated | _present(keys)
        if (goal := goal_of(statement)) is None:
            raise ValueError(f"{claim.id} states nothing that a certificate could")
        return stated | {"goal": self._text(goal)}


def _present(keys: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in keys.items() if value}


def _kernel_names(claim: Claim, parts: list[Node]) -> dict[str, str]:
    """Each name stays, unless the kernel would read it as something else: `pi` becomes `_pi`."""
    timed = timed_names(*parts)
    names = {part.name for part in parts if isinstance(part, Sym)} | timed | {TIME.name}
    names.update(part.variable for part in parts if isinstance(part, Integral))
    names.update(
        dict(claim.symbols), (state.name for state in (claim.model.states if claim.model else ()))
    )
    found = {name: name for name in sorted(names)}
    for name in found:
        if name in KEYWORDS or name in timed & _FUNCTIONS or not re.fullmatch(TYPED, name):
            new = "_" + re.sub(r"\W", "_", name)
            while new in found.values():
                new += "_"
            found[name] = new
    return found
