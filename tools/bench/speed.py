"""Times through qgis_process, as ratios to what a GDAL user would do instead."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from scipy.optimize import nnls

from subpixel_mapping.core import degrade
from subpixel_mapping.core.prepare.unmix import Unmixer
from subpixel_mapping.core.tile import enlarge

from .. import DATA
from ..headless import plain_parameters
from ..imagery import write_example
from ..qgis_process import Profile
from ..release import unpack
from .cases import MAPS, print_table, read, with_noise, write

ZOOM = 4
PREVIOUS_RELEASE = "3cb4010"
_TURNS = 2
COLUMNS = ["method", "seconds", "× baseline", "seconds without numba", "× baseline"]
BICUBIC_UOC = {"METHOD": "Bicubic", "ALLOCATION": "UOC"}


def _augusta() -> np.ndarray:
    codes = read(DATA / "maps" / "benchmark" / f"{MAPS['Augusta']}.tif") // 10
    return np.unique(codes, return_inverse=True)[1].reshape(codes.shape).astype(np.uint8)


def speed_scene(folder: Path, side: int) -> Path:
    """Augusta in 8 classes, degraded and mirrored out to `side` coarse pixels."""
    fractions = degrade(_augusta(), ZOOM)
    widths = [(0, 0), *((0, max(side - length, 0)) for length in fractions.shape[1:])]
    return write(
        folder / f"scene {side}.tif", np.pad(fractions, widths, "symmetric")[:, :side, :side]
    )


def baseline(fractions: Path, destination: Path) -> None:
    """Read strips with cubic resampling, take the argmax, write a tiled DEFLATE GeoTIFF."""
    source = gdal.Open(str(fractions))
    width, height = source.RasterXSize, source.RasterYSize
    options = ["TILED=YES", "COMPRESS=DEFLATE"]
    target = gdal.GetDriverByName("GTiff").Create(
        str(destination), width * ZOOM, height * ZOOM, 1, gdal.GDT_Byte, options
    )
    for row in range(0, height, 64):
        rows = min(64, height - row)
        size = {"buf_xsize": width * ZOOM, "buf_ysize": rows * ZOOM}
        soft = source.ReadAsArray(0, row, width, rows, resample_alg=gdal.GRIORA_Cubic, **size)
        target.GetRasterBand(1).WriteArray(soft.argmax(axis=0).astype(np.uint8), 0, row * ZOOM)


def best_seconds(work: Callable[[], object]) -> float:
    """The best of three runs, or of as many as start within half a minute."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 30:
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def seconds_in_qgis(
    profile: Profile, key: str, parameters: dict[str, Any], tiny: dict[str, Any], tiny_key: str
) -> Iterator[float]:
    """With and without numba, less the start-up: a command with `tiny` inputs."""
    for engine in ("", "numpy"):
        profile.environment["SPM_ENGINE"] = engine
        whole, start_up = (
            partial(profile.run, f"spm:{name}", **plain_parameters(name, given))
            for name, given in ((key, parameters), (tiny_key, tiny))
        )
        start_up()  # Compiling happens once for each installation, so it is not timed.
        yield best_seconds(whole) - best_seconds(start_up)


def _rows(
    profile: Profile, scene: Path, tiny: Path, methods: dict[str, tuple[str, dict[str, Any]]]
) -> Iterator[list[Any]]:
    output = scene.with_name("map.tif")
    unit = best_seconds(partial(baseline, scene, output))
    yield ["GDAL baseline", unit, 1.0, "", ""]
    for name, (key, parameters) in methods.items():
        given = {"INPUT": scene, "ZOOM": ZOOM, "OUTPUT": output, **parameters}
        fast, plain = seconds_in_qgis(
            profile, key, given, given | {"INPUT": tiny, "EARLIER": None}, key
        )
        yield [name, fast, fast / unit, plain, plain / unit]


def _unmixing_row() -> list[Any]:
    scene = DATA / "spectral" / "sentinel2_aberystwyth"
    image = read(scene / "sen2_20210527_aber_subset.tif").astype(np.float32)
    spectra = np.array(
        (scene / "sen2_endmembers.mtxt").read_text().split()[2].split(","), float
    ).reshape(-1, 3)
    # A heavily weighted row of ones is the usual way to make nnls keep the sum.
    system = np.vstack([spectra, np.full(3, 1e6)])
    pixels = np.column_stack([image.reshape(len(image), -1).T, np.full(image[0].size, 1e6)])
    loop = best_seconds(lambda: [nnls(system, pixel) for pixel in pixels])
    ours = best_seconds(lambda: Unmixer(spectra.T).unmix(image))
    theirs = read(
        DATA / "fractions" / "rsgislib" / "sen2_20210527_aber_subset_unmixed_SpTsFCLS.tif"
    )
    difference = np.abs(Unmixer(spectra.T).unmix(image)[0] - theirs)
    return [
        f"{ours:.3f}",
        loop,
        f"{loop / ours:.0f}×",
        f"{(difference.max(axis=0) > 1e-3).sum()} of {image[0].size}",
    ]


