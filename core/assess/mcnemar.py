"""McNemar's test of whether two maps differ in accuracy."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..tile import NODATA, Array

FEWEST_FOR_NORMAL = 25


def agreement_table(first: Array, second: Array, reference: Array) -> Array:
    """2×2 counts, [first is right, second is right], where all three maps have data."""
    valid = (first != NODATA) & (second != NODATA) & (reference != NODATA)
    cases = (first == reference).view(np.uint8) * np.uint8(2) + (second == reference)
    counts = [np.count_nonzero(valid & (cases == case)) for case in range(4)]
    return np.array(counts, np.int64).reshape(2, 2)


@dataclass(frozen=True)
class McNemar:
    """McNemar's test: z = (f₁₂ − f₂₁) / √(f₁₂ + f₂₁), with its `p_value` and `significant`.

    Parameters
    ----------
    f12, f21 : int
        How many subpixels only the first map has right, and only the second.
    """

    f12: int
    f21: int

    @classmethod
    def from_table(cls, table: Array) -> McNemar:
        return cls(int(table[1, 0]), int(table[0, 1]))

    @property
    def z(self) -> float:
        """Without continuity correction, as in the papers. Positive if the first map is better."""
        return (self.f12 - self.f21) / math.sqrt(max(self.f12 + self.f21, 1))

    @property
    def p_value(self) -> float:
        """Two-sided; from the binomial distribution where the maps differ in few pixels."""
        count = self.f12 + self.f21
        if count >= FEWEST_FOR_NORMAL:
            return math.erfc(abs(self.z) / math.sqrt(2))
        tail = sum(math.comb(count, k) for k in range(min(self.f12, self.f21) + 1))
        return min(1.0, 2 * tail / 2**count)

    @property
    def significant(self) -> bool:
        return self.p_value < 0.05
