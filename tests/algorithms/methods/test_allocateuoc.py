"""The orders in which UOC visits the classes."""

from functools import partial

import numpy as np

from subpixel_mapping.core import SoftThenHard, apply
from subpixel_mapping.core.allocate import UOC
from subpixel_mapping.core.sharpen import spsam
from subpixel_mapping.core.spatial.moran import morans_i
from support import write
from toolbox import mapped, refused


def test_visiting_orders(scene, fractions, truth):
    def listed(indexes):
        return ",".join(map(str, np.argsort(-indexes) + 1))

    uoc = partial(mapped, "fractions.tif", METHOD="SPSAM", ALLOCATION="UOC")
    assert (uoc() == uoc(ORDER="As listed", CLASS_ORDER=listed(morans_i(fractions)))).all()
    assert (uoc() != uoc(CLASS_ORDER=listed(-morans_i(fractions)))).any()
    relabelled = 5 - truth
    by_map = uoc(ORDER="Moran's I of a fine", ORDER_MAP=write("order.tif", relabelled + 1))
    assert (
        by_map == uoc(CLASS_ORDER=listed(morans_i(relabelled == np.arange(6)[:, None, None])))
    ).all()
    assert (uoc(ORDER="Random", SEED=1) != uoc(ORDER="Random", SEED=2)).any()
    assert (uoc(ORDER="Adaptive") - 1 == apply(SoftThenHard(spsam(4), UOC(None)), fractions)).all()
    given = {"INPUT": "fractions.tif", "METHOD": "SPSAM", "ALLOCATION": "UOC", "OUTPUT": "x.tif"}
    refused("each once, from: 1, 2", "map", CLASS_ORDER="1,9", **given)
    refused("ORDER_MAP", "map", ORDER=1, **given)
