"""Describes whichever `subpixel_mapping` is importable, and runs all its algorithms on one scene.

It imports nothing else of this checkout, so that it also runs against a released commit.
"""

from __future__ import annotations

import enum
import importlib
import inspect
import itertools
import json
import os
import sys
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

PUBLIC_MODULES = {
    "1.0.0": ("", ".scene", ".sharpen", ".allocate", ".rearrange", ".patterns", ".learned"),
    "1.1.0": (".prepare", ".assess"),
}
"""What docs/scripting.md calls public, by the release that first did. Of `.scene`, only `Scene`."""

_FIRST_STEPS: dict[str, dict[str, Any]] = {
    "syntheticscene": {"SIZE": 96, "SEED": 3},
    "degrade": {"INPUT": "syntheticscene.tif"},
    "map": {"METHOD": 2, "CONFIDENCE": "confidence.tif"},
    "sharpenbicubic": {},
    "hardclassify": {},
}
_SOFT = {"INPUT": "sharpenbicubic.tif", "FRACTIONS": "degrade.tif"}
_AGAINST_TRUTH = {"INPUT": "map.tif", "REFERENCE": "syntheticscene.tif"}
_FROM_IMAGE = {"TRAINING_MAP": "syntheticscene.tif"}
_OTHER_INPUTS: dict[str, dict[str, Any]] = {
    "mapimage": _FROM_IMAGE,
    "estimatefractions": _FROM_IMAGE,
    "boundaries": {"INPUT": "map.tif"},
    "samplepoints": {"INPUT": "map.tif", "SIZE": 120},
    "estimateareas": {
        "INPUT": "map.tif",
        "POINTS": "samplepoints.gpkg",
        "CLASS_FIELD": "reference",
    },
    "semivariogram": {"TRAINING": "syntheticscene.tif"},
    "accuracy": _AGAINST_TRUTH,
    "landscape": _AGAINST_TRUTH,
    "mcnemar": {**_AGAINST_TRUTH, "SECOND": "hardclassify.tif"},
    "fractionaccuracy": {"REFERENCE": "degrade.tif"},
    "compare": {"REFERENCE": "syntheticscene.tif", "METHODS": [2]},
    "degradeimage": {"INPUT": "sharpenbicubic.tif"},
    "preparefractions": {"LAYERS": ["degrade.tif"]},
    "unmix": {"ENDMEMBERS": "spectra.csv", "BANDS": [1, 2, 3]},
    "estimateshifts": {"SHIFTED": ["degrade.tif"]},
    "sharpenshifted": {"SHIFTED": ["degrade.tif"]},
    "sharpenick": {"TRAINING": "syntheticscene.tif"},
    "sharpenbpnn": {"TRAINING": "syntheticscene.tif", "STEPS": 100},
    **{f"allocate{name}": _SOFT for name in ("lot", "uoc", "havf", "uos", "max")},
}


def _parameter(definition: Any) -> dict[str, Any]:
    described = {"type": definition.type(), "default": definition.defaultValue()}
    described["optional"] = bool(definition.flags() & definition.Flag.FlagOptional)
    for name in ("options", "minimum", "maximum"):
        if hasattr(definition, name):
            described[name] = getattr(definition, name)()
    return described


def _signature(member: Any) -> list[str] | None:
    """The arguments with their defaults; for an enum, the members with their values."""
    if isinstance(member, enum.EnumMeta):
        return [f"{name}={item.value}" for name, item in member.__members__.items()]  # type: ignore[var-annotated]
    if not callable(member):
        return None
    bare = inspect.Parameter.empty
    arguments = inspect.signature(member).parameters.values()
    return [str(argument.replace(annotation=bare)) for argument in arguments]


def describe(provider: Any) -> dict[str, Any]:
    algorithms = {
        algorithm.name(): {
            "parameters": {d.name(): _parameter(d) for d in algorithm.parameterDefinitions()},
            "outputs": {output.name(): output.type() for output in algorithm.outputDefinitions()},
        }
        for algorithm in provider.algorithms()
    }
    functions = {}
    version = importlib.import_module("subpixel_mapping").__version__
    public = [suffixes for since, suffixes in PUBLIC_MODULES.items() if since <= version]
    for suffix in itertools.chain(*public):
        module = importlib.import_module(f"subpixel_mapping.core{suffix}")
        for name in getattr(module, "__all__", ["Scene"]):
            member = getattr(module, name)
            functions[f"core{suffix}.{name}"] = _signature(member)
            for title, method in inspect.getmembers(member, inspect.isfunction):
                if inspect.isclass(member) and not title.startswith("_"):
                    functions[f"core{suffix}.{name}.{title}"] = _signature(method)
    return json.loads(json.dumps({"algorithms": algorithms, "functions": functions}))


def run_all(provider: Any, keys: list[str]) -> dict[str, dict[str, Any]]:
    """Write each algorithm's outputs in the current folder, under its id. Gives their results."""
    Path("spectra.csv").write_text("class,b1,b2,b3\na,1,0,0\nb,0,1,0\nc,0,0,1\n")
    results = {}
    sample_first = sorted(keys, key=lambda key: key != "samplepoints")
    for key in dict.fromkeys([*_FIRST_STEPS, *sample_first]):
        algorithm, context = provider.algorithm(key).create(), QgsProcessingContext()
        given = {"INPUT": "degrade.tif", **_FIRST_STEPS.get(key, _OTHER_INPUTS.get(key, {}))}
        for name in ("OUTPUT", "REPORT"):
            if definition := algorithm.parameterDefinition(name):
                given[name] = f"{key}.{definition.defaultFileExtension()}"
        results[key], _ = algorithm.run(given, context, QgsProcessingFeedback(), {}, False)
        context.temporaryLayerStore().removeAllMapLayers()
        if key == "samplepoints":
            _label_sample()
    return results


def _label_sample() -> None:
    scene, store = gdal.Open("syntheticscene.tif"), ogr.Open("samplepoints.gpkg", 1)
    codes, layer = scene.ReadAsArray(), store.GetLayer(0)
    to_pixels = gdal.InvGeoTransform(scene.GetGeoTransform())
    layer.StartTransaction()
    for point in list(layer):
        col, row = gdal.ApplyGeoTransform(to_pixels, *point.GetGeometryRef().GetPoint_2D())
        point["reference"] = str(codes[int(row), int(col)])
        layer.SetFeature(point)
    layer.CommitTransaction()


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    provider = importlib.import_module("subpixel_mapping.spm_provider").SpmProvider()
    application.processingRegistry().addProvider(provider)
    os.chdir(sys.argv[1])
    record = describe(provider)
    keys = sorted(record["algorithms"])
    record["results"] = run_all(provider, [key for key in keys if key in (sys.argv[2:] or keys)])
    Path("release.json").write_text(json.dumps(record, indent=1, sort_keys=True) + "\n")
    application.exitQgis()


if __name__ == "__main__":
    main()
