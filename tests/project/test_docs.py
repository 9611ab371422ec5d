"""The manual and the docstrings."""

import inspect
import pkgutil
import re
from enum import Enum

from subpixel_mapping import core
from tools import ROOT, reference


def test_the_reference_is_current():
    assert reference.PATH.read_text(encoding="utf-8") == reference.text(), "run `make docs`"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)


def public_members():
    packages = [
        core,
        *(getattr(core, m.name) for m in pkgutil.iter_modules(core.__path__) if m.ispkg),
    ]
    return {getattr(p, name) for p in packages for name in getattr(p, "__all__", ())} - {
        core.NODATA
    }


def test_public_docstrings_name_every_parameter():
    members = public_members()
    assert {core.mcnemar_test, core.Unmixer, core.sharpen.MAP} <= members
    for member in members:
        text = vars(member).get("__doc__") if inspect.isclass(member) else member.__doc__
        assert text, member
        if not (inspect.isclass(member) and issubclass(member, (Enum, Exception, tuple))):
            listed = re.findall(r"\w+", text.partition("Parameters\n")[2])
            assert set(inspect.signature(member).parameters) <= set(listed), member
