"""Series of generated lakes with known areas, and a real beach."""

import gc
import os
import shutil
import tracemalloc
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsDateTimeRange,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

import stripes
from support import NORTH, WEST, band_names, read, read_csv, write
from toolbox import refused
from tools.bench.water import coastsat
from tools.headless import Log, run
from tools.imagery import WATER_BANDS, sensed, water_image

pytestmark = pytest.mark.usefixtures("here")
SIDE = 48


def lake(radius, seed=0):
    cover = sensed(lambda rows, cols: np.hypot(rows - 24.3, cols - 24.3) < radius, SIDE)
    return water_image(cover, seed)


def lake_hectares(radius):
    return np.pi * (40 * radius) ** 2 / 1e4


def save(name, image, **more):
    path = Path("in", name)
    path.parent.mkdir(exist_ok=True, parents=True)
    return write(path, image, names=WATER_BANDS if image.ndim == 3 else (), **more)


def clouded(image, where):
    image[:, where[0], where[1]] = 0.55
    return image


def series(log=None, **given):
    """The table's rows of water by date, and the warnings."""
    log = log or Log()
    given = given if "INPUTS" in given else {"INPUT_FOLDER": "in", **given}
    run("mapseries", log, **{"FOLDER": "maps", "OUTPUT": "areas.csv", **given})
    rows = {row["date"]: row for row in read_csv("areas.csv") if row["name"].lower() == "water"}
    return rows, " ".join(log.warnings)


def line(*places):
    points = [[WEST + 40 * col, NORTH - 40 * row] for row, col in places]
    return {"type": "LineString", "coordinates": points}


@pytest.mark.parametrize("has_masks", [False, True])
def test_a_shrinking_lake_under_clouds(has_masks):
    radii = dict(zip((f"2022-0{month}-15" for month in range(1, 9)), range(17, 9, -1)))
    clouds = {
        "2022-02-15": np.s_[:20, :],
        "2022-04-15": np.s_[:, :],
        "2022-05-15": np.s_[21:27, 21:27],
        "2022-07-15": np.s_[8:41, 8:41],
    }
    files = []
    for seed, (day, radius) in enumerate(radii.items()):
        where, flags = clouds.get(day, np.s_[:0, :0]), np.full((SIDE, SIDE), 4, np.uint8)
        flags[where] = 9
        files.append(save(f"lake_{day}.tif", clouded(lake(radius, seed), where)))
        files += [save(f"lake_{day}_SCL.tif", flags)] * has_masks
    shuffled = np.random.default_rng(0).permutation(files).tolist()
    rows, said = series(INPUTS=shuffled, REPORT="report.html")
    assert list(rows) == [day for day in radii if day not in ("2022-04-15", "2022-07-15")]
    for day, row in rows.items():
        true = lake_hectares(radii[day])
        assert row["status"] == ("partly hidden" if day in clouds else "clear")
        if day in clouds:
            assert (
                float(row["hectares"]) < 0.95 * true < 0.99 * true < float(row["hectares_at_most"])
            )
        else:
            assert float(row["hectares"]) == pytest.approx(true, rel=0.015)
            assert float(row["clear_percent"]) == 100
    assert float(rows["2022-02-15"]["clear_percent"]) == pytest.approx(
        100 * 28 / 48, abs=0.01 if has_masks else 7
    )
    assert "“2022-04-15” is left out" in said
    assert "“Water” on other dates is hidden" in said
    assert "partly hidden, so their areas may be too small: 2022-02-15, 2022-05-15" in said
    page = Path("report.html").read_text(encoding="utf-8")
    assert (page.count("<img"), page.count("<circle"), page.count('fill="#fff"')) == (6, 6, 2)
    run("mapwater", INPUT="in/lake_2022-03-15.tif", OUTPUT="single.tif")
    assert (read("single.tif") == read("maps/map_2022-03-15.tif")).all()


@pytest.fixture
def three_dates():
    for day, radius in (("2020-01-01", 16), ("2021-01-01", 14), ("2022-01-01", 12)):
        save(f"{day}.tif", lake(radius))