def report(folder: Path) -> None:
    profile = Profile(folder / "qgis").enable()
    scenes = speed_scene(folder, 2400), speed_scene(folder, 16)
    default: dict[str, tuple[str, dict[str, Any]]] = {
        "Learned + Automatic": ("map", {"ALLOCATION": "Automatic"})
    }
    earlier: dict[str, Any] = {"ALLOCATION": "Automatic", "EARLIER": earlier_map(folder, 2400)}
    default["The same with `EARLIER`"] = "map", earlier
    large = default | {
        "Bicubic + UOC": ("map", BICUBIC_UOC),
        "Bicubic + UOC with `EARLIER`": ("map", earlier | BICUBIC_UOC),
        "Bicubic + LOT": ("map", {"METHOD": "Bicubic"}),
        "NICK + UOC": ("map", {"METHOD": "NICK", "ALLOCATION": "UOC"}),
    }
    print_table("Speed at 2400×2400 coarse pixels", COLUMNS, _rows(profile, *scenes, large))
    noisy, tiny = (with_noise(scene, 0.08) for scene in scenes)
    print_table("The same with noise of σ = 0.08", COLUMNS, _rows(profile, noisy, tiny, default))


def _fine_scene(side: int) -> np.ndarray:
    """The codes that the speed scene was degraded from."""
    labels = _augusta()[:, : _augusta().shape[1] // ZOOM * ZOOM] + 1
    widths = [(0, max(side * ZOOM - length, 0)) for length in labels.shape]
    return np.pad(labels, widths, "symmetric")[: side * ZOOM, : side * ZOOM]


def earlier_map(folder: Path, side: int) -> Path:
    """The speed scene's fine map, with a tenth of it in squares from elsewhere."""
    codes = _fine_scene(side)
    squares = np.random.default_rng(0).random((len(codes) // 18 + 1,) * 2) < 0.1
    changed = enlarge(squares, 18)[: len(codes), : len(codes)]
    return write(
        folder / f"earlier {side}.tif", np.where(changed, codes.T, codes), pixel=120 / ZOOM
    )


def image_inputs(folder: Path, side: int) -> dict[str, dict[str, Any]]:
    """A six-band image of the speed scene with training points, and with a quarter of it mapped."""
    image, points = folder / f"image {side}.tif", folder / f"points {side}.geojson"
    write_example(speed_scene(folder, side), image, points)
    fine = write(folder / f"quarter {side}.tif", _fine_scene(side // 2), pixel=120 / ZOOM)
    common = {"INPUT": image, "ZOOM": ZOOM, "OUTPUT": folder / "map.tif"}
    return {
        "`mapimage` from points": common | {"TRAINING": points, "CLASS_FIELD": "class"},
        "`mapimage` from a map": common | {"TRAINING_MAP": fine},
    }


def report_image(folder: Path) -> None:
    """Whole commands, start-up included, in turns, so that a busy host slows all alike."""
    inputs, ours = image_inputs(folder, 2400), Profile(folder / "qgis").enable()
    released = Profile(folder / "released")
    unpack(PREVIOUS_RELEASE, released.plugins / "subpixel_mapping")
    points, fine_map = inputs.values()
    runs = {
        "From points, release 1.1.0": (released.enable(), points),
        "From points, Balanced": (ours, points),
        "From points, Keep detail": (ours, points | {"DETAIL": 1}),
        "From points, Generalise": (ours, points | {"DETAIL": 2}),
        "From a map, release 1.1.0": (released, fine_map),
        "From a map, Balanced": (ours, fine_map),
        "From a map, Keep detail": (ours, fine_map | {"DETAIL": 1}),
    }
    for profile in (released, ours):
        for tiny in image_inputs(folder, 64).values():
            profile.run("spm:mapimage", **tiny)  # Compiling happens once for each installation.
    seconds = dict.fromkeys(runs, np.inf)
    for name, (profile, given) in [*runs.items()] * _TURNS:
        started = time.perf_counter()
        profile.run("spm:mapimage", **given)
        seconds[name] = min(seconds[name], time.perf_counter() - started)
    unit = best_seconds(partial(baseline, folder / "scene 2400.tif", folder / "map.tif"))
    rows = [
        [name, taken, taken / unit, taken / seconds[f"{name.split(',')[0]}, release 1.1.0"]]
        for name, taken in seconds.items()
    ]
    columns = ["`mapimage`", "seconds", "× baseline", "× release 1.1.0"]
    print_table(
        "From an image of 2400×2400 pixels", columns, [["GDAL baseline", unit, 1.0, ""], *rows]
    )


def report_others(folder: Path) -> None:
    profile = Profile(folder / "qgis").enable()
    scenes = speed_scene(folder, 600), speed_scene(folder, 16)
    training = write(folder / "training.tif", _augusta())
    methods: dict[str, tuple[str, dict[str, Any]]] = {
        f"{name} + UOC": ("map", {"METHOD": name, "ALLOCATION": "UOC", "TRAINING": training})
        for name in ("HNN", "BPNN", "MAP")
    }
    direct = ("pixelswap", "linearswap", "hybridswap", "attractionrepulsion", "mrf", "spms")
    methods |= {f"`{key}`": (key, {}) for key in direct}
    print_table("Speed at 600×600 coarse pixels", COLUMNS, _rows(profile, *scenes, methods))
    titles = ["seconds", "seconds for an nnls loop", "speed-up", "pixels over 0.001 from RSGISLib"]
    print_table("Unmixing the Sentinel-2 scene in memory", titles, [_unmixing_row()])
