"""Tables of steps that are handed straight to the kernel. A table mirrors a file of rules.

The last step of a row is the one under test. The algebra prover fills in the proofs of premises,
and the kernel then follows the steps. A row that is rejected for a premise counts only if that
premise has a counterexample, so no weakness of the prover can pass for soundness.
"""

import ast
import re
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from types import CodeType

import pytest

import verify.kernel
from verify.kernel.checker import RULES, Checker
from verify.kernel.decoding import parameters
from verify.kernel.derivations import Derivation
from verify.kernel.errors import Rejected, within
from verify.kernel.premises.proofs import METHODS, Grounds, check_proof, left_by
from verify.kernel.statements import read_statement
from verify.kernel.syntax.obligations import Regime, Space
from verify.kernel.syntax.terms import Function
from verify.kernel.witnesses.instances import blank
from verify.logic.budget import Budget
from verify.logic.findings import Witness
from verify.search.algebra.arguments import Argument
from verify.search.algebra.methods import Effort
from verify.search.algebra.prover import Prover

KERNEL = Path(verify.kernel.__file__).parent
_RESERVED = {"t", "pi", "and", "or", "not", "integral", *(f.value for f in Function)}


def pairs(text):
    """ "x: a; y: b" as a table."""
    return dict(map(str.strip, part.split(":")) for part in text.split(";") if part)


def stated(model="", property="", given="", *, real="", nonnegative="", positive="", **keys):
    """A statement. `model`, `at` and `start` read "x: ...; y: ...", and `given` "...; ...". A
    name that is not declared is a positive symbol."""
    keys |= {key: pairs(keys[key]) for key in ("at", "start") if key in keys}
    keys |= {"model": pairs(model), "property": property or "bounded"} if model else {}
    keys["given"] = [part.strip() for part in given.split(";") if part]
    formulas = [*keys["given"], *keys.get("contradiction", ())]
    formulas += [text for key in ("model", "at", "start") for text in keys.get(key, {}).values()]
    formulas += [keys.get(key, "") for key in ("goal", "quantity", "bound")]
    formulas.append(keys.get("solutions", {}).get("condition", ""))
    text = " ".join((*formulas, positive))
    bound = {*re.findall(r", (\w+),[^,]*,", text if "integral" in text else "")}
    bound |= {h["name"] for h in keys.get("functions", ())} - {*positive.split()}
    bound |= {*keys.get("solutions", {}).get("unknowns", ())}
    domains = dict.fromkeys(
        sorted({*re.findall(r"[A-Za-z]\w*", text)} - _RESERVED - bound), "positive"
    )
    domains |= dict.fromkeys(real.split(), "real") | dict.fromkeys(
        nonnegative.split(), "nonnegative"
    )
    if model:
        keys["states"] = {state: domains.pop(state, "positive") for state in keys["model"]}
    return {"symbols": domains, **keys}


def step(rule, /, **data):
    """An earlier step is named by its number, from 0."""
    return {"rule": rule, **data}


def method(name, /, **data):
    """As the only step of a row, it proves the statement's goal."""
    return {"by": name, **data}


def granted(fact):
    """A step that is taken on trust. `fact` makes its conclusion from the earlier ones."""
    return {"rule": "remark", "granted": fact}


class _Granting(Derivation):
    def derive(self, step):
        if "granted" not in step:
            return super().derive(step)
        space = self.space(range(len(self.facts)))
        return Checker(self.statement, self.lemmas, space), step["granted"](self.facts)


@dataclass(eq=False)
class Row:
    title: str
    statement: dict
    steps: tuple
    because: str | None = None
    lemmas: dict = field(default_factory=dict)
    """Statements that are taken as proved."""
    instance: bool = False
    """Whether the steps are those of a special case of the statement."""
    unprovable: bool = False
    """For a false premise at which the prover can show no point, such as one with an integral."""


def accepts(title, statement, *steps, **options):
    return Row(title, statement, steps, **options)


def rejects(title, because, statement, *steps, **options):
    """`because` is a part of the kernel's message: the false premise, or its words."""
    return Row(title, statement, steps, because, **options)


@cache
def _answer(space, goal):
    prover = Prover(Budget.of(20, strict=True), Effort.QUICK)
    found = prover.ask(space, goal)
    return found if isinstance(found, Argument) else _decided(space.obligation(goal))


@cache
def _decided(claim):
    quick = Prover(Budget.of(5, strict=True), Effort.QUICK).decide(claim)
    return quick or Prover(Budget.of(3, strict=True)).decide(claim)


def _scripts(answers):
    return [a.script if isinstance(a, Argument) else {"by": "signs"} for a in answers]


