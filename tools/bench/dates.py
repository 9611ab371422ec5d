"""With an earlier map: real pairs of dates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.tile import enlarge

from .. import DATA
from .cases import Case, copied, print_table, read, with_mean, with_noise, write

PAIRS = ("northampton", "plum", "tartu", "maroaga", "chaco")
Array = np.ndarray


class Score(NamedTuple):
    """In percent."""

    pcc: float
    changes_found: float
    """Right among the subpixels that really changed."""
    false_changes: float
    """Changed among the subpixels that did not."""


def change_score(mapped: Array, earlier: Array, truth: Array) -> Score:
    right, changed = mapped == truth, earlier != truth
    return Score(
        100 * right.mean(), 100 * right[changed].mean(), 100 - 100 * right[~changed].mean()
    )


class Pair(Case):
    """The later map, degraded."""

    def __init__(self, folder: Path, name: str, zoom: int) -> None:
        self.earlier = copied(DATA / "dates" / f"{name}_earlier.tif", folder)
        later = copied(DATA / "dates" / f"{name}_later.tif", folder)
        super().__init__(folder, name.capitalize(), zoom, later)

    def score(self, mapped: Path, mixed_only: bool = True) -> Score:
        """Where both dates have data."""
        fractions = read(self.fractions)
        scored = enlarge(is_mixed(fractions) if mixed_only else ~np.isnan(fractions[0]), self.zoom)
        maps = [
            read(path)[: len(scored), : scored.shape[1]]
            for path in (mapped, self.earlier, self.reference)
        ]
        return change_score(*(codes[scored & (maps[1] > 0) & (maps[2] > 0)] for codes in maps))

    def with_useless(self, shuffled: bool) -> Path:
        """The earlier map shuffled, or else turned round."""
        codes = read(self.earlier)
        order = np.random.default_rng(0).permutation(codes.ravel()).reshape(codes.shape)
        useless = write(
            self.folder / "useless.tif",
            order if shuffled else codes[::-1, ::-1].copy(),
            self.earlier,
        )
        return self.mapped("map", EARLIER=useless)


def print_change_scores(
    title: str, cases: Sequence[Any], methods: Mapping[str, Callable[[Any], Score]]
) -> None:
    def rows() -> Iterator[list[Any]]:
        for name, method in methods.items():
            pccs, found, false = zip(*map(method, cases))
            yield [*with_mean(name, pccs), float(np.mean(found)), float(np.mean(false))]

    columns = ["method", *(case.name for case in cases), "score", "changes found", "false changes"]
    print_table(title, columns, rows())


def report(folder: Path) -> None:
    pairs = [Pair(folder, name, zoom) for name in PAIRS for zoom in (4, 8)]
    print_change_scores(
        "The dates score",
        pairs,
        {
            "With `EARLIER`": lambda p: p.score(p.mapped("map", EARLIER=p.earlier)),
            "Without": lambda p: p.score(p.mapped("map")),
            "The earlier map as it is": lambda p: p.score(p.earlier),
            "With it shuffled": lambda p: p.score(p.with_useless(True)),
            "With it turned round": lambda p: p.score(p.with_useless(False)),
        },
    )

    def on_noise(pair: Pair, earlier: Path | None) -> Score:
        noisy = with_noise(pair.fractions, 0.08)
        return pair.score(pair.mapped("map", noisy, ALLOCATION="Automatic", EARLIER=earlier), False)

    print_change_scores(
        "All pixels, with noise of σ = 0.08",
        pairs[::2],
        {
            "With `EARLIER`": lambda p: on_noise(p, p.earlier),
            "Without": lambda p: on_noise(p, None),
            "The earlier map as it is": lambda p: p.score(p.earlier, False),
        },
    )
