"""Every way of giving an earlier map must find the same flood."""

import math
import re

import numpy as np
import pytest
from qgis.core import QgsRasterLayer
from scipy import ndimage

from subpixel_mapping import core
from subpixel_mapping.core.allocate import MostLikely
from subpixel_mapping.core.learned import Learned
from support import write
from toolbox import mapped
from tools.headless import Log, run
from tools.imagery import image_of, lake_cover, pure_pixels, write_points, write_water_image


@pytest.mark.parametrize("variation", [0.01, 0.08], ids=["clear", "noisy"])
def test_all_entry_points_agree(here, quick_training, variation):
    """Water (2) has covered all the fields (0) in the left 60%, and none of the woods (1)."""
    field = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(240, 240)), 10)
    before = np.digitize(field, np.quantile(field, [0.12, 0.6])).astype(np.uint8)
    before = np.array([2, 0, 1], np.uint8)[before]
    flood = (before == 0) & (np.arange(240) < 144)
    after = np.where(flood, 2, before).astype(np.uint8)
    image = image_of(core.degrade(after, 4), variation=variation)
    source, old = write("image.tif", image), write("old.tif", before + 1, pixel=10)
    points = write_points(
        here / "p.geojson", source, pure_pixels(core.degrade(after, 4)), [1, 2, 3]
    )
    given = {"TRAINING": points, "CLASS_FIELD": "class", "OUTPUT_MODEL": "model.spm"}
    fractions = mapped(source, "estimatefractions", **given)
    coarse, model = write("fractions.tif", fractions), core.ImageModel.load("model.spm")
    saved = {"MODEL": "model.spm", "EARLIER": old}
    mapper = core.SoftThenHard(Learned(4, noisy=True), MostLikely())
    maps = {
        "mapimage": mapped(source, "mapimage", log := Log(), **given, EARLIER=old) - 1,
        "mapimage with a model": mapped(source, "mapimage", **saved) - 1,
        "predict": model.predict(image, earlier=before + 1) - 1,
        "map": mapped(coarse, log=(from_fractions := Log()), ALLOCATION="Automatic", EARLIER=old)
        - 1,
        "apply": core.apply(mapper, fractions, earlier=before),
        "subpixel_map": core.subpixel_map(fractions, 4, before),
        "soft_values": core.soft_values(mapper.sharpener, fractions, earlier=before).argmax(axis=0),
    }
    shares = {
        "estimatefractions": mapped(source, "estimatefractions", **saved),
        "predict_fractions": model.predict_fractions(image, earlier=before + 1),
    }
    maps |= {name: core.hard_classify(values, 4) for name, values in shares.items()}
    found = {name: (labels == 2)[flood].mean() for name, labels in maps.items()}
    false = {name: (labels == 2)[after != 2].mean() for name, labels in maps.items()}
    assert min(found.values()) > 0.85, found
    assert max(false.values()) < 0.08, false
    assert (maps["mapimage"] == maps["mapimage with a model"]).all()
    assert (maps["mapimage"] == maps["predict"]).all()
    assert (maps["map"] == maps["apply"]).all()
    assert (shares["estimatefractions"] == shares["predict_fractions"]).all()
    # Only a model's cross-validation can show that the classes are not merely confused.
    for lines, verdict in ((log.infos, "real change"), (from_fractions.warnings, "cannot be told")):
        pattern = rf"About (\S+) ha that are Class 1 in “old” look like Class 3 .*{verdict}"
        assert float(re.search(pattern, " ".join(lines))[1]) == pytest.approx(
            flood.sum() / 100, rel=0.15
        )
    assert not log.warnings


def test_a_flood_stands_out_from_the_water_map_beneath_it(here):
    dry, wet = (write_water_image(here / f"{r}.tif", lake_cover(r, side=40)) for r in (8, 14))
    run("mapwater", INPUT=dry, OUTPUT="usual.tif")
    run("mapwater", INPUT=wet, EARLIER="usual.tif", OUTPUT="now.tif", CHANGE="change.tif")
    layers = QgsRasterLayer("now.tif"), QgsRasterLayer("change.tif")
    colours = {c.label: c.color.getRgb() for layer in layers for c in layer.renderer().classes()}
    assert all(math.dist(colours["Land → Water"], colours[c]) > 200 for c in ("Land", "Water"))
