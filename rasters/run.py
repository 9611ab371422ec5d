"""One run of an algorithm: its inputs, its outputs, its log, and the one tile runner."""

from __future__ import annotations

import contextvars
import json
import os
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from ..core.runtime.cancel import cancel_when, check_cancelled
from ..core.runtime.progress import progress_to
from ..core.runtime.text import tr
from ..core.tile import LARGEST_TILE, tile_side
from ..core.window import Window
from .cluster import Cluster
from .reader import Raster, Source
from .staging import Staging
from .study_area import StudyArea

Data = TypeVar("Data")


def default_threads() -> int:
    wanted = os.environ.get("SPM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(wanted) if wanted.isdecimal() and int(wanted) > 0 else min(cores or 1, 8)


def _ignore(_value: Any) -> None:
    return None


def _release_frames(error: BaseException | None) -> None:
    """A traceback keeps GDAL handles open, and with them the space of unfinished files."""
    while error is not None:
        traceback.clear_frames(error.__traceback__)
        error = error.__context__


@dataclass
class Run:
    """Use as a context manager: the outputs appear together when it ends without an error."""

    threads: int = field(default_factory=default_threads)
    is_cancelled: Callable[[], bool] = bool
    on_progress: Callable[[float], None] = _ignore
    on_info: Callable[[str], None] = _ignore
    on_warning: Callable[[str], None] = _ignore
    scheduler: str = ""
    largest_tile: int = LARGEST_TILE
    metadata: Mapping[str, str] = field(default_factory=dict)
    study_area: StudyArea = field(default_factory=StudyArea)

    def __post_init__(self) -> None:
        self.outputs = Staging()
        self.warnings: list[str] = []
        self.on_success: list[Callable[[], None]] = []
        self._inputs = ExitStack()
        self._scope = ExitStack()
        self._cluster: Cluster | None = None
        self._done, self._end = 0.0, 100.0
        self._stopped = False
        self._whole: Run | None = None

    def __enter__(self) -> Run:
        self._scope.enter_context(cancel_when(lambda: self._stopped or self.is_cancelled()))
        self._scope.enter_context(progress_to(self._advance))
        self._scope.enter_context(np.errstate(all="ignore"))
        self._scope.callback(self.outputs.discard)
        # They refer back to the run, so its images would stay until the garbage collector came.
        self._scope.callback(self.on_success.clear)
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        with self._scope:
            self._stopped = error is not None
            self._inputs.close()
            _release_frames(error)
            if error is None:
                check_cancelled()
                for report in self.on_success:
                    report()
                self.outputs.commit()
                self.on_progress(100)

    def info(self, template: str, /, **values: object) -> None:
        self.on_info(tr(template, **values))

    def warn(self, template: str, /, **values: object) -> None:
        if (message := tr(template, **values)) not in self.warnings:
            self.warnings.append(message)
            self.on_warning(message)

    def log_warning(self, template: str, /, **values: object) -> None:
        """For the log alone, where the report has its own place for it."""
        self.on_warning(tr(template, **values))

    def part(self, title: str) -> Run:
        """A run within this one, whose outputs appear when it ends. Its messages get the title."""
        start, span = self._done, self._end - self._done
        part = replace(
            self,
            on_progress=lambda percent: self.on_progress(start + span * percent / 100),
            on_info=lambda text: self.on_info(f"{title}: {text}"),
            on_warning=lambda text: self.on_warning(f"{title}: {text}"),
        )
        part._whole = self
        part.outputs.usual_folder = self.outputs.scratch_folder
        return part

    def quiet_part(self) -> Run:
        """A part that says nothing. It lets go of its files when it ends."""
        part = self.part("")
        part.on_info = part.on_warning = part.on_progress = _ignore
        return part

    def enter(self, part: Run) -> Run:
        """Keep a part open until this run ends."""
        return self._inputs.enter_context(part)

    def _connected(self) -> Cluster:
        if self._whole:
            return self._whole._connected()
        if self._cluster is None:
            self._cluster = self._inputs.enter_context(Cluster(self.scheduler))
            self.info("Using {count} Dask threads.", count=self._cluster.threads)
        return self._cluster

    def record(self, parameter: str, value: object) -> None:
        """Correct a parameter in the metadata of the outputs."""
        recorded = json.loads(self.metadata.get("SPM_PARAMETERS", "{}")) | {parameter: value}
        self.metadata = {**self.metadata, "SPM_PARAMETERS": json.dumps(recorded)}

    def open(self, source: Source, bands: Sequence[int] = ()) -> Raster:
        raster = Raster(source, bands)
        self._inputs.callback(raster.close)
        style = os.path.splitext(source.path.split("|")[0])[0] + ".qml"
        self.outputs.protect([*raster.files, *filter(os.path.isfile, [style])])
        return raster

    def tile_side(self, zoom: int, values_per_subpixel: int) -> int:
        return tile_side(zoom, values_per_subpixel, self.largest_tile)

    def _advance(self, share: float) -> None:
        self._done += (self._end - self._done) * share
        self.on_progress(self._done)

    @contextmanager
    def portion(self, share: float) -> Iterator[None]:
        """Give the work in this block a share of what is left of the progress bar."""
        whole_end, self._end = self._end, self._done + (self._end - self._done) * share
        yield
        self._done, self._end = self._end, whole_end
        self.on_progress(self._done)

    def tiles(
        self,
        windows: Sequence[Window],
        read: Callable[[Window], Data],
        compute: Callable[[Data], Any] | None = None,
        share: float = 1.0,
    ) -> Iterator[tuple[Window, Any]]:
        """`compute(read(window))` for each window, in order, a few at a time on a thread pool.

        `compute` goes to the cluster if there is a scheduler; reading stays here.
        """
        threads = self.threads
        if compute and self.scheduler:
            cluster = self._connected()
            compute, threads = cluster.remote(compute), cluster.tiles_in_flight

        def job(window: Window) -> Any:
            with np.errstate(all="ignore"):
                data = read(window)
                return compute(data) if compute else data

        pool = ThreadPoolExecutor(threads, "spm")
        pending: deque[Future[Any]] = deque()
        step = (self._end - self._done) * share / max(len(windows), 1)
        try:
            for index, window in enumerate(windows):
                for ahead in windows[index + len(pending) : index + threads + 2]:
                    pending.append(pool.submit(contextvars.copy_context().run, job, ahead))
                check_cancelled()
                while not wait([pending[0]], timeout=0.1).done:
                    check_cancelled()
                yield window, pending.popleft().result()
                self._done += step
                self.on_progress(self._done)
        finally:
            # Jobs only read, so a cancelled run need not wait for one that is busy compiling.
            pool.shutdown(wait=False, cancel_futures=True)

    def total(
        self, windows: Sequence[Window], count: Callable[[Window], Any], share: float = 1.0
    ) -> Any:
        """The sum of `count(window)` over the windows."""
        return sum(part for _, part in self.tiles(windows, count, share=share))
