"""Counts, in a pass over an image, what blanks or thins it, and tells the log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.image.gaps import has_enough
from ..core.quality import CLEAR, Flag
from ..core.runtime.text import tr
from ..core.tile import Array, trim
from ..core.window import Window
from .run import Run

_MOST_NAMED = 12
_NOTABLE = 0.001
"""Gaps in a smaller share of the pixels are no reason for a warning."""


class Missing(NamedTuple):
    """Why values are missing in a window."""

    present: Array
    """(bands, rows, columns): the values that the files have."""
    valid: Array
    """Those that are used."""
    filled: Array
    """The pixels with a fill value that the files do not declare."""
    flags: Sequence[Array]
    """Of each quality band."""


class _Counts(NamedTuple):
    pixels: Array
    """Those with any data, with undeclared fill, with gaps, and with too few bands."""
    flags: Array
    """(quality bands, flags)"""
    thinned: Array
    """By band: the mapped pixels that lack it."""
    blanked: Array
    """By band: the pixels with too few bands that lack it."""


class Coverage:
    """Each band has the name of its file in `files`, and its own in `titles`."""

    def __init__(
        self, name: str, files: Sequence[str], titles: Sequence[str], quality: Sequence[str]
    ) -> None:
        self._name = name
        self._files = files
        self._titles = titles
        self._quality = quality
        self._counts: dict[Window, _Counts] = {}

    def clear(self) -> None:
        self._counts.clear()

    def add(self, window: Window, halo: int, missing: Missing) -> None:
        present, valid, filled = (trim(part, halo) for part in missing[:3])
        has_data = present.any(axis=0)
        flags = np.zeros((len(self._quality), len(Flag)), np.int64)
        for counts, found in zip(flags, missing.flags):
            counts[:] = np.bincount(trim(found, halo)[has_data], minlength=CLEAR)[: len(Flag)]
        thinned = blanked = np.zeros(len(valid), np.int64)
        gappy = too_few = np.zeros(0)
        if not valid.all():
            is_mapped = has_enough(valid)
            gappy = is_mapped & ~valid.all(axis=0)
            too_few = ~is_mapped & valid.any(axis=0)
            thinned, blanked = ((~valid[:, where]).sum(axis=1) for where in (gappy, too_few))
        pixels = np.array([*map(np.count_nonzero, (has_data, filled, gappy, too_few))], np.int64)
        self._counts[window] = _Counts(pixels, flags, thinned, blanked)

    def log(self, run: Run, fills_gaps: bool) -> None:
        if not self._counts:
            return
        counts = _Counts(*(np.sum(part, axis=0) for part in zip(*self._counts.values())))
        total, filled, gappy, too_few = counts.pixels.tolist()
        if filled:
            run.warn(
                "“{name}”: {count} pixels are 0 in every band or hold a fill value such as −9999 "
                "or 65535. Those values were read as nodata.",
                name=self._name,
                count=filled,
            )
        for name, flagged in zip(self._quality, counts.flags / max(total, 1)):
            self._log_quality(run, name, flagged)
        if gappy and fills_gaps:
            (run.warn if gappy > _NOTABLE * total else run.info)(
                "{text}",
                text=tr(
                    "{share:.1f}% of the pixels lack some bands, and are worked out from the rest. "
                    "These have gaps: {bands}.",
                    share=100 * gappy / total,
                    bands=self._listed(counts.thinned / total),
                ),
            )
        if too_few and fills_gaps:
            run.warn(
                "{share:.1f}% of the pixels have too few bands left, and are nodata. They lack: "
                "{bands}.",
                share=100 * too_few / total,
                bands=self._listed(counts.blanked / total),
            )

    def _log_quality(self, run: Run, name: str, shares: Array) -> None:
        if not shares.any():
            run.info("The quality band “{name}” masks nothing.", name=name)
            return
        words = [tr("cloud"), tr("possible cloud"), tr("cirrus"), tr("cloud shadow")]
        words += [tr("edge of cloud"), tr("snow"), tr("fill")]
        run.warn(
            "The quality band “{name}” masks {share:.1f}% of the image: {parts}. To keep some of "
            "it, change QUALITY_FLAGS.",
            name=name,
            share=100 * shares.sum(),
            parts=", ".join(f"{word} {100 * s:.1f}%" for word, s in zip(words, shares) if s),
        )

    def _listed(self, shares: Array) -> str:
        """The largest gaps first. A file whose bands all have the same stands for them."""
        entries: dict[str, float] = {}
        for file, title, share in zip(self._files, self._titles, shares.tolist()):
            alike = {s for other, s in zip(self._files, shares.tolist()) if other == file}
            entries[f"“{file}”" if len(alike) == 1 else f"“{title}”"] = share
        ranked = sorted((item for item in entries.items() if item[1]), key=lambda item: -item[1])
        texts = [f"{title} {100 * share:.1f}%" for title, share in ranked[:_MOST_NAMED]]
        return ", ".join(texts) + "…" * (len(ranked) > _MOST_NAMED)
