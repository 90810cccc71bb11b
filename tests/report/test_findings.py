from dataclasses import replace

import pytest

from tests.report.checked import (
    LOGISTIC,
    LOW,
    checked,
    h,
    harvesting,
    paper,
    point,
    proof,
    proved,
    r,
    refuted,
    x,
)
from verify.kernel.models import Behaviour, Model, State
from verify.kernel.syntax.obligations import Size
from verify.kernel.syntax.terms import Domain
from verify.language.claims import Equivalence, Property, Solutions, Verdict
from verify.logic.findings import Evidence, Samples, Witness
from verify.report.formats.markdown import markdown
from verify.report.outline import Outline
from verify.report.pages import index_page, paper_page
from verify.report.sections.findings import Gravity, remarks
from verify.runner.results import Advice, Result, Threshold


def undecided(identifier, **entry):
    return checked(identifier, r > 0, Result(Verdict.TESTED, samples=Samples(5)), **entry)


def opening(*claims):
    page = markdown(paper_page(Outline(paper(*claims), "page"), {}))
    return page.partition("## Claims")[0]


@pytest.mark.parametrize(
    ("claims", "gravity"),
    [
        ([refuted("theorem-1")], Gravity.FALSE_RESULT),
        ([refuted("1")], Gravity.FALSE_FORMULA),
        ([refuted("1", misprint=True)], Gravity.MISPRINT),
        ([refuted("1"), proved("lemma-1", steps=("1",))], Gravity.HARMLESS_STEP),
        ([refuted("1/link-2"), proved("lemma-1", steps=("1",))], Gravity.HARMLESS_STEP),
        ([refuted("1"), undecided("lemma-1", steps=("1",))], Gravity.GAP),
        ([refuted("theorem-1", printed=False)], Gravity.QUESTION),
        ([checked("1", r > 0, Result(Verdict.VACUOUS, proof(r > 0)))], Gravity.EMPTY),
    ],
)
def test_a_failure_is_graded_by_what_rests_on_it(claims, gravity):
    assert [remark.gravity for remark in remarks(Outline(paper(*claims), "page"))] == [gravity]


def test_the_index_puts_the_gravest_finding_of_any_paper_first():
    outlines = [Outline(paper(refuted("9", scan=True)), "a"), Outline(harvesting(), "b")]
    text = markdown(index_page("index", outlines))
    targets = ["b.md#claim-theorem-2", "b.md#claim-3", "a.md#claim-9"]
    assert sorted(targets, key=text.index) == targets


def test_a_failed_equivalence_says_which_side_holds():
    failed = refuted("1")
    claim = replace(failed.entry.claim, statement=Equivalence(r > h, h > 1))
    text = opening(replace(failed, entry=replace(failed.entry, claim=claim)))
    assert "The second relation holds there, and the first does not." in text


def test_a_summary_does_not_count_a_simulation_as_certain():
    doubt = Result(Verdict.TESTED, samples=Samples(1, suspect=Witness(point(r=1, h=1))))
    failures = [refuted(identifier) for identifier in "1234"]
    assert "Each of these rests on an exact" in opening(*failures)
    assert "All but 1 of these" in opening(*failures, checked("5", r > 0, doubt))


def test_a_finding_gives_the_witness_and_both_sides():
    assert r"The left side is $`\frac{1}{2}`$ and the right side $`3`$" in opening(refuted("1"))


def test_a_correction_that_fails_is_not_offered():
    assert "Correction:" in opening(refuted("1"), proved("2", corrects="1"))
    assert "Correction:" not in opening(refuted("1"), refuted("2", corrects="1"))


def test_a_solvers_word_is_not_called_certain():
    witness = Witness(point(r=1, h=1), proof=proof(h > 0, Evidence.SOLVER))
    result = Result(Verdict.REFUTED, witness=witness, certificate="{}", evidence=Evidence.SOLVER)
    text = opening(checked("1", r > h, result))
    assert "solver" in text
    assert "certain" not in text.lower()


