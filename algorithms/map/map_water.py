"""From an image to a fine map of water, with no training data."""

from __future__ import annotations

from dataclasses import replace

from ...core.runtime.errors import InputError
from ...core.water.classes import LAND, WATER, water_legend
from ...jobs import mapwater
from ...jobs.boundaries import Request, write_boundaries, write_no_boundaries
from ...jobs.map import MapOutputs
from ...rasters.change import ChangeMap
from ...rasters.grid import Grid
from ...rasters.image import NothingClear
from ...rasters.reader import Source
from ...rasters.refusals import warn_without_crs
from ...rasters.run import Run
from ...rasters.writer import Layout
from .. import trained
from ..base import Algorithm, Section, Values
from ..common import CONFIDENCE, MAP_OUT, SCHEDULER, SEED, ZOOM, require_fine_room
from ..earlier import CHANGE_OUTPUTS, report_change
from ..parameters import FeaturesIn, Number, RasterIn, RasterOut, Result, Text, VectorOut

_NUMBER_HELP = (
    "Leave it at 0 to have the band found by its name or wavelength. If there are further bands, "
    "their numbers follow those of the image."
)
BAND_NUMBERS = tuple(
    Number(name, label, _NUMBER_HELP, 0, optional=True, advanced=True, high=10000)
    for name, label in (
        ("GREEN", "Number of the green band"),
        ("NIR", "Number of the near infrared band"),
        ("SWIR", "Number of the shortwave infrared band (1.6 µm)"),
    )
)


def band_numbers(values: Values) -> dict[str, int]:
    return {"green": values["GREEN"], "nir": values["NIR"], "swir1": values["SWIR"]}


class MapWater(Algorithm):
    key = "mapwater"
    title = "Map water and shorelines"
    section = Section.map
    summary = (
        "Maps water finer than an image's pixels, and traces its shoreline. It needs no training "
        "data."
    )
    advice = (
        "Use it for coasts, lakes, reservoirs, rivers and floods in Landsat, Sentinel-2 or HLS "
        "images. The image needs a green and a near infrared band, and should have shortwave "
        "infrared. If the map is wrong somewhere, mark a few points of water and land there and "
        "run it again."
    )
    citation = (
        "This plugin's own method. Water index after Xu (2006). International Journal of Remote "
        "Sensing 27(14)."
    )
    keywords = "water,shoreline,coastline,lake,reservoir,river,flood,ndwi,mndwi,sentinel,landsat"
    has_study_area = True
    parameters = (
        replace(
            trained.IMAGE,
            help="An image of reflectance, or the archive, metadata file or any band file of a "
            "Landsat, Sentinel-2 or HLS product.",
        ),
        replace(
            trained.MORE_BANDS, help="The other band files of the same date, if they are apart."
        ),
        ZOOM,
        replace(
            trained.AREAS,
            label="Corrections: points or polygons",
            help="Mark what was mapped wrongly, with a class such as “water” or “land”. Pixels "
            "that look like these are corrected everywhere.",
            advanced=True,
        ),
        replace(trained.CLASS_FIELD, advanced=True),
        RasterIn(
            "EARLIER",
            "Earlier map, for the change",
            "A water map or a land-cover map, on any grid. It is only compared with the new map.",
            optional=True,
            advanced=True,
        ),
        FeaturesIn(
            "EARLIER_WATER",
            "Or earlier water as polygons",
            "Everything outside them counts as earlier land.",
            advanced=True,
            geometries=("Polygon",),
        ),
        Text(
            "WATER_CLASSES",
            "Classes that are water",
            "Codes or names in the earlier map or the corrections, separated by commas. Leave it "
            "empty if their names tell.",
            advanced=True,
        ),
        *BAND_NUMBERS,
        SEED,
        SCHEDULER,
        replace(MAP_OUT, label="Water map", help="1 is land, and 2 is water."),
        VectorOut("SHORELINE", "Shoreline", "The water's outline as lines.", optional=True),
        RasterOut(
            "FRACTIONS",
            "Fractions",
            "Each pixel's shares of land and of water.",
            optional=True,
            advanced=True,
        ),
        replace(
            CONFIDENCE,
            help="It runs from 0.5 at the shoreline to 1 far from it. It is not a calibrated "
            "probability.",
        ),
        *CHANGE_OUTPUTS,
    )
    results = (
        Result("WATER_HA", "Water, in hectares"),
        Result("GAINED_HA", "Land that has become water, in hectares"),
        Result("LOST_HA", "Water that has become land, in hectares"),
    )

    def execute(self, run: Run, values: Values) -> Values:
        try:
            opened = mapwater.open_water_image(
                run, values["INPUT"], values["MORE_BANDS"], band_numbers(values)
            )
        except NothingClear as error:
            return _all_hidden(run, values, error)
        image = opened.image
        outputs = _outputs(run, values, image.grid)
        marked = None
        if areas := values["TRAINING"]:
            features = areas.labelled(run, values["CLASS_FIELD"], image.grid.crs)
            marked = mapwater.marked_spectra(
                run, opened, features, areas.name, values["WATER_CLASSES"]
            )
        mapper = mapwater.fit_water(run, opened, values["ZOOM"], values["SEED"], marked)
        with run.portion(1 / (1 + bool(values["FRACTIONS"]) + bool(values["SHORELINE"]))):
            land, water = mapwater.write_water_map(run, image, mapper, outputs)
        run.info(
            "Water covers {water:,.2f} ha of the {whole:,.2f} ha that could be seen.",
            water=water,
            whole=land + water,
        )
        if values["FRACTIONS"]:
            with run.portion(0.5):
                mapwater.write_water_fractions(run, image, mapper, values["FRACTIONS"])
        _write_shoreline(run, values, image.grid, has_shore=bool(land and water))
        return {"WATER_HA": float(water), **_change(run, outputs.change, values)}


