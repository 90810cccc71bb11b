"""The one piece that proves "this under these assumptions", and remembers its answers.

A premise is first asked in its most general form: without the claim's hypotheses, and with derived
constants such as `x@@max` left as symbols. That form is the smallest, and the easiest to read.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from verify.kernel.syntax.obligations import Obligation, Regime, Space, Symbols, obligation
from verify.kernel.syntax.terms import TRUE, Domain, Formula, Rel, Relation, Sym, Term, all_of, eq
from verify.kernel.syntax.trees import conjuncts, free_symbols, is_algebraic, subterms
from verify.logic.budget import Budget
from verify.logic.findings import Witness
from verify.logic.rational import is_zero
from verify.search.algebra import relevance
from verify.search.algebra.arguments import ASSUMED, Answer, Argument, Prove, by, trimmed, using
from verify.search.algebra.asymptotics.eventual import Eventual
from verify.search.algebra.methods import Effort, try_methods
from verify.search.algebra.probes import Probe, looks_false, probes_for, with_roots
from verify.search.algebra.reductions import by_arithmetic, by_intervals
from verify.search.algebra.time.abstraction import through_numbers
from verify.stress.counterexamples import find_counterexample

_REMEMBERED = 4000

_answers: dict[tuple[Obligation, bool, int, Effort], Argument | Witness] = {}
"""They outlast a prover, since the claims of a paper have many premises in common."""


class OutOfTime(Exception):
    """The budget is spent. It ends the search, wherever that has got to."""


@dataclass
class Prover:
    budget: Budget
    effort: Effort = Effort.FULL
    """The most that any goal gets."""
    named: Collection[Term] = ()
    """The terms for which the user has an abbreviation."""
    _eventual: dict[Obligation, Eventual] = field(default_factory=dict)
    _missed: set[tuple[Obligation, Effort | None]] = field(default_factory=set)
    _probes: dict[tuple[object, ...], tuple[Probe, ...]] = field(default_factory=dict)

    def decide(self, claim: Obligation, effort: Effort | None = None, share: float = 1) -> Answer:
        """The obligation just as it is, with a share of the time that is left."""
        whole, claim, effort = claim, trimmed(claim), effort or self.effort
        if all(part in claim.hypotheses for part in conjuncts(claim.goal)):
            return ASSUMED
        if claim.regime.limits and all(map(is_algebraic, (*claim.hypotheses, claim.goal))):

            def attempt(signs: tuple[Formula, ...], last: bool) -> Answer:
                plain = replace(whole.assuming(*signs), regime=Regime())
                return self.decide(plain, effort if last else Effort.QUICK, share if last else 0.3)

            return self._far_out(whole).answer(whole, whole, attempt)
        for level in dict.fromkeys((Effort.QUICK, effort)):
            if (known := _answers.get(self._key(claim, level))) is not None:
                return known
        if (claim, effort) in self._missed or self.budget.spent:
            return None
        budget = self.budget.share(share)
        if all(map(is_algebraic, (*claim.hypotheses, claim.goal))):
            found = try_methods(claim, budget, effort, self.named)
        else:
            found = through_numbers(claim, replace(self, budget=budget, effort=effort).decide)
        if found is None:
            self._missed.update([] if budget.spent and share == 1 else [(claim, effort)])
            return None
        return self._remember(claim, effort, found)

    def prove(
        self, claim: Obligation, effort: Effort | None = None, share: float = 1
    ) -> Argument | None:
        found = self.decide(claim, effort, share)
        return found if isinstance(found, Argument) else None

    def ask(self, space: Space, goal: Formula, *, hard: bool = False) -> Answer:
        """A proof of `space.obligation(goal)` from as few of its hypotheses as will do.

        Only a `hard` premise, one that decides a whole rule, gets the full effort. A witness shows
        only that the premise does not follow from the hypotheses that seem to bear on it.
        """
        whole = space.obligation(goal)
        if all(part in whole.hypotheses for part in conjuncts(goal)):
            return ASSUMED
        if not is_algebraic(goal):
            return self.decide(whole, None if hard else Effort.QUICK, 0.4)
        if (
            found := by_arithmetic(replace(whole, hypotheses=())) or self._boxed(whole)
        ) is not None:
            return found
        if self.looks_false(space, goal):
            return None
        if space.regime.limits:

            def attempt(signs: tuple[Formula, ...], last: bool) -> Answer:
                plain = replace(space, regime=Regime()).given(*signs)
                return self.ask(plain, goal, hard=last) if hard or not last else None

            return self._far_out(whole).answer(whole, self._explicit(space, goal), attempt)
        assumed = relevance.algebraic_parts(space.assumed)
        if (found := using(whole, assumed, self._quickly)) is not None:
            return found
        everything = self._explicit(space, goal)
        if (witness := self._counterexample(everything)) is not None:
            return witness
        if (found := next(filter(None, self._attempts(space, whole)), None)) is not None:
            return found
        if isinstance(answer := _answers.get(self._key(everything, Effort.QUICK)), Witness):
            return answer
        thorough = partial(self.prove, share=0.3)
        return self._unfolded(space, whole, self._relevant(space, goal), thorough) if hard else None

    def looks_false(self, space: Space, goal: Formula) -> bool:
        """Whether floating point finds a point of the space at which the goal is clearly false."""
        if self.budget.spent:
            raise OutOfTime
        if not is_algebraic(goal):
            return False
        known, symbols = relevance.sorted_out(space.known), space.constants + space.variables
        local = (*relevance.relevant_bounds(space, goal), *relevance.algebraic_parts(space.assumed))
        learnt = self._not_idle(known, known.about(goal, *local))
        equations = known.explicit(filter(_is_equation, learnt))
        probes = self._probes_of(space.constants, known.stated, equations, space.regime)
        given = known.explicit((*local, *(part for part in learnt if not _is_equation(part))))
        return looks_false(probes, dict(symbols), given, *known.explicit([goal]))

    def counterexample(self, space: Space, goal: Formula) -> Witness | None:
        """From a short search, with the defined constants written out."""
        return None if space.regime.limits else self._counterexample(self._explicit(space, goal))

    def _far_out(self, claim: Obligation) -> Eventual:
        outer = {*claim.regime.fixed, *dict(claim.regime.limits)}
        given = (h for h in claim.hypotheses if is_algebraic(h) and outer >= {*free_symbols(h)})
        symbols = tuple(pair for pair in claim.symbols if pair[0] in outer)
        setting = Obligation(
            symbols, tuple(h for h in given if h is not TRUE), TRUE, (), claim.regime
        )
        if setting not in self._eventual:
            plainly = partial(self.prove, effort=Effort.QUICK, share=0.3)
            self._eventual[setting] = Eventual(setting, plainly)
        return self._eventual[setting]

    def _key(self, claim: Obligation, effort: Effort) -> tuple[Obligation, bool, int, Effort]:
        return claim, self.budget.strict, self.budget.seed, effort

    def _remember(self, claim: Obligation, effort: Effort, found: Argument | Witness) -> Answer:
        _answers[self._key(claim, effort)] = found
        if len(_answers) > _REMEMBERED:
            del _answers[next(iter(_answers))]
        return found

    def _quickly(self, claim: Obligation) -> Argument | None:
        if self.budget.spent:
            raise OutOfTime
        return self.prove(claim, Effort.QUICK, 0.3)

    def _boxed(self, whole: Obligation) -> Argument | None:
        """At exact parameters, a constant may be known to lie between two numbers."""
        names = free_symbols(whole.goal)
        ends = [h for h in whole.hypotheses if isinstance(h, Rel) and not free_symbols(h.right)]
        ends = [h for h in ends if isinstance(h.left, Sym) and h.left.name in names]
        return using(whole, ends, by_intervals) if names and len(ends) >= 2 * len(names) else None

    def _counterexample(self, claim: Obligation) -> Witness | None:
        known = _answers.get(self._key(claim, Effort.QUICK))
        if known is None and (claim, None) not in self._missed:
            self._missed.add((claim, None))
            if (found := find_counterexample(claim, self.budget, thorough=False)) is not None:
                known = self._remember(claim, Effort.QUICK, found)
        return known if isinstance(known, Witness) else None

    def _attempts(self, space: Space, whole: Obligation) -> Iterator[Argument | None]:
        known, goal = relevance.sorted_out(space.known), whole.goal
        assumed, bounds = (
            relevance.algebraic_parts(space.assumed),
            relevance.relevant_bounds(space, goal),
        )
        learnt = known.about(goal, *assumed, *bounds)
        for given in (bounds, learnt, (*learnt, *bounds)):
            yield using(whole, (*given, *assumed), self._quickly)
        local = (*learnt, *bounds, *assumed)
        if (aliases := list(self._aliases(known, goal, *local))) or learnt:
            yield self._renamed(space, whole, aliases, (*known.stated, *local))
        fewer = (*known.stated, *self._not_idle(known, known.about(goal, *assumed)), *assumed)
        plain = [h for h in fewer if relevance.has_function(goal) or not relevance.has_function(h)]
        spare = () if known.defining(goal, *assumed) else (plain, fewer)
        for given in (*(relevance.bearing_on(goal, some) for some in spare), fewer):
            yield self._unfolded(space, whole, given, self._quickly)
        yield self._unfolded(space, whole, self._relevant(space, goal), self._quickly)

    def _relevant(self, space: Space, goal: Formula) -> tuple[Formula, ...]:
        """Every hypothesis that may bear on the goal once the definitions are written out."""
        known = relevance.sorted_out(space.known)
        local = (*relevance.relevant_bounds(space, goal), *relevance.algebraic_parts(space.assumed))
        wanted = {*known.stated, *self._not_idle(known, known.about(goal, *local)), *local}
        return tuple(part for part in space.obligation(goal).hypotheses if part in wanted)

    def _explicit(self, space: Space, goal: Formula) -> Obligation:
        known = relevance.sorted_out(space.known)
        *given, goal = known.explicit((*self._relevant(space, goal), goal))
        return obligation(space.constants + space.variables, given, goal)

    def _unfolded(
        self, space: Space, whole: Obligation, given: Collection[Formula], prove: Prove
    ) -> Argument | None:
        definitions = relevance.sorted_out(space.known).defining(whole.goal, *given)
        return _substituted(whole, definitions, given, prove)

    def _aliases(self, known: relevance.Known, *formulas: Formula) -> Iterator[Rel]:
        """Equations between the user's abbreviations and derived constants that equal them."""
        names = [name for name in free_symbols(*formulas) if name in known.values]
        for part in subterms(*known.stated, *formulas) if names else ():
            if isinstance(part, Term) and part in self.named:
                yield from [eq(part, Sym(x)) for x in names if equal(part, known.values[x])][:1]

    def _renamed(
        self, space: Space, whole: Obligation, aliases: list[Rel], given: tuple[Formula, ...]
    ) -> Argument | None:
        """With the derived constants in place of the abbreviations that equal them."""
        stated = relevance.sorted_out(space.known).stated

        def same(claim: Obligation) -> Argument | None:
            tries = (self._unfolded(space, claim, some, self._quickly) for some in ((), stated))
            return next((replace(found, account=None) for found in tries if found), None)

        def onward(claim: Obligation) -> Argument | None:
            return _substituted(claim, aliases, given, self._quickly)

        if not aliases:
            return onward(whole)
        shown = same if len(aliases) == 1 else lambda claim: by(claim, "parts", same)
        return by(whole, "cut", [shown, onward], formula=all_of(*aliases))

    @staticmethod
    def _not_idle(known: relevance.Known, learnt: Iterable[Formula]) -> list[Formula]:
        """Without the equations that say nothing once the definitions are written out."""
        pairs = ((part, *known.explicit([part])) for part in learnt)
        return [
            p
            for p, full in pairs
            if not (isinstance(full, Rel) and _is_equation(full) and equal(full.left, full.right))
        ]

    def _probes_of(
        self,
        constants: Symbols,
        stated: tuple[Formula, ...],
        equations: tuple[Formula, ...],
        regime: Regime,
    ) -> tuple[Probe, ...]:
        key = (regime, *stated, *equations)
        if key not in self._probes:
            own = tuple(pair for pair in constants if not relevance.is_derived(pair[0]))
            if equations:
                names = set(free_symbols(*equations)) - dict(own).keys()
                unknowns = tuple(pair for pair in constants if pair[0] in names)
                positive = all(domain is Domain.POSITIVE for _, domain in unknowns)
                found = with_roots(
                    self._probes_of(constants, stated, (), regime), unknowns, equations
                )
                self._probes[key] = found if positive and unknowns else ()
            else:
                self._probes[key] = probes_for(own, stated, self.budget, regime.limits)
        return self._probes[key]


