"""Sorts files, products and folders into images, and these into dates."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from ...core.assess.series import LeftOut
from ...core.dates import Readings, readings_of
from ...core.quality import kinds_named
from ...core.runtime.cancel import check_cancelled
from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...rasters.grid import Grid
from ...rasters.image_facts import stated_date
from ...rasters.products import open_product, product_source
from ...rasters.products.files import is_archive, is_band_file, product_of
from ...rasters.reader import Source
from ...rasters.run import Run

_IMAGE_SUFFIXES = ".tif", ".tiff", ".jp2", ".img", ".vrt", ".nc", ".bsq", ".bil", ".dat"
_MAKE_IMAGES = "", "spm:importproduct", "spm:degradeimage"
_SAME_GROUND = 0.9
"""Files that share this much of their ground are bands of one image, and not tiles."""


class DateOrder(IntEnum):
    UNKNOWN = 0
    DAY_FIRST = 1
    MONTH_FIRST = 2


class Piece(NamedTuple):
    """One image: a product, a file, or the band files of one ground."""

    source: Source
    more: list[Source]
    mask: Source | None
    grid: Grid
    files: list[str]


class _Item(NamedTuple):
    source: Source
    grid: Grid
    files: list[str]
    readings: Readings
    is_band: bool = False
    is_mask: bool = False


def in_folder(folder: Path) -> Iterator[Source]:
    """Its images and products, and those of its subfolders."""
    for parent, folders, names in os.walk(folder):
        check_cancelled()
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        if parent.upper().endswith(".SAFE"):
            folders.clear()
            yield product_source(parent)
            continue
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if is_archive(path.name):
                yield product_source(str(path))
            elif path.suffix.lower() in _IMAGE_SUFFIXES:
                yield Source(str(path), path.stem)


def by_date(
    run: Run,
    sources: Sequence[Source],
    masks: Sequence[Source],
    order: DateOrder,
    left_out: list[LeftOut],
) -> dict[date, list[Piece]]:
    """What cannot be used is added to `left_out`."""
    items: list[_Item] = []
    seen: set[str] = set()
    for source, is_mask in [*((s, True) for s in masks), *((s, False) for s in sources)]:
        product = is_band_file(source.path) and product_of(Path(source.path).name)
        whole = os.path.join(Path(source.path).parent, product[1]) if product else ""
        if {os.path.abspath(source.path), whole} & seen:
            continue
        try:
            with run.quiet_part() as part:
                found = _described(part, source, is_mask)
        except InputError as error:
            left_out.append(LeftOut(source.name or Path(source.path).name, str(error)))
            continue
        seen.add(
            whole if whole and found and found.source.is_product else os.path.abspath(source.path)
        )
        items += filter(None, [found])
    run.outputs.protect(file for item in items for file in item.files)
    dated = defaultdict(list)
    order = order or _proven_order([item.readings for item in items])
    for item in items:
        try:
            dated[_day(run, item, order)].append(item)
        except InputError as error:
            left_out.append(LeftOut(item.source.name, str(error)))
    found_by_day = {day: _pieces(day, dated[day]) for day in sorted(dated)}
    return {day: pieces for day, pieces in found_by_day.items() if pieces}


def _described(run: Run, source: Source, is_mask: bool) -> _Item | None:
    """None for a map or another result that lies among the images."""
    path = Path(source.path)
    source = replace(source, name=source.name or path.stem)
    if not source.is_product:
        raster = run.open(source)
        if raster.metadata.get("SPM_ALGORITHM", "") not in _MAKE_IMAGES:
            return None
        is_band = raster.band_count == 1
        product = is_band and not is_mask and is_band_file(source.path) and product_of(path.name)
        if not product:
            day = stated_date(raster)
            names = path.name, source.name, path.absolute().parent.name
            options = [Readings(day, day), *map(readings_of, names)]
            # A folder named for a day says more than a file named for a year.
            readings = min(options, key=lambda found: (not any(found), found.is_period))
            is_mask |= is_band and bool(kinds_named(raster.bands[0].name) or kinds_named(path.name))
            return _Item(source, raster.grid, raster.files, readings, is_band, is_mask)
        source = replace(source, name=product[1], is_product=True)
    rasters = [*map(run.open, open_product(run, source.path, verify=False).sources())]
    finest = min((raster.grid for raster in rasters), key=lambda grid: grid.pixel_metres)
    files = [source.path] if is_archive(source.path) else [r.source.path for r in rasters]
    day = rasters[0].source.acquired
    return _Item(source, finest, files, Readings(day, day))


def _proven_order(readings: Iterable[Readings]) -> DateOrder:
    """One name such as 25-01-2022 tells how to read all the others."""
    orders = {
        DateOrder.DAY_FIRST if found.day_first else DateOrder.MONTH_FIRST
        for found in readings
        if bool(found.day_first) != bool(found.month_first)
    }
    return orders.pop() if len(orders) == 1 else DateOrder.UNKNOWN


def _day(run: Run, item: _Item, order: DateOrder) -> date:
    day_first, month_first, is_period = item.readings
    if day_first and month_first and day_first != month_first and not order:
        raise InputError(
            "Its name may mean {first} or {second}. Say which as DATE_ORDER.",
            first=day_first.isoformat(),
            second=month_first.isoformat(),
        )
    day = (month_first if order is DateOrder.MONTH_FIRST else day_first) or day_first or month_first
    if not day:
        raise InputError(
            "Neither its metadata nor its name has a date. Put one in its name, such as 2022-01-31."
        )
    if is_period:
        run.warn("Some names have only a month or a year. Its first day is taken as the date.")
    return day


def _pieces(day: date, items: Sequence[_Item]) -> list[Piece]:
    groups: list[list[_Item]] = []
    images = [item for item in items if not item.is_mask]
    for item in sorted(images, key=lambda item: item.grid.pixel_metres):
        same = (g for g in groups if item.is_band and g[0].is_band and _coincide(g[0], item))
        if group := next(same, None):
            group.append(item)
        else:
            groups.append([item])
    pieces = []
    for group in groups:
        masks = [m for m in items if m.is_mask and m.grid.share_within(group[0].grid)]
        masks = sorted(masks, key=lambda mask: -group[0].grid.share_within(mask.grid))[:1]
        first, *more = (replace(item.source, acquired=day) for item in group)
        files = [file for item in (*group, *masks) for file in item.files]
        pieces.append(Piece(first, more, masks[0].source if masks else None, group[0].grid, files))
    return pieces


def _coincide(first: _Item, second: _Item) -> bool:
    shares = first.grid.share_within(second.grid), second.grid.share_within(first.grid)
    return min(shares) > _SAME_GROUND


def nothing_usable(left_out: Sequence[LeftOut]) -> InputError:
    reasons = " ".join(tr("“{name}”: {reason}", **entry._asdict()) for entry in left_out[:3])
    return InputError(
        "No date could be mapped. {reasons}",
        reasons=reasons or tr("No images were found. Check INPUTS and INPUT_FOLDER."),
    )
