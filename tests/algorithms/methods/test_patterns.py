import numpy as np
from qgis.core import QgsRasterLayer

from support import read, write
from toolbox import mapped, refused
from tools.headless import run


def test_patterns_can_be_edited_and_passed_back(scene):
    run("patterns", INPUT="fractions.tif", OUTPUT="patterns.tif")
    layer = QgsRasterLayer("patterns.tif")
    assert [entry.label for entry in layer.renderer().classes()] == [
        "Absent",
        "Area",
        "Line",
        "Point",
    ]
    default = mapped("fractions.tif", "spms")
    assert (mapped("fractions.tif", "spms", PATTERNS="patterns.tif") == default).all()
    areas = write("areas.tif", np.minimum(read("patterns.tif"), 1))
    assert (
        mapped("fractions.tif", "spms", PATTERNS=areas) == mapped("fractions.tif", "spmv")
    ).all()
    assert (mapped("fractions.tif", "spmv") != default).any()
    refused(
        "values 0 to 3", "spml", INPUT="fractions.tif", PATTERNS="fractions.tif", OUTPUT="x.tif"
    )


def test_the_method_for_areas_is_a_choice_and_scripts_keep_the_polygons(scene, provider, truth):
    maps = [mapped("fractions.tif", "spms", AREAS=name) for name in ("SPM_V", "Bicubic", "Learned")]
    assert (mapped("fractions.tif", "spms") == maps[0]).all()
    assert np.diff([(labels == truth + 1).sum() for labels in maps]).min() > 0
    areas = provider.algorithm("spms").parameterDefinition("AREAS")
    assert areas.options()[areas.defaultValueForGui()].startswith("Learned")
