"""A property fails if one that excludes it holds."""

from collections.abc import Collection, Iterator

from verify.kernel.checker import Settled
from verify.kernel.models import Behaviour, Property
from verify.kernel.syntax.terms import FALSE, TIME, ZERO, Formula, Not, Sym, any_of, eq, ne
from verify.kernel.syntax.trees import free_symbols, is_algebraic
from verify.kernel.theorems.solutions.facts import Stable, Unstable
from verify.kernel.theorems.solutions.properties import stated_bound
from verify.kernel.witnesses.reasons.equilibria import (
    ATTRACTION,
    STABILITY,
    contrary_stability,
    no_positive_equilibrium,
    not_an_equilibrium,
)
from verify.kernel.witnesses.reasons.limits import (
    BOUNDS,
    attracted_solution,
    constant_solution,
    contrary_limit,
    contrary_permanence,
)
from verify.kernel.witnesses.reasons.stable_manifolds import thin_stable_set
from verify.logic.findings import Prose, Undecided, point_prose
from verify.search.dynamics.behaviours import Question, affirmed
from verify.search.dynamics.boundaries import boundary_points
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.refutation.constraints import free_part
from verify.search.dynamics.refutation.damping import too_weak


def answer(question: Question, wanted: Property) -> Settled | Undecided:
    """A proof of the statement's property, negated or not."""
    return excluded(question, wanted) if wanted.negated else affirmed(question, wanted)


def excluded(question: Question, wanted: Property) -> Settled | Undecided:
    """That the behaviour is not there. Unless the property is negated, that refutes it."""
    found = next(filter(None, _contraries(question, wanted)), None)
    return found or Undecided(("No property that would exclude this one was proved.",))


def survivors(flow: Flow, wanted: Property) -> list[str]:
    """The states that the behaviour keeps away from zero."""
    species, at = wanted.species or flow.system.states, dict(wanted.at or ())
    if wanted.behaviour is Behaviour.EVENTUALLY_AT_LEAST and wanted.bound is not None:
        return [
            x for x in species if wanted.quantity is Sym(x) and flow.known.show(wanted.bound > 0)
        ]
    if wanted.behaviour in (Behaviour.PERMANENT, Behaviour.LOCALLY_STABLE, *ATTRACTION):
        return [x for x in species if not at or flow.known.show(ne(at[x], 0))]
    return []


def _doomed(flow: Flow, wanted: Property) -> list[str]:
    if wanted.behaviour in ATTRACTION:
        return [x for x, value in wanted.at or () if flow.known.show(eq(value, 0))]
    return [*(wanted.species or flow.system.states)] * (wanted.behaviour is Behaviour.EXTINCT)


def _by_equilibria(question: Question, wanted: Property) -> Iterator[Settled | None]:
    """These reasons need no exact parameters."""
    draft, flow, behaviour = question.draft, question.flow, wanted.behaviour
    system, own = flow.system, None
    if behaviour.is_of_an_equilibrium:
        found = question.equilibrium(wanted.at)
        own = None if isinstance(found, Undecided) else found
    if own is None and behaviour.is_of_an_equilibrium:
        say: Prose = ("There is no such equilibrium.",)
        yield from (
            draft.apply(not_an_equilibrium, system, x, ZERO, say=say) for x in system.states
        )
        yield draft.apply(no_positive_equilibrium, system, say=say, hard=True)
    if own and behaviour in (Behaviour.LOCALLY_STABLE, *ATTRACTION):
        yield too_weak(flow, own, question.route.lyapunov)
    if failure_at_limit(wanted, system.states, system.states) is FALSE or system.starts:
        return
    if not (free := free_part(flow)) or isinstance(kept := flow.invariant, Undecided):
        return
    if own and not system.has_delay and isinstance(root := question.unstable(own), Unstable):
        say = ("The equilibrium is unstable, so the solutions that tend to it are exceptions.",)
        yield draft.apply(thin_stable_set, free, kept, own, root, say=say)
    faces = (p for x in survivors(flow, wanted) for p in boundary_points(system, flow.known, [x]))
    for point in dict.fromkeys((None, *faces)):
        if isinstance(rest := question.equilibrium(point), Undecided):
            continue
        where = point_prose(tuple(rest.point.items()))
        say = ("The solution that starts at the equilibrium ", *where, " stays there.")
        limit = draft.apply(constant_solution, free, rest)
        if not limit and isinstance(stable := question.linearly_stable(rest), Stable):
            say = ("Solutions that start near the stable equilibrium ", *where, " tend to it.")
            limit = draft.apply(attracted_solution, free, stable)
        yield draft.apply(contrary_limit, limit, say=say, hard=True) if limit else None


def failure_at_limit(wanted: Property, states: Collection[str], free: Collection[str]) -> Formula:
    """A condition on the limit of the free states under which the behaviour fails."""
    species = [x for x in wanted.species or states if x in free]
    if wanted.behaviour is Behaviour.EXTINCT:
        return any_of(*(ne(Sym(x), 0) for x in species))
    if wanted.behaviour in ATTRACTION and wanted.at is not None:
        return any_of(*(ne(Sym(x), value) for x, value in wanted.at if x in species))
    if wanted.behaviour in (*ATTRACTION, Behaviour.PERMANENT):
        return any_of(*(Sym(x) <= 0 for x in species))
    if wanted.behaviour not in BOUNDS or not is_algebraic(bound := stated_bound(wanted)):
        return FALSE
    unknown = {TIME.name, *states}.difference(free)
    return Not(bound) if unknown.isdisjoint(free_symbols(bound)) else FALSE


def _contraries(question: Question, wanted: Property) -> Iterator[Settled | None]:
    draft, flow, behaviour = question.draft, question.flow, wanted.behaviour
    if behaviour in (*STABILITY, Behaviour.UNSTABLE):
        whole, stable = question.equilibrium(wanted.at), behaviour is Behaviour.UNSTABLE
        contrary = question.stable if stable else question.unstable
        if not isinstance(whole, Undecided) and not isinstance(fact := contrary(whole), Undecided):
            say = (f"The equilibrium is {'stable' if stable else 'unstable'}.",)
            yield draft.apply(contrary_stability, fact, say=say, hard=True)
    yield from _by_equilibria(question, wanted)
    if behaviour is Behaviour.LOCALLY_STABLE or isinstance(flow.posed, Undecided):
        return
    for x in survivors(flow, wanted):
        if not isinstance(gone := question.extinct([x]), Undecided):
            yield draft.apply(contrary_limit, gone, say=(Sym(x), " tends to 0."), hard=True)
    for x in _doomed(flow, wanted):
        if not isinstance(kept := question.permanent([x]), Undecided):
            yield draft.apply(contrary_permanence, kept, x, say=(Sym(x), " stays away from 0."))
