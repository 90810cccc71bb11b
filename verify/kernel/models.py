"""Systems of ordinary and delay differential equations, and what can be said of them."""

from dataclasses import dataclass
from enum import Enum

from verify.kernel.syntax.terms import Domain, Term


@dataclass(frozen=True)
class State:
    name: str
    rate: Term
    """Its derivative. A state now is `Sym(name)`, a delayed one `At(name, TIME - lag)`, and a
    time-varying coefficient `At(name, TIME)`. `TIME` itself may occur."""
    domain: Domain = Domain.POSITIVE
    """Where its initial data lie."""
    start: Term | None = None
    """A constraint on the initial data: its value at time 0, in terms of the others' histories."""


@dataclass(frozen=True)
class Coefficient:
    """An arbitrary continuous function of time. A claim speaks of every such function."""

    name: str
    domain: Domain
    lower: Term | None = None
    upper: Term | None = None
    bounded: bool = False
    """Whether it has some bound, named or not."""
    condition: str | None = None
    """A further condition in words, which no rule can use. It forbids refuting the claim with
    any function but the `examples`."""
    examples: tuple[Term, ...] = ()
    """Terms in `TIME` that meet every condition; simulations run on them."""
    weakly_integrally_positive: bool = False
    """As `theorems/lyapunov/damping.py` defines it."""


@dataclass(frozen=True)
class Model:
    states: tuple[State, ...]
    coefficients: tuple[Coefficient, ...] = ()
    name: str = ""
    """The paper's number for it, such as "1.1"."""


class Behaviour(Enum):
    POSITIVE = "positive"
    BOUNDED = "bounded"
    PERMANENT = "permanent"
    EXTINCT = "extinct"
    EVENTUALLY_AT_MOST = "eventually_at_most"
    """lim sup of `quantity` <= `bound`."""
    EVENTUALLY_AT_LEAST = "eventually_at_least"
    """lim inf of `quantity` >= `bound`."""
    LOCALLY_STABLE = "locally_stable"
    UNSTABLE = "unstable"
    UNIFORMLY_STABLE = "uniformly_stable"
    GLOBALLY_ATTRACTIVE = "globally_attractive"
    GLOBALLY_STABLE = "globally_stable"

    @property
    def is_of_an_equilibrium(self) -> bool:
        return self.value.endswith(("stable", "attractive"))


@dataclass(frozen=True)
class Property:
    """A theorem about the claim's model. Its states are not among the claim's symbols."""

    behaviour: Behaviour
    at: tuple[tuple[str, Term], ...] | None = None
    """The equilibrium, as terms in the claim's symbols. None means the positive equilibrium,
    which is then claimed to exist and be unique."""
    species: tuple[str, ...] = ()
    """The states that the behaviour speaks of; all of them if empty."""
    quantity: Term | None = None
    bound: Term | None = None
    negated: bool = False
    """Whether the claim is that the behaviour fails at every admissible point."""
