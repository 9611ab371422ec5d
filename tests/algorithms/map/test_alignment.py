"""ALIGN, in each algorithm that has it."""

import re

import numpy as np
import pytest

from subpixel_mapping.jobs.alignment import align_to_image
from subpixel_mapping.rasters.classmap import ClassMap
from subpixel_mapping.rasters.image import Image
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.run import Run
from support import NORTH, WEST, read, write
from toolbox import mapped
from tools.headless import Log


def moved(source, east=20, north=-20):
    return write("moved.tif", read(source), transform=(WEST + east, 10, 0, NORTH + north, 0, -10))


@pytest.mark.parametrize(("east", "north"), [(20, -20), (-14, 33)])
def test_a_shifted_earlier_map_gives_the_map_of_one_in_place(scene, truth, east, north):
    log, earlier = Log(), moved("truth.tif", east, north)
    assert (mapped("fractions.tif", log=log, EARLIER=earlier, ALIGN=True) == truth + 1).all()
    found = re.findall(r"moved by x (\S+) and y (\S+),", " ".join(log.infos))[0]
    assert [*map(float, found)] == pytest.approx([-east, -north], abs=1.5)
    assert (mapped("fractions.tif", EARLIER=earlier) != truth + 1).mean() > 0.02


@pytest.mark.parametrize("name", ["EARLIER", "TRAINING_MAP"])
def test_so_it_does_beside_an_image_and_as_its_training(imaged, quick_training, name):
    given = {"key": "mapimage"} | (imaged if name == "EARLIER" else {})
    in_place = mapped("image.tif", **given, **{name: "half.tif"})
    assert (mapped("image.tif", **given, **{name: moved("half.tif")}, ALIGN=True) == in_place).all()


def test_a_map_that_cannot_be_measured_stays(scene, truth):
    for earlier in (write("coarse.tif", truth[::4, ::4] + 1), moved("truth.tif", 400)):
        mapped("fractions.tif", log=(log := Log()), EARLIER=earlier, ALIGN=True)
        assert any("left in its place" in line for line in log.infos)


def test_it_is_on_in_the_dialog_and_off_for_scripts(provider):
    for key in ("map", "mapimage", "estimatefractions"):
        definition = provider.algorithm(key).parameterDefinition("ALIGN")
        assert (definition.defaultValueForGui(), definition.defaultValue()) == (True, False)


def test_a_real_mask_against_a_real_image(data):
    """The published mask in place is this one, moved 9 m east and 15 m south."""
    folder = data / "water" / "wageningen"
    with Run() as run:
        mask = ClassMap(run, Source(str(folder / "reference_unshifted.tif")))
        align_to_image(run, mask, Image(run, Source(str(folder / "image.tif"))), 10, move=True)
        labels = mask.reader(grid=mask.grid)(mask.grid.window)
    assert np.hypot(*np.subtract(mask.correction, (9, -15))) < 2.5
    assert (labels + 1 == read(folder / "reference.tif"))[8:-8, 8:-8].mean() > 0.999
