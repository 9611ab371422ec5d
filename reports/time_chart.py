"""A chart of values by date, as inline SVG."""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from ..core.tile import Array
from .page import Markup
from .pictures import GREY, svg_text

_LEFT, _TOP, _HEIGHT = 66, 10, 200
_LABEL_WIDTH = 130


def _round_steps(low: float, high: float) -> Array:
    """About five round values that enclose both."""
    rough = max(high - low, abs(high) * 0.02, 1e-6) / 4
    power = 10 ** math.floor(math.log10(rough))
    step = min(times * power for times in (1, 2, 5, 10) if times * power >= rough)
    first = math.floor(low / step)
    return step * np.arange(first, max(math.ceil(high / step), first + 1) + 1)


def time_chart(
    days: Sequence[date], values: Array, colour: str, width: int, most: Array | None = None
) -> Markup:
    """A date with a value in `most` is uncertain up to that value, and the line passes it by."""
    most = np.full(len(days), np.nan) if most is None else most
    numbers = np.array([day.toordinal() for day in days])
    levels = _round_steps(np.nanmin(values), np.nanmax([values, most]))
    span = max(numbers[-1] - numbers[0], 1)
    across = _LEFT + 10 + (width - 20) * (numbers - numbers[0]) / span

    def down(value: float) -> float:
        return float(_TOP + _HEIGHT * (levels[-1] - value) / (levels[-1] - levels[0]))

    parts = []
    for level in levels:
        parts.append(f'<path d="M{_LEFT} {down(level):.1f}h{width}" stroke="{GREY}55"/>')
        parts.append(svg_text(_LEFT - 5, down(level) + 4, f"{level:,.8g}", "end"))
    for offset in np.unique(np.rint(np.linspace(0, span, width // _LABEL_WIDTH + 1))):
        x, day = (
            across[0] + (width - 20) * offset / span,
            date.fromordinal(int(numbers[0] + offset)),
        )
        parts.append(f'<path d="M{x:.1f} {_TOP + _HEIGHT}v5" stroke="{GREY}"/>')
        parts.append(svg_text(x, _TOP + _HEIGHT + 18, day.isoformat(), "middle"))
    points = [(x, down(v), top) for x, v, top in zip(across, values, most) if not math.isnan(v)]
    line = " ".join(f"{x:.1f},{y:.1f}" for x, y, top in points if math.isnan(top))
    parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
    for x, y, top in points:
        if not math.isnan(top):
            parts.append(f'<path d="M{x:.1f} {y:.1f}V{down(top):.1f}m-4 0h8" stroke="{GREY}"/>')
        fill = colour if math.isnan(top) else "#fff"
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{fill}" stroke="#1c2430"/>')
    return Markup(
        f'<svg width="{_LEFT + width + 30}" height="{_HEIGHT + 36}">{"".join(parts)}</svg>'
    )
