"""A sequence of steps about one statement. Each names a rule, earlier steps and data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from verify.kernel.checker import RULES, Checker
from verify.kernel.decoding import Decoder, Fact
from verify.kernel.errors import Rejected, require, within
from verify.kernel.premises.proofs import Grounds, check_proof
from verify.kernel.statements import Statement
from verify.kernel.syntax.obligations import Space

# Each file of these folders registers its rules and methods.
for _file in sorted(Path(__file__).parent.glob("[ptw]*/**/*.py")):
    _parts = _file.relative_to(Path(__file__).parent).with_suffix("").parts
    import_module(".".join((__package__, *_parts)).removesuffix(".__init__"))


class NameTaken(Rejected):
    """Another step has a constant of that name. Another suffix mends it."""


@dataclass
class Derivation:
    statement: Statement
    lemmas: Mapping[str, Statement]
    facts: list[Fact] = field(default_factory=list)
    spaces: list[Space] = field(default_factory=list)
    """What each step may be assumed to bring along: its constants, and what is known of them."""
    taken: set[str] = field(default_factory=set)

    def space(self, cited: Iterable[int]) -> Space:
        statement, spaces = self.statement, [self.spaces[number] for number in sorted(cited)]
        constants = dict(statement.symbols + tuple(pair for s in spaces for pair in s.constants))
        known = dict.fromkeys(statement.hypotheses + tuple(f for s in spaces for f in s.known))
        return Space(tuple(constants.items()), tuple(known), statement.functions, statement.regime)

    def derive(self, step: dict[str, Any]) -> tuple[Checker, Fact]:
        """The premises of a step, and what follows if they hold."""
        data, decoder = dict(step), Decoder(self.facts)
        name, suffix = data.pop("rule"), decoder.read(int, data.pop("suffix", 0))
        require(name in RULES, "there is no such rule")
        data.pop("premises", None)
        decoder.read(tuple[Fact, ...], data.pop("using", []))
        arguments = decoder.arguments(RULES[name][0], data, skip=1)
        space = self.space(decoder.cited)
        check = Checker(self.statement, self.lemmas, space, str(abs(suffix) or ""))
        check.constant(*decoder.constants)
        fact = RULES[name][0](check, **arguments)
        if clash := check.introduced.keys() & {*self.taken, *dict(self.statement.symbols)}:
            raise NameTaken("an earlier step has the constant ", min(clash))
        return check, fact

    def record(self, check: Checker, fact: Fact) -> None:
        self.facts.append(fact)
        self.spaces.append(check.widened)
        self.taken.update(check.introduced)

    def follow(self, steps: Iterable[Any], grounds: Grounds) -> Fact:
        """Check the steps, and return what the last one concludes."""
        for number, step in enumerate(steps):
            name: Any = step.get("rule") if isinstance(step, dict) else "no rule"
            with within(f"step {number} (", name, ")"):
                check, fact = self.derive(step)
                proofs = iter(step.get("premises", ()))
                for space, goal in check.premises:
                    with within("the premise ", goal):
                        require(proof := next(proofs, None), "it has no proof")
                        check_proof(space.obligation(goal), proof, grounds)
                require(not list(proofs), "it has more proofs than premises")
                grounds.intervals |= check.uses_intervals
                grounds.theorems.update(dict.fromkeys(RULES[name][1]))
                self.record(check, fact)
        require(self.facts, "there is no step")
        return self.facts[-1]
