"""The one question that provers answer, and the sets of points of which rules ask it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from typing import TypeAlias

from verify.kernel.errors import require
from verify.kernel.models import Coefficient
from verify.kernel.syntax.terms import Domain, Formula, Term
from verify.kernel.syntax.trees import conjuncts, free_symbols

Symbols: TypeAlias = tuple[tuple[str, Domain], ...]
Point: TypeAlias = tuple[tuple[str, Term], ...]
"""An exact value for each symbol: a term without symbols, most often a `Num`."""


class Size(Enum):
    LARGE = "large"
    SMALL = "small"


Limits: TypeAlias = tuple[tuple[str, Size], ...]


@dataclass(frozen=True)
class Regime:
    """With `limits`, whatever is said of all points is said only of those at which each of these
    symbols is above some bound, or below some positive one. A bound may depend on the `fixed`
    symbols and on the limits before it, and on nothing else."""

    fixed: tuple[str, ...] = ()
    limits: Limits = ()

    def before(self, name: str) -> tuple[str, ...]:
        names = (*self.fixed, *dict(self.limits))
        return names[: names.index(name)]


@dataclass(frozen=True)
class Obligation:
    """At every point of the domains where each hypothesis is defined and holds, the goal is defined
    and holds. With the goal `FALSE`, it says that there is no such point."""

    symbols: Symbols
    hypotheses: tuple[Formula, ...]
    goal: Formula
    functions: tuple[Coefficient, ...] = ()
    """It speaks of all continuous functions of time that fit these descriptions."""
    regime: Regime = Regime()

    @property
    def names(self) -> tuple[str, ...]:
        """The symbols that occur in it."""
        return free_symbols(*self.hypotheses, self.goal)

    def assuming(self, *facts: Formula, over: Symbols = ()) -> Obligation:
        for name, _ in over:
            require("@" in name and name not in self.names, name, " is no new name with an @ in it")
        hypotheses = (*self.hypotheses, *(part for fact in facts for part in conjuncts(fact)))
        return replace(
            self, symbols=tuple(dict(self.symbols + over).items()), hypotheses=hypotheses
        )


def obligation(
    domains: Mapping[str, Domain] | Symbols, hypotheses: Iterable[Formula], goal: Formula
) -> Obligation:
    """An obligation over those of the declared symbols that occur in it."""
    declared, given = dict(domains), tuple(hypotheses)
    used = free_symbols(*given, goal)
    for name in used:
        require(name in declared, name, " has no meaning here, in ", goal)
    return Obligation(tuple(pair for pair in declared.items() if pair[0] in used), given, goal)


@dataclass(frozen=True)
class Space:
    """The admissible values of the constants, and with them some values of variables.

    A point at which one of the formulas has no value lies outside it.
    """

    constants: Symbols
    known: tuple[Formula, ...]
    functions: tuple[Coefficient, ...] = ()
    regime: Regime = Regime()
    variables: Symbols = ()
    bounds: tuple[Formula, ...] = ()
    """They differ from the `assumed` formulas only in that a proof seldom needs all of them."""
    assumed: tuple[Formula, ...] = ()

    def over(self, domains: Mapping[str, Domain] | Symbols) -> Space:
        """With more variables, or other domains for those that it has."""
        for name, _ in self.constants:
            require(name not in dict(domains), name, " is a constant, and so no variable")
        return replace(self, variables=tuple((dict(self.variables) | dict(domains)).items()))

    def within(self, *bounds: Formula) -> Space:
        return replace(self, bounds=self.bounds + bounds)

    def given(self, *formulas: Formula) -> Space:
        return replace(self, assumed=self.assumed + formulas)

    def obligation(self, goal: Formula) -> Obligation:
        symbols, given = self.constants + self.variables, self.known + self.bounds + self.assumed
        parts = tuple(dict.fromkeys(part for formula in given for part in conjuncts(formula)))
        obligation(symbols, parts, goal)
        return Obligation(symbols, parts, goal, self.functions, self.regime)
