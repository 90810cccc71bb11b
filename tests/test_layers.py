"""Imports go one way: a package imports only from those before it."""

import ast
import sys
from pathlib import Path

import pytest

from benchmarks.size import code_lines

PACKAGE = Path(__file__).parent.parent / "verify"
LAYERS = [
    "kernel",
    "logic",
    "language",
    "stress",
    "search",
    "runner",
    "report",
]
SOURCES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
EXCEPTIONS = {("runner/interactive.py", "report")}
"""A result shows itself in a notebook."""


def imports(source):
    for node in ast.walk(ast.parse((PACKAGE / source).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{source} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def rank(name):
    return LAYERS.index(name) if name in LAYERS else len(LAYERS)


def test_each_package_has_its_place():
    assert {source.split("/")[0] for source in SOURCES if "/" in source} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_no_import_goes_upward(layer):
    upward = [
        (source, ".".join(name))
        for source in SOURCES
        if source.startswith(f"{layer}/")
        for name in imports(source)
        if name[0] == "verify" and (len(name) == 1 or rank(name[1]) > rank(layer))
        if (source, name[-1] if len(name) == 1 else name[1]) not in EXCEPTIONS
    ]
    assert upward == []


def needed_by(folder):
    names = [name for source in SOURCES if source.startswith(folder) for name in imports(source)]
    foreign = [name for name in names if name[0] not in sys.stdlib_module_names]
    return {".".join(name[:2]) if name[0] == "verify" else name[0] for name in foreign}


def test_the_kernel_needs_no_library_but_flint():
    assert needed_by("kernel/") == {"verify.kernel", "flint"}
    assert needed_by("kernel/algebra/") == needed_by("kernel/syntax/") == {"verify.kernel"}


def test_the_kernel_stays_small():
    assert code_lines(PACKAGE / "kernel") <= 5700
    assert code_lines(PACKAGE / "kernel" / "algebra") < 1000


def test_nothing_that_decides_reads_what_is_expected():
    deciding = ("kernel/", "stress/", "search/", "runner/")
    readers = {
        source
        for source in SOURCES
        if source.startswith(deciding)
        for node in ast.walk(ast.parse((PACKAGE / source).read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "expect"
    }
    assert readers == {"runner/gate.py"}
