"""The layer that shows fractions in their classes' colours."""

from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProject, QgsRasterLayer

from support import read, require_driver, write
from tools.headless import run

COLOURS = np.array([[0, 0, 255], [40, 120, 60], [240, 220, 150], [200, 30, 30]])


def write_fractions(path, values, colours=COLOURS, **more):
    def paint(dataset):
        for number, colour in enumerate(colours, 1):
            dataset.GetRasterBand(number).SetMetadataItem("color", f"#{bytes(list(colour)).hex()}")

    return write(path, values, options=["PHOTOMETRIC=MINISBLACK"], edit=paint, **more)


@pytest.fixture
def shares(here, monkeypatch):
    # As in a standalone script: pytest-qgis's stand-in for the window has no layer panel.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    values = np.random.default_rng(0).dirichlet([0.5] * 4, (6, 7)).transpose(2, 0, 1)
    values[:, 0, :4], values[:, 5, 6] = np.eye(4), np.nan
    write_fractions("given.tif", values.astype(np.float32), nodata=np.nan)
    yield values
    QgsProject.instance().clear()


def loaded(output):
    """The project's layers from the top, after a run whose output Processing loads."""
    import processing

    given = {"LAYERS": [str(Path("given.tif").absolute())], "OUTPUT": output}
    processing.runAndLoadResults("spm:preparefractions", given)
    return [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]


def drawn(layer):
    """Red, green, blue and opacity of each pixel, as QGIS draws them."""
    block = layer.renderer().block(1, layer.extent(), layer.width(), layer.height())
    pixels = np.frombuffer(bytes(block.data()), np.uint8).reshape(layer.height(), -1, 4)
    return pixels[..., [2, 1, 0, 3]].astype(int)


def assert_blended(layer, values, colours=COLOURS):
    pixels, valid = drawn(layer), ~np.isnan(values[0])
    assert (pixels[..., 3] == 255 * valid).all()
    expected = np.einsum("kij,kc->ijc", values, colours)
    np.testing.assert_allclose(pixels[valid, :3], expected[valid], atol=1.5)


@pytest.mark.parametrize("name", ["out.tif", "R&D é.img"])
def test_every_class_is_drawn_in_its_colour(shares, here, name):
    require_driver("HFA" if name.endswith("img") else "GTiff")
    fractions, picture = loaded(str(here / name))
    assert QgsProject.instance().layerTreeRoot().checkedLayers() == [picture]
    assert picture.name() == f"{fractions.name()} (colours)"
    assert (picture.extent(), picture.crs()) == (fractions.extent(), fractions.crs())
    assert_blended(picture, shares)


def test_the_picture_moves_with_its_folder(shares, here):
    (here / "old").mkdir()
    loaded(str(here / "old" / "out.tif"))
    QgsProject.instance().clear()
    (here / "old").rename(here / "new")
    assert_blended(QgsRasterLayer(str(here / "new" / "out.tif.colours.vrt")), shares)


def test_as_an_input_the_picture_stands_for_its_fractions(shares, here):
    loaded(str(here / "out.tif"))
    QgsProject.instance().clear()
    run("hardclassify", INPUT="out.tif.colours.vrt", OUTPUT="a.tif")
    run("hardclassify", INPUT="out.tif", OUTPUT="b.tif")
    assert np.array_equal(read("a.tif"), read("b.tif"))


def test_the_picture_follows_a_replaced_output(shares, here):
    output = str(here / "out.tif")
    _, picture = loaded(output)
    assert_blended(picture, shares)
    write_fractions("turned.tif", shares[::-1].astype(np.float32), nodata=np.nan)
    run("preparefractions", LAYERS=["turned.tif"], OUTPUT=output)
    assert_blended(picture, shares[::-1])
    fewer = np.random.default_rng(1).dirichlet([1] * 3, (4, 5)).transpose(2, 0, 1)
    write_fractions("other.tif", fewer.astype(np.float32), COLOURS[:0:-1])
    run("preparefractions", LAYERS=["other.tif"], OUTPUT=output)
    assert_blended(picture, fewer, COLOURS[:0:-1])
    run("hardclassify", INPUT="other.tif", OUTPUT=output)
    assert not Path(f"{output}.colours.vrt").exists()
    assert picture.source() == output


def test_a_users_file_of_that_name_is_spared(shares, here):
    mine = here / "out.tif.colours.vrt"
    mine.write_text("<VRTDataset/>")
    assert len(loaded(str(here / "out.tif"))) == 1
    assert mine.read_text() == "<VRTDataset/>"


def test_a_script_that_loads_nothing_gets_no_picture(shares, here):
    run("preparefractions", LAYERS=["given.tif"], OUTPUT="out.tif")
    assert not list(here.glob("*.vrt"))
