"""The outcome of running several methods against one reference."""

from __future__ import annotations

from typing import NamedTuple

from ..tile import Array
from .accuracy import Accuracy
from .mcnemar import McNemar


class Contender(NamedTuple):
    name: str
    accuracy: Accuracy
    overall_pcc: float
    """Over all pixels, where `accuracy` may be over mixed ones only."""
    seconds: float
    crop: Array


class Comparison(NamedTuple):
    contenders: list[Contender]
    wins: Array
    """[i, j] counts the subpixels that contender i has right and j has wrong."""
    reference_crop: Array
    mixed_only: bool
    pixel_metres: float
    """0 if unknown."""

    def ranking(self) -> list[int]:
        return sorted(range(len(self.contenders)), key=lambda i: -self.contenders[i].accuracy.pcc)

    def test(self, first: int, second: int) -> McNemar:
        return McNemar(int(self.wins[first, second]), int(self.wins[second, first]))
