"""Winner takes all."""

from __future__ import annotations

from ...core.allocate import MostLikely
from ...jobs.allocatemax import write_largest_class
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import MAP_OUT, SCHEDULER
from ..methods import SOFT_IN, AllocateMethod
from ..parameters import Parameter


class AllocateMax(AllocateMethod):
    key, label = "allocatemax", "Most likely class (for noisy fractions)"
    title = "Most likely class (winner takes all)"
    summary = (
        "Gives each subpixel the class with the highest soft value. The fractions are not kept."
    )
    advice = (
        "Use it when the fractions have errors, or when the overall accuracy matters more than "
        "the classes' areas."
    )
    citation = citations.ALLOCATION
    keywords = "harden,argmax,maximum"

    def declared(self) -> tuple[Parameter, ...]:
        return SOFT_IN, SCHEDULER, MAP_OUT

    def fit(self, run: Run, fractions: Fractions, values: Values) -> MostLikely:
        return MostLikely()

    def execute(self, run: Run, values: Values) -> None:
        write_largest_class(run, values["INPUT"], values["OUTPUT"])
