"""How large is large enough. A bound is given only once the claim is proved anew beyond it."""

import json
from collections.abc import Iterator
from dataclasses import replace

from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import (
    ONE,
    ZERO,
    Formula,
    Function,
    Neg,
    Rel,
    Sym,
    Term,
    call,
    eq,
    total,
)
from verify.kernel.syntax.trees import free_symbols
from verify.language.claims import Claim, Holds, Hypothesis, Verdict
from verify.logic.budget import Budget
from verify.logic.findings import Inference, parts_of
from verify.logic.rational import coefficients, expanded, simplified
from verify.runner.inquiries import Inquiry
from verify.runner.results import Result, Threshold
from verify.search.dynamics.estimates import apparent_sign, summands


def threshold(inquiry: Inquiry, result: Result, budget: Budget) -> tuple[Claim, Threshold] | None:
    """The claim with hypotheses in the place of `sufficiently`, as far as its proof has them."""
    claim, own = inquiry.claim, inquiry.lowering.own_names
    if result.proof is None or result.certificate is None:
        return None
    steps = json.loads(result.certificate)["proof"]
    left = {own[x] for step in steps if step["rule"] == "limit_system" for x in step["small"]}
    used = (part.beyond for part in parts_of(result.proof) if isinstance(part, Inference))
    signs = [f for f in dict.fromkeys(used) if f is not None and left.isdisjoint(free_symbols(f))]
    limits = tuple(pair for pair in claim.sufficiently if pair[0] in left)
    if limits == claim.sufficiently:
        return None
    explicit = replace(claim, hypotheses=(*claim.hypotheses, *_given(signs)), sufficiently=limits)
    found = Inquiry(explicit, inquiry.lemmas).quickly(budget.share(0.6))
    if found.verdict is not Verdict.PROVED or found.certificate is None:
        return None
    bounds = dict.fromkeys(bound for sign in signs for bound in _solved(claim, sign, signs, budget))
    return explicit, Threshold(tuple(bounds), limits, found.certificate)


def _given(formulas: list[Formula]) -> tuple[Hypothesis, ...]:
    return tuple(Hypothesis(str(formula), formula) for formula in formulas)


def _solved(claim: Claim, sign: Formula, signs: list[Formula], budget: Budget) -> list[Formula]:
    """Bounds on the last symbol in it that are shown to imply it, given the `signs` on earlier
    symbols; or else the formula itself."""
    names = [name for name, _ in claim.sufficiently]
    x, size = next(p for p in reversed(claim.sufficiently) if p[0] in free_symbols(sign))
    earlier = [f for f in signs if {*names[names.index(x) :]}.isdisjoint(free_symbols(f))]
    parts = coefficients(sign.left - sign.right, Sym(x)) if isinstance(sign, Rel) else None

    def follows(goal: Formula, *given: Formula) -> bool:
        hypotheses = (*claim.hypotheses, *_given([*earlier, *given]))
        question = Claim("", claim.symbols, hypotheses, Holds(goal), functions=claim.functions)
        return Inquiry(question, {}).quickly(budget.share(0.3)).verdict is Verdict.PROVED

    for *unit, bound in _bounds(parts, Sym(x), size) if parts and len(parts) > 1 else ():
        can_hold = bound.right > 0 if size is Size.SMALL else eq(bound.right, bound.right)
        if follows(can_hold) and follows(sign, *unit, bound):
            return [*unit, bound]
    return [sign]


def _bounds(parts: list[Term], x: Sym, size: Size) -> Iterator[list[Rel]]:
    """The root of a linear polynomial, and then Lagrange's bound."""
    lead, *others = parts[::-1] if size is Size.LARGE else parts
    gains = (p for part in others for p in summands(part) if apparent_sign(p) < 0)
    losses = (
        -total(*others),
        -total(*gains),
        total(
            1,
            *(call(Function.ABS, -p if isinstance(p, Neg) else p) for p in others if p is not ZERO),
        ),
    )
    for loss in (each for each in dict.fromkeys(map(simplified, losses)) if each is not ZERO):
        if size is Size.LARGE:
            bound, unit = x > _tidy(loss / lead), x > ONE
        else:
            bound, unit = x < _tidy(lead / loss), x < ONE
        if len(parts) == 2:
            yield [bound]
        yield [unit, bound]


def _tidy(term: Term) -> Term:
    return expanded(term) if isinstance(found := simplified(term), Neg) else found
