"""`sufficiently`: the symbols that a claim takes large enough, or small enough."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import TIME, Domain, Formula, Node, Not, Rel, Relation
from verify.kernel.syntax.trees import free_symbols, timed_names
from verify.language.assembly import nodes_in
from verify.language.claims import Claim, Contradiction, Equivalence, Holds, Property, Solutions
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
    """An equation with a limit in it would soon fail, were its other symbols held fixed. If each
    such equation has a state or a coordinate of the equilibrium to itself, those move. Otherwise it
    is not known which symbols do, and so all may. A name for a term in time moves too."""
    statement, timed = claim.statement, {*scope.states, *scope.functions}
    timed |= {TIME.name} if timed else set()
    named = set(free_symbols(*nodes_in(statement.at))) if isinstance(statement, Property) else set()
    followers = named.difference(free_symbols(*nodes_in(claim.model))).union(scope.states)
    assumed = nodes_in(claim.hypotheses)
    match statement:
        case Contradiction() | Equivalence():
            assumed += nodes_in(statement)
        case Holds(formula) if not isinstance(formula, Rel):
            assumed.append(Not(formula))
    relations = dict.fromkeys(each for formula in assumed for each in _equations(formula))
    equations = [{*free_symbols(each), *timed_names(each)} for each in relations]
    others, found = {*dict(claim.symbols)}.difference(free_symbols(*scope.rates.values())), {*timed}
    found.update(*(names & others for names in _connected(equations, timed, others)))
    tied = _connected(equations, limits, followers)
    if _each_has_one([names & followers - limits for names in tied]):
        found.update(*(names & followers for names in tied))
    else:
        found.update(*_connected(equations, limits, {*dict(claim.symbols)}))
    return tuple(x for x, _ in claim.symbols if x in found - limits)


def _equations(formula: Node, *, denied: bool = False) -> Iterator[Rel]:
    if isinstance(formula, Rel) and formula.relation is (Relation.NE if denied else Relation.EQ):
        yield formula
    for part in formula.children if isinstance(formula, Formula) else ():
        yield from _equations(part, denied=denied != isinstance(formula, Not))


def _connected(equations: list[set[str]], limits: set[str], through: set[str]) -> list[set[str]]:
    reached = set(limits)
    for names in equations * len(equations):
        reached |= names & through if names & reached else set()
    return [names for names in equations if names & reached]


def _each_has_one(options: list[set[str]]) -> bool:
    """Whether a different name can be picked from each set, by augmenting paths."""
    owners: dict[str, int] = {}

    def place(number: int, seen: set[str]) -> bool:
        for name in (name for name in sorted(options[number]) if name not in seen):
            seen.add(name)
            if name not in owners or place(owners[name], seen):
                owners[name] = number
                return True
        return False

    return all(place(number, set()) for number in range(len(options)))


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
