"""Properties for large or small parameters. The verdicts are model-labelled."""

import pytest

from tests.search.dynamics.shorthand import claim_of, result_of
from verify.language.claims import Verdict
from verify.language.loading import paper_from_toml
from verify.logic.findings import prose_text

PROVED, REFUTED = Verdict.PROVED, Verdict.REFUTED
PERTURBATION = "Smith and Waltman's perturbation theorem"
HUTCHINSON = "x: r*x*(1 - x(t - tau))"
RIVALS = "x: x*(1 - x(t - tau) - a*y); y: r*y*(1 - y(t - tau) - b*x)"
GESTATION = "x: x*(r - b*x - a*y); y: c*exp(-m*tau)*x(t - tau)*y(t - tau) - d*y"
STAGES = "x: b*exp(-g*tau)*x(t - tau) - d*x - c*x^2"
ENRICHED = "x: r*x*(1 - x/K) - a*x*y/(1 + x); y: y*(c*x/(1 + x) - d)"
LESLIE = "x: x*(a - b*x - y/(1 + x)); y: y*(c - y/(1 + x))"


def far(limits, model, behaviour="globally_stable", *more, **keys):
    return claim_of(model, behaviour, *more, sufficiently=limits.split(", "), **keys)


def small(*claim, **keys):
    return far("small tau", *claim, **keys)


CASES = {
    "an equilibrium that moves, and a predator that invades": (
        small(GESTATION, given="c*r > b*d"),
        PROVED,
    ),
    "an equilibrium on the boundary": (
        small(RIVALS, given="a < 1; b > 1", at="x: 1; y: 0"),
        PROVED,
    ),
    "a delayed numerical response": (
        small("x: x*(r - x - a*y); y: y*(c*x(t - tau) - d)", given="c*r > d"),
        PROVED,
    ),
    "a saddle stays one": (small(RIVALS, given="a > 1; b > 1"), REFUTED),
    "a stable equilibrium on the boundary": (small(RIVALS, "permanent", "a > 1; b > 1"), REFUTED),
    "two delays": (far("small s, small tau", "x: x*(2 - x(t - s) - x(t - tau))"), PROVED),
    "a delay that may be zero": (small(HUTCHINSON, nonnegative=["tau"]), PROVED),
    "real states": (small("x: y; y: -x(t - tau) - a*y", at="x: 0; y: 0", real=["x", "y"]), PROVED),
    "a centre": (small("x: y; y: -x(t - tau)", at="x: 0; y: 0", real=["x", "y"]), REFUTED),
    "the delay last": (far("large r, small tau", HUTCHINSON), PROVED),
    "the delay first": (far("small tau, large r", HUTCHINSON), REFUTED),
    "a long delay": (far("large tau", HUTCHINSON, "unstable"), PROVED),
    "few survive a long stage": (far("large tau", STAGES, "extinct"), PROVED),
    "so there is no permanence": (far("large tau", STAGES, "permanent", "b > d"), REFUTED),
    "enrichment": (far("large K", ENRICHED, "unstable", "c > d"), PROVED),
    "so there is no attraction": (
        far("large K", ENRICHED, "globally_attractive", "c > d"),
        REFUTED,
    ),
    "no equilibrium in a poor habitat": (far("small K", ENRICHED, given="c > d"), REFUTED),
    "an equilibrium that equations name": (
        far(
            "large b",
            LESLIE,
            "locally_stable",
            "a > c; a = b*u + v/(1 + u); v = c*(1 + u)",
            "x: u; y: v",
        ),
        PROVED,
    ),
}
NEVER = {
    "blow-up at any delay": (
        small("x: x*(1 - x(t - tau) + y/2); y: y*(1 - y(t - tau) + x/2)"),
        PROVED,
    ),
    "an Allee effect as small as one likes": (small("x: x*(x - tau)*(1 - x)", at="x: 1"), PROVED),
    "a delay by another name": (small("x: x*(1 - x(t - s))", given="s = a*tau"), REFUTED),
    "a rate by another name": (small(HUTCHINSON, given="r = c/tau"), PROVED),
    "a ratio that is held": (far("large b", "x: x*(a - b - x)", "extinct", "a = c*b"), PROVED),
    "two equations for one coordinate": (
        far("large b", "x: x*(b - a*x)", given="a*y = b; y = 1; b < 2*a", at="x: y"),
        Verdict.VACUOUS,
    ),
    "numbers beyond floating point": (
        far("large K", "x: x*(exp(K) - x)", "locally_stable", at="x: 0"),
        PROVED,
    ),
    "a power of many digits": (small("x: x*(1 - x^tau/2)", "extinct"), PROVED),
}


@pytest.mark.parametrize(("claim", "verdict"), CASES.values(), ids=CASES)
def test_the_verdict_is_right(claim, verdict):
    assert result_of(claim).verdict is verdict


@pytest.mark.parametrize(("claim", "wrong"), NEVER.values(), ids=NEVER)
def test_the_wrong_verdict_is_not_given(claim, wrong):
    assert result_of(claim, 3).verdict not in (wrong, Verdict.ERROR)


def test_an_unknown_names_the_premise_that_is_missing():
    reason = result_of(NEVER["blow-up at any delay"][0], 10).reason
    assert "not shown to be uniform in small tau" in prose_text(reason)


def test_a_lemma_on_the_model_without_delay_serves():
    lemma, theorem = paper_from_toml("""
        positive = ["tau"]
        [[claim]]
        id = "lemma"
        model.x = "x*(1 - x)"
        property = "globally_stable"
        [[claim]]
        id = "theorem"
        model.x = "x*(1 - x(t - tau))"
        property = "globally_stable"
        sufficiently = "small tau"
    """).entries
    result = result_of(theorem.claim, lemmas={"lemma": result_of(lemma.claim).certificate})
    assert PERTURBATION in result.theorems and "cited_attraction" in result.certificate
