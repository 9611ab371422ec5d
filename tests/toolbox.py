"""Runs algorithms in QGIS, for the tests that need it."""

from pathlib import Path

import pytest
from qgis.core import QgsProcessingException

from support import read
from tools.headless import Log, run


def mapped(source, key="map", log=None, **parameters):
    """The output of an algorithm, at zoom 4 unless told otherwise."""
    run(key, log, **{"INPUT": source, "ZOOM": 4, "OUTPUT": "out.tif", **parameters})
    return read("out.tif")


def warnings_of(key, **parameters):
    log = Log()
    run(key, log, **parameters)
    return " ".join(log.warnings)


def refused(pattern, key, **parameters):
    """The algorithm must fail with this message, not a traceback, and leave no file."""
    before = set(Path().iterdir())
    with pytest.raises(QgsProcessingException, match=pattern) as caught:
        run(key, **parameters)
    assert "Traceback" not in str(caught.value)
    assert {p for p in set(Path().iterdir()) - before if not p.name.endswith(".aux.xml")} == set()
