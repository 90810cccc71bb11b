"""The part of a model whose initial data can be chosen at will."""

from verify.kernel.theorems.solutions.equilibria import equilibrium_of_part
from verify.kernel.theorems.solutions.facts import Equilibrium, Unstable
from verify.kernel.theorems.solutions.systems import System
from verify.kernel.witnesses.reasons.constraints import Free, free_data, unstable_part
from verify.logic.findings import Undecided
from verify.search.dynamics import small_delays
from verify.search.dynamics.flows import Flow
from verify.search.dynamics.local.stability import linearly_unstable


def free_states(system: System) -> list[str]:
    """Those that have no constraint, and are driven by no state that has one."""
    states = [x for x in system.states if x not in system.starts]
    for _ in system.states:
        allowed = {None, *states}
        drivers = {x: map(system.state_of, system.variables_in(system.rates[x])) for x in states}
        states = [x for x in states if allowed.issuperset(drivers[x])]
    return states


def free_part(flow: Flow) -> Free | None:
    """Of the whole model's flow."""
    return flow.once(_free_part)


def _free_part(flow: Flow) -> Free | None:
    if (part := flow.part(free_states(flow.system))) is None:
        return None
    say = ("The constraints can be met whatever the data of the other states.",)
    return flow.draft.apply(
        free_data, flow.system, part.system, say=say if flow.system.starts else (), hard=True
    )


def restricted(flow: Flow, whole: Equilibrium, free: Free) -> Equilibrium:
    if free.system is whole.system:
        return whole
    found = flow.draft.apply(equilibrium_of_part, whole, free.system)
    assert found is not None
    return found


def unstable(flow: Flow, whole: Equilibrium) -> Unstable | Undecided:
    if not flow.system.starts:
        return small_delays.unstable(flow, whole) or linearly_unstable(flow, whole)
    if (free := free_part(flow)) is None:
        return Undecided(("No part of the model was shown to have free initial data.",))
    own = linearly_unstable(flow.of(free.system), restricted(flow, whole, free))
    if isinstance(own, Undecided):
        return own
    say = ("The constraints allow initial data as near the equilibrium as one likes.",)
    found = flow.draft.apply(unstable_part, free, whole, own, say=say, hard=True)
    reason = "It was not shown that the constraints allow data near the equilibrium: "
    return found or Undecided((reason, *flow.draft.obstacle.reason, "."))
