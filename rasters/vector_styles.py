"""QGIS styles for vector outputs. `style` joins the parts that the other functions give."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from html import escape

import numpy as np

from ..core.legend import Legend, hex_colour

_EARLY_TO_LATE = (253, 231, 37), (246, 141, 69), (203, 70, 121), (126, 3, 168), (13, 8, 135)


def style(*parts: str) -> str:
    return f'<!DOCTYPE qgis>\n<qgis version="3.22.0">\n{"".join(parts)}</qgis>\n'


def _symbol(number: int, kind: str, options: Mapping[str, object]) -> str:
    entries = "".join(
        f'<Option type="QString" name="{k}" value="{v}"/>' for k, v in options.items()
    )
    return (
        f'<symbol type="{kind}" name="{number}"><layer class="Simple{kind.title()}">'
        f'<Option type="Map">{entries}</Option></layer></symbol>\n'
    )


def _plain_symbol(number: int, kind: str, colour: str) -> str:
    rgba = "{},{},{},255".format(*bytes.fromhex(colour[1:]))
    options: dict[str, Mapping[str, object]] = {
        "fill": {"color": rgba, "outline_color": "60,60,60,255", "outline_width": 0.1},
        "line": {"line_color": rgba, "line_width": 0.5},
        "marker": {"color": rgba, "outline_color": "0,0,0,255", "size": 1.8},
    }
    return _symbol(number, kind, options[kind])


def _categorised(expression: str, kind: str, entries: Iterable[tuple[object, str, str]]) -> str:
    categories = symbols = ""
    for number, (value, label, colour) in enumerate(entries):
        categories += (
            f'<category value="{value}" symbol="{number}" label="{escape(label)}" render="true"/>\n'
        )
        symbols += _plain_symbol(number, kind, colour)
    return (
        f'<renderer-v2 type="categorizedSymbol" attr="{escape(expression)}">\n<categories>\n'
        f"{categories}</categories>\n<symbols>\n{symbols}</symbols>\n</renderer-v2>\n"
    )


def by_class(legend: Legend, field: str, kind: str) -> str:
    """Features in their classes' colours. `kind` is "line" or "fill"."""
    # A line is darker than its class, or it would vanish on the map that it outlines.
    shade = 0.55 if kind == "line" else 1
    entries = (
        (code, name, hex_colour(round(shade * c) for c in bytes.fromhex(colour[1:])))
        for code, name, colour in legend
    )
    return _categorised(field, kind, entries)


def by_date(days: Sequence[date], field: str) -> str:
    """Lines from yellow for the first date to dark blue for the last."""
    places = np.linspace(0, len(_EARLY_TO_LATE) - 1, len(days))
    channels = [np.interp(places, range(len(c)), c) for c in zip(*_EARLY_TO_LATE)]
    colours = map(hex_colour, np.rint(channels).astype(int).T.tolist())
    entries = ((day, day.isoformat(), colour) for day, colour in zip(days, colours))
    return _categorised(f"format_date(\"{field}\", 'yyyy-MM-dd')", "line", entries)


def markers() -> str:
    """All alike, so that whoever labels the points does not see the map's class."""
    symbol = _plain_symbol(0, "marker", "#ffffff")
    return f'<renderer-v2 type="singleSymbol">\n<symbols>{symbol}</symbols></renderer-v2>\n'


def temporal(start: str, end: str) -> str:
    """A feature is shown from the day in one field up to that in the other."""
    return f'<temporal enabled="1" mode="2" limitMode="0" startField="{start}" endField="{end}"/>\n'
