"""The benchmark score of every method."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .. import DATA
from .cases import Case, cases, copied, print_table, with_mean

_SHARPENERS = (
    "Bilinear",
    "Bicubic",
    "SPSAM",
    "Kriging",
    "RBF",
    "NICK",
    "ICK",
    "HNN",
    "BPNN",
    "MAP",
)
_DIRECT = ("pixelswap", "linearswap", "hybridswap", "attractionrepulsion", "mrf", "spmv", "spms")


def _score(case: Case, key: str, parameters: dict[str, Any]) -> float:
    # As in the papers, ICK takes the map's own semivariograms. BPNN learns from another map.
    zion = copied(DATA / "maps" / "training" / "nlcd2011_zion_30m.tif", case.folder)
    training = {"ICK": case.reference, "BPNN": zion}
    if parameters.get("METHOD") in training:
        parameters = {**parameters, "TRAINING": training[parameters["METHOD"]]}
    return case.pcc(case.mapped(key, **parameters))


def report(folder: Path) -> None:
    pairs = [
        ("Learned", "LOT"),
        ("Learned", "Most likely"),
        *((name, "UOC") for name in _SHARPENERS),
    ]
    pairs += [("ICK", "LOT"), *(("Bicubic", name) for name in ("LOT", "HAVF", "UOS"))]
    methods = {f"{m} + {a}": ("map", {"METHOD": m, "ALLOCATION": a}) for m, a in pairs}
    methods |= {f"`{key}`": (key, {}) for key in _DIRECT}
    methods |= {f"`spms`, {m} areas": ("spms", {"AREAS": m}) for m in ("Bicubic", "Learned")}
    methods["`hardclassify`"] = "hardclassify", {}
    everything = cases(folder)
    print_table(
        "Benchmark score",
        ["method", *(case.name for case in everything), "score"],
        (
            with_mean(name, [_score(case, *method) for case in everything])
            for name, method in methods.items()
        ),
    )
