"""Class codes, names and colours, which travel through every step."""

from __future__ import annotations

import colorsys
import itertools
import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from .runtime.errors import InputError
from .runtime.text import tr
from .tile import MAX_CLASSES

METADATA_KEY = "SPM_LEGEND"
MAX_CODE = 2**32 - 2
_PALETTE = ("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7", "#666666")
_CUSTOMARY = {
    r"\b(water|lake|river|sea\b|ocean|flood|wasser|eau\b|agua)|水": "#4a90d9",
    r"\b(wetland|marsh|swamp|bog\b|mangrove)|湿地": "#5fb3a8",
    r"\b(snow|ice\b|glacier|cloud)|[雪冰云]": "#e3f0fa",
    r"\b(tree|forest|wood|wald|forêt|bosque)|[林树]": "#2e7d43",
    r"\b(shrub|scrub|heath)|灌": "#a8a24b",
    r"\b(grass|veg|pasture|meadow)|草|植被": "#a6cf6b",
    r"\b(crop|farm|arable|agri)|[耕农]": "#f0dc96",
    r"\b(soil|bare|barren|sand|rock|dry\b)|[裸土]": "#b9925e",
    r"\b(road|pave|asphalt)|路": "#55565c",
    r"\b(roof|build|built|urban|impervious|developed|settlement)|[建城]": "#d2322d",
}
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad]")
_PLACEHOLDER = re.compile(r"((band|lyr|layer|class|b)[ ._]*)?\d*", re.IGNORECASE)

Styles = Mapping[int, tuple[str, str]]
"""A name and a colour by code. Either may be empty."""


class LandClass(NamedTuple):
    code: int
    name: str
    colour: str
    """As #rrggbb."""

    @property
    def has_own_name(self) -> bool:
        return not _PLACEHOLDER.fullmatch(self.name) and self.name != tr(
            "Class {code}", code=self.code
        )


Legend = tuple[LandClass, ...]
"""A label is an index into it."""


def tidy_name(name: str) -> str:
    """In one Unicode form, on one line and with single spaces."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", name)).split())


def class_key(name: str) -> str:
    """Equal for two spellings of one name."""
    return tidy_name(name).casefold()


def make_legend(entries: Iterable[tuple[int, str, str]]) -> Legend:
    """Fill in missing names and colours."""
    entries = list(entries)
    if len(entries) > MAX_CLASSES:
        raise InputError(
            "There are {count} classes, and at most 255 are possible. Merge some first.",
            count=len(entries),
        )
    legend: Legend = ()
    for code, name, colour in entries:
        name = _UNPRINTABLE.sub(" ", name).strip() or tr("Class {code}", code=code)
        if not re.match(r"#[0-9a-fA-F]{6}", colour):
            colour = _default_colour(name, legend)
        legend += (LandClass(int(code), name, colour[:7].lower()),)
    return legend


def _default_colour(name: str, earlier: Legend) -> str:
    """A free shade of a familiar name's customary colour, or else the next of a palette."""
    taken = {entry.colour for entry in earlier}
    for words, colour in _CUSTOMARY.items():
        if re.search(words, name, re.IGNORECASE) and not re.match(
            r"no[nt]?\b", name, re.IGNORECASE
        ):
            for shade in (1, 0.68, 1.35, 0.45):
                shaded = hex_colour(min(255, round(c * shade)) for c in bytes.fromhex(colour[1:]))
                if shaded not in taken:
                    return shaded
    return next(c for c in map(_palette_colour, itertools.count(len(earlier))) if c not in taken)


def _palette_colour(index: int) -> str:
    if index < len(_PALETTE):
        return _PALETTE[index]
    channels = colorsys.hsv_to_rgb(
        index * 0.618 % 1, 0.45 + index % 3 * 0.2, 0.95 - index % 2 * 0.3
    )
    return hex_colour([round(channel * 255) for channel in channels])


def in_colours_of(legend: Legend, shown: Legend) -> Legend:
    """With the colours that its classes have in `shown`, and colours of their own for the rest."""
    by_code = {entry.code: entry for entry in shown}
    for entry in legend:
        if entry.code not in by_code:
            others = tuple(by_code.values())
            is_free = all(entry.colour != other.colour for other in others)
            by_code[entry.code] = entry._replace(
                colour=entry.colour if is_free else _default_colour(entry.name, others)
            )
    return tuple(entry._replace(colour=by_code[entry.code].colour) for entry in legend)


def hex_colour(channels: Iterable[int]) -> str:
    return "#{:02x}{:02x}{:02x}".format(*channels)