def test_boundaries_follow_the_temporal_controller(three_dates):
    series(BOUNDARIES="lines.gpkg")
    layer, context = QgsVectorLayer("lines.gpkg"), QgsVectorLayerTemporalContext()
    layer.loadDefaultStyle()
    context.setLayer(layer)
    assert layer.temporalProperties().isActive()
    assert len(layer.renderer().categories()) == 3
    for year, radius in ((2020, 16), (2021, 14), (2022, 12)):
        for month in (1, 6):
            start = QDateTime(QDate(year, month, 1), QTime(0, 0))
            frame = QgsDateTimeRange(start, start.addDays(1), True, False)
            shown = layer.temporalProperties().createFilterString(context, frame)
            (feature,) = layer.getFeatures(QgsFeatureRequest().setFilterExpression(shown))
            assert feature["length_m"] == pytest.approx(2 * np.pi * 40 * radius, rel=0.02)


def test_the_frequency_counts_only_clear_dates(three_dates):
    save("2023-01-01.tif", clouded(lake(10), np.s_[:, :22]))
    series(FREQUENCY="often.tif")
    row = read("often.tif")[97]
    at = [round(4 * (24.3 + offset)) for offset in (-18, -15, -13, -11, 0, 11, 13, 15, 18)]
    assert row[at] == pytest.approx([0, 100 / 3, 200 / 3, 100, 100, 75, 50, 25, 0])


def test_distances_and_trends_along_transects(three_dates):
    save("2023-01-01.tif", clouded(lake(10), np.s_[:, :20]))
    lines = {
        "=west": line((24.3, 2), (24.3, 24)),
        "outwards": line((24.3, 24.3), (24.3, 30), (24.3, 60)),
        "wet at first": line((24.3, 39.3), (24.3, 24)),
        "dry": line((1, 30), (1, 40)),
        "away": line((500, 1), (500, 9)),
    }
    path = stripes.write_features([(shape, {"name": name}) for name, shape in lines.items()])
    assert "1 transects lie off" in series(TRANSECTS=path)[1]
    found = {}
    for row in read_csv("maps/transects.csv"):
        found.setdefault(row["transect"], []).append(float(row["distance_m"] or 0) or row["status"])
    assert found == {
        "'=west": [*(pytest.approx(40 * (22.3 - r), abs=6) for r in (16, 14, 12)), "hidden"],
        "outwards": pytest.approx([640, 560, 480, 400], abs=6),
        "wet at first": ["before the start", *(pytest.approx(m, abs=6) for m in (40, 120, 200))],
        "dry": ["not crossed"] * 4,
    }
    trends = [float(row["trend_m_per_year"] or 0) for row in read_csv("maps/trends.csv")]
    assert trends == pytest.approx([80, -80, 80, 0], abs=4)


def test_tiles_band_files_and_other_grids_come_onto_one_grid():
    image = lake(14)
    save("east_20220101.tif", image[:, :, 20:], transform=(WEST + 800, 40, 0, NORTH, 0, -40))
    save("west_20220101.tif", clouded(image.copy(), np.s_[:, 24:])[:, :, :32])
    for name, band in zip(WATER_BANDS, image):
        save(f"2022-02-01/{name}.tif", band)
    whole = write("whole.tif", image, names=WATER_BANDS)
    gdal.Warp(
        "in/2022-03-01.tif", whole, dstSRS="EPSG:32632", xRes=50, yRes=50, resampleAlg="cubic"
    )
    save("stray_2022-04-01.tif", image, transform=(WEST + 9e4, 40, 0, NORTH, 0, -40))
    extent = f"{WEST + 80},{WEST + 1840},{NORTH - 1840},{NORTH - 80}"
    for more in ({}, {"EXTENT": extent}):
        rows, said = series(**more)
        assert [float(row["hectares"]) for row in rows.values()] == pytest.approx(
            [lake_hectares(14)] * 3, rel=0.015
        )
        assert "“stray_2022-04-01” is left out" in said
        maps = [gdal.Open(str(path)) for path in Path("maps").glob("*.tif")]
        assert len({(m.GetGeoTransform(), m.RasterXSize, m.GetProjection()) for m in maps}) == 1
    assert [row["status"] for row in rows.values()] == ["clear"] * 3
    assert read("maps/map_2022-03-01.tif").shape == (176, 176)


def test_areas_and_the_clear_share_are_those_of_the_study_area(three_dates):
    save("2023-01-01.tif", clouded(lake(10), np.s_[:, :18]))
    rows, _ = series(MASK=stripes.write_features([(stripes.box(0, 24.25, 48, 20), 1)]))
    assert rows["2023-01-01"]["status"] == "clear"
    assert float(rows["2023-01-01"]["hectares"]) == pytest.approx(lake_hectares(10) / 2, rel=0.02)


