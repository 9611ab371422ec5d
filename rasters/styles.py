"""QGIS styles, saved as a .qml beside each output."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..core.legend import Legend
from .run import Run
from .staging import namesakes

_START = '<!DOCTYPE qgis>\n<qgis version="3.22.0" styleCategories="Symbology">\n'
_RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")


def _style(kind: str, attributes: str, body: str) -> str:
    return (
        f"{_START}<pipe>\n"
        f'<rasterrenderer type="{kind}" opacity="1" alphaBand="-1" {attributes}>\n'
        f"{body}</rasterrenderer>\n</pipe>\n</qgis>\n"
    )


def paletted(legend: Legend, band: int = 1, transparent: int | None = None) -> str:
    entries = "".join(
        f'<paletteEntry value="{code}" color="{colour}" alpha="{255 * (code != transparent)}" '
        f'label="{escape(name)}"/>\n'
        for code, name, colour in legend
    )
    return _style("paletted", f'band="{band}"', f"<colorPalette>\n{entries}</colorPalette>\n")


def ramp(highest: float, colours: Sequence[str] = _RAMP, band: int = 1) -> str:
    """One band, through the colours from 0 to `highest`."""
    stops = [(highest * index / (len(colours) - 1), colour) for index, colour in enumerate(colours)]
    items = "".join(
        f'<item value="{v}" label="{v:.3g}" color="{c}" alpha="255"/>\n' for v, c in stops
    )
    return _style(
        "singlebandpseudocolor",
        f'band="{band}" classificationMin="0" classificationMax="{highest}"',
        f'<rastershader><colorrampshader colorRampType="INTERPOLATED" minimumValue="0" '
        f'maximumValue="{highest}">\n{items}</colorrampshader></rastershader>\n',
    )


def shares(legend: Legend) -> str:
    """Fractions or soft values. Two classes blend; of more, QGIS can blend only three."""
    if len(legend) < 3:
        return ramp(1, [legend[1].colour if len(legend) == 2 else "#ffffff", legend[0].colour])
    left = {number: bytes.fromhex(entry.colour[1:]) for number, entry in enumerate(legend, 1)}
    bands = []
    for channel in range(3):
        purest = max((rgb[channel] / (sum(rgb) + 1), -number) for number, rgb in left.items())
        bands.append(-purest[1])
        del left[-purest[1]]
    return composite(bands, 0, 1)


def composite(bands: Sequence[int], low: float, high: float) -> str:
    """These bands as red, green and blue, each stretched from `low` to `high`."""
    channels = "red", "green", "blue"
    numbers = "".join(f'{channel}Band="{band}" ' for channel, band in zip(channels, bands))
    stretches = "".join(
        f"<{channel}ContrastEnhancement><minValue>{low:g}</minValue><maxValue>{high:g}</maxValue>"
        f"<algorithm>StretchToMinimumMaximum</algorithm></{channel}ContrastEnhancement>\n"
        for channel in channels
    )
    return _style("multibandcolor", numbers, stretches)


def save_style(run: Run, output: Path, text: str) -> None:
    style, others = output.with_suffix(".qml"), namesakes(output)
    if not others or not style.is_file():
        run.outputs.stage(str(output)).with_suffix(".qml").write_text(text, encoding="utf-8")
    elif style.read_text(encoding="utf-8", errors="replace") != text:
        run.warn(
            "“{style}” may be the style of “{other}”, so it is left as it is, and the output "
            "has none. Give the output a name of its own.",
            style=style.name,
            other=others[0].name,
        )
