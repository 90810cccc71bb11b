"""`verify replay`: what each certificate shows. It loads the kernel, and no search."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from verify.kernel.errors import Rejected
from verify.kernel.replay import LARGEST, Judgement, replay
from verify.kernel.syntax.obligations import Obligation, obligation
from verify.language.errors import InputError
from verify.language.files import read_text
from verify.runner.selection import certificate_files


def replay_files(paths: Sequence[Path], say: Callable[[str], None]) -> bool:
    """Whether the kernel accepts them all."""
    files = certificate_files(paths)
    rejected = holes = 0
    for file in files:
        try:
            judgement = replay(read_text(file, LARGEST))
        except (Rejected, InputError) as error:
            lines = [f"REJECTED  {file}: {error.cause if isinstance(error, InputError) else error}"]
            rejected += 1
        else:
            unchecked = dict.fromkeys(map(_hole, judgement.grounds.holes))
            lines = [f"accepted  {file}: {_judged(judgement)}"]
            lines += [f"  not checked, a solver's word: {text}" for text in unchecked]
            holes += len(unchecked)
        for line in lines:
            say("".join(c if c.isprintable() else " " for c in line))
    rest = f"; obligations not checked: {holes}" if holes else ""
    say(f"{len(files) - rejected} accepted, {rejected} rejected{rest}")
    return not rejected


def _judged(judgement: Judgement) -> str:
    verdict = "" if judgement.outcome is None else f"{judgement.outcome.value}: "
    return verdict + statement_text(judgement.stated)


def _hole(claim: Obligation) -> str:
    used = obligation(claim.symbols, claim.hypotheses, claim.goal).symbols
    symbols = {name: domain.value for name, domain in used}
    return statement_text({"symbols": symbols, "given": claim.hypotheses, "goal": claim.goal})


def statement_text(stated: Mapping[str, Any]) -> str:
    """Every key of a certificate's statement, in one line."""
    scopes = [*_declared(stated["symbols"]), *map(_function, stated.get("functions", ()))]
    scope = f"for all {' and '.join(scopes)}: " if scopes else ""
    limits = (" ".join(pair) for pair in stated.get("sufficiently", ()))
    scope += "".join(f"for sufficiently {limit}: " for limit in limits)
    scope += f"with bounds free of {', '.join(stated['moving'])}: " if stated.get("moving") else ""
    given = f"if {_listed(stated['given'])}, then " if stated["given"] else ""
    return " ".join(f"{scope}{given}{_assertion(stated)}".split())


def _listed(parts: Iterable[object], separator: str = "; ") -> str:
    return separator.join(map(str, parts))


def _declared(symbols: Mapping[str, str]) -> list[str]:
    kinds = dict.fromkeys(symbols.values())
    return [f"{kind} {', '.join(x for x in symbols if symbols[x] == kind)}" for kind in kinds]


def _function(h: Mapping[str, Any]) -> str:
    notes = [f"{side} {h[key]}" for key, side in (("lower", ">="), ("upper", "<=")) if h.get(key)]
    notes += ["bounded"] * bool(h.get("bounded"))
    notes += ["weakly integrally positive"] * bool(h.get("weakly_integrally_positive"))
    notes += [f'such that "{h["condition"]}"'] if h.get("condition") is not None else []
    notes += [f"such as {_listed(h['examples'], ' or ')}"] if h.get("examples") else []
    return f"{h['domain']} functions {h['name']}" + (f" ({_listed(notes, ', ')})" if notes else "")


def _assertion(stated: Mapping[str, Any]) -> str:
    if stated.get("goal") is not None:
        return str(stated["goal"])
    if stated.get("contradiction") is not None:
        return f"these cannot hold together: {_listed(stated['contradiction'])}"
    if (solutions := stated.get("solutions")) is not None:
        count = "at least 1" if solutions["count"] is None else f"exactly {solutions['count']}"
        unknowns = " and ".join(_declared(solutions["unknowns"]))
        return f"{count} values of {unknowns} have {solutions['condition']}"
    states = dict.fromkeys(stated["model"], "positive") | stated.get("states", {})
    model = [f"{x}' = {rate}" for x, rate in stated["model"].items()]
    model += [f"{x}(0) = {value}" for x, value in stated.get("start", {}).items()]
    details = (
        [f"at {_listed((f'{x} = {v}' for x, v in at.items()), ', ')}"]
        if (at := stated.get("at"))
        else []
    )
    details += [f"for {', '.join(stated['species'])}"] if stated.get("species") else []
    details += [f"{key} {stated[key]}" for key in ("quantity", "bound") if stated.get(key)]
    behaviour = "not " * bool(stated.get("negated")) + stated["property"]
    data = " and ".join(_declared(states))
    return f"the model {_listed(model)} with {data} is {behaviour} {_listed(details, ', ')}"
