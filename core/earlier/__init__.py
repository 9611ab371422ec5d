"""An earlier fine map as evidence. docs/methods/earlier.md describes the method."""

from __future__ import annotations

from ..mapping import SoftThenHard
from .change import Change
from .informed import Informed
from .revision import Reviser, outweigh_the_map


def with_earlier(
    mapper: SoftThenHard, change: Change, noisy: bool, taught: bool = False
) -> SoftThenHard:
    """The same method, reading the layer "earlier" too, unless that map is of no use."""
    if not change.is_useful:
        return mapper
    may_overrule = noisy and not mapper.allocator.keeps_counts
    if may_overrule and (taught or not outweigh_the_map(change, mapper.zoom)):
        return Reviser(mapper.sharpener, change, taught)
    return SoftThenHard(Informed(mapper.sharpener, change), mapper.allocator)
