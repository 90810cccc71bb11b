"""The findings that no verdict in the paper files states, or that deserve a second opinion."""

import cmath
import math
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from verify.kernel.syntax.terms import TIME, Named, rational_value
from verify.kernel.syntax.trees import walk
from verify.language.claims import Verdict
from verify.language.loading import load_paper
from verify.runner.options import Options
from verify.runner.verdicts import stages
from verify.stress.simulation.integration import simulate


@cache
def claims(name):
    paper = load_paper(Path(__file__).parents[2] / "claims" / f"{name}.py")
    return {entry.claim.id: entry.claim for entry in paper.entries}


def first_result(claim, samples=0):
    return next(stages(claim, {}, Options(samples=samples, advice=False)))


@pytest.mark.parametrize(
    ("paper", "id", "dropped", "verdict"),
    [
        ("yu_2012", "theorem-3.1", "H2", Verdict.PROVED),
        ("pu_xie_2017", "theorem-4.1", "H0", Verdict.PROVED),
        ("pu_xie_2017", "lemma-3.1", "H1b", Verdict.REFUTED),
    ],
)
def test_the_verdict_without_a_hypothesis(paper, id, dropped, verdict):
    claim = claims(paper)[id]
    kept = tuple(hypothesis for hypothesis in claim.hypotheses if hypothesis.written != dropped)
    assert len(kept) == len(claim.hypotheses) - 1
    assert first_result(replace(claim, hypotheses=kept)).verdict is verdict


@pytest.mark.parametrize(
    ("paper", "id"), [("yu_2012", "aziz/contradiction"), ("pu_xie_2017", "3.3/unique-root")]
)
def test_a_contradiction_and_a_root_count_get_their_full_stress_test(paper, id):
    *_, result = stages(claims(paper)[id], {}, Options(advice=False))
    assert result.verdict is Verdict.PROVED
    assert result.samples.passed >= 200


def test_the_witness_against_theorem_6_meets_its_hypothesis_beyond_the_critical_delay():
    point = dict(first_result(claims("nindjin_2006")["theorem-6"]).witness.point)
    names = ("a1", "a2", "b", "c1", "c2", "k1", "k2", "r")
    a1, a2, b, c1, c2, k1, k2, r = (rational_value(point[name]) for name in names)
    K = a1 / b
    L = a2 / c2 * (K + k2) * Fraction(math.exp(a2 * r))
    N1 = (a1 - c1 * L / k1) / b
    y1 = a2 * (N1 + k2) / c2 * math.exp(-c2 * L / (N1 + k2) * r)
    assert a1 < c1 * y1 / (k1 + K)
    # On the y-axis the model is Hutchinson's equation, unstable if a2 r > pi/2.
    assert a2 * r > math.pi / 2


def test_the_critical_delay_parts_damped_from_lasting_oscillations():
    import sympy

    claim = claims("nindjin_2006")["critical-delay/above"]
    values = {"a1": 2, "a2": 1, "b": 3, "c1": 1, "c2": 1, "k1": 1, "k2": 1}
    x, y = 1 / 3, 4 / 3
    A11, A12, A21, A22 = -3 / 4, -1 / 4, 1, -1
    D, spread = A11 * A22 - A12 * A21, A22**2 - A11**2
    omega = math.sqrt((spread + math.hypot(spread, 2 * D)) / 2)

    nodes = (node for hypothesis in claim.hypotheses for node in walk(hypothesis.formula))
    formula = next(node for node in nodes if isinstance(node, Named) and node.name == "r0")
    abbreviations = {"A11": A11, "A12": A12, "A21": A21, "A22": A22, "omega": omega}
    r0 = float(sympy.sympify(str(formula.body), locals=abbreviations))
    root = 1j * omega
    assert abs(root**2 - A11 * root + (D - A22 * root) * cmath.exp(-root * r0)) < 1e-12

    def late_swing(r):
        run = simulate(claim.model, values | {"r": r}, {"x": x, "y": y + 0.05}, 200)
        return abs(run.states["y"][run.times > 180] - y).max()

    assert late_swing(0.9 * r0) < 0.005
    assert late_swing(1.1 * r0) > 0.1


def test_theorem_1_fails_for_an_integrable_coefficient():
    claim = claims("saito_sugie_lee")["theorem-1"]
    (h,) = claim.model.coefficients
    fading = replace(
        h, weakly_integrally_positive=False, condition="integrable", examples=(1 / (1 + TIME) ** 2,)
    )
    result = first_result(replace(claim, model=replace(claim.model, coefficients=(fading,))), 200)
    assert result.verdict in (Verdict.UNKNOWN, Verdict.REFUTED)
    assert result.samples.suspect or result.witness


@pytest.mark.parametrize(("name", "id"), [("pu_xie_2017", "3.12"), ("nindjin_2006", "8")])
def test_a_witness_with_a_delayed_value_can_be_checked_by_hand(name, id):
    *_, result = stages(claims(name)[id], {}, Options(advice=False))
    assert all(len(str(value)) <= 4 for _, value in result.witness.point)
