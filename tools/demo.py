"""`make demo`: maps a generated image, then degrades a map and restores it."""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from osgeo import gdal
from qgis.PyQt.QtGui import QColor, QFont, QGuiApplication, QImage, QPainter

from subpixel_mapping.core import InputError
from subpixel_mapping.core.window import Window
from subpixel_mapping.rasters.classmap import ClassMap
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.run import Run
from subpixel_mapping.reports.pictures import png

from . import ROOT
from .imagery import scatter_patches, write_example
from .qgis_process import Profile

_PANEL, _GAP, _CAPTION = 400, 10, 30


def side_by_side(maps: Mapping[str, Path], destination: Path, side: int = 200) -> None:
    """The centre of each map, under its caption, in the first map's colours."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _application = QGuiApplication.instance() or QGuiApplication([])
    picture = QImage(
        len(maps) * (_PANEL + _GAP) - _GAP, _PANEL + _CAPTION, QImage.Format.Format_RGB32
    )
    picture.fill(QColor("white"))
    painter = QPainter(picture)
    painter.setFont(QFont("DejaVu Sans", 11))
    with Run() as run:
        layers = [ClassMap(run, Source(str(path))) for path in maps.values()]
        grid, legend = layers[0].grid, layers[0].legend
        side = min(side, grid.height, grid.width)
        window = Window((grid.height - side) // 2, (grid.width - side) // 2, side, side)
        for index, (caption, layer) in enumerate(zip(maps, layers)):
            panel = QImage.fromData(
                png(layer.reader(legend, grid)(window), [entry.colour for entry in legend])
            )
            painter.drawImage(index * (_PANEL + _GAP), _CAPTION, panel.scaled(_PANEL, _PANEL))
            painter.drawText(index * (_PANEL + _GAP) + 2, _CAPTION - 10, caption)
    painter.end()
    picture.save(str(destination))


def copy_of(raster: Path, folder: Path) -> Path:
    """With its side files and style, because QGIS writes statistics beside what it opens."""
    with Run() as run:
        files = [*map(Path, run.open(Source(str(raster))).files), raster.with_suffix(".qml")]
    if raster.parent.resolve() != folder.resolve():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for file in filter(Path.is_file, files):
            shutil.copyfile(file, folder / file.name)
    if raster.suffix == ".vrt":
        # Its sources may lie in other folders.
        gdal.Translate(str(folder / raster.name), str(raster))
    return folder / raster.name


def demo(profile: Profile, reference: Path | None, zoom: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    fractions, hard, restored = (
        folder / f"{name}.tif" for name in ("fractions", "hard", "subpixel")
    )
    if reference is None:
        reference = folder / "scene.tif"
        profile.run("spm:syntheticscene", OUTPUT=reference)
    else:
        reference = copy_of(reference, folder / "input")
    print(f"Degrading {reference} by {zoom} and restoring it through qgis_process…", flush=True)
    profile.run("spm:degrade", INPUT=reference, ZOOM=zoom, OUTPUT=fractions)
    panels = {"Original": reference}
    print("Correct subpixels in mixed pixels:")
    for name, algorithm, path in (
        ("Hard classification", "spm:hardclassify", hard),
        ("Subpixel map", "spm:map", restored),
    ):
        profile.run(algorithm, INPUT=fractions, ZOOM=zoom, OUTPUT=path)
        report = path.with_suffix(".html")
        pcc = profile.run(
            "spm:accuracy", INPUT=path, REFERENCE=reference, FRACTIONS=fractions, REPORT=report
        )["PCC"]
        print(f"  {name:20} {pcc:.2f}%", flush=True)
        panels[f"{name}: {pcc:.1f}% in mixed pixels"] = path
    side_by_side(panels, folder / "comparison.png")
    print(f"The map is {restored} and the picture {folder / 'comparison.png'}")


def image_demo(profile: Profile, zoom: int, folder: Path) -> None:
    """Map a generated image from training points in its top half."""
    folder.mkdir(parents=True, exist_ok=True)
    scene, fractions, image, estimate, hard = (
        folder / f"{name}.tif" for name in ("scene", "fractions", "image", "estimate", "hard")
    )
    model = folder / "model.spm"
    print("Mapping a generated image from training points through qgis_process…", flush=True)
    # A training point counts as a pure pixel, so roads and buildings must be able to fill one.
    profile.run("spm:syntheticscene", LINE_WIDTH=zoom, POINT_SIZE=3 * zoom // 2, OUTPUT=scene)
    scatter_patches(scene, zoom)
    profile.run("spm:degrade", INPUT=scene, ZOOM=zoom, OUTPUT=fractions)
    write_example(fractions, image, folder / "training.geojson")
    given = {"INPUT": image, "TRAINING": folder / "training.geojson", "CLASS_FIELD": "class"}
    outputs = {"OUTPUT": estimate, "OUTPUT_MODEL": model, "REPORT": folder / "report.html"}
    profile.run("spm:estimatefractions", **given, **outputs)
    profile.run("spm:hardclassify", INPUT=estimate, ZOOM=zoom, OUTPUT=hard)
    maps = {"Classified pixel by pixel": hard}
    for detail, name in ((2, "Generalise"), (0, "Balanced"), (1, "Keep detail")):
        maps[name] = path = folder / f"{name.lower()}.tif"
        profile.run("spm:mapimage", INPUT=image, MODEL=model, ZOOM=zoom, DETAIL=detail, OUTPUT=path)
    panels = {"The ground": scene}
    print("Correct subpixels:")
    for name, path in maps.items():
        pcc = profile.run("spm:accuracy", INPUT=path, REFERENCE=scene)["PCC"]
        print(f"  {name:26} {pcc:.2f}%", flush=True)
        panels[f"{name}: {pcc:.1f}%"] = path
    side_by_side(panels, folder / "comparison.png")
    print(f"The default map is {maps['Balanced']} and the picture {folder / 'comparison.png'}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", nargs="?", type=lambda text: Path(text).absolute())
    parser.add_argument("--zoom", type=int, default=4)
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "demo")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        try:
            profile = Profile(Path(folder)).enable()
            if options.map is None:
                image_demo(profile, options.zoom, options.folder / "image")
            demo(profile, options.map, options.zoom, options.folder)
        except (RuntimeError, InputError) as error:
            raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
