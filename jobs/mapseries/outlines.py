"""Every date's boundaries in one layer, for QGIS's Temporal Controller."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
from osgeo import ogr

from ...rasters import vector_styles
from ...rasters.features import write_features
from ...rasters.run import Run
from ..boundaries import FIELDS, outlines_of
from .stack import Stack


def write_outlines(run: Run, stack: Stack, followed: Sequence[int], destination: str) -> None:
    """A date's lines hold until the next date, so that no step of an animation is empty."""
    days = [finished.day for finished in stack.dates]
    usual_gap = np.median(np.diff([day.toordinal() for day in days])) if len(days) > 1 else 1
    ends = [*days[1:], days[-1] + timedelta(int(usual_gap))]

    def features() -> Iterator[tuple[bytes, Sequence[Any]]]:
        for index, (finished, end) in enumerate(zip(stack.dates, ends)):
            with (
                run.portion(1 / (len(days) - index)),
                run.quiet_part() as part,
                stack.opened(finished) as clear,
            ):
                for wkb, values in outlines_of(
                    part, stack.grid, stack.legend, clear.read, followed
                ):
                    yield wkb, (finished.day, end, *values)

    if len(followed) == 1:
        renderer = vector_styles.by_date(days, "date")
    else:
        renderer = vector_styles.by_class(tuple(stack.legend[k] for k in followed), "code", "line")
    style = vector_styles.style(renderer, vector_styles.temporal("date", "until"))
    fields = {"date": date, "until": date, **FIELDS}
    write_features(run, destination, stack.grid.crs, ogr.wkbLineString, fields, features(), style)
