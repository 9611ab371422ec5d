"""What people type in a class field, and the class that they mean by it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import numpy as np

from .legend import LandClass, Legend, tidy_name
from .tile import Array

CANNOT_TELL = "?"
"""What the labelling form stores for a point that could not be judged."""
PLACEHOLDER_CODES = (0, 99, 255, 999, 9999)
"""Codes that people and programs often use for "no label"."""
_LEAST_OVERLAP = 0.25
"""Less than half, because land changes and an old map has errors."""
_WHOLE_NUMBER = re.compile(r"\+?(-?\d{1,18})([.,]0+)?")
_NO_LABEL = re.compile(
    r"#?n/?a|<na>|n\.a\.|nan|<?null>?|no[ _]?data|un-?labell?ed|no label|can(no|['’])t tell|[-–?]+",
    re.IGNORECASE,
)
_DOUBTFUL = re.compile(r"background|unclassified|unknown|undefined|none", re.IGNORECASE)


def class_text(value: object) -> str:
    """One spelling for one code or name. It is empty for no value and for a negative code."""
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    if not isinstance(value, (int, float, str)):
        return ""
    if isinstance(value, float) and not math.isfinite(value):
        return ""
    text = tidy_name(str(value))
    if number := _WHOLE_NUMBER.fullmatch(text):
        return "" if int(number[1]) < 0 else str(int(number[1]))
    return text


def means_no_label(text: str) -> bool:
    return bool(_NO_LABEL.fullmatch(text))


def one_spelling(texts: Iterable[str]) -> dict[str, str]:
    """For each text, the one that stands for all that differ from it only in case."""
    chosen: dict[str, str] = {}
    return {text: chosen.setdefault(text.casefold(), text) for text in sorted(set(texts))}


def may_mean_no_label(entry: LandClass) -> bool:
    if entry.has_own_name:
        return means_no_label(entry.name) or bool(_DOUBTFUL.fullmatch(entry.name))
    return entry.code in PLACEHOLDER_CODES


def match_by_overlap(counts: Array, named: Legend, coded: Legend) -> list[int]:
    """A code of `coded` for each class of `named`, or none at all if the overlap does not tell.

    `counts` is their cross-tabulation. The plainest pairs are settled first.
    """
    codes = np.array([entry.code for entry in coded])
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1e-9)
    found: dict[int, int] = {}
    while shares.max(initial=0) > _LEAST_OVERLAP:
        label, beneath = np.unravel_index(shares.argmax(), shares.shape)
        found[int(label)] = int(codes[beneath])
        shares[label] = shares[:, beneath] = 0
    own = [entry.code for entry in named]
    # A class without a match keeps its own code, but only if all the others do.
    if len(found) < len(own) and any(own[label] != code for label, code in found.items()):
        return []
    matched = [found.get(label, code) for label, code in enumerate(own)]
    agreeing = counts[np.array(matched)[:, None] == codes].sum()
    return matched if 2 * agreeing > counts.sum() else []
