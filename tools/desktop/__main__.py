"""`make screenshots`: all go to build/screenshots, and the manual's to the given folder."""

import shutil
import sys

from .. import ROOT
from . import tour

pictures = ROOT / "build" / "screenshots"
print(tour(pictures))
for name in (
    "desktop",
    "map",
    "mapimage",
    "unmix",
    "compare",
    "model",
    "outlines",
    "dates",
    "labelling",
):
    shutil.copy(pictures / f"{name}.png", sys.argv[1])