def test_what_looks_like_cloud_on_every_date_is_ground():
    for day in range(1, 4):
        save(f"2022-01-0{day}.tif", clouded(lake(12, day), np.s_[:8, :8]))
    assert {row["clear_percent"] for row in series()[0].values()} == {"100"}


def test_dates_in_either_order_are_asked_about_unless_a_name_tells():
    save("04-01-2022.tif", lake(12))
    refused("2022-01-04 or 2022-04-01.*DATE_ORDER", "mapseries", INPUT_FOLDER="in")
    assert list(series(DATE_ORDER="Month")[0]) == ["2022-04-01"]
    save("25-01-2022.tif", lake(12))
    stated = {"edit": lambda d: d.SetMetadataItem("ACQUISITION_DATE", "2021-06-30")}
    save("copied_2023-01-01.tif", lake(12), **stated)
    assert list(series()[0]) == ["2021-06-30", "2022-01-04", "2022-01-25"]


@pytest.mark.parametrize("as_list", [False, True])
def test_bad_files_cost_only_themselves(three_dates, quick_training, as_list):
    Path("in/2020-02-01.tif").write_text("no raster")
    Path("in/2020-03-01.zip").write_text("no archive")
    write("in/2020-04-01.tif", lake(12))
    whole = Path(save("2020-05-01.tif", lake(12), options=["TILED=YES"]))
    whole.write_bytes(whole.read_bytes()[:9000])
    save("undated.tif", lake(12))
    given = {"INPUTS": [*map(str, Path("in").iterdir())]} if as_list else {}
    rows, said = series(**given)
    assert list(rows) == ["2020-01-01", "2021-01-01", "2022-01-01"]
    assert said.count("is left out") == 5
    assert {name.split(".")[0] for name in os.listdir("maps")} == {
        "clouds",
        *(f"map_{day}" for day in rows),
    }


def test_a_cancelled_run_goes_on_from_its_finished_maps(three_dates, quick_training):
    def mapped_again(**given):
        log = Log()
        rows = series(log, **given)[0]
        return [text[:4] for text in log.infos if ": mapping" in text], rows

    log, progress = Log(), []
    log.progressChanged.connect(progress.append)
    log.pushInfo = lambda text: text.startswith("2022-01-01: mapping") and log.cancel()
    with pytest.raises(QgsProcessingException, match="finished maps are kept"):
        series(log)
    assert progress == sorted(progress)
    assert 50 < progress[-1] < 65
    assert not Path("areas.csv").exists()
    assert mapped_again() == (["2022"], series(FOLDER="fresh")[0])
    save("2021-01-01.tif", lake(9))
    Path("maps/map_2020-01-01.tif").write_bytes(b"II*\x00 cut short by a crash")
    years, rows = mapped_again()
    assert years == ["2020", "2021"]
    assert float(rows["2021-01-01"]["hectares"]) == pytest.approx(lake_hectares(9), rel=0.015)
    assert mapped_again(FREQUENCY="often.tif")[0] == []
    assert len(mapped_again(SEED=1)[0]) == len(mapped_again(SEED=1, ZOOM=2)[0]) == 3


def test_the_maps_may_lie_among_the_images_and_replace_no_other_file(three_dates):
    assert series(FOLDER="in") == series(FOLDER="in")
    shutil.copy("in/2020-01-01.tif", "map_2020-01-01.tif")
    refused("not made by this algorithm", "mapseries", INPUT_FOLDER="in", FOLDER=".")


def test_a_saved_model_maps_every_date(barely_trained):
    stripes.classified(TRAINING=stripes.points(lambda _, k: stripes.NAMES[k]), OUTPUT_MODEL="m.spm")
    save("2022-01-01.tif", stripes.image(1))
    image = stripes.image(2)
    image[:, :12] = 5500
    save("2022-02-01.tif", image)
    rows, _ = series(MODEL="m.spm", FREQUENCY="often.tif", BOUNDARIES="lines.shp")
    assert [row["status"] for row in rows.values()] == ["clear", "partly hidden"]
    assert float(rows["2022-01-01"]["hectares"]) == pytest.approx(36 * 12 * 0.16, rel=0.02)
    assert band_names("often.tif") == list(stripes.NAMES)
    assert {line["name"] for line in QgsVectorLayer("lines.shp").getFeatures()} == {*stripes.NAMES}
    run("mapimage", INPUT="in/2022-02-01.tif", MODEL="m.spm", OUTPUT="single.tif")
    assert (read("single.tif") == read("maps/map_2022-02-01.tif")).all()
    transect = stripes.write_features([(line((20, 2), (20, 34)), 1)])
    refused("as .*CLASS", "mapseries", INPUT_FOLDER="in", MODEL="m.spm", TRANSECTS=transect)
    series(MODEL="m.spm", TRANSECTS=transect, CLASS="water", TRANSECT_TABLE="along.csv")
    assert float(read_csv("along.csv")[0]["distance_m"]) == pytest.approx(22 * 40, abs=20)


