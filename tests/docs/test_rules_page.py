import re
from pathlib import Path

import pytest

import verify.kernel.derivations  # noqa: F401
from tests.search.dynamics.shorthand import result_of
from verify.kernel.checker import RULES
from verify.kernel.premises.proofs import METHODS
from verify.language.loading import paper_from_toml

ROOT = Path(__file__).parents[2]
PAGES = {
    name: (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")
    for name in ("rules", "local-rules", "asymptotics", "certificates", "trust")
}


def example(page):
    return paper_from_toml(re.findall(r"```toml\n(.*?)```", PAGES[page], re.DOTALL)[0]).entries


def test_the_route_in_the_example_works():
    (entry,) = example("rules")
    result = result_of(entry.claim)
    assert result.route.works and "LaSalle's invariance principle" in result.theorems


@pytest.mark.parametrize(
    "entry", example("local-rules") + example("asymptotics"), ids=lambda entry: entry.claim.id
)
def test_the_example_gets_the_verdicts_that_it_expects(entry):
    assert result_of(entry.claim).verdict is entry.expect


def test_each_rule_and_method_is_in_the_manual():
    assert {*RULES, *METHODS} - {*re.findall(r"`(\w+)`", " ".join(PAGES.values()))} == set()


def test_each_rule_in_the_manual_exists():
    tables = re.findall(r"^\| Rule \|.*?\n\n", "\n".join(PAGES.values()), re.DOTALL | re.MULTILINE)
    cells = re.findall(r"^\|(.*?)\|", "".join(tables), re.MULTILINE)
    named = {*re.findall(r"`(\w+)`", " ".join(cells))}
    assert named and named <= RULES.keys()


def test_each_trusted_path_exists():
    paths = re.findall(r"`(\w+/[\w/*.]*)`", PAGES["trust"])
    found = [path for path in paths if path == "verify/" or any(ROOT.glob(f"verify/{path}"))]
    assert found and found == paths
