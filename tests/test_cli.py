import io
import json
import os
import re
import shlex
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import z3

from verify import cli
from verify.runner import selection
from verify.runner.progress import Progress

FAST = ("--quick", "--samples", "3")
PAPER = """positive = ["a", "b"]

[[claim]]
id = "square"
statement = "(a + b)^2 = a^2 + 2*a*b + b^2"

[[claim]]
id = "order"
given = ["a < b"]
statement = "1/a < 1/b"
expect = "refuted"
"""


@pytest.fixture
def verify(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder with claims/paper.toml, and gives its status and output."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    Path("claims").mkdir()
    write(PAPER)

    def run(*words):
        try:
            status = cli.main(words)
        except SystemExit as ending:
            status = ending.code
        return status, "".join(capsys.readouterr())

    return run


def write(text, name="paper.toml"):
    Path("claims", name).write_text(text, encoding="utf-8")


def test_expected_verdicts_pass_and_leave_a_report_that_replays(verify):
    status, output = verify("check", *FAST, "--json", "reports/results.json")
    assert status == 0
    assert "2 claims: 1 proved, 1 refuted" in output
    assert "\r" not in output
    assert Path("reports/paper.md").is_file()
    results = json.loads(Path("reports/results.json").read_text())
    square, order = results["claims"]
    assert (results["format"], square["evidence"], square["samples"]) == (1, "certificate", 3)
    assert 0 < Fraction(order["witness"]["a"]) < Fraction(order["witness"]["b"])
    status, output = verify("replay", "reports")
    assert (status, output.splitlines()[-1]) == (0, "2 accepted, 0 rejected")
    assert all(Path("reports", claim["certificate"]).is_file() for claim in (square, order))


def test_replay_loads_no_search_no_sympy_and_no_solver(verify):
    write(Path(__file__).with_name("cases").joinpath("certified.toml").read_text())
    verify("check", "--quick", "--samples", "0")
    program = "import sys, verify.cli; verify.cli.main(['replay', 'reports']); print(*sys.modules)"
    root = os.environ | {"PYTHONPATH": str(Path(cli.__file__).parents[1])}
    output = subprocess.check_output([sys.executable, "-c", program], text=True, env=root)
    *_, summary, modules = output.splitlines()
    assert summary == "23 accepted, 0 rejected"
    unwanted = ("verify.search", "verify.stress", "sympy", "z3", "cvc5", "numpy", "hypothesis")
    assert [name for name in modules.split() if name.startswith(unwanted)] == []


@pytest.mark.parametrize("damage", [lambda text: text[:-5], lambda text: "{}"])
def test_replay_fails_on_a_damaged_certificate(verify, damage):
    verify("check", *FAST)
    file, _ = Path("reports/certificates").iterdir()
    file.write_text(damage(file.read_text()))
    status, output = verify("replay", "reports")
    assert (status, output.splitlines()[-1]) == (1, "1 accepted, 1 rejected")


def test_a_changed_sign_fails_at_its_line_with_a_counterexample(verify, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    write(PAPER.replace("+ 2*a*b", "- 2*a*b"))
    status, output = verify("check", *FAST)
    assert status == 1
    assert "counterexample: a = 1, b = 1" in output
    assert "left side 4, right side 0" in output
    assert re.search(r"^::error file=claims/paper.toml,line=[345],.*refuted.*%0A", output, re.M)


def test_a_failure_in_a_manuscript_names_the_manuscript(verify, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    write("Text.\n\n\\begin{equation} a < a/2 \\label{eq:a} \\end{equation}\n", "my, paper.tex")
    claim = '[[claim]]\nid = "a"\nstatement = "@eq:a"'
    write(f'manuscript = "my, paper.tex"\npositive = ["a"]\n{claim}')
    status, output = verify("check", *FAST)
    assert status == 1
    assert "::error file=claims/my%2C paper.tex,line=3," in output


@pytest.mark.parametrize(("expect", "status"), [("tested", 0), ("unknown", 1), ("refuted", 1)])
def test_a_proof_meets_tested_and_nothing_else(verify, expect, status):
    write(PAPER.replace('id = "square"', f'id = "square"\nexpect = "{expect}"'))
    assert verify("check", *FAST)[0] == status


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda text: text, None),
        (lambda text: text.replace('1/a < 1/b"\nexpect = "refuted', "1/a > 1/b"), "but refuted in"),
        (lambda text: text.replace('"order"', '"other"'), '"other" is not in the committed'),
        (lambda text: text[: text.rindex("[[claim]]")], '"order" is only in the committed'),
    ],
)
def test_compare_fails_where_the_committed_report_differs(verify, edit, complaint):
    verify("check", *FAST)
    before = Path("reports/paper.md").read_bytes()
    write(edit(PAPER))
    status, output = verify("check", *FAST, "--compare", "reports")
    assert status == (complaint is not None)
    assert (complaint or "") in output
    assert Path("reports/paper.md").read_bytes() == before


