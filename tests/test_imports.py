"""Imports run one way, in the order that docs/architecture.md gives."""

import ast
import importlib.util
import re
import sys

import pytest

from tests.support import ROOT, run

TABLE = re.findall(
    r"(?m)^\| (`.*?`) \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
)
LAYERS = {name: layer for layer, row in enumerate(TABLE) for name in re.findall(r"`(\w+)`", row)}


def imported_packages(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (layer_of(f"{module}.{alias.name}".split(".")) for alias in node.names)


def layer_of(parts):
    return parts[2 if parts[1] == "core" else 1].removesuffix(".py")


def test_each_package_imports_only_from_earlier_layers():
    paths = [
        path for path in (ROOT / "autograder").rglob("*.py") if not path.match("autograder/__*")
    ]
    edges = {
        (layer_of(path.relative_to(ROOT).parts), to)
        for path in paths
        for to in imported_packages(path)
    }
    edges = {(source, to) for source, to in edges if to not in (source, "__version__")}
    assert len(edges) > 50
    assert [(source, to) for source, to in edges if LAYERS[to] >= LAYERS[source]] == []
    assert not {("running", "spec"), ("running", "marking")} & edges


def test_what_travels_imports_nothing_that_stays_behind():
    for path in (ROOT / "autograder/core").rglob("*.py"):
        depth = len(path.relative_to(ROOT / "autograder/core").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.level <= depth, path
            elif isinstance(node, ast.Import | ast.ImportFrom):
                name = (getattr(node, "module", None) or node.names[0].name).partition(".")[0]
                allowed = {"numpy", "scipy", "sympy", "mpmath", "matplotlib", "IPython"}
                assert name in allowed | sys.stdlib_module_names, path


def test_importing_the_package_is_light():
    names = run(sys.executable, "-c", "import sys, autograder; print(*sys.modules)").stdout.split()
    assert "autograder" in names and {"numpy", "pandas", "pydantic", "click"}.isdisjoint(names)


@pytest.mark.parametrize("argument", ["--help", "list"])
def test_quick_commands_import_no_scientific_library(argument):
    log = run(sys.executable, "-X", "importtime", "-m", "autograder", argument).stderr
    imported = set(re.findall(r"\| +(\w+)", log))
    assert "click" in imported and not imported & {
        "numpy",
        "scipy",
        "sympy",
        "matplotlib",
        "IPython",
        "otter",
    }
