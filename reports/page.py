"""Builds a report. Every plain string is escaped; only `Markup` is not."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from ..core.legend import LandClass
from .table import Cell

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430;
  max-width: 1060px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; margin-bottom: .2em }
.part { font-size: 1.35em; margin-top: 1.6em; padding-top: .6em; border-top: 2px solid #dde2e8 }
h2 { font-size: 1.15em; margin: 1.7em 0 .4em }
p { margin: .4em 0; max-width: 52em }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em .7em; border-bottom: 1px solid #dde2e8; text-align: right }
th { font-weight: 600; vertical-align: bottom }
th:first-child, td:first-child { text-align: left; white-space: nowrap }
.facts td { text-align: left }
figure { display: inline-block; margin: 0 1em 1em 0; vertical-align: top }
figcaption { font-size: .9em; max-width: 240px }
img { image-rendering: pixelated; display: block; border: 1px solid #dde2e8 }
svg { font-size: 12px }
.swatch { display: inline-block; width: .85em; height: .85em; margin-right: .4em;
  border: 1px solid #0003 }
.key { margin-right: 1.2em; display: inline-block }
.warning { background: #fff4d6; border-left: 4px solid #e69f00; padding: .4em .8em }
"""


class Markup(str):
    """Text that is already HTML."""


class Shaded(float):
    """A number on a ground from red, at a `strength` of −1, to blue at 1."""

    strength: float
    decimals: int

    @classmethod
    def of(cls, value: float, strength: float, decimals: int = 0) -> Shaded:
        cell = cls(value)
        cell.strength, cell.decimals = strength, decimals
        return cell


def html(value: Cell, decimals: int = 2) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Markup) else escape(value)
    if isinstance(value, float):
        return "–" if math.isnan(value) else f"{value:,.{decimals}f}"
    return f"{value:,}"


def class_key(entry: LandClass) -> Markup:
    return Markup(
        f'<span class="swatch" style="background:{entry.colour}"></span>{escape(entry.name)}'
    )


class Page:
    def __init__(self, title: str, *introduction: str) -> None:
        self._title = title
        self._parts = [f"<h1>{html(title)}</h1>"]
        self._warnings_at = 1 + len(introduction)
        for paragraph in introduction:
            self.text(paragraph)

    def part(self, text: str) -> None:
        """A title above several headings."""
        self._parts.append(f'<h1 class="part">{html(text)}</h1>')

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{html(text)}</h2>")

    def text(self, text: str) -> None:
        self._parts.append(f"<p>{html(text)}</p>")

    def keys(self, entries: Iterable[LandClass]) -> None:
        self.text(
            Markup("".join(f'<span class="key">{class_key(entry)}</span>' for entry in entries))
        )

    def figure(self, picture: Markup, caption: str = "") -> None:
        self._parts.append(f"<figure><figcaption>{html(caption)}</figcaption>{picture}</figure>")

    def table(
        self, titles: Sequence[str], rows: Iterable[Sequence[Cell]], decimals: int = 2
    ) -> None:
        head = "".join(f"<th>{_unbroken(html(title))}</th>" for title in titles)
        body = "\n".join(
            "<tr>" + "".join(_cell(cell, decimals) for cell in row) + "</tr>" for row in rows
        )
        self._parts.append(f'<div class="wide"><table><tr>{head}</tr>\n{body}</table></div>')

    def facts(self, pairs: Iterable[tuple[str, str]]) -> None:
        rows = "".join(
            f"<tr><td>{html(name)}</td><td>{html(value)}</td></tr>" for name, value in pairs
        )
        self._parts.append(f'<table class="facts">{rows}</table>')

    def render(self, warnings: Sequence[str] = ()) -> str:
        parts = self._parts.copy()
        parts[self._warnings_at : self._warnings_at] = [
            f'<p class="warning">{html(w)}</p>' for w in warnings
        ]
        head = f'<meta charset="utf-8"><title>{html(self._title)}</title><style>{_STYLE}</style>'
        return (
            f"<!DOCTYPE html>\n<html><head>{head}</head><body>\n"
            + "\n".join(parts)
            + "\n</body></html>\n"
        )


def _unbroken(title: str) -> str:
    return title.replace(" %", "&nbsp;%").replace(" *", "&nbsp;*").replace(". ", ".&nbsp;")


def _cell(cell: Cell, decimals: int) -> str:
    if isinstance(cell, Shaded):
        channels = "40,120,200" if cell.strength > 0 else "215,70,50"
        ground = f"rgba({channels},{0.5 * min(abs(cell.strength), 1):.2f})"
        return f'<td style="background:{ground}">{html(cell, cell.decimals)}</td>'
    return f"<td>{html(cell, decimals)}</td>"
