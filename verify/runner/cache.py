"""Results kept between runs, by the claim's content, the options and the version of the code.

An entry is used only if its checksum is right and the kernel gives its verdict anew.
Anything else is a miss, and so is a folder that cannot be read or written.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cache
from importlib import metadata
from pathlib import Path

from verify.kernel.errors import Rejected
from verify.language.claims import Claim, Verdict
from verify.language.lowering import Lowering
from verify.runner.encoding import decode, encode
from verify.runner.options import Options
from verify.runner.results import Result, judgement_of

FORMAT = 1
_LIBRARIES = (
    "clarabel",
    "cvc5",
    "highspy",
    "hypothesis",
    "mpmath",
    "numpy",
    "python-flint",
    "scipy",
    "z3-solver",
)
_KEPT_FOR = 30 * 24 * 3600
"""Seconds after its last use at which the folder of another version is removed."""


@dataclass(frozen=True)
class Cache:
    folder: Path

    @staticmethod
    def of_user() -> Cache:
        own = _user_folder() / f"results-{_version()}"
        with suppress(OSError):
            own.mkdir(parents=True, exist_ok=True)
            own.touch()
            for other in own.parent.glob("results-" + "[0-9a-f]" * len(_version())):
                if time.time() - other.stat().st_mtime > _KEPT_FOR:
                    shutil.rmtree(other)
        return Cache(own)

    def key(self, claim: Claim, options: Options, lemmas: Sequence[tuple[str, Verdict]]) -> str:
        """`lemmas` has the key and the verdict of each claim that this one uses."""
        return _digest(_version(), json.dumps(encode((claim, astuple(options), tuple(lemmas)))))

    def load(self, key: str, claim: Claim) -> Result | None:
        start = time.process_time()
        try:
            entry = json.loads((self.folder / f"{key}.json").read_bytes())
            checksum = _digest(key, json.dumps(entry["result"]))
            if (entry["format"], entry["checksum"]) != (FORMAT, checksum):
                return None
            result = decode(entry["result"])
            if not isinstance(result, Result) or not _is_backed(result, claim):
                return None
        except (
            OSError,
            Rejected,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            RecursionError,
        ):
            return None
        return replace(result, seconds=time.process_time() - start)

    def store(self, key: str, result: Result) -> None:
        if result.verdict is Verdict.ERROR:
            return
        draft = self.folder / f"{key}.{os.getpid()}.tmp"
        with suppress(OSError, RecursionError):
            rows = encode(result)
            entry = {"format": FORMAT, "checksum": _digest(key, json.dumps(rows)), "result": rows}
            draft.write_text(json.dumps(entry, separators=(",", ":")), encoding="ascii")
            draft.replace(self.folder / f"{key}.json")


def _is_backed(result: Result, claim: Claim) -> bool:
    if result.verdict in (Verdict.TESTED, Verdict.UNKNOWN):
        return True
    anew = judgement_of(result.certificate or "", Lowering(claim).stated)
    for other in filter(None, (*result.advice.repairs, result.threshold)):
        judgement_of(other.certificate, json.loads(other.certificate)["statement"])
    return (anew.verdict, anew.evidence) == (result.verdict, result.evidence)


def _user_folder() -> Path:
    if chosen := os.environ.get("VERIFY_CACHE_DIR"):
        return Path(chosen)
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or usual
    return Path(os.path.expanduser(base)) / "verify-claims"


@cache
def _version() -> str:
    """It changes with any line of the product, and with the libraries that search for it."""
    package = Path(__file__).parent.parent
    sources = [path.read_bytes().hex() for path in sorted(package.rglob("*.py"))]
    return _digest(sys.version, *map(_installed, _LIBRARIES), *sources)[:16]


def _installed(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""


def _digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
