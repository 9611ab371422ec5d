"""Imports go one way."""

import ast
import re

import pytest

from tools import ROOT

ALLOWED = {
    "core": set(),
    "reports": {"core"},
    "rasters": {"core", "osgeo"},
    "tables": {"core", "rasters"},
    "jobs": {"core", "rasters", "tables", "osgeo"},
    "algorithms": {"core", "rasters", "tables", "jobs", "reports", "qgis"},
}
WATCHED = {*ALLOWED, "qgis", "osgeo", "tools", "subpixel_mapping", "sklearn", "torch"}


def imported(path):
    """The top-level packages, and the plugin's own layers, that a file imports."""
    folders = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_bytes(), feature_version=(3, 9))):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            level = getattr(node, "level", 0)
            start = folders[: len(folders) + 1 - level] if level else ()
            for alias in node.names:
                yield (*start, *(getattr(node, "module", None) or alias.name).split("."))[0]


def test_every_folder_of_code_is_a_known_layer():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == {*ALLOWED, "tools"}
    page = (ROOT / "docs" / "maintainers.md").read_text(encoding="utf-8")
    folders = [*ALLOWED, *(path.parent.name for path in ROOT.glob("core/*/__init__.py"))]
    assert [folder for folder in folders if f"{folder}/" not in page] == []


@pytest.mark.parametrize("layer", ALLOWED)
def test_imports_go_one_way(layer):
    used = {name: path for path in (ROOT / layer).rglob("*.py") for name in imported(path)}
    assert "core" in used
    assert {name: used[name] for name in set(used) & WATCHED - ALLOWED[layer] - {layer}} == {}


@pytest.mark.parametrize("layer", ["core", "jobs", "rasters", "tables"])
def test_the_tests_of_the_lower_layers_need_no_qgis(layer):
    """They also run on Windows' Python, which has none."""
    paths = [*(ROOT / "tests" / layer).glob("*.py"), ROOT / "tests" / "support.py"]
    needy = re.compile(
        r"^(from|import) (qgis|toolbox|stripes|tools\.(headless|bench))", re.MULTILINE
    )
    assert len(paths) > 1
    assert [path.name for path in paths if needy.search(path.read_text(encoding="utf-8"))] == []
