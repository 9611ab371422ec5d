"""The classes of a water map, and which classes of another map or layer are water."""

from __future__ import annotations

import re

from ..class_names import class_text
from ..legend import Legend, class_key, listed_classes, make_legend
from ..runtime.errors import InputError
from ..runtime.runner import Runner
from ..runtime.text import tr

LAND, WATER = 0, 1
"""Labels. Their codes are 1 and 2."""
_WATER_NAME = re.compile(
    r"\b(water\w*|\w*water|lakes?|rivers?|streams?|ponds?|seas?|oceans?|reservoirs?|canals?"
    r"|lagoons?|flood(ed)?|surf|wet|wasser|gewässer|eaux?|aguas?|água|acqua)\b|水[体域]|^水$|[河湖海]",
    re.IGNORECASE,
)
_NOT_WATER = re.compile(
    r"\b(no|not|non|dry|kein)\b|^non|plain|bank|bed\b|shore|veget|forest|grass|soil|sand|非",
    re.IGNORECASE,
)
_LAND_NAME = re.compile(r"\b(land|dry|shadows?|shade|snow|no|not|non)\b|陆|非", re.IGNORECASE)


def water_legend() -> Legend:
    return make_legend([(1, tr("Land"), "#e6dcc3"), (2, tr("Water"), "#3f83cc")])


def water_labels(runner: Runner, legend: Legend, stated: str, name: str) -> list[int]:
    """`LAND` or `WATER` for each class. `stated` lists the codes or names of water."""
    wanted = {class_key(class_text(text)) for text in re.split("[,;]", stated)} - {""}
    names = [entry.name.replace("_", " ") * entry.has_own_name for entry in legend]
    codes = [entry.code for entry in legend]
    is_water = [bool(wanted & {str(e.code), class_key(e.name)}) for e in legend]
    if not any(is_water) and (any(names) or not wanted):
        is_water = [bool(_WATER_NAME.search(n) and not _NOT_WATER.search(n)) for n in names]
    if not wanted and not any(names) and codes in ([1, 2], [0, 1], [0, 255], [2]):
        is_water = [code == codes[-1] for code in codes]
    is_all_land = all(map(_LAND_NAME.search, names)) or codes == [0]
    if not any(is_water) and not is_all_land:
        raise InputError(
            "It cannot be told which classes of “{name}” are water. It has: {classes}. List the "
            "codes or names of water as WATER_CLASSES.",
            name=name,
            classes=listed_classes(legend),
        )
    runner.info(
        "In “{name}” these classes are water, and all others are land: {classes}.",
        name=name,
        classes=listed_classes(tuple(e for e, wet in zip(legend, is_water) if wet)) or "–",
    )
    return [WATER if wet else LAND for wet in is_water]