def with_other(legend: Legend) -> Legend:
    """Add a class for whatever the others leave."""
    code = max(entry.code for entry in legend) + 1
    return make_legend([*legend, (code, tr("Other"), "#d9d9d9")])


def with_classes(legend: Legend, texts: Iterable[str]) -> tuple[Legend, dict[str, int]]:
    """Add the classes that these codes or names stand for. Also gives each text's label.

    Names that differ only in case are one class. New ones get the next codes, alphabetically.
    """
    entries = {entry.code: (entry.code, entry.name, entry.colour) for entry in legend}
    by_name = {class_key(entry.name): entry.code for entry in legend}
    texts = sorted(set(texts), key=lambda text: (text.casefold(), text))
    codes = {t: int(t) for t in texts if t.isdecimal() and len(t) < 11 and int(t) <= MAX_CODE}
    entries = {code: (code, "", "") for code in codes.values()} | entries
    for text in (text for text in texts if text not in codes):
        codes[text] = by_name.setdefault(class_key(text), max(entries, default=0) + 1)
        entries.setdefault(codes[text], (codes[text], text, ""))
    labels = {code: label for label, code in enumerate(sorted(entries))}
    return make_legend(sorted(entries.values())), {text: labels[codes[text]] for text in texts}


def classes_named(legend: Legend, texts: Iterable[str]) -> Legend:
    """The classes of `legend` that these codes or names stand for."""
    wanted = {class_key(text) for text in texts}
    return tuple(entry for entry in legend if {str(entry.code), class_key(entry.name)} & wanted)


def merged(*legends: Legend) -> Legend:
    """Every code of these legends, in order; the first legend that names one describes it."""
    entries: dict[int, LandClass] = {}
    for entry in (entry for legend in legends for entry in legend):
        if entry.code not in entries or (
            entry.has_own_name and not entries[entry.code].has_own_name
        ):
            entries[entry.code] = entry
    return make_legend(sorted(entries.values()))


def match_by_name(legend: Legend, other: Legend) -> list[int | None] | None:
    """For each class of `legend`, the namesake's label in `other`; None if no name is shared."""
    labels = {
        class_key(entry.name): label for label, entry in enumerate(other) if entry.has_own_name
    }
    matches = [labels.get(class_key(entry.name)) for entry in legend]
    distinct = len(labels) == sum(entry.has_own_name for entry in other)
    return matches if distinct and any(match is not None for match in matches) else None


def match_namesakes(legend: Legend, other: Legend) -> list[int | None] | None:
    """The matches by name if a name has two codes, which shows two legends; else None."""
    by_name, by_code = match_by_name(legend, other), match_by_code(legend, other)
    if not by_name or all(name in (None, code) for name, code in zip(by_name, by_code)):
        return None
    return with_unnamed(legend, other, by_name)


def with_unnamed(legend: Legend, other: Legend, by_name: list[int | None]) -> list[int | None]:
    """The matches `by_name`, and by code for classes that have no name on either side."""
    by_code = match_by_code(legend, other)
    return [
        code
        if name is None
        and code is not None
        and not (entry.has_own_name or other[code].has_own_name)
        else name
        for entry, name, code in zip(legend, by_name, by_code)
    ]


def match_by_code(legend: Legend, other: Legend) -> list[int | None]:
    labels = {entry.code: label for label, entry in enumerate(other)}
    return [labels.get(entry.code) for entry in legend]


def listed_names(legend: Legend, chosen: Iterable[object]) -> str:
    """The names of the `chosen` classes, for a message."""
    names = [entry.name for entry, wanted in zip(legend, chosen) if wanted]
    return ", ".join(names[:12]) + "…" * (len(names) > 12)


def listed_classes(legend: Legend) -> str:
    """Codes and names, for a message."""
    texts = [f"{e.code} ({e.name})" if e.has_own_name else str(e.code) for e in legend]
    return ", ".join(texts[:40]) + "…" * (len(texts) > 40)


def has_made_up_codes(legend: Legend) -> bool:
    """Whether it looks as `with_classes` numbers names."""
    keys = [class_key(entry.name) for entry in sorted(legend) if entry.has_own_name]
    return len(keys) == len(legend) == max(legend).code and keys == sorted(keys)


def to_metadata(legend: Legend) -> str:
    return json.dumps(legend)


def from_metadata(text: str | None) -> Styles:
    with suppress(ValueError, TypeError):
        return {
            int(code): (str(name), str(colour)) for code, name, colour in json.loads(text or "[]")
        }
    return {}
