"""The main algorithm: any sharpener fused with any allocator."""

from __future__ import annotations

from dataclasses import replace

from ...core.mapping import SoftThenHard
from ...core.runtime.text import tr
from ...jobs.alignment import align
from ...jobs.earlier import Earlier
from ...jobs.map import write_map
from ...rasters.fractions import Fractions, Layers
from ...rasters.run import Run
from ...rasters.writer import Layout
from .. import citations
from ..allocate.constrained import ORDER_PARAMETERS
from ..base import Algorithm, Section, Values
from ..common import (
    BANDS,
    CONFIDENCE,
    FRACTIONS_IN,
    KNOWN,
    MAP_OUT,
    SCHEDULER,
    SEED,
    TRAINING,
    ZOOM,
    input_fractions,
    require_fine_room,
)
from ..earlier import (
    CHANGE_OUTPUTS,
    EARLIER,
    EARLIER_OPTIONS,
    change_map,
    open_earlier,
    report_change,
)
from ..methods import NORMALISATION, AllocateMethod, SharpenMethod, fine_layers
from ..noise import NOISE, assess_noise
from ..parameters import Choice
from ..sharpen.geostatistics import SharpenICK, SharpenKriging, SharpenNICK
from ..sharpen.interpolation import SharpenBicubic, SharpenBilinear, SharpenRBF, SharpenSPSAM
from ..sharpen.networks import SharpenBPNN, SharpenHNN, SharpenLearned
from ..sharpen.reconstruction import SharpenMAP
from .allocation import ALLOCATION, choose_allocation

# Models store the index of a choice: add to this list only at the end.
SHARPENERS: tuple[type[SharpenMethod], ...] = (
    SharpenLearned,
    SharpenBilinear,
    SharpenBicubic,
    SharpenSPSAM,
    SharpenKriging,
    SharpenRBF,
    SharpenNICK,
    SharpenICK,
    SharpenHNN,
    SharpenBPNN,
    SharpenMAP,
)


def fuse(
    run: Run,
    method: SharpenMethod,
    allocation: AllocateMethod,
    fractions: Fractions,
    values: Values,
) -> tuple[SoftThenHard, Layers]:
    sharpener = method.fit(run, fractions, method.with_defaults(values))
    mapper = allocation.after(sharpener, run, fractions, values)
    return mapper, fine_layers(run, fractions, values["ZOOM"], values)


class SubpixelMap(Algorithm):
    key = "map"
    title = "Subpixel map from fractions"
    section = Section.map
    summary = "Turns coarse class fractions into a finer class map."
    advice = (
        "Use it when you have class fractions, or a classifier's probabilities. The defaults keep "
        "exact fractions, and overrule the errors of estimated ones. If you have an image, use "
        "“Map land cover from an image” instead."
    )
    citation = f"{citations.ALLOCATION}. Learned: {citations.LEARNED}"
    keywords = (
        "downscale,fractions,mixed pixel,classification,update,change,"
        "water,shoreline,flood,forest,percent cover,probabilities"
    )
    has_study_area = True
    parameters = (
        FRACTIONS_IN,
        ZOOM,
        Choice(
            "METHOD",
            "Method",
            "This decides how the likely places of each class are estimated. In our benchmarks, "
            "Learned is the most accurate method, both for exact fractions and for a classifier's "
            "probabilities. Bicubic is the fastest good one. ICK and BPNN need a training map, "
            "under the advanced parameters.",
            0,
            options=[method.label for method in SHARPENERS],
        ),
        ALLOCATION,
        EARLIER,
        *EARLIER_OPTIONS,
        NOISE,
        replace(TRAINING, optional=True, advanced=True),
        KNOWN,
        *ORDER_PARAMETERS,
        NORMALISATION,
        SEED,
        BANDS,
        SCHEDULER,
        MAP_OUT,
        CONFIDENCE,
        *CHANGE_OUTPUTS,
    )

    def product(self, values: Values) -> str:
        return f"{tr(MAP_OUT.label)} ({SHARPENERS[values['METHOD']].short_label()})"

    def execute(self, run: Run, values: Values) -> None:
        fractions = input_fractions(run, values)
        classes, values = open_earlier(run, fractions.grid, values)
        zoom, earlier = values["ZOOM"], None
        require_fine_room(run, values, fractions.grid, Layout.class_map(fractions.legend))
        allocation = choose_allocation(run, fractions, values)
        mapper, layers = fuse(run, SHARPENERS[values["METHOD"]](), allocation, fractions, values)
        if classes:
            recoding, noisy = values["EARLIER_CLASSES"], assess_noise(fractions, values)[0]
            align(run, classes, fractions.grid, fractions.read, zoom, values["ALIGN"])
            earlier = Earlier(run, classes, fractions.grid, zoom, fractions.legend, recoding)
            mapper = earlier.weighing(fractions, noisy).mapper(mapper)
            layers = {**layers, "earlier": earlier.labels}
        change = change_map(earlier, values)
        write_map(run, fractions, mapper, values["OUTPUT"], layers, values["CONFIDENCE"], change)
        report_change(run, change, values)