def _outputs(run: Run, values: Values, grid: Grid) -> MapOutputs:
    warn_without_crs(run, grid)
    legend, fine = water_legend(), grid.refined(values["ZOOM"])
    require_fine_room(run, values, grid, Layout.class_map(legend))
    if values["EARLIER"] and values["EARLIER_WATER"]:
        raise InputError("Give either an EARLIER map or EARLIER_WATER, and not both.")
    change = None
    if values["EARLIER"]:
        read = mapwater.earlier_water(run, values["EARLIER"], fine, values["WATER_CLASSES"])
        change = ChangeMap(legend, fine, read, values["CHANGE"])
    elif values["EARLIER_WATER"]:
        read = mapwater.earlier_outlines(values["EARLIER_WATER"].outlines(run, grid.crs), fine)
        change = ChangeMap(legend, fine, read, values["CHANGE"])
    elif asked := [name for name in ("CHANGE", "CHANGE_TABLE") if values[name]]:
        raise InputError(
            "{parameter} needs an earlier fine map (EARLIER). Give one, or leave it empty.",
            parameter=asked[0],
        )
    return MapOutputs(legend, values["OUTPUT"], values["CONFIDENCE"], change)


def _all_hidden(run: Run, values: Values, error: NothingClear) -> Values:
    run.warn("{text}", text=str(error))
    outputs = _outputs(run, values, error.grid)
    mapwater.write_hidden(run, error.grid, values["ZOOM"], outputs, values["FRACTIONS"])
    _write_shoreline(run, values, error.grid, has_shore=False)
    return {"WATER_HA": 0.0, **_change(run, outputs.change, values)}


def _write_shoreline(run: Run, values: Values, grid: Grid, has_shore: bool) -> None:
    if not values["SHORELINE"]:
        return
    water = water_legend()[WATER]
    if has_shore:
        staged = Source(str(run.outputs.stage(values["OUTPUT"])))
        write_boundaries(run, staged, values["SHORELINE"], Request(str(water.code)))
    else:
        run.info("There is no shoreline, because water and land do not meet.")
        write_no_boundaries(run, grid, (water,), values["SHORELINE"])


def _change(run: Run, change: ChangeMap | None, values: Values) -> Values:
    if change is None:
        return dict.fromkeys(("GAINED_HA", "LOST_HA"), float("nan"))
    if not change.pixels.any():
        run.warn("The earlier map has no data where the new one has. Check its place and its CRS.")
    report_change(run, change, values)
    gained, lost = change.hectares[LAND, WATER], change.hectares[WATER, LAND]
    run.info(
        "{gained:,.2f} ha of land have become water, and {lost:,.2f} ha of water have become land.",
        gained=gained,
        lost=lost,
    )
    return {"GAINED_HA": float(gained), "LOST_HA": float(lost)}
