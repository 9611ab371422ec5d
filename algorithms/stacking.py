"""Orders one run's results in the Layers panel. Processing loads them by their paths' spelling."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import qgis.utils


class Level(IntEnum):
    """A higher one is drawn over a lower one."""

    EXTRA = 0
    MAIN = 1
    OVERLAY = 2
    FEATURES = 3


def stack_around(layer: Any, top_first: Sequence[str]) -> None:
    """Put the layers with these ids next to `layer`, which is one of them, in this order."""
    anchor = layer.project().layerTreeRoot().findLayer(layer)
    if anchor is None or len(top_first) < 2:
        return
    group, place = anchor.parent(), top_first.index(layer.id())
    above, below = top_first[:place], top_first[:place:-1]
    for layer_id in (*above, *below):
        if node := group.findLayer(layer_id):
            # The copy comes first, because a layer that leaves the tree leaves the project.
            index = group.children().index(anchor) + (layer_id in below)
            group.insertChildNode(index, node.clone())
            node.parent().removeChildNode(node)
    if qgis.utils.iface:
        # The next run's results are put just above the active layer.
        qgis.utils.iface.setActiveLayer(layer.project().mapLayer(top_first[0]))