def _substituted(
    whole: Obligation, equations: Sequence[Rel], given: Collection[Formula], prove: Prove
) -> Argument | None:
    """From the `given` hypotheses, with the right side of each equation put for its left."""

    def put(claim: Obligation) -> Argument | None:
        if not set(equations) <= set(claim.hypotheses):
            return None
        numbers = [claim.hypotheses.index(equation) for equation in equations]
        return by(claim, "substitution", lambda c: using(c, c.hypotheses, prove), equations=numbers)

    return using(whole, {*given, *equations}, put if equations else prove)


def _is_equation(formula: Formula) -> bool:
    return isinstance(formula, Rel) and formula.relation is Relation.EQ


def equal(left: Term, right: Term) -> bool:
    """True only if the terms agree wherever both are defined."""
    try:
        return is_zero(left - right)
    except ZeroDivisionError:
        return False


@dataclass(frozen=True)
class Assumptions:
    """A space with a prover, for the questions that guide a search. A step asks them again, and
    the prover then remembers."""

    prover: Prover
    space: Space

    def on(self, space: Space) -> Assumptions:
        return replace(self, space=space)

    def over(self, domains: Mapping[str, Domain] | Symbols) -> Assumptions:
        return self.on(self.space.over(domains))

    def within(self, *bounds: Formula) -> Assumptions:
        return self.on(self.space.within(*bounds))

    def given(self, *formulas: Formula) -> Assumptions:
        return self.on(self.space.given(*formulas))

    def show(self, goals: Formula | Iterable[Formula], *, hard: bool = False) -> bool:
        each = [goals] if isinstance(goals, Formula) else goals
        return all(isinstance(self.prover.ask(self.space, g, hard=hard), Argument) for g in each)

    def refute(self, goal: Formula) -> bool:
        """Whether a short search suggests that the goal does not follow."""
        prover, space = self.prover, self.space
        return prover.looks_false(space, goal) or prover.counterexample(space, goal) is not None

    def sign(self, term: Term) -> int:
        """1 if the term is never negative, -1 if it is never positive, and else 0."""
        return 1 if self.show(term >= 0) else -1 if self.show(term <= 0) else 0
