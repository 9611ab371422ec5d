"""A pytest plugin that times the tests, or runs a list of them in its order."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

_seconds: dict[str, float] = {}


def pytest_addoption(parser: Any) -> None:
    parser.addoption("--only", type=Path, help="a JSON list of test ids")
    parser.addoption("--times", type=Path, help="where to write each test's seconds as JSON")


def pytest_collection_modifyitems(config: Any, items: list[Any]) -> None:
    if listed := config.getoption("only"):
        by_id = {item.nodeid: item for item in items}
        items[:] = [by_id[test] for test in json.loads(listed.read_text()) if test in by_id]


def pytest_runtest_logreport(report: Any) -> None:
    _seconds[report.nodeid] = _seconds.get(report.nodeid, 0) + report.duration


def pytest_sessionfinish(session: Any) -> None:
    if target := session.config.getoption("times"):
        target.write_text(json.dumps(_seconds))
