"""Kinds of parameter. Each knows its QGIS definition, its help and how to read its value."""

from .base import Call, Parameter, tuning
from .inputs import (
    Extent,
    FeatureLayersIn,
    FeaturesIn,
    FolderIn,
    ImageIn,
    ProductIn,
    RasterIn,
    RastersIn,
    SeriesIn,
)
from .outputs import FileOut, FolderOut, LayerOut, Output, RasterOut, Result, VectorOut
from .values import Bands, Choice, Field, File, Number, Switch, Text, parse_numbers

__all__ = [
    "Bands",
    "Call",
    "Choice",
    "Extent",
    "FeatureLayersIn",
    "FeaturesIn",
    "Field",
    "File",
    "FileOut",
    "FolderIn",
    "FolderOut",
    "ImageIn",
    "LayerOut",
    "Number",
    "Output",
    "Parameter",
    "ProductIn",
    "RasterIn",
    "RasterOut",
    "RastersIn",
    "Result",
    "SeriesIn",
    "Switch",
    "Text",
    "VectorOut",
    "parse_numbers",
    "tuning",
]
