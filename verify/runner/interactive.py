"""`verify.check`: one call from Python, with a result that a notebook typesets."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from verify.language.claims import PaperFile, Unreadable, Verdict
from verify.language.errors import InputError, nearest
from verify.language.loading import load_paper
from verify.language.python.paper import Paper
from verify.runner.cache import Cache
from verify.runner.checking import check_papers
from verify.runner.gate import meets
from verify.runner.options import Options
from verify.runner.results import CheckedClaim, CheckedPaper


def check(
    subject: object,
    *,
    given: object = (),
    positive: str = "",
    nonnegative: str = "",
    real: str = "",
    timeout: float = Options.timeout,
    samples: int = Options.samples,
    seed: int = Options.seed,
    strict: bool = False,
    quick: bool = False,
    cache: bool = True,
    sufficiently: str | Sequence[str] = (),
) -> ClaimCheck | PaperCheck:
    """Check a statement under the hypotheses `given`, or a `Paper`, or the path of a paper file.

    A chain counts as a paper of its links. What cannot be read raises `InputError`, except for a
    claim within a paper: its verdict is `error`.
    """
    if not 0 < timeout < math.inf or samples < 0 or seed < 0:
        raise InputError("an option is out of range", "use timeout > 0, samples >= 0 and seed >= 0")
    paper = _whole_paper(subject)
    alone = paper is None
    if paper is None:
        draft = Paper("Claim")
        draft.claim(
            "claim",
            subject,
            given=given,
            positive=positive,
            nonnegative=nonnegative,
            real=real,
            sufficiently=sufficiently,
        )
        paper = draft.build()
        if isinstance(statement := paper.entries[0].claim.statement, Unreadable):
            raise InputError(statement.message)
    elif not (isinstance(given, tuple) and not given) or any(
        (positive, nonnegative, real, sufficiently)
    ):
        raise InputError("a paper has its own hypotheses and symbols", "give them in its claims")
    options = Options(timeout=timeout, samples=samples, seed=seed, strict=strict, advice=not quick)
    (checked,) = check_papers([paper], options, cache=Cache.of_user() if cache else None)
    single = alone and len(checked.claims) == 1
    return ClaimCheck(checked.claims[0]) if single else PaperCheck(checked)


def _whole_paper(subject: object) -> PaperFile | None:
    if isinstance(subject, Paper):
        return subject.build()
    named = isinstance(subject, str) and subject.lower().endswith((".py", ".toml"))
    if named or isinstance(subject, os.PathLike):
        return load_paper(Path(str(subject)))
    return None


@dataclass(frozen=True, repr=False)
class ClaimCheck:
    """It is true if the verdict is the expected one. Its attributes are those of `--json`."""

    _checked: CheckedClaim

    @property
    def id(self) -> str:
        return self._checked.entry.claim.id

    @property
    def verdict(self) -> str:
        return self._checked.result.verdict.value

    @property
    def evidence(self) -> str | None:
        result = self._checked.result
        if result.evidence is None or result.verdict not in (Verdict.PROVED, Verdict.VACUOUS):
            return None
        return result.evidence.value

    @property
    def theorems(self) -> tuple[str, ...]:
        result = self._checked.result
        return () if result.proof is None else result.theorems

    @property
    def witness(self) -> dict[str, str] | None:
        witness = self._checked.result.witness
        return None if witness is None else {name: str(value) for name, value in witness.point}

    @property
    def samples(self) -> int:
        return self._checked.result.samples.passed

    @property
    def unneeded(self) -> tuple[str, ...]:
        return self._checked.result.advice.unneeded

    def __bool__(self) -> bool:
        return meets(self._checked)

    def __repr__(self) -> str:
        from verify.report.formats.terminal import claim_line, details

        return f"{claim_line('', self._checked)}\n{details(self._checked)}".rstrip()

    def _repr_markdown_(self) -> str:
        from verify.report.formats.notebook import as_markdown

        return as_markdown(self._checked)


@dataclass(frozen=True, repr=False)
class PaperCheck:
    """The checks of its claims, in order or by id. It is true if it has some and all are true."""

    _checked: CheckedPaper

    def __iter__(self) -> Iterator[ClaimCheck]:
        return map(ClaimCheck, self._checked.claims)

    def __len__(self) -> int:
        return len(self._checked.claims)

    def __getitem__(self, id: str) -> ClaimCheck:
        claims = {claim.id: claim for claim in self}
        if id not in claims:
            guess = nearest(str(id), claims)
            raise KeyError(
                f"there is no claim {id!r}" + (f"; did you mean {guess!r}?" if guess else "")
            )
        return claims[id]

    def __bool__(self) -> bool:
        return len(self) > 0 and all(self)

    def __repr__(self) -> str:
        from verify.report.formats.terminal import summary

        return "\n".join((*map(repr, self), summary([self._checked])))

    def _repr_markdown_(self) -> str:
        from verify.report.formats.notebook import as_markdown

        return as_markdown(self._checked)
