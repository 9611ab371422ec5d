"""Mutates copies of the checkout, and runs the tests that reach each mutated line."""

from __future__ import annotations

import argparse
import ast
import json
import os
import queue
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from coverage import CoverageData

from .. import DATA, ROOT
from .mutants import Mutant, sample

_SURVEY = ROOT / "build" / "mutate"
_MOST_BYTES = 12 << 30
_IN_OTHER_PROCESSES = "project/test_packaging.py", "algorithms/test_desktop.py"
_OF_DEFAULTS = "test_public_functions_take_the_same_arguments"


def _failure(copy: Path, engine: str, *arguments: str, timeout: float | None = None) -> str:
    """What failed first in a run of pytest; empty if all passed."""
    settings = {
        "SPM_DATA": str(DATA),
        "SPM_ENGINE": engine,
        "PYTHONDONTWRITEBYTECODE": "1",
        "XDG_CACHE_HOME": f"{copy}-cache",
        "COVERAGE_FILE": str(_SURVEY / "coverage"),
    }
    command = [sys.executable, "-m", "pytest", "-p", "tools.mutate.selection", "-q", *arguments]
    try:
        done = subprocess.run(
            [*command, "-x", f"--basetemp={copy}-files"],
            cwd=copy,
            env=os.environ | settings,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=timeout,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return "a time limit"
    if not done.returncode:
        return ""
    named = re.search(r"^(?:FAILED|ERROR) (\S+)", done.stdout, re.MULTILINE)
    return named[1] if named else f"exit code {done.returncode}"


class Survey:
    """Which tests reach which line, without numba, and how long they take."""

    def __init__(self, copy: Path, reuse: bool) -> None:
        _SURVEY.mkdir(parents=True, exist_ok=True)
        times = _SURVEY / "times.json"
        measures = "--cov=core", "--cov-context=test", "--cov-report=", f"--times={times}"
        ignored = (f"--ignore=tests/{file}" for file in _IN_OTHER_PROCESSES)
        if not reuse and (failure := _failure(copy, "numpy", *measures, *ignored)):
            sys.exit(f"The tests fail without a mutation: {failure}. Mend them first.")
        self.seconds: dict[str, float] = json.loads(times.read_text())
        data = CoverageData(str(_SURVEY / "coverage"))
        data.read()
        self._tests = {
            "core/" + file.rpartition("/core/")[2]: data.contexts_by_lineno(file)
            for file in data.measured_files()
        }

    def tests(self, mutant: Mutant, source: str) -> list[str]:
        """Those of core first, and the quickest first. Constants and kernels get their file's."""
        lines = self._tests.get(mutant.path, {})
        found = {test for line in _statement(source, mutant.line) for test in lines.get(line, ())}
        if not found - {""}:
            found = {test for tests in lines.values() for test in tests}
            found |= {test for test in self.seconds if _OF_DEFAULTS in test}
        ids = {test.rpartition("|")[0] for test in found} & set(self.seconds)
        return sorted(ids, key=lambda test: (not test.startswith("tests/core"), self.seconds[test]))


def _statement(source: str, line: int) -> range:
    """The lines of the smallest statement that holds this one."""
    nodes = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt))
    spans = (range(node.lineno, (node.end_lineno or 0) + 1) for node in nodes)
    span = min((span for span in spans if line in span), key=len, default=range(line, line + 1))
    return range(span.start, line + 1)


def _try(copy: Path, mutant: Mutant, survey: Survey) -> tuple[str, str]:
    """What noticed the mutant, if anything did, and its line as it was and as it became."""
    file, listed = copy / mutant.path, copy / "only.json"
    source = file.read_text(encoding="utf-8")
    mutated, tests = mutant.applied_to(source), survey.tests(mutant, source)
    before, after = (text.splitlines()[mutant.line - 1].strip() for text in (source, mutated))
    listed.write_text(json.dumps(tests))
    # Any change makes numba compile again, which only files with kernels are worth.
    engine = "numba" if "twin_of" in source or "@helper" in source else "numpy"
    files = dict.fromkeys(test.partition("::")[0] for test in tests)
    file.write_text(mutated, encoding="utf-8")
    timeout = 120 + 3 * sum(survey.seconds[test] for test in tests)
    failure = _failure(copy, engine, f"--only={listed}", *files, timeout=timeout) if tests else ""
    file.write_text(source, encoding="utf-8")
    return failure, f"{mutant.path}:{mutant.line}\n    {before}\n    {after}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=int, default=100)
    parser.add_argument("--files", default="core/**/*.py")
    parser.add_argument("--numbers", type=int, nargs="*", help="only these of the sample")
    parser.add_argument("--reuse", action="store_true", help="keep the last survey of the tests")
    options = parser.parse_args()
    # A mutant may ask for all the memory there is.
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        ignore = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
        copies = [
            shutil.copytree(ROOT, Path(folder, f"copy{n}"), ignore=ignore)
            for n in range(os.cpu_count() or 1)
        ]
        mutants = dict(enumerate(sample(copies[0], options.files, options.size, options.seed), 1))
        survey, idle = Survey(copies[0], options.reuse), queue.Queue[Path]()
        for copy in copies:
            idle.put(copy)

        def attempt(number: int) -> bool:
            copy = idle.get()
            failure, change = _try(copy, mutants[number], survey)
            idle.put(copy)
            verdict = f"noticed by {failure}:" if failure else "SURVIVED"
            print(number, verdict, change, flush=True)
            return bool(failure)

        outcomes = list(pool.map(attempt, options.numbers or mutants))
    print(f"{sum(outcomes)} of {len(outcomes)} were noticed.")


if __name__ == "__main__":
    main()
