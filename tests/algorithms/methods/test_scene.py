"""The synthetic scene in the Toolbox."""

import numpy as np

from subpixel_mapping.core.scene import Scene
from support import read
from tools.headless import run


def test_a_generated_scene_is_the_same_in_any_window(here):
    run("syntheticscene", SIZE=600, SEED=4, OUTPUT="scene.tif")
    assert (read("scene.tif")[480:560, 500:590] == Scene(4).labels(80, 90, 480, 500) + 1).all()
    assert np.unique(read("scene.tif")).tolist() == [1, 2, 3, 4, 5, 6]
