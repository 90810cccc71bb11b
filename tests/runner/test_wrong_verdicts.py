"""Claims that invite a wrong verdict. No stress test runs, since it would hide an unsound proof."""

from pathlib import Path

import pytest

from tests.search.dynamics.shorthand import claim_of, result_of
from verify.language.claims import Verdict
from verify.language.loading import load_paper
from verify.runner.options import Options
from verify.runner.verdicts import stages

ENTRIES = load_paper(Path(__file__).parents[1] / "cases" / "wrong.toml").entries
OUT_OF_REACH = (
    "fading-",
    "delay-named-",
    "condition-",
    "power-in-",
    "guard-under-",
    "count-rate-",
    "equilibrium-off-",
)


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.claim.id)
def test_the_verdict_is_right_or_withheld(entry):
    withheld = [Verdict.UNKNOWN] * entry.claim.id.startswith(OUT_OF_REACH)
    assert result_of(entry.claim, 4).verdict in (entry.expect, *withheld)


def test_a_simulation_lets_a_coefficient_fade_if_it_may():
    (claim,) = (entry.claim for entry in ENTRIES if entry.claim.id == "fading-h-log-h")
    *_, result = stages(claim, {}, Options(timeout=10, samples=4, advice=False))
    assert result.verdict is Verdict.UNKNOWN and result.samples.suspect is not None


def test_a_slow_transient_does_not_turn_a_proof_into_an_error():
    claim = claim_of("x: x*(1 - x - 100*y); y: -y/10^5", "permanent", species=["x"])
    *_, result = stages(claim, {}, Options(timeout=10, samples=4, advice=False))
    assert result.verdict is Verdict.PROVED


def test_an_example_that_does_not_fit_its_function_is_named_as_a_cause():
    h = 'domain = "nonnegative", weakly_integrally_positive = true, examples = ["exp(-t)"]'
    claim = claim_of("x: -h*x", "extinct", extra=f"function.h = {{ {h} }}")
    *_, result = stages(claim, {}, Options(timeout=10, samples=4, advice=False))
    assert result.verdict is Verdict.ERROR and "any example of h" in result.reason[0]
