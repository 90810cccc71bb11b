"""Lyapunov's direct method: on the whole domain, near a region, and on limit sets."""

from collections.abc import Iterable, Iterator
from functools import partial

from verify.kernel.syntax.terms import Term
from verify.kernel.theorems.bounds.regions import Region
from verify.kernel.theorems.lyapunov.descent import Descent
from verify.kernel.theorems.lyapunov.functions import Candidate
from verify.kernel.theorems.lyapunov.stability import Attractor, definite_near_region
from verify.kernel.theorems.solutions.facts import Equilibrium, TendsTo
from verify.logic.findings import Prose
from verify.search.dynamics.bounds import consequences
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.lyapunov.damping import by_damping, damped_frames
from verify.search.dynamics.lyapunov.descent import Rows, descent, with_form
from verify.search.dynamics.lyapunov.frames import Frame, domain_frame, interior, total_frames
from verify.search.dynamics.lyapunov.functions import accepted, bounded_by, increases
from verify.search.dynamics.lyapunov.lasalle import invariance
from verify.search.dynamics.lyapunov.proposals import Proposal, Way, named_proposal, proposals


def descents(
    flow: Flow, equilibrium: Equilibrium, named: Term | None
) -> Iterator[tuple[Frame, Descent]]:
    """Positive definite functions that do not increase on the whole domain."""
    if (own := domain_frame(flow, equilibrium)) is not None:
        for frame in (*damped_frames(own), own):
            yield from _descents(frame, named)
        for frame in total_frames(own) if named is None else ():
            yield from _descents(frame, None)


def on_whole_domain(flow: Flow, equilibrium: Equilibrium, named: Term | None) -> TendsTo | None:
    for frame, falling in descents(flow, equilibrium, named):
        bounded = bounded_by(frame, falling) or consequences.bounded(flow)
        for method in (invariance, by_damping):
            if bounded and (found := method(frame, falling, bounded)):
                return found
    return None


def near_region(
    flow: Flow, equilibrium: Equilibrium, region: Region, named: Term | None
) -> Attractor | None:
    if region.limits or (frame := domain_frame(flow, equilibrium)) is None:
        return None

    def step(
        function: Candidate, rows: Rows, dominant: bool, say: Prose, hard: bool
    ) -> Attractor | None:
        say = (*say, " That is so near all limit points, so V tends to its least value.")
        data = (function, region, rows, dominant)
        return flow.draft.apply(definite_near_region, *data, say=say, hard=hard)

    inside = interior(flow.draft.known(frame.view, region), region)
    for proposal in _proposals(frame, named):
        if Way.FORM not in proposal.ways or increases(frame, proposal, inside):
            continue
        function = accepted(frame, proposal)
        if function and (found := with_form(frame, function, partial(step, function))):
            return found
    return None


def on_limit_sets(frame: Frame, named: Term | None) -> TendsTo | None:
    found = (invariance(frame, falling) for _, falling in _descents(frame, named))
    return next(filter(None, found), None)


def _descents(frame: Frame, named: Term | None) -> Iterator[tuple[Frame, Descent]]:
    for proposal in _proposals(frame, named):
        function = None if increases(frame, proposal, frame.known) else accepted(frame, proposal)
        if function and (falling := descent(frame, function, proposal)):
            yield frame, falling


def _proposals(frame: Frame, named: Term | None) -> Iterable[Proposal]:
    return proposals(frame) if named is None else [named_proposal(frame.system, named)]
