"""Ranking methods on the user's own data."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...core.image.prediction import Predictor
from ...core.image.settings import Settings
from ...core.mapping import Mapper
from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...core.tile import check_zoom
from ...jobs.compare import (
    Trial,
    WriteMap,
    compare_methods,
    trial_from_image,
    trial_from_map,
    unseen_reference,
)
from ...jobs.estimatefractions import estimated_fractions
from ...jobs.map import MapOutputs, write_map
from ...jobs.mapimage import write_image_map
from ...jobs.unmix import fit_endmembers
from ...rasters.classmap import ClassMap
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from ...reports.comparison import Round, comparison_report
from .. import citations, trained
from ..base import Algorithm, Section, Values
from ..common import CLASS_FIELD, REPORT, SCHEDULER, SEED, TABLE, TRAINING, ZOOM, save_report
from ..map.allocation import ALLOCATION, choose_allocation
from ..map.map_image import MapImage
from ..map.subpixel_map import SHARPENERS, fuse
from ..methods import NORMALISATION, AllocateMethod, MapMethod, SharpenMethod
from ..parameters import Choice, FolderOut, ImageIn, RasterIn, Text, parse_numbers
from ..prepare.unmix import ENDMEMBERS, SPECTRA_OPTIONS, file_spectra
from ..rearrange.energies import MRF, AttractionRepulsion
from ..rearrange.swapping import HybridSwap, LinearSwap, PixelSwap
from ..spatial_patterns.mapping import SPMS, SPMV
from .hard import HardClassify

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


def _write_map(
    run: Run,
    method: SharpenMethod | MapMethod,
    allocation: AllocateMethod,
    values: Values,
    fractions: Fractions,
    destination: str,
) -> None:
    mapper: Mapper
    if isinstance(method, SharpenMethod):
        run.record("ALLOCATION", allocation.label)
        mapper, layers = fuse(run, method, allocation, fractions, values)
    else:
        mapper, layers = method.fit(run, fractions, method.with_defaults(values))
    write_map(run, fractions, mapper, destination, layers)


def _zooms(values: Values) -> list[int]:
    zooms = sorted(set(parse_numbers(values["ZOOMS"], "ZOOMS"))) or [values["ZOOM"]]
    for zoom in zooms:
        check_zoom(zoom)
    return zooms


def _round(run: Run, values: Values, suffix: str) -> Round:
    """Every method with every allocation at one zoom. `suffix` ends the names of kept maps."""
    run.record("ZOOM", values["ZOOM"])
    with run.portion(0.3 if values["IMAGE"] else 0.1):
        trial, story, methods = _trial(run, values)
    examples = values["TRAINING"] or values["TRAINING_MAP"]
    values = {**values, "TRAINING": examples or trial.reference}
    peeked = values["TRAINING"].path in (trial.reference.path, values["REFERENCE"].path)
    allocations = [
        choose_allocation(run, trial.fractions, {**values, "ALLOCATION": index})
        for index in values["ALLOCATIONS"] or [values["ALLOCATION"]]
    ]
    marked, pairs = [], {}
    for method in [HardClassify(), *(METHODS[index]() for index in values["METHODS"])]:
        for allocation in allocations:
            name = method.short_label()
            if isinstance(method, SharpenMethod):
                pair = name, allocation.short_label()
                name = " + ".join(pair)
                pairs[name] = pair
            methods[name] = partial(_write_map, run, method, allocation, values, trial.fractions)
            marked += [name] if peeked and TRAINING in method.inputs else []
    mixed_only = not values["IMAGE"] and not values["ENDMEMBERS"]
    comparison, legend = compare_methods(run, trial, methods, mixed_only, values["MAPS"], suffix)
    return Round(values["ZOOM"], comparison, legend, story, marked, pairs)


def _trial(run: Run, values: Values) -> tuple[Trial, str, dict[str, WriteMap]]:
    """What to map and to score against, that in words, and any method of its own."""
    if not values["ENDMEMBERS"]:
        # The stated scale and nodata are an image's, and the reference is a map.
        values = {**values, "REFERENCE": replace(values["REFERENCE"], meaning=None)}
    source, zoom = values["REFERENCE"], values["ZOOM"]
    if values["IMAGE"] or values["TRAINING_AREAS"] or values["TRAINING_MAP"]:
        return _trial_from_training(run, values)
    if values["ENDMEMBERS"]:
        spectra, image = file_spectra(run, source, values)
        endmembers = fit_endmembers(run, image, spectra)
        story = tr(
            "“{name}” was degraded by {zoom}, unmixed and mapped back. The reference is the "
            "largest class of its own unmixing, not ground truth.",
            name=source.name,
            zoom=zoom,
        )
        return trial_from_image(run, image, endmembers, zoom), story, {}
    story = tr(
        "“{name}” was degraded to fractions at zoom {zoom} and mapped back.",
        name=source.name,
        zoom=zoom,
    )
    return trial_from_map(run, source, zoom), story, {}


def _trial_from_training(run: Run, values: Values) -> tuple[Trial, str, dict[str, WriteMap]]:
    if not values["IMAGE"] or values["ENDMEMBERS"]:
        raise InputError(
            "Training data needs a coarse image (IMAGE), and neither goes with endmember spectra. "
            "Give the image and its training, or leave both empty."
        )
    given = {**values, "INPUT": values["IMAGE"], "TRAINING": values["TRAINING_AREAS"]}
    given |= {"BANDS": (), "MORE_BANDS": ()}
    image, reference = trained.input_image(run, given), ClassMap(run, values["REFERENCE"])
    training = trained.read_training(run, image, given, reference=reference)
    model, _ = trained.fit_model(run, image, training, Settings(values["SEED"]), given)
    predictor = Predictor(model.fitted, values["ZOOM"])
    unseen = unseen_reference(run, reference, training, image.grid)
    story = tr(
        "Fractions were estimated from “{image}” and mapped at zoom {zoom}. They are scored "
        "against “{name}” outside the training data. Times leave out the training, and only "
        "that of Map land cover from an image includes the estimation.",
        image=image.name,
        zoom=values["ZOOM"],
        name=reference.name,
    )
    own: dict[str, WriteMap] = {
        tr(MapImage.title): lambda path: write_image_map(
            run, image, predictor, MapOutputs(model.legend, path)
        )
    }
    return Trial(estimated_fractions(run, image, predictor), unseen), story, own


class Compare(Algorithm):
    key = "compare"
    title = "Compare methods"
    section = Section.assess
    summary = (
        "Degrades a fine map, restores it with each chosen method and with hard classification, "
        "and ranks the results in a report."
    )
    advice = (
        "Use it to choose a method for your landscape, and to justify the choice. To start from a "
        "real image, give it and its training data too. If you have no fine map, give a fine "
        "image and endmember spectra. The image's own classification is then the reference."
    )
    citation = citations.ATTRACTION_REPULSION
    keywords = "benchmark,ranking,pyramid,validation"
    parameters = (
        RasterIn(
            "REFERENCE",
            "Fine map, or fine image",
            "The fine class map that the methods are scored against. If you give endmember "
            "spectra, give a fine image here instead.",
            described=True,
            is_image=True,
        ),
        ZOOM,
        Text(
            "ZOOMS",
            "Or several zoom factors",
            "List them with commas, such as 2,4,8. Every method is run with each of them.",
            advanced=True,
        ),
        Choice(
            "METHODS",
            "Methods",
            "Hard classification is always included.",
            [0, 2, 3, 6, 11],
            options=[m.label for m in METHODS],
        ),
        ALLOCATION,
        Choice(
            "ALLOCATIONS",
            "Or several allocations",
            "Each sharpening method is run with each of these.",
            [],
            optional=True,
            advanced=True,
            options=ALLOCATION.options,
        ),
        ImageIn(
            "IMAGE",
            "Coarse image, to start from",
            "Give it together with training data. Its fractions are estimated and mapped, and the "
            "maps are scored outside the training data.",
            optional=True,
        ),
        replace(trained.AREAS, name="TRAINING_AREAS"),
        replace(CLASS_FIELD, layer="TRAINING_AREAS"),
        trained.TRAINING_MAP,
        replace(ENDMEMBERS, label="Endmember spectra, for an image", advanced=True),
        replace(
            TRAINING,
            label="Fine training map for ICK and BPNN",
            help=(
                "If you give no training map, these two methods train on the reference. That "
                "favours them, and the report says so."
            ),
            optional=True,
            advanced=True,
        ),
        NORMALISATION,
        *SPECTRA_OPTIONS,
        SEED,
        SCHEDULER,
        TABLE,
        replace(REPORT, label="Report on the methods"),
        FolderOut(
            "MAPS",
            "Folder for the maps",
            "If you choose a folder, each method's map is saved there under the method's name.",
            optional=True,
        ),
    )

    def execute(self, run: Run, values: Values) -> None:
        zooms, rounds = _zooms(values), []
        for done, zoom in enumerate(zooms):
            with run.portion(1 / (len(zooms) - done)):
                suffix = f", zoom {zoom}" if len(zooms) > 1 else ""
                rounds.append(_round(run, {**values, "ZOOM": zoom}, suffix))
        for single, several in (("ZOOM", "ZOOMS"), ("ALLOCATION", "ALLOCATIONS")):
            if values[several]:
                run.record(single, None)
        save_report(run, values, *comparison_report(rounds))
