"""Builds the example models with QGIS's own model classes."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis import core as qgis
from qgis.PyQt.QtCore import QPointF

from . import ROOT
from .headless import start

Source = qgis.QgsProcessingModelChildParameterSource


class Step(NamedTuple):
    """In `parameters`, "@name" is a model input or an earlier step's output."""

    name: str
    algorithm: str
    title: str
    parameters: dict[str, Any]
    outputs: dict[str, str]


def _raster(name: str, title: str) -> Any:
    return qgis.QgsProcessingParameterRasterLayer(name, title)


def _zoom() -> Any:
    whole = qgis.QgsProcessingParameterNumber.Type.Integer
    return qgis.QgsProcessingParameterNumber("zoom", "Zoom factor", whole, 4, False, 2, 32)


def _build(title: str, inputs: list[Any], steps: list[Step]) -> Any:
    model = qgis.QgsProcessingModelAlgorithm(title, "Subpixel Mapping examples")
    for index, definition in enumerate(inputs):
        component = qgis.QgsProcessingModelParameter(definition.name())
        component.setPosition(QPointF(130, 60 + 110 * index))
        model.addModelParameter(definition, component)

    def source(value: Any) -> Any:
        if not isinstance(value, str):
            return Source.fromStaticValue(value)
        is_step = any(step.name == value[1:] for step in steps)
        return (
            Source.fromChildOutput(value[1:], "OUTPUT")
            if is_step
            else Source.fromModelParameter(value[1:])
        )

    for index, step in enumerate(steps):
        child, outputs = qgis.QgsProcessingModelChildAlgorithm(f"spm:{step.algorithm}"), {}
        child.setChildId(step.name)
        child.setDescription(step.title)
        child.setPosition(QPointF(420 + 40 * index, 90 + 130 * index))
        # The Modeler marks a step as invalid unless it has a value for each required parameter.
        definitions = child.algorithm().parameterDefinitions()
        defaults = {
            d.name(): d.defaultValue()
            for d in definitions
            if isinstance(d.defaultValue(), (int, float))
        }
        for name, value in {**defaults, **step.parameters}.items():
            child.addParameterSources(name, [source(value)])
        for number, (name, label) in enumerate(step.outputs.items()):
            outputs[label] = output = qgis.QgsProcessingModelOutput(label, label)
            output.setChildId(step.name)
            output.setChildOutputName(name)
            output.setPosition(QPointF(720 + 40 * index, 130 + 130 * index + 45 * number))
        child.setModelOutputs(outputs)
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    return model


def build_all() -> dict[str, Any]:
    fractions = {"INPUT": "@fractions", "ZOOM": "@zoom"}
    return {
        "image_and_training_to_map": _build(
            "Image and training data to subpixel map",
            [
                _raster("image", "Image"),
                qgis.QgsProcessingParameterFeatureSource("training", "Training points or polygons"),
                qgis.QgsProcessingParameterField("field", "Class field", None, "training"),
                _zoom(),
            ],
            [
                Step(
                    "map",
                    "mapimage",
                    "Learn the classes and map them",
                    {
                        "INPUT": "@image",
                        "TRAINING": "@training",
                        "CLASS_FIELD": "@field",
                        "ZOOM": "@zoom",
                    },
                    {"OUTPUT": "map", "REPORT": "report"},
                ),
            ],
        ),
        "image_to_map": _build(
            "Image and spectral library to subpixel map",
            [
                _raster("image", "Image"),
                qgis.QgsProcessingParameterFile("endmembers", "Endmember spectra"),
                _zoom(),
            ],
            [
                Step(
                    "fractions",
                    "unmix",
                    "Unmix",
                    {"INPUT": "@image", "ENDMEMBERS": "@endmembers"},
                    {},
                ),
                Step(
                    "map",
                    "map",
                    "Learned, most likely class",
                    {**fractions, "METHOD": 0, "ALLOCATION": 4},
                    {"OUTPUT": "map"},
                ),
            ],
        ),
        "sharpen_allocate_swap": _build(
            "Sharpen, allocate and swap",
            [_raster("fractions", "Class fractions"), _zoom()],
            [
                Step("sharpen", "sharpenbicubic", "Sharpen (bicubic)", fractions, {}),
                Step(
                    "allocate",
                    "allocateuoc",
                    "Allocate (UOC)",
                    {"INPUT": "@sharpen", "FRACTIONS": "@fractions"},
                    {},
                ),
                Step(
                    "swap",
                    "pixelswap",
                    "Pixel swapping",
                    {**fractions, "INITIAL": "@allocate"},
                    {"OUTPUT": "map"},
                ),
            ],
        ),
        "two_methods_mcnemar": _build(
            "Two methods and McNemar's test",
            [_raster("reference", "Fine reference map"), _zoom()],
            [
                Step(
                    "fractions", "degrade", "Degrade", {"INPUT": "@reference", "ZOOM": "@zoom"}, {}
                ),
                Step(
                    "first",
                    "map",
                    "Learned with LOT",
                    {**fractions, "METHOD": 0, "ALLOCATION": 0},
                    {"OUTPUT": "learned"},
                ),
                Step(
                    "second",
                    "map",
                    "SPSAM with UOC",
                    {**fractions, "METHOD": 3, "ALLOCATION": 1},
                    {"OUTPUT": "spsam"},
                ),
                Step(
                    "test",
                    "mcnemar",
                    "McNemar's test",
                    {
                        "INPUT": "@first",
                        "SECOND": "@second",
                        "REFERENCE": "@reference",
                        "FRACTIONS": "@fractions",
                    },
                    {"REPORT": "report"},
                ),
            ],
        ),
    }


if __name__ == "__main__":
    start()
    for name, model in build_all().items():
        model.toFile(str(ROOT / "models" / f"{name}.model3"))
