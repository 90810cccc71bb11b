"""Proofs from the signs that terms in the parameters have far out, by their leading parts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.obligations import Obligation, Regime, Size
from verify.kernel.syntax.terms import (
    ZERO,
    Domain,
    Formula,
    Relation,
    Sym,
    Term,
    all_of,
    eq,
    implies,
    log,
)
from verify.kernel.syntax.trees import conjuncts, free_symbols, is_algebraic, subterms
from verify.logic.findings import Inference, Witness
from verify.logic.rational import expanded
from verify.search.algebra.arguments import Answer, Argument, Prove, by, using
from verify.search.algebra.asymptotics import projections
from verify.search.algebra.asymptotics.expansions import (
    Expansion,
    U,
    converging,
    expansion,
    is_scale,
)

Attempt: TypeAlias = Callable[[tuple[Formula, ...], bool], Answer]
"""An answer under some further hypotheses. The flag says that no more of them will come."""

_HIGHEST_ORDER = 5
_MOST_SIGNS, _MOST_PRUNED = 24, 10


@dataclass
class Eventual:
    """What holds far enough out, where some hypotheses on the parameters do."""

    setting: Obligation
    """Its symbols are those on which a bound may depend. Its goal plays no part."""
    plainly: Prove
    _shown: dict[Formula, Argument | None] = field(default_factory=dict)
    _signs: dict[Term, dict[Formula, Argument]] = field(default_factory=dict)

    def answer(self, claim: Obligation, explicit: Obligation, attempt: Attempt) -> Answer:
        """`explicit` is the claim with its constants written out. A witness meets all the signs
        that were found, and so its parameters may well refute the claim."""
        found = attempt((), False)
        if isinstance(found, Argument):
            return found
        signs: dict[Formula, Argument] = {}
        for terms in self._terms(explicit):
            new = {f: a for term in terms for f, a in self.signs(term).items() if f not in signs}
            new = {f: a for f, a in new.items() if f not in claim.hypotheses}
            if not new or len(signs) + len(new) > _MOST_SIGNS:
                continue
            signs |= new
            if isinstance(found := attempt(tuple(signs), False), Argument):
                return self._after(claim, *self._pruned(signs, found, attempt))
        if isinstance(found, Witness) or not isinstance(
            found := attempt((*signs,), True), Argument
        ):
            return found
        return self._after(claim, signs, found)

    def proof(self, goal: Formula) -> Argument | None:
        """Of a formula in the parameters."""
        if goal not in self._shown:
            self._shown[goal], claim = None, replace(self.setting, goal=goal)
            found = self.answer(claim, claim, lambda more, _: self._plain(claim.assuming(*more)))
            self._shown[goal] = found if isinstance(found, Argument) else None
        return self._shown[goal]

    def show(self, goal: Formula) -> bool:
        return self.proof(goal) is not None

    def signs(self, polynomial: Term) -> dict[Formula, Argument]:
        """Its sign; or, for each sign that a leading coefficient may have, what follows."""
        if polynomial not in self._signs:
            self._signs[polynomial] = {}
            self._signs[polynomial] = dict(self._of(polynomial))
        return self._signs[polynomial]

    def _terms(self, claim: Obligation) -> Iterator[list[Term]]:
        """From the goal; then from the hypotheses too; then with equations used to remove other
        variables; then with inequalities."""

        def inner(name: str) -> bool:
            return name not in dict(self.setting.symbols)

        goal, given = projections.compared([claim.goal]), projections.compared(claim.hypotheses)
        yield projections.projected(goal, self._is_tame)
        yield projections.projected(given, self._is_tame)
        equations = projections.compared(claim.hypotheses, only=Relation.EQ)
        for known in (equations, given):
            yield projections.projected(projections.eliminated(goal, known, inner), self._is_tame)

    def _last(self, term: Term) -> tuple[Sym, Size] | None:
        limits = reversed(self.setting.regime.limits)
        return next(((Sym(x), size) for x, size in limits if x in free_symbols(term)), None)

    def _is_tame(self, atom: Term) -> bool:
        if not is_algebraic(atom) or not {*free_symbols(atom)} <= dict(self.setting.symbols).keys():
            return False
        last = self._last(atom)
        return not last or is_scale(atom, *last) or converging(atom, *last, self.show) is not None

    def _of(self, polynomial: Term) -> Iterator[tuple[Formula, Argument]]:
        if (last := self._last(polynomial)) is None:
            return
        given = tuple(h for h in self.setting.hypotheses if last[0].name not in free_symbols(h))
        signed = (
            replace(self.setting, hypotheses=given, goal=f)
            for f in (polynomial > 0, polynomial < 0)
        )
        if any(map(self._plain, signed)):
            return
        if (found := expansion(polynomial, *last, self.show)) is None:
            return
        (x, size), flat = last, list[Formula]()
        beyond_one = [x > 1 if size is Size.LARGE else x < 1] * (log(x) in subterms(polynomial))
        for order in range(_HIGHEST_ORDER + 1 if [*found.vanishing] == [U.name] else 1):
            if (slope := found.slope(order)) is ZERO:
                continue
            known = [side for side in (1, -1) if self.show(side * slope > 0)]
            needs = [*conjuncts(defined(polynomial)), *beyond_one, *flat]
            needs += [x > 0] * (
                order > 0 and dict(self.setting.symbols)[x.name] is Domain.NONNEGATIVE
            )
            for side in known or [side for side in (1, -1) if not self.show(side * slope <= 0)]:
                goal = expanded(side * polynomial) > 0
                yield from self._follows([*needs, side * slope > 0], goal, x, found, side, order)
            if known:
                return
            further = projections.projected([slope], self._is_tame)
            yield from (pair for term in further for pair in self.signs(term).items())
            flat.append(eq(slope, 0))
        if [*found.vanishing] != [U.name]:
            rest = projections.projected([found.rest], self._is_tame)
            yield from (pair for term in rest for pair in self.signs(term).items())

    def _follows(
        self, needs: Sequence[Formula], goal: Formula, x: Sym, of: Expansion, side: int, order: int
    ) -> Iterator[tuple[Formula, Argument]]:
        """That the needs imply the goal, without those of them that hold anyway."""
        met = {need: proof for need in needs if (proof := self.proof(need)) is not None}
        others = [need for need in needs if need not in met]
        fact = implies(all_of(*others), goal) if others else goal
        claim = replace(self.setting, goal=fact)
        met = {need: proof for need, proof in met.items() if need not in claim.hypotheses}
        data = {"x": x, "term": side * of.scaled, "vanishing": of.vanishing}
        more = {"order": order} if order else {}
        last = by(claim.assuming(*met), "in_the_limit", self._plain, say=(), **data, **more)
        if last and (found := self._after(claim, met, replace(last, account=None))):
            size, slope = dict(claim.regime.limits)[x.name].value, of.slope(order)
            say = ("For ", x, f" {size} enough, ", fact, ": the leading coefficient is ")
            earlier = tuple(p.account for p in met.values() if p.account and _is_eventual(p))
            told = Inference((*say, expanded(side * slope), "."), earlier, beyond=fact)
            yield fact, replace(found, account=told)

    def _plain(self, claim: Obligation) -> Argument | None:
        return self.plainly(replace(claim, regime=Regime()))

    def _pruned(
        self, signs: dict[Formula, Argument], found: Argument, attempt: Attempt
    ) -> tuple[dict[Formula, Argument], Argument]:
        """Each sign that is kept pushes the bounds further out."""
        for fact in reversed([*signs]) if 1 < len(signs) <= _MOST_PRUNED else ():
            fewer = {other: proof for other, proof in signs.items() if other is not fact}
            if fewer and isinstance(again := attempt(tuple(fewer), False), Argument):
                signs, found = fewer, again
        return signs, found

    def _after(
        self, claim: Obligation, facts: dict[Formula, Argument], last: Argument
    ) -> Argument | None:
        """`last` proves the claim with the facts as its last hypotheses."""
        if not facts:
            return last
        (fact, proof), *others = facts.items()

        def first(part: Obligation) -> Argument | None:
            return using(part, self.setting.hypotheses, lambda _: proof)

        def rest(part: Obligation) -> Argument | None:
            return self._after(part, dict(others), last)

        return by(claim, "cut", [first, rest], formula=fact)


def _is_eventual(proof: Argument) -> bool:
    return bool(proof.script["by"] == "cut")