def test_a_selection_is_checked_alone_and_keeps_the_report(verify):
    status, output = verify("check", *FAST, "-k", "pap:ord")
    assert status == 0
    assert "1 claim: 1 refuted" in output
    assert not Path("reports").exists()


@pytest.mark.parametrize("bad", ["claim = [", '[[claim]]\nid = "x"\nstatement = "z > 0"'])
def test_an_unreadable_file_or_claim_does_not_stop_the_others(verify, bad):
    write(bad, "bad.toml")
    status, output = verify("check", *FAST)
    assert status == 2
    assert "bad.toml:" in output
    assert "1 proved, 1 refuted" in output


def test_papers_with_one_name_are_told_apart(verify):
    Path("paper.toml").write_text(PAPER)
    verify("check", "claims", "paper.toml", "claims/paper.toml", *FAST, "--json", "out.json")
    names = [claim["paper"] for claim in json.loads(Path("out.json").read_text())["claims"]]
    assert names == ["paper", "paper", "paper-2", "paper-2"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "required"),
        ("check missing.toml", "no such file"),
        ("check -k nothing", "no claim matches"),
        ("check --timeout 0", "positive number"),
        ("check --timeout nan", "positive number"),
        ("check --jobs 0", "whole number"),
        ("check --samples -1", "whole number"),
        ("check --compare nowhere", "no report to compare"),
        ("check --quick --samples 0 --json claims", "cannot be written"),
        ("check --quick --samples 0 --out claims/paper.toml", "--out"),
        ("prove a>0", "unknown symbol a"),
        ("replay claims", "no certificate"),
        ("replay missing.json", "no such file"),
    ],
)
def test_bad_usage_exits_with_2_and_says_why(verify, words, message):
    status, output = verify(*words.split())
    assert status == 2
    assert message in output


def test_a_folder_without_claims_exits_with_2(verify):
    Path("claims/paper.toml").unlink()
    status, output = verify("check")
    assert status == 2
    assert "no claim found" in output


def test_without_a_claims_folder_the_bundled_papers_are_checked(verify, monkeypatch):
    assert any(selection.bundled_papers().glob("*.py"))
    bundled = Path("claims").rename("bundled")
    monkeypatch.setattr(selection, "bundled_papers", lambda: bundled)
    status, output = verify("check", *FAST)
    assert status == 0
    assert "bundled papers" in output


def test_init_writes_an_example_that_passes(verify):
    assert verify("init", "new")[0] == 0
    assert verify("check", "new/claims", *FAST)[0] == 0


@pytest.mark.parametrize(("statement", "status"), [("-a<b", 0), ("a<b", 1), ("$a b > 0$", 0)])
def test_prove_passes_on_a_proof_alone(verify, statement, status):
    assert verify("prove", statement, "--positive", "a", "--positive", "b", *FAST)[0] == status
    assert not Path("reports").exists()


def test_an_export_is_unsat_just_where_the_claim_holds(verify):
    assert verify("export", "--out", "smt")[0] == 0
    answers = {}
    for file in Path("smt").iterdir():
        solver = z3.Solver()
        solver.from_string(file.read_text())
        answers[file.name] = solver.check()
    assert answers == {"paper-square.smt2": z3.unsat, "paper-order.smt2": z3.sat}
    assert "(check-sat)" in verify("prove", "a > 0", "--real", "a", "--smtlib")[1]


def test_the_commands_in_the_manual_run(verify):
    manual = (Path(__file__).parent.parent / "docs/commands.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ verify (prove .*)\n(\w+)", manual, re.M)
    assert examples
    for command, verdict in examples:
        assert verify(*shlex.split(command), *FAST)[1].startswith(verdict)


def test_a_terminal_gets_a_bar_that_is_erased_at_the_end(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen = io.StringIO()
    screen.isatty = lambda: True
    with Progress(screen) as progress:
        progress.count(1, 2, ["lemma"])
        progress.say("a line")
    bar = "[##########..........] 1/2  lemma"
    assert screen.getvalue() == f"{bar}\r\x1b[Ka line\n{bar}\r\x1b[K"


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "verify", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = set(re.findall(r"\| +(\w+)", run.stderr))
    assert "usage: verify" in run.stdout
    heavy = {"sympy", "numpy", "scipy", "flint", "mpmath", "z3", "cvc5", "hypothesis", "matplotlib"}
    assert "argparse" in imported
    assert not imported & heavy
