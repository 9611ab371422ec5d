"""What people type in a class field, and the class that they mean by it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from .legend import LandClass, tidy_name

CANNOT_TELL = "?"
"""What the labelling form stores for a point that could not be judged."""
PLACEHOLDER_CODES = (0, 99, 255, 999, 9999)
"""Codes that people and programs often use for "no label"."""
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
