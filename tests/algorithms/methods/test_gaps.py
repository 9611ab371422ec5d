"""Gaps in a real series of dates."""

from support import read
from tools.headless import run


def test_a_real_series_with_cloud_gaps(data, here):
    scene = data / "scenes" / "slovenia"
    given = {"TRAINING": scene / "samples.gpkg", "CLASS_FIELD": "class", "OUTPUT": "out.tif"}
    run("mapimage", INPUT=data / "series" / "slovenia_ndvi.tif", **given)
    codes, reference = read("out.tif"), read(scene / "scored.tif")
    assert (codes != 255).all()
    assert (codes == reference)[reference > 0].mean() >= 0.89
