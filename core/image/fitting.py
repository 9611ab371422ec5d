"""From an image and its labels to all that a model knows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..assess.accuracy import Accuracy
from ..assess.training import TrainingSummary, log_training
from ..prepare.cleaning import clean
from ..runtime.perceptron import Perceptron
from ..runtime.runner import SURVEY, Runner
from ..runtime.seeding import uniform_at
from ..tile import NODATA, Tile
from ..window import Window
from .classifier import Classifier
from .detail import Separability
from .features import FeatureExtractor
from .gaps import GapFiller
from .gathering import Gathered, gather
from .novelty import ImageProfile
from .overview import described
from .placement import COMPONENTS, Placement, Placer, Subpixels, fit_placement
from .reach import TrainingReach
from .settings import Settings, TrainingKind
from .sources import CELL_SIDE, FilledImage, ImageFacts, ImageSource, LabelSource
from .trainer import Trainer

_MOST_PLACEMENT_CELLS = 32
_MOST_PLACEMENT_VALUES = 1 << 24


class Fitted(NamedTuple):
    """It holds no training pixels, open files or closures."""

    facts: ImageFacts
    """Of the training image."""
    kind: TrainingKind
    summary: TrainingSummary
    filler: GapFiller
    extractor: FeatureExtractor
    classifier: Classifier
    unmixers: Sequence[Perceptron]
    separability: Separability
    profile: ImageProfile
    placement: Placement | None


def fit(
    runner: Runner, image: ImageSource, training: LabelSource, settings: Settings, outdated: bool
) -> tuple[Fitted, TrainingReach]:
    """`outdated` training is an earlier map, which is wrong wherever the land has changed."""
    image = FilledImage(image)
    extractor = FeatureExtractor.fitted_to(image.patches)
    gathered = gather(runner, image, training, extractor, settings.seed)
    kind = TrainingKind.MAP if gathered.is_map else TrainingKind.SAMPLES
    kind = TrainingKind.EARLIER_MAP if outdated else kind
    runner.info(
        "Learning {count} classes from {bands} bands…",
        count=len(gathered.labels),
        bands=len(image.facts.bands),
    )
    settings = settings.filled_in(kind)
    trainer = Trainer(extractor, gathered.pixels, gathered.amounts, training.points, settings)
    classifier = trainer.classifier(image.patches)
    unmixers = trainer.unmixers()
    matrix, separability = trainer.cross_validate()
    summary = TrainingSummary(
        tuple(training.legend[label] for label in gathered.labels),
        gathered.amounts,
        trainer.class_spectra(),
        Accuracy(matrix),
        trainer.folds.side,
        trainer.folds.blocks_per_class,
    )
    log_training(runner, summary)
    profile = ImageProfile.of(extractor, image.patches)
    fitted = Fitted(
        image.facts,
        kind,
        summary,
        image.filler,
        extractor,
        classifier,
        unmixers,
        separability,
        profile,
        None,
    )
    # An earlier map keeps its own outlines, so there is no need to learn them.
    if settings.learn_placement and kind is TrainingKind.MAP and training.resolves_subpixels:
        runner.info("Learning from the fine training data where classes lie inside pixels…")
        examples = _PlacementExamples(image, training, gathered, trainer, fitted, settings.seed)
        fitted = fitted._replace(placement=examples.fit(runner))
    places = gathered.pixels.rows, gathered.pixels.cols
    folds, is_point = trainer.folds.of(*places), training.points.among(*places)
    return fitted, TrainingReach.of(gathered.pixels.features, folds, is_point)


class _PlacementExamples(NamedTuple):
    """Subpixels of the fine map, with out-of-fold fractions around them."""

    image: ImageSource
    training: LabelSource
    gathered: Gathered
    trainer: Trainer
    fitted: Fitted
    seed: int

    def fit(self, runner: Runner) -> Placement:
        zoom = self.training.zoom
        cells = self.gathered.cells[:_MOST_PLACEMENT_CELLS]
        mapped = min(self.gathered.amounts.sum(), len(cells) * CELL_SIDE**2)
        values_per_subpixel = 5 * (COMPONENTS + len(self.gathered.labels))
        rate = _MOST_PLACEMENT_VALUES / (mapped * zoom**2 * values_per_subpixel)
        read = partial(self._in_cell, Placer(zoom, Placement()), rate)
        found = [part for _, parts in runner.tiles(cells, read, share=SURVEY) for part in parts]
        return fit_placement(found, mapped, self.seed)

    def _in_cell(self, placer: Placer, rate: float, cell: Window) -> list[Subpixels]:
        area = cell.grown(placer.halo)
        features, valid = described(self.image, self.fitted.extractor, area)
        fractions = self.trainer.out_of_fold_fractions(
            self.fitted.classifier, features, valid, area.row, area.col
        )
        layers = {"components": features[: min(COMPONENTS, self.fitted.extractor.spectral_count)]}
        renumbered = np.full(NODATA + 1, NODATA, np.uint8)
        renumbered[self.gathered.labels] = np.arange(len(self.gathered.labels))
        labels = renumbered[self.training.labels(cell)]
        draws = uniform_at(np.array([cell.row]), np.array([cell.col]), labels.size, self.seed)
        tile = Tile(clean(fractions)[0], placer.halo, area.row, area.col, layers)
        return placer.examples(tile, labels, draws.reshape(labels.shape) < rate)
