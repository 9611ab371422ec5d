"""Where an image is unlike its training data."""

from __future__ import annotations

import numpy as np

from ..core.assess.training import Unlike, unlike_legend
from ..core.image.fitting import Fitted
from ..core.image.overview import described, overview_of
from ..core.image.reach import TrainingReach
from ..core.image.sources import FilledImage
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters import styles
from ..rasters.image import Image
from ..rasters.run import Run
from ..rasters.writer import Layout, Writer

_SIDE = 256


def unlike_training(run: Run, image: Image, fitted: Fitted, reach: TrainingReach) -> Unlike:
    """Measured on a sample of the study area."""
    region, filled = run.study_area.on(image.grid), FilledImage(image, fitted.filler)
    overview = overview_of(run, filled, fitted.extractor, region.box, region.inside)
    is_unlike = reach.is_unlike(overview.features)
    picture = np.full(overview.valid.shape, NODATA, np.uint8)
    picture[overview.valid] = is_unlike
    percent = 100 * float(is_unlike.sum() / max(len(is_unlike), 1))
    run.info(
        "{share:.0f}% of the image is unlike any of the training. The cross-validation holds only "
        "for the rest.",
        share=percent,
    )
    run.info(
        "To improve the map, use “Suggest where to label” (spm:suggestpoints). To measure its "
        "accuracy, use “Draw a validation sample” (spm:samplepoints)."
    )
    return Unlike(percent, picture)


def write_unlike(
    run: Run, image: Image, fitted: Fitted, reach: TrainingReach, destination: str
) -> None:
    region, filled = run.study_area.on(image.grid), FilledImage(image, fitted.filler)
    layout = Layout.class_map(unlike_legend())
    layout.style = styles.paletted(layout.palette, transparent=0)

    def marked(window: Window) -> Array:
        features, valid = described(filled, fitted.extractor, window)
        labels = np.full(valid.shape, NODATA, np.uint8)
        labels[valid] = reach.is_unlike(features[:, valid].T)
        return labels

    windows = region.needed(image.grid.windows(_SIDE, image.panel(_SIDE)))
    with Writer(run, destination, region, layout, _SIDE) as writer:
        for window, labels in run.tiles(windows, marked):
            writer.write(window, labels)
