"""What an analyst could run instead: scikit-learn's classifiers, resampled by GDAL."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping.core import degrade

from .cases import Array, read, write
from .scenes import Scene

Rival = Callable[[Array, Array], tuple[Array, Array]]
"""From an image and its pixels' codes, 0 if unknown, to probabilities and their codes."""


def pixel_codes(scene: Scene, training: dict[str, Any]) -> Array:
    """The class under each pixel's centre, or the largest where half of the pixel is mapped."""
    if "TRAINING_MAP" in training:
        codes = read(training["TRAINING_MAP"])
        fractions = degrade(np.where(codes > 0, codes, 255).astype(np.uint8), scene.zoom)
        return np.nan_to_num(fractions).argmax(axis=0)
    canvas = gdal.Translate("", str(scene.image), format="MEM", bandList=[1])
    canvas.GetRasterBand(1).Fill(0)
    gdal.Rasterize(canvas, str(training["TRAINING"]), attribute="class")
    return canvas.ReadAsArray().astype(int)


def _votes(classifier: Any, features: Array, codes: Array) -> tuple[Array, Array]:
    classifier.fit(features[:, codes > 0].T, codes[codes > 0])
    votes = classifier.predict_proba(features.reshape(len(features), -1).T)
    return votes.T.reshape(-1, *codes.shape), classifier.classes_


def _blurred(planes: Array, sigma: float) -> Array:
    return ndimage.gaussian_filter(planes, (0, sigma, sigma), mode="nearest")


def forest(image: Array, codes: Array) -> tuple[Array, Array]:
    from sklearn.ensemble import RandomForestClassifier

    return _votes(RandomForestClassifier(100, random_state=0), image, codes)


def smoothed_forest(image: Array, codes: Array) -> tuple[Array, Array]:
    votes, classes = forest(image, codes)
    return _blurred(votes, 1), classes


def smoothed_svm(image: Array, codes: Array) -> tuple[Array, Array]:
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import SVC

    machine = make_pipeline(StandardScaler(), SVC(C=10, probability=True, random_state=0))
    votes, classes = _votes(machine, image, codes)
    return _blurred(votes, 1), classes


def trees_with_context(image: Array, codes: Array) -> tuple[Array, Array]:
    from sklearn.decomposition import PCA
    from sklearn.ensemble import ExtraTreesClassifier
    from sklearn.preprocessing import scale

    pixels = scale(image.reshape(len(image), -1).T.astype(float))
    components = PCA(min(12, len(image)), random_state=0).fit_transform(pixels)
    components = components.T.reshape(-1, *codes.shape)
    means = [_blurred(components, sigma) for sigma in (1, 2, 5)]
    roughness = np.sqrt((_blurred(components[:3] ** 2, 1) - means[0][:3] ** 2).clip(0))
    features = np.concatenate([components, *means, roughness])
    return _votes(ExtraTreesClassifier(200, random_state=0), features, codes)


RIVALS: dict[str, Rival] = {
    "Random forest": forest,
    "Random forest, smoothed": smoothed_forest,
    "Support vector machine, smoothed": smoothed_svm,
    "Extra trees with context": trees_with_context,
}


def rival_map(rival: Rival, scene: Scene, image: Path, training: dict[str, Any]) -> Path:
    votes, classes = rival(read(image), pixel_codes(scene, training))
    return scene.cubic(
        write(scene.folder / "votes.tif", votes.astype(np.float32)), classes.tolist()
    )
