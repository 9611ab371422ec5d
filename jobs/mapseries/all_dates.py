"""Works through the dates. A fault in one date's files costs only that date."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date

from ...core.assess.series import DateAreas, LeftOut
from ...core.runtime.errors import InputError, MachineError
from ...core.runtime.system import return_freed_memory
from ...core.runtime.text import tr
from ...rasters.run import Run
from .inventory import Piece, nothing_usable
from .one_date import Finished, Plan, kept, map_date, without_names
from .stack import Stack


class _NewsLog:
    """Passes on only what was not said of the date before."""

    def __init__(self) -> None:
        self._before: set[str] = set()
        self._now: set[str] = set()

    def listen(self, part: Run, pieces: Sequence[Piece]) -> None:
        self._before, self._now = self._now, set()
        log, kept_warnings = part.on_info, part.warnings

        def hear(message: str) -> None:
            self._now.add(general := without_names(message, pieces))
            if general not in self._before:
                log(message)

        part.on_info = hear
        # The run's own warnings come at the end, each once for all its dates.
        part.on_warning = lambda message: None if message in kept_warnings else hear(message)


def map_dates(
    run: Run, plan: Plan, dates: Mapping[date, Sequence[Piece]], left_out: list[LeftOut]
) -> list[Finished]:
    earlier = {day: kept(plan, day, pieces) for day, pieces in dates.items()}
    finished = [*filter(None, earlier.values())]
    if finished:
        run.info("{count} maps of an earlier run still hold, and are kept.", count=len(finished))
    waiting = [day for day in dates if not earlier[day]]

    def skip(piece: Piece, reason: str) -> None:
        left_out.append(LeftOut(piece.source.name, reason))

    news = _NewsLog()
    for index, day in enumerate(waiting):
        if index == 1:
            run.info("From here on, the log has only what differs from the date before.")
        names = ", ".join(piece.source.name for piece in dates[day])
        run.info("{day}: mapping {names}.", day=day.isoformat(), names=names)
        with run.portion(1 / (len(waiting) - index)):
            part = run.part(day.isoformat())
            news.listen(part, dates[day])
            try:
                with part:
                    result = map_date(part, plan, day, dates[day], skip)
                finished.append(result)
            except MachineError:
                raise
            except InputError as error:
                for warning in part.warnings:
                    part.on_info(warning)
                left_out.append(LeftOut(day.isoformat(), str(error)))
        return_freed_memory()
    if not finished:
        raise nothing_usable(left_out)
    return sorted(finished)


def clear_enough(
    stack: Stack, plan: Plan, followed: Sequence[int], left_out: list[LeftOut]
) -> list[DateAreas]:
    """The dates' areas. A date that shows too little, as only the others tell, leaves the stack."""
    dates, ever = stack.areas(0.2)
    for areas in dates:
        reason, label = "", followed[0]
        if areas.clear_percent < plan.least_clear:
            reason = tr("Only {share:.0f}% of the study area is clear.", share=areas.clear_percent)
        elif (
            len(followed) == 1 and areas.hidden[label] > (1 - plan.least_clear / 100) * ever[label]
        ):
            reason = tr(
                "{share:.0f}% of the ground that is “{name}” on other dates is hidden.",
                share=100 * areas.hidden[label] / ever[label],
                name=stack.legend[label].name,
            )
        if reason:
            left_out.append(LeftOut(areas.day.isoformat(), reason))
            stack.dates = [finished for finished in stack.dates if finished.day != areas.day]
    if not stack.dates:
        raise nothing_usable(left_out)
    return [areas for areas in dates if areas.day in {finished.day for finished in stack.dates}]