def _followed(row, answers):
    statement = read_statement(row.statement)
    if "by" in row.steps[0]:
        space = Space(
            statement.symbols, statement.hypotheses, statement.functions, statement.regime
        )
        claim = space.obligation(statement.assertion)
        with within("step 0"):
            left = left_by(claim, row.steps[0])[1]
            answers += (_decided(replace(part, regime=Regime())) for part in left)
            return check_proof(claim, row.steps[0] | {"then": _scripts(answers)}, Grounds())
    statement = blank(statement) if row.instance else statement
    lemmas = {name: read_statement(lemma) for name, lemma in row.lemmas.items()}
    drafted, lines = _Granting(statement, lemmas), list(row.steps)
    for number, line in enumerate(lines):
        try:
            with within():
                check, fact = drafted.derive(line)
                own = [_answer(*premise) for premise in check.premises]
        except Rejected:
            break
        answers += own
        lines[number] = line | {"premises": _scripts(own)}
        drafted.record(check, fact)
    return _Granting(statement, lemmas).follow(lines, Grounds())


def check(row):
    answers = []
    try:
        _followed(row, answers)
    except Rejected as error:
        message = str(error)
    else:
        assert row.because is None, "the kernel accepts it"
        return
    assert row.because is not None, message
    assert message.startswith(f"step {len(row.steps) - 1}"), message
    assert row.because in message, message
    failed = [answer for answer in answers if not isinstance(answer, Argument)]
    if failed and not row.unprovable:
        assert isinstance(failed[0], Witness), f"no counterexample is known to: {message}"


def _checks(file):
    """Each statement of the file that asks for something, with its outermost function; and each
    parameter that must be a constant."""
    tree = ast.parse((KERNEL / file).read_text(encoding="utf-8"))
    for owner in tree.body:
        for function in owner.body if isinstance(owner, ast.ClassDef) else [owner]:
            if not isinstance(function, ast.FunctionDef):
                continue
            asks = ast.unparse(function.returns) in ("Iterator[Formula]", "Iterator[Obligation]")
            for node in ast.walk(function):
                match node:
                    case (
                        ast.Raise()
                        | ast.Expr(ast.Call(ast.Name()))
                        | ast.Expr(ast.Call(ast.Attribute(_, "holds" | "mentions" | "constant")))
                    ):
                        yield tree, owner, function, node
                    case ast.Expr(ast.Yield() | ast.YieldFrom()) if asks:
                        yield tree, owner, function, node
                    case ast.arg(_, kind) if kind and re.search(r"\bConstant\b", ast.unparse(kind)):
                        yield tree, owner, function, node


@contextmanager
def _deleted(file, index):
    tree, owner, function, node = list(_checks(file))[index]
    module = import_module("verify.kernel." + file.removesuffix(".py").replace("/", "."))
    live = vars(module if owner is function else getattr(module, owner.name))[function.name]
    live = getattr(live, "fget", None) or getattr(live, "__wrapped__", live)
    before = live.__code__, live.__annotations__
    if isinstance(node, ast.arg):
        plain = re.sub(r"\bConstant\b", "Constant.__origin__", ast.unparse(node.annotation))
        live.__annotations__ = live.__annotations__ | {node.arg: plain}
    else:
        generates = isinstance(getattr(node, "value", None), ast.Yield | ast.YieldFrom)
        node.__class__, node.value = (
            ast.Expr,
            ast.parse("(yield from ())" if generates else "0", mode="eval").body,
        )
        code = compile(ast.fix_missing_locations(tree), str(KERNEL / file), "exec")
        for name in dict.fromkeys((owner.name, function.name)):
            code = [c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name][-1]
        live.__code__ = code
    parameters.cache_clear()
    try:
        yield
    finally:
        live.__code__, live.__annotations__ = before
        parameters.cache_clear()


def _fails(row):
    try:
        check(row)
    except Exception:
        return True
    return False


def suite(file, rows):
    """The three tests of a table, for the file of that path within the kernel."""
    module = "verify.kernel." + file.removesuffix(".py").replace("/", ".")
    own = [name for name, (f, _) in (RULES | METHODS).items() if f.__module__ == module]
    places = [f"{function.name}:{node.lineno}" for _, _, function, node in _checks(file)]

    @pytest.mark.parametrize("row", rows, ids=lambda row: row.title)
    def test_row(row):
        check(row)

    @pytest.mark.parametrize("name", own)
    def test_more_is_rejected_than_accepted(name):
        mine = [row for row in rows if name in (row.steps[-1].get("rule"), row.steps[-1].get("by"))]
        accepted = sum(row.because is None for row in mine)
        assert 0 < accepted < len(mine) - accepted

    @pytest.mark.parametrize("index", range(len(places)), ids=places)
    def test_deleting_a_check_fails_a_row(index):
        refusals = [row for row in rows if row.because is not None]
        with _deleted(file, index):
            broken = next((row for row in refusals if _fails(row)), None)
        assert broken is not None
        check(broken)

    return test_row, test_more_is_rejected_than_accepted, test_deleting_a_check_fails_a_row
