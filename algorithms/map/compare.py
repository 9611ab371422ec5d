"""Ranking methods on the user's own data."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...core.mapping import Mapper
from ...core.runtime.text import tr
from ...jobs.compare import compare_methods, trial_from_image, trial_from_map
from ...rasters.fractions import Fractions, Layers
from ...rasters.run import Run
from ...reports.comparison import comparison_report
from .. import citations
from ..assess.hard import HardClassify
from ..base import Algorithm, Section, Values
from ..common import REPORT, SCHEDULER, SEED, TABLE, TRAINING, ZOOM, save_report
from ..methods import AllocateMethod, MapMethod, SharpenMethod
from ..parameters import Choice, RasterIn
from ..prepare.unmix import ENDMEMBERS, SPECTRA_OPTIONS, file_endmembers
from ..rearrange.energies import MRF, AttractionRepulsion
from ..rearrange.swapping import HybridSwap, LinearSwap, PixelSwap
from ..spatial_patterns.mapping import SPMS, SPMV
from .allocation import ALLOCATION, choose_allocation
from .subpixel_map import SHARPENERS, fuse

# Models store the index of a choice: add to this list only at the end, new sharpeners too.
METHODS: tuple[type[SharpenMethod | MapMethod], ...] = (
    *SHARPENERS[:11],
    PixelSwap,
    LinearSwap,
    HybridSwap,
    AttractionRepulsion,
    MRF,
    SPMV,
    SPMS,
)


def _fit(
    run: Run,
    method: SharpenMethod | MapMethod,
    allocation: AllocateMethod,
    values: Values,
    fractions: Fractions,
) -> tuple[Mapper, Layers]:
    if isinstance(method, SharpenMethod):
        return fuse(run, method, allocation, fractions, values)
    return method.fit(run, fractions, method.with_defaults(values))


def _name(method: SharpenMethod | MapMethod, allocation: AllocateMethod) -> str:
    labels = [method.label, allocation.label]
    return " + ".join(
        tr(label).split(" (")[0] for label in labels[: 1 + isinstance(method, SharpenMethod)]
    )


class Compare(Algorithm):
    key = "compare"
    title = "Compare methods"
    section = Section.map
    summary = (
        "Degrades a fine map, restores it with each chosen method and with hard classification, "
        "and ranks the results in a report."
    )
    advice = (
        "To choose a method for your landscape and defend the choice. Without a fine map, give a "
        "fine image and endmembers: its own classification is then the reference."
    )
    citation = citations.ATTRACTION_REPULSION
    keywords = "benchmark,ranking,pyramid,validation"
    parameters = (
        RasterIn(
            "REFERENCE",
            "Fine map, or fine image",
            "A class map. With endmembers, an image instead.",
        ),
        ZOOM,
        Choice(
            "METHODS",
            "Methods",
            "Hard classification is always included.",
            [0, 2, 3, 6, 11],
            options=[m.label for m in METHODS],
        ),
        ALLOCATION,
        replace(ENDMEMBERS, label="Endmember spectra, for an image"),
        replace(
            TRAINING,
            help=(
                "For ICK and BPNN. Without it they train on the reference, and the report says so."
            ),
            optional=True,
            advanced=True,
        ),
        *SPECTRA_OPTIONS,
        SEED,
        SCHEDULER,
        TABLE,
        REPORT,
    )

    def execute(self, run: Run, values: Values) -> None:
        source, zoom, from_image = values["REFERENCE"], values["ZOOM"], bool(values["ENDMEMBERS"])
        with run.portion(0.1):
            if from_image:
                image = run.open(source)
                trial = trial_from_image(run, image, file_endmembers(run, image, values), zoom)
                story = tr(
                    "“{name}” was degraded by {zoom}, unmixed and mapped back. The reference is "
                    "the largest class of its own unmixing, not ground truth.",
                    name=source.name,
                    zoom=zoom,
                )
            else:
                trial = trial_from_map(run, source, zoom)
                story = tr(
                    "“{name}” was degraded to fractions at zoom {zoom} and mapped back.",
                    name=source.name,
                    zoom=zoom,
                )
        values = {**values, "TRAINING": values["TRAINING"] or trial.reference}
        allocation = choose_allocation(run, trial.fractions, values)
        methods = {
            _name(m, allocation): m
            for m in [HardClassify(), *(METHODS[index]() for index in values["METHODS"])]
        }
        peeked = values["TRAINING"].path == trial.reference.path
        trained = [name for name, method in methods.items() if peeked and TRAINING in method.inputs]
        fits = {
            name: partial(_fit, run, method, allocation, values) for name, method in methods.items()
        }
        comparison, legend = compare_methods(run, trial, fits, mixed_only=not from_image)
        save_report(run, values, *comparison_report(comparison, legend, story, trained))
