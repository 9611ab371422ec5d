"""The learned method at other zoom factors, on noisy fractions, and its calibration."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.tile import enlarge

from .. import DATA
from ..headless import run
from .cases import Case, calibration_error, cases, print_table, read, with_mean, with_noise, write

_ON_NOISE = {
    "Learned + Automatic": ("map", {"ALLOCATION": "Automatic"}),
    "Bicubic + Most likely": ("map", {"METHOD": "Bicubic", "ALLOCATION": "Most likely"}),
    "Learned + LOT": ("map", {}),
    "`mrf`": ("mrf", {}),
    "`hardclassify`": ("hardclassify", {}),
}


def _calibration_error(case: Case) -> float:
    """Over the subpixels of mixed pixels."""
    path = case.folder / "confidence.tif"
    mapped = read(case.mapped("map", CONFIDENCE=path))
    mixed = enlarge(is_mixed(read(case.fractions)), case.zoom)
    right = (mapped == read(case.reference)[: len(mapped), : mapped.shape[1]])[mixed]
    return calibration_error(read(path)[mixed], right)


def _landsat(folder: Path, zooms: tuple[int, ...]) -> list[tuple[Case, Path]]:
    """The scene's full-resolution classification, and the fractions of its degraded image."""
    scene = DATA / "spectral" / "nc_landsat7"
    files = sorted(scene.glob("lsat7_2000_*.tif"))
    bands = np.array([read(file) for file in files], np.float32)
    bands[:, (bands < 0).any(axis=0)] = np.nan
    image, labelled = (
        write(folder / "landsat.tif", bands, files[0]),
        read(scene / "landsat96_labelled_pixels.tif"),
    )
    spectra, rows = folder / "spectra.csv", ["class," + ",".join(file.stem for file in files)]
    for code in np.unique(labelled[(labelled > 0) & ~np.isnan(bands[0])]):
        rows.append(
            ",".join(map(str, [int(code), *np.nanmean(bands[:, labelled == code], axis=1)]))
        )
    spectra.write_text("\n".join(rows))
    run("unmix", INPUT=image, ENDMEMBERS=spectra, OUTPUT=folder / "fine.tif")
    run("allocatemax", INPUT=folder / "fine.tif", OUTPUT=folder / "classified.tif")
    trials = []
    for zoom in zooms:
        run("degradeimage", INPUT=image, ZOOM=zoom, OUTPUT=folder / "coarse.tif")
        run(
            "unmix",
            INPUT=folder / "coarse.tif",
            ENDMEMBERS=spectra,
            OUTPUT=folder / f"unmixed {zoom}.tif",
        )
        trials.append(
            (
                Case(folder, "Landsat", zoom, folder / "classified.tif"),
                folder / f"unmixed {zoom}.tif",
            )
        )
    return trials


def report(folder: Path) -> None:
    zooms = (2, 3, 5, 10, 16)
    by_zoom = [cases(folder, [zoom]) for zoom in zooms]
    print_table(
        "Other zoom factors",
        ["with LOT", *(f"S = {zoom}" for zoom in zooms)],
        (
            [
                name,
                *(
                    float(np.mean([c.pcc(c.mapped("map", METHOD=name)) for c in group]))
                    for group in by_zoom
                ),
            ]
            for name in ("Learned", "Bicubic")
        ),
    )
    everything = cases(folder)
    names = [case.name for case in everything]
    errors = [_calibration_error(case) for case in everything]
    print_table(
        "Expected calibration error",
        [*names, "mean"],
        [[f"{e:.3f}" for e in (*errors, np.mean(errors))]],
    )
    noisy = [(case, with_noise(case.fractions, 0.08)) for case in everything]
    for title, trials in (
        ("Noise of σ = 0.08", noisy),
        ("Unmixed Landsat scene", _landsat(folder, (2, 4, 8))),
    ):
        print_table(
            title,
            ["PCC of all pixels", *(case.name for case, _ in trials), "mean"],
            (
                with_mean(
                    name,
                    [
                        c.pcc(c.mapped(key, fractions, **parameters), False)
                        for c, fractions in trials
                    ],
                )
                for name, (key, parameters) in _ON_NOISE.items()
            ),
        )
