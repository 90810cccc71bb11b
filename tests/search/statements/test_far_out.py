"""Statements for large or small parameters, and the bounds that are reported for them."""

from fractions import Fraction
from pathlib import Path

import pytest

import verify
from tests.search.dynamics.shorthand import result_of
from verify.language.claims import Verdict
from verify.language.loading import load_paper, paper_from_toml
from verify.runner.options import Options
from verify.runner.verdicts import stages

SHARED = load_paper(Path(__file__).parents[2] / "cases" / "asymptotic.toml").entries
STATE = 'model.x = "x*(a - b*x)"'


def claim(statement, limits="large b", given="", extra="", kind="statement"):
    return (
        paper_from_toml(f"""
            positive = ["a", "b", "c", "r", "x", "y"]
            nonnegative = ["n"]
            real = ["k"]
            [[claim]]
            id = "claim"
            {kind} = {statement!r}
            given = {[*filter(None, given.split("; "))]}
            sufficiently = {limits.split(", ")}
            {extra}
        """)
        .entries[0]
        .claim
    )


def count(condition, limits, number):
    return claim(condition, limits, extra=f'unknowns = ["x"]\ncount = {number}', kind="solutions")


PROVED = {
    "an exponential outgrows a power": claim("exp(b) > c*b^3"),
    "a logarithm grows, but slowly": claim("log(1 + b) > c and log(b) < sqrt(b)"),
    "a logarithm near zero": claim("r*log(r) > -c and log(r) < -c", "small r"),
    "Taylor's theorem": claim("exp(r) < 1 + r + r^2 and sin(r) > r/2", "small r"),
    "a root of a quadratic": claim("(sqrt(b^2 + 4*c) - b)/2 < a"),
    "a leading coefficient that may vanish": claim("n*k^2 + k > 5", "large k"),
    "a small symbol that may be zero": claim("n >= n^2", "small n"),
    "a Hill term": claim("1/(1 + x^b) < a", given="x > 1"),
    "three in a row": claim("a*c > b^2 and b > a", "small a, large b, large c"),
    "a maximum": claim("max(b, c)/min(b^2, c*b^3 + 1) < 1/2"),
    "for all states at once": claim("dt(x) < 0", given="x >= 1", extra=STATE),
    "for states that the bound leaves": claim("x < 1", given="x <= a/b", extra=STATE),
    "a contradiction": claim(["c*b < a"], kind="contradiction"),
    "an equivalence": claim(["c*b + 1 > a*b", "c > a"], given="c != a", kind="equivalent"),
    "a count": count("x^2 - b*x + c = 0", "large b", 2),
}
REFUTED = {
    "a leading coefficient of either sign": claim("k*b^2 + b > 5"),
    "the next term of the series": claim("exp(r) < 1 + r + r^2/2", "small r"),
    "at zero alone": claim("n > n^2", "small n"),
    "a count": count("x^2 - b*x + c = 0", "small b", 2),
}
OPEN = {
    "true only if the bound may depend on the state": claim("dt(x) < 0", extra=STATE),
    "or on a name for it": claim("b > x", given="y = x", extra=STATE),
    "or on a name for its past": claim("y < b", given="y = x(t - 1)", extra=STATE),
    "or on a name for the time": claim("t < b", given="y = t", extra=STATE),
    "true only if the equation soon fails": claim("x > 5", given="b*x = a"),
    "the same, denied twice": claim("x < 5", given="not (x != b)"),
    "the same, in the conditions": claim(["x = b", "x > 1"], kind="contradiction"),
    "the same, in an implication": claim("not (x = b) or x < 1"),
    "neither true nor false for good": claim("sin(b) > 0"),
}


@pytest.mark.parametrize("entry", SHARED, ids=lambda entry: entry.claim.id)
def test_the_asymptotic_cases_get_their_verdicts(entry):
    assert result_of(entry.claim).verdict is entry.expect


@pytest.mark.parametrize("claim", PROVED.values(), ids=PROVED)
def test_proves(claim):
    assert result_of(claim).verdict is Verdict.PROVED


@pytest.mark.parametrize("claim", REFUTED.values(), ids=REFUTED)
def test_refutes(claim):
    assert result_of(claim).verdict is Verdict.REFUTED


@pytest.mark.parametrize("claim", OPEN.values(), ids=OPEN)
def test_gives_no_verdict_that_hangs_on_a_reading(claim):
    *_, result = stages(claim, {}, Options(timeout=3, samples=10, advice=False))
    assert result.verdict is Verdict.UNKNOWN


def test_hypotheses_that_fail_far_out_are_vacuous():
    assert result_of(claim("b > 1", given="b < c")).verdict is Verdict.VACUOUS


def test_a_term_that_loses_its_value_far_out_is_undefined():
    assert result_of(claim("log(c - b) > 1")).verdict is Verdict.UNDEFINED


def test_the_witness_leaves_the_family_open_and_fails_along_it():
    witness = dict(result_of(claim("k*b^2 + b > 5")).witness.point)
    assert witness.keys() == {"k"} and Fraction(str(witness["k"])) < 0


@pytest.mark.parametrize(
    ("statement", "limits", "bounds"),
    [
        ("a*b > c", "large b", ["b > c/a"]),
        ("a*b^2 > b + c", "large b", ["b > 1", "b > (c + 1)/a"]),
        ("b*r < 1", "large b, small r", ["r < 1/b"]),
        ("k*r < 1", "small r", ["r < 1/(abs(k) + 1)"]),
        ("b > 0", "large b", []),
    ],
)
def test_the_bound_is_reported_and_tested(statement, limits, bounds):
    *_, result = stages(claim(statement, limits), {}, Options(samples=10, advice=False))
    assert [*map(str, result.threshold.conditions)] == bounds and result.samples.passed


def test_python_takes_the_entries_in_order():
    def verdict(*entries):
        return verify.check(
            "b*r < 1", positive="b r", sufficiently=entries, quick=True, cache=False
        ).verdict

    assert (verdict("large b", "small r"), verdict("small r", "large b")) == ("proved", "refuted")


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ("big b", "write one entry for each symbol"),
        ("large b c", "write one entry for each symbol"),
        ("large bb", "unknown symbol bb"),
        ("large b, small b", "names b twice"),
        ("small k", "may be negative"),
        ("large L", "an abbreviation"),
    ],
)
def test_a_bad_entry_is_an_error_with_its_line(limits, message):
    found = claim("k*b > L", limits, extra='let.L = "2*a"').statement.message
    assert message in found and ":9: " in found
