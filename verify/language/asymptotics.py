"""`sufficiently`: the symbols that a claim takes large enough, or small enough."""

from collections.abc import Iterable
from dataclasses import replace

from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import TIME, Domain, Rel, Relation
from verify.kernel.syntax.trees import free_symbols, subterms
from verify.language.assembly import nodes_in
from verify.language.claims import Claim, Solutions
from verify.language.errors import InputError
from verify.language.formulas.names import declared_name
from verify.language.formulas.scope import Scope

_EXAMPLE = 'write one entry for each symbol, as in ["large b", "small r"]'


def with_limits(claim: Claim, entries: Iterable[object], scope: Scope) -> Claim:
    """A symbol that the claim does not mention is left out, since its size changes nothing."""
    limits: dict[str, Size] = {}
    for entry in entries:
        words = entry.split() if isinstance(entry, str) else []
        if len(words) != 2 or words[0] not in ("large", "small"):
            raise InputError(f'`sufficiently` cannot have "{str(entry)[:70]}"', _EXAMPLE)
        name, size = _parameter(words[1], claim, scope), Size(words[0])
        if name in limits:
            raise InputError(f"`sufficiently` names {name} twice", _EXAMPLE)
        if size is Size.SMALL and dict(claim.symbols).get(name) is Domain.REAL:
            cure = "declare it under `positive` or `nonnegative`"
            raise InputError(f"{name} is to be small, but may be negative", cure)
        limits[name] = size
    own = tuple(pair for pair in limits.items() if pair[0] in dict(claim.symbols))
    return replace(
        claim, sufficiently=own, moving=_moving(claim, {*dict(own)}, scope) if own else ()
    )


def _moving(claim: Claim, limits: set[str], scope: Scope) -> tuple[str, ...]:
    """States, the time, and what equations tie to the limits: in each, the symbols that are not
    in the model, or else all. Were those held fixed, the equation would soon fail."""
    rates = nodes_in(claim.model) if claim.model else scope.rates.values()
    parameters, tied = {*free_symbols(*rates)}.difference(scope.states), set[str]()
    parts = subterms(*(hypothesis.formula for hypothesis in claim.hypotheses))
    equations = [
        {*free_symbols(p)} for p in parts if isinstance(p, Rel) and p.relation is Relation.EQ
    ]
    for names in equations * len(equations):
        if names & (limits | tied):
            tied |= names - limits - parameters or names - limits
    tied.update((*scope.states, TIME.name) if scope.states or scope.functions else ())
    return tuple(x for x, _ in claim.symbols if x in tied - limits)


def _parameter(word: str, claim: Claim, scope: Scope) -> str:
    name = scope.declared(declared_name(word)) or word
    if name not in (*scope.names, *dict(claim.symbols), *([TIME.name] if claim.model else [])):
        raise scope.unknown(name)
    unknowns = claim.statement.unknowns if isinstance(claim.statement, Solutions) else ()
    for names, kind in (
        (scope.lets, "an abbreviation"),
        (scope.functions, "a function of time"),
        (dict(unknowns), "an unknown"),
        ([state.name for state in claim.model.states] if claim.model else (), "a state"),
        ([TIME.name] if claim.model else (), "the time"),
    ):
        if name in names:
            raise InputError(f"`sufficiently` names {name}, which is {kind}", "name a parameter")
    return name
