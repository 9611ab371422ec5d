"""From an image and training data to a map, beside what an analyst would do instead."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

from ..headless import run
from .cases import print_table, read, with_mean
from .rivals import RIVALS, rival_map
from .scenes import NAMES, Scene

DETAILS = ("Balanced", "Keep detail", "Generalise")
LOST = 10
"""An object whose IoU is lower, in percent, is lost."""
Training = dict[str, Any]
Method = Callable[[Scene, Path, Training], Path]
"""Maps one of a scene's images."""


def from_points(scene: Scene) -> Training:
    return {"TRAINING": scene.folder / "samples.gpkg", "CLASS_FIELD": "class"}


def from_polygons(scene: Scene) -> Training:
    return {"TRAINING": scene.folder / "polygons.gpkg", "CLASS_FIELD": "class"}


def from_map(scene: Scene) -> Training:
    return {"TRAINING_MAP": scene.folder / "training.tif"}


def mapped_image(training: Callable[[Scene], Training], scene: Scene) -> Path:
    return scene.mapped("mapimage", scene.image, **training(scene))


def object_scores(scene: Scene, mapped: Path) -> list[float]:
    """For each planted object, the IoU with its class as mapped in the box around it."""
    objects, codes = read(scene.folder / "objects.tif"), read(mapped)
    boxes, count = ndimage.label(objects > 0)
    scores = []
    for number in range(1, count + 1):
        planted, found = objects[boxes == number], codes[boxes == number]
        is_object, is_found = planted != 255, found == planted.min()
        scores.append(100 * (is_object & is_found).sum() / (is_object | is_found).sum())
    return scores


def _ours(detail: str, scene: Scene, image: Path, training: Training) -> Path:
    """A model is trained once, for all three choices."""
    source = Path(training.get("TRAINING") or training["TRAINING_MAP"])
    model = scene.folder / f"{image.stem} {source.stem}.spm"
    given = {"MODEL": model} if model.exists() else training | {"OUTPUT_MODEL": model}
    return scene.mapped("mapimage", image, DETAIL=detail, **given)


def _unmixed(scene: Scene, image: Path, training: Training) -> Path:
    path = scene.folder / "unmixed.tif"
    run("unmix", INPUT=image, OUTPUT=path, **training)
    return scene.mapped("map", path, ALLOCATION="Automatic")


def _scene_rows(
    scenes: list[Scene], training: Callable[[Scene], Training], methods: dict[str, Method]
) -> Iterator[list[Any]]:
    for name, method in methods.items():
        pccs, by_class = zip(*(s.score(method(s, s.image, training(s))) for s in scenes))
        yield [*with_mean(name, pccs), float(np.mean(by_class))]


def _detail_rows(
    scenes: list[Scene], training: Callable[[Scene], Training], methods: dict[str, Method]
) -> Iterator[list[Any]]:
    for name, method in methods.items():
        scores = [
            object_scores(s, method(s, s.folder / "planted.tif", training(s))) for s in scenes
        ]
        every = np.concatenate(scores)
        by_scene = [f"{np.mean(found):.1f}" for found in scores]
        yield [name, *by_scene, f"**{every.mean():.1f}**", f"{100 * (every < LOST).mean():.0f}"]


def report(folder: Path) -> None:
    scenes = [Scene(folder, name) for name in NAMES]
    planted = [scene for scene in scenes if (scene.folder / "planted.tif").exists()]
    methods: dict[str, Method] = {f"`mapimage`, {name}": partial(_ours, name) for name in DETAILS}
    methods |= {name: partial(rival_map, rival) for name, rival in RIVALS.items()}
    for title, training, more in (
        ("From points", from_points, {"`unmix`, then `map`": _unmixed}),
        ("From polygons", from_polygons, {}),
        ("From a map", from_map, {}),
    ):
        columns = ["method", *(scene.name for scene in scenes), "score", "mean class accuracy"]
        print_table(title, columns, _scene_rows(scenes, training, methods | more))
        if training is not from_map:
            columns = ["method", *(scene.name for scene in planted), "detail score", "lost, %"]
            print_table(
                f"{title}: small objects", columns, _detail_rows(planted, training, methods)
            )
