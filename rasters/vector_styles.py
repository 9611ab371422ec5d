"""QGIS styles for vector outputs. `style` joins the parts that the other functions give."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from html import escape

import numpy as np

from ..core.legend import Legend, hex_colour

_EARLY_TO_LATE = (253, 231, 37), (246, 141, 69), (203, 70, 121), (126, 3, 168), (13, 8, 135)


def style(*parts: str) -> str:
    return f'<!DOCTYPE qgis>\n<qgis version="3.22.0" labelsEnabled="1">\n{"".join(parts)}</qgis>\n'


def _layer(kind: str, options: Mapping[str, object], inner: str = "") -> str:
    entries = "".join(
        f'<Option type="QString" name="{k}" value="{escape(str(v))}"/>' for k, v in options.items()
    )
    return f'<layer class="{kind}"><Option type="Map">{entries}</Option>{inner}</layer>'


def _rgba(colour: str) -> str:
    return "{},{},{},255".format(*bytes.fromhex(colour[1:]))


def _plain(kind: str, colour: str) -> str:
    if kind == "line":
        return _layer("SimpleLine", {"line_color": _rgba(colour), "line_width": 0.5})
    outline = {"outline_color": "60,60,60,255", "outline_width": 0.1}
    return _layer("SimpleFill", {"color": _rgba(colour), **outline})


def _categorised(expression: str, kind: str, entries: Iterable[tuple[object, str, str]]) -> str:
    """Each entry is a value, its label and its symbol's layers."""
    categories = symbols = ""
    for number, (value, label, layers) in enumerate(entries):
        categories += (
            f'<category value="{value}" symbol="{number}" label="{escape(label)}" render="true"/>\n'
        )
        symbols += f'<symbol type="{kind}" name="{number}">{layers}</symbol>\n'
    return (
        f'<renderer-v2 type="categorizedSymbol" attr="{escape(expression)}">\n<categories>\n'
        f"{categories}</categories>\n<symbols>\n{symbols}</symbols>\n</renderer-v2>\n"
    )


def by_class(legend: Legend, field: str, kind: str) -> str:
    """Features in their classes' colours. `kind` is "line" or "fill"."""
    # A line is darker than its class, or it would vanish on the map that it outlines.
    shade = 0.55 if kind == "line" else 1
    entries = (
        (code, name, _plain(kind, hex_colour(round(shade * c) for c in bytes.fromhex(colour[1:]))))
        for code, name, colour in legend
    )
    return _categorised(field, kind, entries)


def by_date(days: Sequence[date], field: str) -> str:
    """Lines from yellow for the first date to dark blue for the last."""
    places = np.linspace(0, len(_EARLY_TO_LATE) - 1, len(days))
    channels = [np.interp(places, range(len(c)), c) for c in zip(*_EARLY_TO_LATE)]
    colours = map(hex_colour, np.rint(channels).astype(int).T.tolist())
    entries = ((day, day.isoformat(), _plain("line", colour)) for day, colour in zip(days, colours))
    return _categorised(f"format_date(\"{field}\", 'yyyy-MM-dd')", "line", entries)


def rings(state: str, entries: Iterable[tuple[str, str]], cell: str) -> str:
    """Points as open rings with their cell's outline, by the number that `state` gives."""

    def layers(colour: str) -> str:
        hollow = {"color": "0,0,0,0", "size": 3}
        edge = {"style": "no", "outline_color": _rgba(colour), "outline_width": 0.35}
        outline = f'<symbol type="fill" name="cell">{_layer("SimpleFill", edge)}</symbol>'
        return (
            _layer("GeometryGenerator", {"SymbolType": "Fill", "geometryModifier": cell}, outline)
            + _layer("SimpleMarker", hollow | {"outline_color": "0,0,0,255", "outline_width": 0.9})
            + _layer(
                "SimpleMarker", hollow | {"outline_color": _rgba(colour), "outline_width": 0.5}
            )
        )

    symbols = ((number, label, layers(colour)) for number, (label, colour) in enumerate(entries))
    return _categorised(state, "marker", symbols)


def labels(field: str) -> str:
    return (
        f'<labeling type="simple"><settings><text-style fieldName="{field}" fontSize="10" '
        'textColor="0,0,0,255"><text-buffer bufferDraw="1" bufferSize="0.8" '
        'bufferColor="255,255,255,255"/></text-style><placement placement="6" dist="4" '
        'distUnits="MM"/></settings></labeling>\n'
    )


def temporal(start: str, end: str) -> str:
    """A feature is shown from the day in one field up to that in the other."""
    return f'<temporal enabled="1" mode="2" limitMode="0" startField="{start}" endField="{end}"/>\n'
