"""From many dates to their maps, areas and outlines through time."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ... import __version__
from ...core.assess.series import LeftOut, Series
from ...core.image.detail import Detail
from ...core.image.model import ImageModel
from ...core.runtime.errors import InputError
from ...core.water.classes import WATER
from ...jobs.boundaries import chosen_labels
from ...jobs.mapseries import all_dates, inventory, transects
from ...jobs.mapseries.common_grid import common_region
from ...jobs.mapseries.methods import Method
from ...jobs.mapseries.one_date import Plan
from ...jobs.mapseries.outlines import write_outlines
from ...jobs.mapseries.stack import Stack
from ...rasters.reader import Source
from ...rasters.run import Run
from ...rasters.study_area import Region
from ...reports import series as reports
from .. import trained
from ..base import Algorithm, Section, Values
from ..common import REPORT, SCHEDULER, SEED, save_report
from ..meaning import IMAGE_MEANING, stated_meaning
from ..parameters import (
    Choice,
    FeaturesIn,
    Field,
    FileOut,
    FolderIn,
    FolderOut,
    Number,
    RasterOut,
    RastersIn,
    Result,
    SeriesIn,
    Switch,
    Text,
    VectorOut,
)
from ..quality import QUALITY, stated_masking
from .map_water import BAND_NUMBERS, band_numbers

_BEAR_ON_A_MAP = (
    "ZOOM DETAIL GREEN NIR SWIR SEED SCALE OFFSET NODATA QUALITY_KIND QUALITY_FLAGS FIND_CLOUDS"
)


class MapSeries(Algorithm):
    key = "mapseries"
    title = "Series of dates: areas and outlines"
    section = Section.map
    summary = (
        "Maps many dates in one run, and gives each class's area and boundary through time. It "
        "maps water, or the classes of a saved model."
    )
    advice = (
        "Use it for a reservoir's area by month, a beach's shorelines over a year, or one model "
        "across many dates. Dates that clouds hide in part are marked. If a run stops, run it "
        "again with the same folder: the finished maps are kept."
    )
    keywords = "time series,temporal,dates,monitoring,reservoir,shoreline,transect,trend,erosion"
    when_cancelled = "Cancelled. The finished maps are kept, and the next run goes on from them."
    has_study_area = True
    parameters = (
        SeriesIn(
            "INPUTS",
            "Images or products",
            "Give them in any order. Each one's date is read from its metadata or its name. Tiles "
            "or band files of one date are joined.",
            default=(),
            optional=True,
        ),
        FolderIn(
            "INPUT_FOLDER",
            "Or a folder of them",
            "Its images and its Landsat, Sentinel-2 and HLS products are used, also in subfolders "
            "and archives.",
            optional=True,
        ),
        replace(
            trained.MODEL,
            label="Saved model (leave empty to map water)",
            help="A model that “Map land cover from an image” saved. Each date needs its bands.",
        ),
        trained.ZOOM,
        FeaturesIn(
            "TRANSECTS",
            "Transects",
            "Lines across the boundary, for example from the dunes out to sea. On each date, the "
            "distance from a line's start to the boundary is measured.",
            geometries=("Line",),
        ),
        Field(
            "TRANSECT_FIELD",
            "Field with the transects' names",
            "Leave it empty to use a field called “name” or “id”, or else numbers.",
            advanced=True,
            layer="TRANSECTS",
        ),
        Text(
            "CLASS",
            "Class to follow",
            "Its code or name, for the boundaries, the frequency and the transects. Leave it empty "
            "for water, or for all classes of a model.",
            advanced=True,
        ),
        Number(
            "MIN_CLEAR",
            "Minimum clear share of a date, %",
            "A date that shows less of the study area, or of the class to follow, is left out.",
            25.0,
            advanced=True,
            low=0.0,
            high=100,
        ),
        Switch(
            "FIND_CLOUDS",
            "Look for clouds in images that have no cloud mask",
            "Untick it if snow or salt flats are taken for cloud.",
            True,
            advanced=True,
        ),
        Choice(
            "DATE_ORDER",
            "How to read a name such as 04-01-2022",
            "It is found by itself if some name has a day after the 12th.",
            0,
            advanced=True,
            options=("Find it from the names", "Day, month, year", "Month, day, year"),
        ),
        replace(trained.DETAIL, advanced=True),
        *BAND_NUMBERS,
        RastersIn(
            "QUALITY",
            "Cloud masks or quality bands",
            "Each one masks the image of its own date. Those of products, and files named "
            "QA_PIXEL, SCL or Fmask among the images, are used without this.",
            default=(),
            optional=True,
            advanced=True,
        ),
        *QUALITY[1:],
        *IMAGE_MEANING,
        SEED,
        SCHEDULER,
        FolderOut(
            "FOLDER",
            "Folder for the maps",
            "Each date's map is saved here. Choose a lasting folder, so that a later run can keep "
            "them.",
            optional=True,
            by_default=True,
        ),
        FileOut(
            "OUTPUT",
            "Table of areas",
            "The hectares of each class on each date, and the share that was clear.",
            optional=True,
        ),
        VectorOut(
            "BOUNDARIES",
            "Boundaries by date",
            "One layer of lines, which QGIS's Temporal Controller can step through.",
            optional=True,
        ),
        RasterOut(
            "FREQUENCY",
            "Frequency",
            "The percentage of its clear dates on which each subpixel had the class.",
            optional=True,
        ),
        FileOut(
            "TRANSECT_TABLE",
            "Table of distances along the transects",
            "If it is left empty, it is saved in the folder of the maps as transects.csv.",
            optional=True,
            advanced=True,
            by_default=False,
        ),
        FileOut(
            "TREND_TABLE",
            "Table of the transects' trends",
            "If it is left empty, it is saved in the folder of the maps as trends.csv.",
            optional=True,
            advanced=True,
            by_default=False,
        ),
        replace(
            REPORT,
            label="Report on the dates",
            help="The curve of the areas, a small picture of each date, and the trends.",
        ),
    )
    results = (
        Result("DATES", "Dates in the table"),
        Result("LEFT_OUT", "Dates and files left out"),
    )

    def execute(self, run: Run, values: Values) -> Values:
        method = _method(run, values)
        followed = _followed(method, values)
        left_out: list[LeftOut] = []
        order = inventory.DateOrder(values["DATE_ORDER"])
        dates = inventory.by_date(run, _sources(values), values["QUALITY"], order, left_out)
        if not dates:
            raise inventory.nothing_usable(left_out)
        plan = _plan(run, values, method, common_region(run, dates, left_out))
        lines = _transects(run, values, plan)
        with run.portion(0.65 if values["BOUNDARIES"] else 0.85):
            finished = all_dates.map_dates(run, plan, dates, left_out)
        stack = Stack(run, plan, finished)
        areas = all_dates.clear_enough(stack, plan, followed, left_out)
        measured = transects.measure(stack, lines, followed[0]) if lines else []
        if values["FREQUENCY"]:
            stack.write_frequency(values["FREQUENCY"], followed, 0.2)
        if values["BOUNDARIES"]:
            write_outlines(run, stack, followed, values["BOUNDARIES"])
        _report(run, values, Series(method.legend, followed, areas, left_out, measured))
        return {"DATES": len(areas), "LEFT_OUT": len(left_out)}


def _sources(values: Values) -> list[Source]:
    folder = values["INPUT_FOLDER"]
    return [*values["INPUTS"], *(inventory.in_folder(Path(folder)) if folder else ())]


def _method(run: Run, values: Values) -> Method:
    model = None
    if values["MODEL"]:
        run.outputs.protect([values["MODEL"]])
        model = ImageModel.load(values["MODEL"])
    zoom = model.zoom if model and not values["ZOOM"] else values["ZOOM"]
    run.record("ZOOM", zoom)
    return Method(
        zoom,
        model,
        Detail(values["DETAIL"]),
        band_numbers(values),
        values["SEED"],
        stated_meaning(values),
        stated_masking({**values, "QUALITY": None}),
        values["FIND_CLOUDS"],
    )


def _followed(method: Method, values: Values) -> list[int]:
    if not method.model and not values["CLASS"]:
        return [WATER]
    followed = chosen_labels(method.legend, values["CLASS"])
    if values["TRANSECTS"] and len(followed) > 1 and len(method.legend) > 2:
        raise InputError("Transects measure the boundary of one class. Give it as CLASS.")
    return followed


def _plan(run: Run, values: Values, method: Method, region: Region) -> Plan:
    recorded = json.loads(run.metadata["SPM_PARAMETERS"])
    digest = hashlib.sha256(Path(values["MODEL"]).read_bytes() if method.model else b"")
    for shape in run.study_area.mask(region.grid.crs) if run.study_area.mask else ():
        digest.update(shape.wkb)
    settings = [__version__, digest.hexdigest(), *map(recorded.get, _BEAR_ON_A_MAP.split())]
    folder = Path(values["FOLDER"] or run.outputs.scratch("maps"))
    return Plan(method, region, folder, json.dumps(settings), values["MIN_CLEAR"])


def _transects(run: Run, values: Values, plan: Plan) -> Sequence[transects.Transect]:
    if not values["TRANSECTS"]:
        if asked := [name for name in ("TRANSECT_TABLE", "TREND_TABLE") if values[name]]:
            raise InputError(
                "{parameter} needs TRANSECTS. Give them, or leave it empty.", parameter=asked[0]
            )
        return []
    grid = plan.region.grid.refined(plan.method.zoom)
    shapes = values["TRANSECTS"].named(run, values["TRANSECT_FIELD"], grid.crs)
    return transects.transects_on(run, shapes, grid)


def _report(run: Run, values: Values, series: Series) -> None:
    for days, note in series.notes():
        run.log_warning("{text}", text=f"{days}: {note}")
    for name, reason in sorted(series.left_out):
        run.log_warning("“{name}” is left out. {reason}", name=name, reason=reason)
    marked = [a.day.isoformat() for a in series.dates if not a.is_clear[series.followed].all()]
    if marked:
        run.log_warning(
            "These dates are partly hidden, so their areas may be too small: {dates}. They are "
            "marked in the table.",
            dates=", ".join(marked),
        )
    for name, file, table in (
        ("TRANSECT_TABLE", "transects.csv", reports.distance_table(series)),
        ("TREND_TABLE", "trends.csv", reports.trend_table(series)),
    ):
        path = values[name] or (
            values["FOLDER"] and _free(run, Path(values["FOLDER"], file), table)
        )
        if path and series.transects:
            run.outputs.write_text(path, table.csv())
    save_report(run, values, reports.area_table(series), reports.series_report(series))


def _free(run: Run, path: Path, table: reports.Table) -> str:
    """The path, unless a file of the user's own has it."""
    header = ",".join(table.columns).encode()
    if table.rows and path.exists() and header not in path.read_bytes()[: len(header) + 3]:
        run.warn("“{path}” is not replaced, because this algorithm did not make it.", path=path)
        return ""
    return str(path)
