"""Kinds of parameter. Each knows its QGIS definition, its help and how to read its value."""

from .base import Call, Parameter, tuning
from .inputs import FeaturesIn, RasterIn, RastersIn
from .outputs import FileOut, Output, RasterOut, Result
from .values import Bands, Choice, Field, File, Number, Switch, Text, parse_numbers

__all__ = [
    "Bands",
    "Call",
    "Choice",
    "FeaturesIn",
    "Field",
    "File",
    "FileOut",
    "Number",
    "Output",
    "Parameter",
    "RasterIn",
    "RasterOut",
    "RastersIn",
    "Result",
    "Switch",
    "Text",
    "parse_numbers",
    "tuning",
]
