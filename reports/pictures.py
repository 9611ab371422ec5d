"""Charts as inline SVG and maps as inline PNG. matplotlib is not on every QGIS installation."""

from __future__ import annotations

import base64
import math
import struct
import zlib
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from ..core.tile import Array
from .page import Markup

BLUE, ORANGE, GREEN, GREY = "#2878c8", "#e69f00", "#009e73", "#8892a0"
_MAP_WIDTH = 240


class Curve(NamedTuple):
    x: Array
    y: Array
    colour: str
    dots: bool = False


def png(labels: Array, colours: Sequence[str]) -> bytes:
    """An indexed picture; labels without a colour are white."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    palette = bytes.fromhex("".join(colour[1:] for colour in colours)).ljust(768, b"\xff")
    header = struct.pack(">IIBBBBB", labels.shape[1], labels.shape[0], 8, 3, 0, 0, 0)
    rows = zlib.compress(np.pad(labels.astype(np.uint8), ((0, 0), (1, 0))).tobytes(), 9)
    parts = (b"IHDR", header), (b"PLTE", palette), (b"IDAT", rows), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts)


def _image(data: bytes, width: int) -> Markup:
    return Markup(
        f'<img alt="" width="{width}" '
        f'src="data:image/png;base64,{base64.b64encode(data).decode()}">'
    )


def map_picture(labels: Array, colours: Sequence[str], pixel_metres: float) -> Markup:
    """With a scale bar, if the pixels have a known size."""
    picture, across = _image(png(labels, colours), _MAP_WIDTH), labels.shape[1] * pixel_metres
    if not across:
        return picture
    power = 10 ** math.floor(math.log10(across / 3))
    metres = max(step * power for step in (1, 2, 5) if step * power <= across / 3)
    length, words = (
        _MAP_WIDTH * metres / across,
        f"{metres:g} m" if metres < 1000 else f"{metres / 1000:g} km",
    )
    return Markup(
        f'{picture}<svg width="{_MAP_WIDTH}" height="18"><path d="M1 5v7h{length:.1f}v-7" '
        f'fill="none" stroke="#1c2430"/>{svg_text(length + 7, 14, words, "start")}</svg>'
    )


def thumbnail(labels: Array, colours: Sequence[str], side: int = 190) -> Markup:
    return _image(png(labels, colours), round(side * labels.shape[1] / max(labels.shape)))


def density_picture(counts: Array) -> Markup:
    """A 2-D histogram with its first axis upwards, on a logarithmic scale."""
    levels = np.ceil(np.log1p(counts[::-1]) / np.log1p(max(counts.max(), 1)) * 63)
    shades = [f"#{255 - 4 * i:02x}{255 - 3 * i:02x}{255 - 2 * i:02x}" for i in range(64)]
    return _image(png(levels, shades), 175)


def svg_text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def bar_chart(
    bars: Sequence[tuple[str, float, str]],
    decimals: int = 2,
    limits: Sequence[tuple[float, float]] = (),
) -> Markup:
    """Bars of (name, value, colour) from a common zero, with whiskers if there are `limits`."""
    values = np.nan_to_num([value for _, value, _ in bars])
    low, high = min(values.min(), 0), max(values.max(), *(top for _, top in limits), 1e-9)
    left = min(300, 8 * max(len(name) for name, _, _ in bars) + 16)

    def across(value: float) -> float:
        return float(left + 380 * (value - low) / (high - low))

    parts = []
    for index, ((name, value, colour), length) in enumerate(zip(bars, values)):
        y, (start, end) = 22 * index, sorted(map(across, (0, length)))
        parts += [
            svg_text(left - 8, y + 14, name, "end"),
            f'<rect x="{start:.1f}" y="{y + 2}" width="{end - start:.1f}" height="16" '
            f'fill="{colour}" stroke="#0003"/>',
        ]
        if limits:
            start, end = map(across, limits[index])
            parts.append(f'<path d="M{start:.1f} {y + 10}H{end:.1f}" stroke="#1c2430"/>')
        figure = "–" if math.isnan(value) else f"{value:.{decimals}f}"
        parts.append(svg_text(end + 6, y + 14, figure, "start"))
    return Markup(f'<svg width="{left + 440}" height="{22 * len(bars)}">{"".join(parts)}</svg>')


def line_chart(
    curves: Sequence[Curve],
    x_title: str,
    width: int = 250,
    height: int = 150,
    whole_x: bool = False,
) -> Markup:
    """The plot is `width` by `height`. With `whole_x`, x counts things from 1."""
    left, widest = (0.5, 0.5) if whole_x else (0, 0)
    widest += max(curve.x.max() for curve in curves)
    lowest = min(0, *(np.nan_to_num(curve.y).min() for curve in curves))
    highest = max(lowest + 1e-9, 0, *(np.nan_to_num(curve.y).max() for curve in curves))
    bottom = height + 10

    def across(x: Any) -> Any:
        return 56 + width * (x - left) / (widest - left)

    def down(y: Any) -> Any:
        return bottom - height * (y - lowest) / (highest - lowest)

    parts = [
        f'<path d="M56 10V{bottom}H{56 + width}" fill="none" stroke="{GREY}"/>',
        svg_text(56 + width / 2, bottom + 34, x_title, "middle"),
    ]
    ticks = np.arange(1, widest, math.ceil(widest / 20)) if whole_x else np.linspace(0, widest, 3)
    parts += [svg_text(across(x), bottom + 16, f"{x:g}", "middle") for x in ticks]
    for y in np.linspace(lowest, highest, 3):
        parts.append(svg_text(51, down(y) + 4, f"{y:.0f}" if abs(y) >= 10 else f"{y:.2g}", "end"))
    for curve in curves:
        known = np.isfinite(curve.y)
        points = list(zip(across(curve.x[known]), down(curve.y[known])))
        if curve.dots:
            parts += [
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{curve.colour}"/>'
                for x, y in points
            ]
        else:
            path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
            parts.append(
                f'<polyline points="{path}" fill="none" stroke="{curve.colour}" stroke-width="2"/>'
            )
    return Markup(f'<svg width="{width + 72}" height="{height + 50}">{"".join(parts)}</svg>')