def test_an_undecided_claim_denies_a_paper_the_all_clear():
    assert "every printed claim" in opening(proved("1"))
    assert "every printed claim" not in opening(proved("1"), undecided("2"))


def test_a_claim_without_a_number_goes_by_its_title():
    text = opening(refuted("my-bound", title="The bound on r"), refuted("2", title="Another"))
    assert "[“The bound on r”](#claim-my-bound) has a counterexample" in text
    assert "[(2)](#claim-2) (“Another”) has a counterexample" in text


@pytest.mark.parametrize(
    ("inside", "gravity"),
    [
        (LOGISTIC, Gravity.ZERO_DATA),
        (Model((State("x", r * x),)), Gravity.FALSE_RESULT),
    ],
)
def test_a_failure_on_an_axis_is_mild_only_if_the_same_claim_holds_off_it(inside, gravity):
    closed = Model((replace(LOGISTIC.states[0], domain=Domain.NONNEGATIVE),))
    survival = Property(Behaviour.PERMANENT)
    on_axis = Result(Verdict.REFUTED, witness=Witness(point(r=2, h=1), start=point(x=0)))
    claims = (
        checked("theorem-1", survival, on_axis, [LOW], closed),
        checked("theorem-2", survival, Result(Verdict.PROVED, proof(r > 0)), [LOW], inside),
    )
    assert [remark.gravity for remark in remarks(Outline(paper(*claims), "page"))] == [gravity]


def test_the_summary_names_the_idle_hypotheses_of_theorems():
    result = Result(Verdict.PROVED, proof(r > 0), advice=Advice(unneeded=("H1",)))
    text = opening(refuted("1"), checked("theorem-1", r > 0, result, [LOW]))
    summary, _, details = text.partition("In detail")
    assert "**Hypothesis not needed:** [Theorem 1](#claim-theorem-1) without" in summary
    assert "that is $`h < r`$" in details


def test_a_wrong_count_says_what_was_counted():
    witness = Witness(point(r=1), reason=("there is no solution",))
    failed = checked("1", r > 0, Result(Verdict.REFUTED, witness=witness))
    statement = Solutions((("h", Domain.POSITIVE),), h + r < 1, None)
    entry = replace(failed.entry, claim=replace(failed.entry.claim, statement=statement))
    text = opening(replace(failed, entry=entry))
    assert "solve $`h + r < 1`$ for positive $`h`$. There is no solution." in text


def test_a_strict_inequality_that_fails_by_equality_says_so():
    failed = checked("1", r > h, Result(Verdict.REFUTED, witness=Witness(point(r=2, h=2))))
    assert "Both sides are $`2`$, which the relation excludes." in opening(failed)


def card(*claims):
    return markdown(paper_page(Outline(paper(*claims), "page"), {})).partition("## Claims")[2]


def test_an_undecided_step_does_not_affect_a_result_that_is_proved():
    claims = undecided("1"), proved("lemma-1", steps=("1",))
    assert "This step does not affect [Lemma 1]" in opening(*claims)
    assert "its unchecked steps do not affect it" in card(*claims)


def test_it_may_affect_one_that_is_not():
    claims = undecided("1"), proved("lemma-1", steps=("1",)), undecided("lemma-2", steps=("1",))
    assert "does not affect" not in opening(*claims)


def test_a_proved_result_says_where_its_printed_proof_breaks():
    text = card(refuted("1"), refuted("2", scan=True), proved("lemma-1", steps=("1", "2")))
    assert "The printed proof breaks at [(1)](#claim-1). The result holds by another route." in text


def test_a_bound_is_printed_where_there_is_one():
    own = proved("1")
    claim = replace(own.entry.claim, sufficiently=(("r", Size.LARGE),))
    own = replace(own, entry=replace(own.entry, claim=claim))
    bounded = replace(own, result=replace(own.result, threshold=Threshold((r > 3,), (), "{}")))
    assert "is large enough" in card(own) and "gives no formula" in card(own)
    assert "It is enough that $`r > 3`$" in card(bounded)