def test_a_folder_of_real_products(data):
    folder = next((data / "products").glob("HLS*"))
    shutil.copytree(folder, "in/unpacked")
    for path in folder.glob("*.tif"):
        later = path.name.replace(path.name.split(".")[3][:4], "2024")
        Path("later").mkdir(exist_ok=True)
        shutil.copy(path, Path("later", later))
    shutil.make_archive("in/later", "zip", "later")
    expected = run("mapwater", INPUT=folder, OUTPUT="single.tif")["WATER_HA"]
    rows, _ = series()
    assert [float(row["hectares"]) for row in rows.values()] == pytest.approx([expected] * 2)


def test_a_real_beach_without_cloud_masks(data):
    beach = data / "series" / "narrabeen"
    rows, _ = series(INPUT_FOLDER=beach / "images", TRANSECTS=beach / "transects.geojson")
    hidden = {"2022-01-05", "2022-02-08", "2022-02-23"}
    assert {path.name[:10] for path in beach.glob("images/*.tif")} - set(rows) == hidden
    marked = {day[5:] for day, row in rows.items() if row["status"] != "clear"}
    assert marked == {"02-13", "03-10", "05-25", "09-07", "12-31"}
    clear = [float(row["hectares"]) for row in rows.values() if row["status"] == "clear"]
    assert np.ptp(clear) < 0.04 * np.mean(clear)
    known = coastsat(beach)
    gaps = [
        abs(float(row["distance_m"]) - float(known[row["date"]][row["transect"]] or "nan"))
        for row in read_csv("maps/transects.csv")
        if row["distance_m"]
    ]
    assert len(gaps) > 75
    assert np.nanmedian(gaps) < 7


def test_no_file_stays_open_from_date_to_date(barely_trained):
    image, log, open_files = lake(10), Log(), []
    for step in range(12):
        save(f"{date(2022, 1, 1) + timedelta(step)}.tif", image)
    log.pushInfo = lambda text: (
        ": mapping" in text and open_files.append(len(os.listdir("/dev/fd")))
    )
    series(log, INPUTS=[*map(str, Path("in").iterdir())])
    assert len(open_files) == 12
    assert open_files[-1] <= open_files[1]


def test_no_array_stays_from_date_to_date(barely_trained):
    """Without the garbage collector, which may not come for dozens of dates."""
    image, log, held = lake(10), Log(), []
    for step in range(6):
        save(f"{date(2022, 1, 1) + timedelta(step)}.tif", image)

    def note_arrays(text):
        if ": mapping" in text:
            traces = tracemalloc.take_snapshot().traces
            held.append(sum(t.size for t in traces if t.domain == np.lib.tracemalloc_domain))

    log.pushInfo = note_arrays
    gc.disable()
    tracemalloc.start()
    try:
        series(log)
    finally:
        tracemalloc.stop()
        gc.enable()
    assert len(held) == 6
    assert held[-1] - held[1] < image.nbytes


def test_the_log_has_each_message_once_until_something_changes():
    log, numbers = Log(), np.rint(lake(10) * 10000).clip(1).astype(np.uint16)
    for day, image in enumerate((numbers, numbers, lake(10), numbers), 1):
        save(f"2022-01-0{day}.tif", image)
    series(log)
    assert [text[:10] for text in log.infos if "Green is band" in text] == ["2022-01-01"]
    scaled = [text[:10] for text in log.infos if "divided by 10000" in text]
    assert scaled == ["2022-01-01", "2022-01-04"]


def test_a_date_s_warning_is_logged_once(three_dates):
    save("2023-01-01.tif", clouded(lake(12), np.s_[:12, :]))
    series(log := Log())
    assert sum("looks like cloud or snow" in text for text in log.infos + log.warnings) == 1
