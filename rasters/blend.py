"""A picture of fractions in their classes' colours. QGIS itself can blend only three bands."""

from __future__ import annotations

from contextlib import suppress
from html import escape
from pathlib import Path

from .reader import Raster, Source

SUFFIX = ".colours.vrt"
_MARK = '<MDI key="SPM_PICTURE">class colours</MDI>'
_MOST_CLASSES = 32
"""GDAL holds a whole view of each class at once."""


def class_colours(raster: Raster) -> list[str]:
    """A colour for each band, if they are the fractions or soft values of three or more classes."""
    colours = [band.metadata.get("color", "") for band in raster.bands]
    return colours if raster.dtype.kind == "f" and len(colours) > 2 and all(colours) else []


def is_picture(path: str) -> bool:
    """Whether `write_picture` made this file."""
    try:
        return path.endswith(SUFFIX) and _MARK.encode() in Path(path).read_bytes()
    except OSError:
        return False


def write_picture(raster: Raster) -> bool:
    """Write it beside the raster, if that can be blended and no other file has the name."""
    target, colours = Path(raster.source.path + SUFFIX), class_colours(raster)
    if not 0 < len(colours) <= _MOST_CLASSES or raster.grid.control_points:
        return False
    if target.exists() and not is_picture(str(target)):
        return False
    try:
        target.write_text(_vrt(raster, colours), encoding="utf-8")
    except OSError:
        return False
    return True


def renew_picture(path: str) -> None:
    """After a raster was replaced, the picture of it follows or goes."""
    if not is_picture(path + SUFFIX):
        return
    raster = Raster(Source(path))
    raster.close()
    if not write_picture(raster):
        with suppress(OSError):
            Path(path + SUFFIX).unlink()


def _vrt(raster: Raster, colours: list[str]) -> str:
    """Each channel is the sum of the fractions, weighted by that channel of their colours."""
    grid, name, bands = raster.grid, escape(Path(raster.source.path).name), ""
    for index, channel in enumerate(("Red", "Green", "Blue")):
        # No channel may be 0, which stands for nodata.
        weights = (max(bytes.fromhex(colour[1:])[index], 1) for colour in colours)
        sources = "".join(
            f'<ComplexSource><SourceFilename relativeToVRT="1">{name}</SourceFilename>'
            f"<SourceBand>{band.number}</SourceBand><ScaleOffset>0</ScaleOffset>"
            f"<ScaleRatio>{weight}</ScaleRatio></ComplexSource>\n"
            for band, weight in zip(raster.bands, weights)
        )
        bands += (
            f'<VRTRasterBand dataType="Byte" band="{index + 1}" subClass="VRTDerivedRasterBand">'
            f"<ColorInterp>{channel}</ColorInterp><NoDataValue>0</NoDataValue>"
            "<SourceTransferType>Float32</SourceTransferType>"
            f"<PixelFunctionType>sum</PixelFunctionType>\n{sources}</VRTRasterBand>\n"
        )
    return (
        f'<VRTDataset rasterXSize="{grid.width}" rasterYSize="{grid.height}">\n'
        f"<Metadata>{_MARK}</Metadata>\n"
        f"<SRS>{escape(grid.crs)}</SRS>\n"
        f"<GeoTransform>{', '.join(map(str, grid.transform))}</GeoTransform>\n"
        f"{bands}</VRTDataset>\n"
    )
