"""Lemmas. A symbol or a function of a lemma is the statement's of that name.

A lemma holds at each of its own admissible points. So it holds at those of the statement at which
its symbols lie in their domains and its hypotheses hold. If it takes some symbols large or small,
the statement must do so too, in the same order, and after the lemma's other symbols.
"""

from dataclasses import dataclass

from verify.kernel.checker import Checker, rule
from verify.kernel.decoding import Fact
from verify.kernel.errors import require
from verify.kernel.statements import Clash, Statement
from verify.kernel.syntax.definedness import defined
from verify.kernel.syntax.terms import TIME, Domain, Formula, Not, Sym, all_of, implies, in_domain
from verify.kernel.syntax.trees import is_algebraic


@dataclass(frozen=True, eq=False)
class Holds(Fact):
    """A formula in the constants. It is a hypothesis of each step that cites this one."""

    formula: Formula


@dataclass(frozen=True, eq=False)
class Cited(Fact):
    """The lemma's hypotheses hold, and so does its assertion wherever its model has some data."""

    lemma: Statement


@rule()
def remark(check: Checker, formula: Formula) -> Holds:
    check.holds(formula)
    check.learn(formula)
    return Holds(formula)


@rule()
def cite(check: Checker, lemma: str) -> Cited:
    check.holds(_conditions(check, lemma))
    if isinstance(formula := check.lemmas[lemma].assertion, Formula):
        check.learn(formula)
    return Cited(check.lemmas[lemma])


@rule()
def cite_implication(check: Checker, lemma: str) -> Holds:
    """That a lemma's hypotheses imply its goal, or exclude its conditions."""
    needs, assertion = _conditions(check, lemma), check.lemmas[lemma].assertion
    condition = all_of(*needs, *(assertion.conditions if isinstance(assertion, Clash) else ()))
    require(isinstance(assertion, Formula | Clash), "lemma ", lemma, " is not about one point")
    require(is_algebraic(condition), "it is not known where ", condition, " has a value")
    met = all_of(defined(condition), condition)
    check.learn(formula := implies(met, assertion) if isinstance(assertion, Formula) else Not(met))
    return Holds(formula)


def _conditions(check: Checker, name: str) -> list[Formula]:
    require(name in check.lemmas, "there is no lemma ", name)
    lemma, own = check.lemmas[name], dict(check.statement.symbols)
    for symbol, _ in lemma.symbols:
        require(symbol in own, "the statement has no symbol ", symbol)
    for x, size in lemma.sufficiently:
        require((x, size) in check.statement.sufficiently, x, " is not taken ", size.value)
        earlier = {*lemma.regime.before(x)} <= {*check.space.regime.before(x)}
        require(earlier, "the lemma's bound for ", x, " depends on a symbol that is chosen later")
    for function in lemma.functions:
        require(function in check.statement.functions, "the function ", function.name, " differs")
    # A function that is a symbol too is read at the time t, which the lemma may leave unnamed.
    timed = any(function.name in dict(lemma.symbols) for function in lemma.functions)
    symbols = dict(
        [(TIME.name, Domain.NONNEGATIVE)] * (timed and TIME.name in own) + [*lemma.symbols]
    )
    narrower = [in_domain(Sym(x), domain) for x, domain in symbols.items() if domain is not own[x]]
    return [*narrower, *(h for h in lemma.hypotheses if h not in check.space.known)]
