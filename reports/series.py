"""The tables and the report of a series of dates."""

from __future__ import annotations

import math

import numpy as np

from ..core.assess.series import Series
from ..core.legend import LandClass
from ..core.runtime.text import tr
from .page import Page, class_key
from .pictures import BLUE, thumbnail
from .table import Table
from .time_chart import time_chart

_HIDDEN_COLOUR = "#9aa0a8"
_MOST_CHARTS = 24


def area_table(series: Series) -> Table:
    columns = "date", "code", "name", "hectares", "clear_percent", "status", "hectares_at_most"
    rows = [
        (
            areas.day.isoformat(),
            entry.code,
            entry.name,
            float(seen),
            round(areas.clear_percent, 2),
            "clear" if is_clear else "partly hidden",
            float(seen + hidden),
        )
        for areas in series.dates
        for entry, seen, hidden, is_clear in zip(
            series.legend, areas.hectares, areas.hidden, areas.is_clear
        )
    ]
    return Table(columns, rows)


def distance_table(series: Series) -> Table:
    rows = [
        (areas.day.isoformat(), transect.name, round(float(distance), 2), position.value)
        for transect in series.transects
        for areas, distance, position in zip(series.dates, transect.distances, transect.positions)
    ]
    return Table(("date", "transect", "distance_m", "status"), rows)


def trend_table(series: Series) -> Table:
    columns = "transect dates net_change_m trend_m_per_year standard_error r_squared"
    return Table(columns.split(), [(each.name, *each.trend) for each in series.transects])


def series_report(series: Series) -> Page:
    days = [areas.day for areas in series.dates]
    clear = [bool(areas.is_clear[series.followed].all()) for areas in series.dates]
    page = Page(
        tr("Areas through time"),
        tr(
            "From {first} to {last}, {clear} dates are clear and {partly} are partly hidden. "
            "{left_out} dates or files are left out.",
            first=days[0].isoformat(),
            last=days[-1].isoformat(),
            clear=sum(clear),
            partly=len(clear) - sum(clear),
            left_out=len(series.left_out),
        ),
    )
    page.heading(tr("Hectares"))
    page.text(
        tr(
            "The line joins the clear dates. A hollow point is a partly hidden date: its bar runs "
            "from the area that was seen to the most that the hidden ground could add."
        )
    )
    for label in series.followed[:_MOST_CHARTS]:
        seen, hidden, is_clear = np.array(
            [(a.hectares[label], a.hidden[label], a.is_clear[label]) for a in series.dates]
        ).T
        most = np.where(is_clear, np.nan, seen + hidden)
        width = 860 if len(series.followed) == 1 else 400
        entry = series.legend[label]
        page.figure(time_chart(days, seen, entry.colour, width, most), class_key(entry))
    if series.left_out:
        page.heading(tr("Left out"))
        page.facts(sorted(series.left_out))
    _add_pictures(page, series, clear)
    _add_dates(page, series, clear)
    if series.transects:
        _add_transects(page, series)
    if notes := series.notes():
        page.heading(tr("Warnings about the images"))
        page.facts(notes)
    return page


def _add_pictures(page: Page, series: Series, clear: list[bool]) -> None:
    page.heading(tr("Each date"))
    keys = [*series.legend, LandClass(0, tr("Hidden"), _HIDDEN_COLOUR)]
    page.keys(keys)
    for areas, is_clear in zip(series.dates, clear):
        picture = thumbnail(areas.picture(), [entry.colour for entry in keys][:255])
        page.figure(picture, areas.day.isoformat() + " ○" * (not is_clear))


def _add_dates(page: Page, series: Series, clear: list[bool]) -> None:
    names = [tr("{name}, ha", name=series.legend[label].name) for label in series.followed]
    page.table(
        [tr("Date"), *names, tr("Clear, %"), ""],
        [
            (
                areas.day.isoformat(),
                *areas.hectares[series.followed].tolist(),
                areas.clear_percent,
                "" if is_clear else tr("partly hidden"),
            )
            for areas, is_clear in zip(series.dates, clear)
        ],
    )


def _add_transects(page: Page, series: Series) -> None:
    page.heading(tr("Transects"))
    page.text(
        tr(
            "Each distance is in metres from the line's start to the first boundary on it. Tides "
            "and waves are not corrected."
        )
    )
    titles = tr("Transect"), tr("Dates"), tr("Net change, m"), tr("Trend, m a year")
    page.table([*titles, tr("Its standard error"), "R²"], trend_table(series).rows)
    days = [areas.day for areas in series.dates]
    shown = [each for each in series.transects if not all(map(math.isnan, each.distances))]
    for transect in shown[:: len(shown) // (_MOST_CHARTS + 1) + 1]:
        page.figure(time_chart(days, transect.distances, BLUE, 400), transect.name)
