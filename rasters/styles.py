"""QGIS styles, saved as a .qml beside each output."""

from __future__ import annotations

from html import escape

from ..core.legend import Legend

_RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")


def _style(kind: str, attributes: str, body: str) -> str:
    return (
        '<!DOCTYPE qgis>\n<qgis version="3.22.0" styleCategories="Symbology">\n<pipe>\n'
        f'<rasterrenderer type="{kind}" opacity="1" alphaBand="-1" {attributes}>\n'
        f"{body}</rasterrenderer>\n</pipe>\n</qgis>\n"
    )


def paletted(legend: Legend, band: int = 1) -> str:
    entries = "".join(
        f'<paletteEntry value="{code}" color="{colour}" alpha="255" label="{escape(name)}"/>\n'
        for code, name, colour in legend
    )
    return _style("paletted", f'band="{band}"', f"<colorPalette>\n{entries}</colorPalette>\n")


def ramp(highest: float) -> str:
    """The first band, dark at 0 and bright at `highest`."""
    stops = [(highest * index / (len(_RAMP) - 1), colour) for index, colour in enumerate(_RAMP)]
    items = "".join(
        f'<item value="{v}" label="{v:.3g}" color="{c}" alpha="255"/>\n' for v, c in stops
    )
    return _style(
        "singlebandpseudocolor",
        f'band="1" classificationMin="0" classificationMax="{highest}"',
        f'<rastershader><colorrampshader colorRampType="INTERPOLATED" minimumValue="0" '
        f'maximumValue="{highest}">\n{items}</colorrampshader></rastershader>\n',
    )


def shares(band_count: int) -> str:
    """Fractions or soft values: the first three classes as red, green and blue."""
    if band_count < 3:
        return ramp(1)
    stretches = "".join(
        f"<{channel}ContrastEnhancement><minValue>0</minValue><maxValue>1</maxValue>"
        f"<algorithm>StretchToMinimumMaximum</algorithm></{channel}ContrastEnhancement>\n"
        for channel in ("red", "green", "blue")
    )
    return _style("multibandcolor", 'redBand="1" greenBand="2" blueBand="3"', stretches)
