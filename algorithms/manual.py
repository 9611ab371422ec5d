"""Each algorithm's page of the manual, for the Help button. It needs no network."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QTextDocument

DOCS = Path(__file__).parent.parent / "docs"
_PAGES = {
    "tutorial": "map syntheticscene",
    "labelling": "suggestpoints",
    "products": "importproduct",
    "inputs": "preparefractions degrade degradeimage",
    "methods/allocation": "allocatehavf allocatelot allocatemax allocateuoc allocateuos",
    "methods/areas": "samplepoints estimateareas",
    "methods/assessment": "accuracy mcnemar fractionaccuracy moran landscape compare hardclassify",
    "methods/attraction-repulsion": "attractionrepulsion",
    "methods/boundaries": "boundaries",
    "methods/bpnn": "sharpenbpnn",
    "methods/cokriging": "sharpenick sharpennick semivariogram",
    "methods/estimation": "mapimage estimatefractions",
    "methods/hnn": "sharpenhnn",
    "methods/interpolation": "sharpenbilinear sharpenbicubic sharpenspsam",
    "methods/kriging": "sharpenkriging",
    "methods/learned": "sharpenlearned",
    "methods/map": "sharpenmap",
    "methods/mrf": "mrf",
    "methods/rbf": "sharpenrbf",
    "series": "mapseries",
    "methods/shifted": "sharpenshifted estimateshifts",
    "methods/spms": "patterns spms spmp spml spmv",
    "methods/swapping": "pixelswap linearswap hybridswap",
    "methods/unmixing": "unmix",
    "methods/water": "mapwater",
}
PAGE_OF = {key: page for page, keys in _PAGES.items() for key in keys.split()}
_HEAD = """<!DOCTYPE html><meta charset="utf-8"><title>Subpixel Mapping</title><style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: 1em 0 }
td { border: 1px solid #dde2e8; padding: .3em .6em }
td p, pre { margin: 0 } img { max-width: 100% }</style>"""


def is_command_line() -> bool:
    return QgsApplication.platform() == "qgis_process"


def page_url(key: str) -> str:
    # qgis_process asks too, only to print the address.
    folder = None if is_command_line() else _rendered()
    page = PAGE_OF.get(key, "algorithms")
    return (folder / f"{page}.html" if folder else DOCS / f"{page}.md").absolute().as_uri()


@cache
def _rendered() -> Path | None:
    """Browsers do not show Markdown, so Qt turns the manual into HTML in the user's profile."""
    folder = Path(QgsApplication.qgisSettingsDirPath(), "subpixel_mapping_manual")
    with suppress(OSError):
        for source in DOCS.rglob("*.md"):
            target = folder / source.relative_to(DOCS).with_suffix(".html")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(_html(source), encoding="utf-8")
        return folder
    return None


def _html(source: Path) -> str:
    document = QTextDocument()
    document.setMarkdown(source.read_text(encoding="utf-8").replace("<br>", "; "))
    body = "<body" + document.toHtml().partition("<body")[2]
    body = re.sub(r"<(body|p|h\d|li|ul|ol|pre|table|td)\b[^>]*>", r"<\1>", body)
    body = re.sub(r"font-size:[^;]*;", "", body)
    body = re.sub(r'(href="[^":]*)\.md\b', r"\1.html", body)
    body = body.replace('<img src="', f'<img src="{source.parent.absolute().as_uri()}/')

    def anchored(heading: re.Match[str]) -> str:
        name = re.sub(r"<[^>]*>|[^\w -]", "", heading[2]).strip().lower().replace(" ", "-")
        return f'<{heading[1]} id="{name}">{heading[2]}</{heading[1]}>'

    return _HEAD + re.sub(r"<(h\d)>(.*?)</h\d>", anchored, body)
