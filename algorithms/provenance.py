"""The end of every report: how its inputs were made, and what to cite."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from .. import __version__
from ..core.runtime.text import tr
from ..rasters.run import Run
from ..reports.page import Page
from .base import Algorithm, Values


def _algorithms(family: type[Algorithm] = Algorithm) -> Iterator[type[Algorithm]]:
    for member in family.__subclasses__():
        yield from [member] if hasattr(member, "key") else []
        yield from _algorithms(member)


def _recorded(metadata: Mapping[str, str]) -> dict[str, Any]:
    with suppress(ValueError, TypeError):
        return dict(json.loads(metadata.get("SPM_PARAMETERS", "")))
    return {}


def add_provenance(run: Run, values: Values, page: Page) -> None:
    sources = [values[name] for name in ("INPUT", "SECOND") if values.get(name)]
    steps = [(tr("How “{name}” was made", name=s.name), run.open(s).metadata) for s in sources]
    by_id = {f"spm:{algorithm.key}": algorithm for algorithm in _algorithms()}
    by_label = {getattr(algorithm, "label", None): algorithm for algorithm in _algorithms()}
    cited = [tr("Subpixel Mapping, a QGIS plugin, version {version}.", version=__version__)]
    for title, metadata in [*steps, (tr("How this report was made"), run.metadata)]:
        if metadata.get("SPM_ALGORITHM") not in by_id:
            continue
        algorithm, recorded = by_id[metadata["SPM_ALGORITHM"]](), _recorded(metadata)
        page.heading(title)
        page.text(
            f"{algorithm.displayName()} (spm:{algorithm.key}), {metadata.get('SPM_VERSION', '')}"
        )
        page.facts(_settings(algorithm, recorded))
        methods = [by_label.get(str(recorded.get(name))) for name in ("METHOD", "ALLOCATION")]
        cited += [method.citation for method in methods if method] or [algorithm.citation]
    page.heading(tr("What to cite"))
    for citation in filter(None, dict.fromkeys(cited)):
        page.text(citation)


def _settings(algorithm: Algorithm, recorded: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Those that were given, without the advanced ones that kept their default."""
    for parameter in algorithm.offered():
        value, options = recorded.get(parameter.name), getattr(parameter, "options", ())
        default = (
            options[parameter.default] if options and isinstance(value, str) else parameter.default
        )
        if value in (None, "", []) or (parameter.advanced and value == default):
            continue
        items = value if isinstance(value, list) else [value]
        chosen = [dict(enumerate(options)).get(item, item) if options else item for item in items]
        yield (
            tr(parameter.label),
            ", ".join(tr(str(text)) if text in options else str(text) for text in chosen),
        )
