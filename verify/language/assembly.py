"""Claims and models put together from what was read, each with the symbols that occur in it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from verify.kernel.models import Coefficient, Model, State
from verify.kernel.syntax.terms import TIME, At, Domain, Integral, Named, Node, Sym, Term
from verify.kernel.syntax.trees import free_symbols, mapped, timed_names, walk
from verify.language.claims import Claim, Hypothesis, Property, Route, Solutions, Statement
from verify.language.errors import InputError
from verify.language.formulas.derived import at_present
from verify.language.formulas.guards import without_evident_guards
from verify.language.formulas.scope import Scope
from verify.language.limits import check_size
from verify.language.statements import require_constant


def assemble_model(
    rates: Mapping[str, Term],
    starts: Mapping[str, Term],
    domains: Mapping[str, Domain],
    coefficients: Mapping[str, Coefficient],
    name: str = "",
) -> Model:
    if not rates:
        raise InputError("the model has no equation", "give the rate of each state")
    if TIME.name in rates:
        raise InputError("t is the time, and cannot be a state", "choose another name")
    if strangers := [state for state in starts if state not in rates]:
        raise InputError(f"`start` names {strangers[0]}, which is not a state", "remove it")
    for rate in rates.values():
        check_size(rate)
        _check_times(rate, tuple(rates))
    states = tuple(
        State(state, rate, domains.get(state, Domain.POSITIVE), starts.get(state))
        for state, rate in rates.items()
    )
    return Model(states, _coefficients_in(states, coefficients, tuple(rates)), name)


def assemble_claim(
    id: str,
    statement: Statement,
    hypotheses: Sequence[Hypothesis],
    scope: Scope,
    coefficients: Mapping[str, Coefficient],
    model: Model | None = None,
) -> Claim:
    """Time is not negative unless it is declared otherwise."""
    claim, domains = Claim(id, (), tuple(hypotheses), statement), scope.symbols
    for node in nodes_in(claim):
        check_size(node)
        _check_integrals(node, scope.states)
    claim = mapped(claim, lambda node: at_present(node, scope.states))
    declared = {**domains, TIME.name: domains.get(TIME.name, Domain.NONNEGATIVE)}
    bound: list[str] = []
    if isinstance(statement, Property) and model is not None:
        states = tuple(state.name for state in model.states)
        bound = [*states, TIME.name]
        for hypothesis in hypotheses:
            require_constant(hypothesis.formula, bound, "a hypothesis of a property")
        known = {**coefficients, **{h.name: h for h in model.coefficients}}
        used = _coefficients_in((model.states, replace(statement, route=Route())), known, states)
        claim = replace(claim, model=replace(model, coefficients=used))
        declared |= {s.name: s.domain for s in model.states}
    else:
        moving = {name: Coefficient(name, domains[name]) for name in scope.states}
        claim = replace(claim, functions=_coefficients_in(claim, moving | dict(coefficients), ()))
    claim = _with_conditions_spelt_out(claim, scope)
    signs = {name: function.domain for name, function in coefficients.items()} | declared
    claim = mapped(claim, lambda node: without_evident_guards(node, signs))
    occurring = free_symbols(*nodes_in(claim))
    if unknown := [name for name in occurring if name not in declared]:
        raise scope.unknown(unknown[0])
    if isinstance(claim.statement, Solutions):
        bound = [name for name, _ in claim.statement.unknowns]
        if clash := set(bound) & set(free_symbols(*nodes_in(hypotheses))):
            raise InputError(
                f"a hypothesis speaks of the unknown {min(clash)}", "move it into the condition"
            )
        scope.require_timeless(claim.statement.condition, bound)
        limits = [(function.lower, function.upper) for function in claim.functions]
        if clash := set(bound) & set(free_symbols(*nodes_in(limits))):
            raise InputError(
                f"a bound of a function speaks of the unknown {min(clash)}",
                "declare a new symbol for the unknown",
            )
        unknowns = tuple((name, declared[name]) for name in bound)
        claim = replace(claim, statement=replace(claim.statement, unknowns=unknowns))
    free = set(occurring) - set(bound)
    return replace(claim, symbols=tuple(pair for pair in declared.items() if pair[0] in free))


def _with_conditions_spelt_out(claim: Claim, scope: Scope) -> Claim:
    """A function's condition in words is followed by each abbreviation that it names."""

    def spelt(h: Coefficient) -> Coefficient:
        words = {*map(scope.declared, re.findall(r"\w+", h.condition or ""))}
        lets = [let for name, let in scope.lets.items() if name in words]
        notes = [f", where {let.name} = {let.body}" for let in lets if isinstance(let, Named)]
        return replace(h, condition=f"{h.condition}{''.join(notes)}") if notes else h

    model = claim.model and replace(
        claim.model, coefficients=tuple(map(spelt, claim.model.coefficients))
    )
    return replace(claim, model=model, functions=tuple(map(spelt, claim.functions)))


def _check_integrals(node: Node, states: tuple[str, ...]) -> None:
    """sympy builds integrals over any symbol, and a state's symbol does not show its time."""
    for part in walk(node):
        if isinstance(part, Integral) and part.variable == TIME.name:
            named = {inner.name for inner in walk(part.body) if isinstance(inner, Sym | At)}
            if named & set(states):
                raise InputError("t cannot be a variable of integration", "declare s, and use that")


def _check_times(rate: Term, states: tuple[str, ...]) -> None:
    """A product such as x(1 - a), typed without its *, must not pass for x at a time."""
    clocks = {TIME.name, *(part.variable for part in walk(rate) if isinstance(part, Integral))}
    for part in walk(rate):
        if isinstance(part, At):
            names = set(free_symbols(part.time))
            if names & set(states) or not names & clocks:
                raise InputError(
                    f"{part} is read as {part.name} at a time, but that is no delay",
                    f"write {part.name}(t - tau) for a delay, or {part.name}*(...) for a product",
                )


def checked_coefficient(coefficient: Coefficient, states: Sequence[str]) -> Coefficient:
    name = coefficient.name
    for bound in nodes_in((coefficient.lower, coefficient.upper)):
        require_constant(bound, (*states, TIME.name), f"a bound of {name}")
    if coefficient.weakly_integrally_positive and coefficient.domain is Domain.REAL:
        raise InputError(
            f"{name} is weakly integrally positive, and so cannot be negative",
            'give it the domain "nonnegative" or "positive"',
        )
    for example in coefficient.examples:
        require_constant(example, states, f"an example of {name}")
    return coefficient


def _coefficients_in(
    data: object, known: Mapping[str, Coefficient], states: tuple[str, ...]
) -> tuple[Coefficient, ...]:
    timed = timed_names(*nodes_in(data))
    if strangers := timed - {*known, *states}:
        raise InputError(
            f"{min(strangers)} is taken at a time, but is neither a state nor a function of time",
            "for a product write *",
        )
    return tuple(value for name, value in known.items() if name in timed - set(states))


def nodes_in(data: object) -> list[Node]:
    found: list[Node] = []
    mapped(data, found.append)
    return found
