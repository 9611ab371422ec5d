"""Where noisy fractions and an earlier map disagree, class by class, and how much is change."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..runtime.products import product
from ..tile import Array

_PURE = 0.9
"""A pixel with this cover of one class in the earlier map is an example of that class."""
_TYPICAL_RANGE = 0.5, 0.95
"""A class's typical fraction is the median on its examples, held within this range…"""
_TYPICAL_IF_UNSEEN = 0.7
"""…or this, if the earlier map has next to none."""
_LEAST_RATE = 0.002
"""Rates of disagreement are raised by this, so that a few pixels decide nothing."""
_WIDE_SHARE = 0.03
"""A disagreement is wide if it covers this share of the ground…"""
_WIDE_RATE = 0.1
"""…and this share of the earlier class."""
_MOSTLY = 0.5


class WideDisagreement(NamedTuple):
    old: int
    new: int
    share: float
    """Of the ground that both cover."""
    is_change: bool
    """False where it could as well be the classifier's error."""


class Disagreement:
    """Fitted to `pairs` of patches, as `Change` is. The matrices are (earlier class, today's).

    Land that has really changed looks as typical of its new class as that class's old land does,
    while errors are mostly faint. That tells how much of a disagreement is change.
    """

    def __init__(self, pairs: Sequence[tuple[Array, Array]]) -> None:
        shared = [~np.isnan(now[0]) & then.any(axis=0) for now, then in pairs]
        now, then = (
            np.concatenate([pair[side][:, both] for pair, both in zip(pairs, shared)], axis=1)
            for side in (0, 1)
        )
        self.class_shares = then.sum(axis=1) / then.sum()
        # Squared, so that a boundary's pixels count little.
        weights = then**2
        wins = (now == now.max(axis=0)).astype(np.float32)
        self.rates = (product(weights, wins.T) + 0.5) / (weights.sum(axis=1, keepdims=True) + 1)
        """How often each class is the largest today, on each earlier class."""
        examples = then > _PURE
        typical = [
            np.median(own[pure]) if pure.sum() > 5 else _TYPICAL_IF_UNSEEN
            for own, pure in zip(now, examples)
        ]
        is_typical = now >= np.clip(typical, *_TYPICAL_RANGE)[:, None]
        counts = product(examples.astype(np.float32), is_typical.T.astype(np.float32))
        typical_rates = (counts + 0.2) / (examples.sum(axis=1, keepdims=True) + 2)
        converted = typical_rates / np.maximum(typical_rates.diagonal(), 0.2)
        explained = converted * self.rates.diagonal()
        self.real_shares = np.minimum((explained + _LEAST_RATE) / (self.rates + _LEAST_RATE), 1)
        """Of each disagreement, the share that change explains."""

    def wide(self, confusion: Array | None) -> list[WideDisagreement]:
        """The widest first. `confusion` is each class's rates in cross-validation, if known."""
        shares = self.rates * self.class_shares[:, None] * (1 - np.eye(len(self.rates)))
        is_change = self.real_shares > _MOSTLY
        is_change &= confusion is not None and confusion < _MOSTLY * self.rates
        found = np.argwhere((shares >= _WIDE_SHARE) & (self.rates >= _WIDE_RATE)).tolist()
        return [
            WideDisagreement(old, new, float(shares[old, new]), bool(is_change[old, new]))
            for old, new in sorted(found, key=lambda pair: -shares[pair[0], pair[1]])
        ]
