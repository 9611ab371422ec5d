"""Sends tile jobs to a dask.distributed cluster.

Tiles travel as arrays, so workers need this package but neither GDAL nor the files.
"""

from __future__ import annotations

import asyncio
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

from ..core.runtime import engine
from ..core.runtime.cancel import Cancelled, check_cancelled
from ..core.runtime.errors import MachineError

_CONNECT_SECONDS = 8
_SECONDS_WITHOUT_WORKERS = 60
_MOST_IN_FLIGHT = 64


class Cluster:
    def __init__(self, address: str) -> None:
        self.address = address
        try:
            import distributed
        except Exception as error:
            raise MachineError(
                "A scheduler needs the Python package “distributed”, which did not load "
                "({error}). Install it into the Python that QGIS uses, or leave SCHEDULER empty.",
                error=error,
            ) from error
        self._distributed = distributed

    def __enter__(self) -> Cluster:
        pool = ThreadPoolExecutor(1)
        connecting = pool.submit(self._connect)
        pool.shutdown(wait=False)
        try:
            while not wait([connecting], timeout=0.1).done:
                check_cancelled()
        except Cancelled:
            connecting.add_done_callback(lambda done: done.exception() or done.result().close())
            raise
        self._client = connecting.result()
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError, asyncio.TimeoutError):
            self._client.close(timeout=1)

    def _connect(self) -> Any:
        try:
            client = self._distributed.Client(
                self.address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except Exception as error:
            raise MachineError(
                "No Dask scheduler answers at “{address}” ({error}). Check the address and that "
                "the scheduler runs, or leave SCHEDULER empty.",
                address=self.address,
                error=error,
            ) from error
        try:
            self.threads = sum(client.nthreads().values())
            if not self.threads:
                raise self._no_workers()
            for worker, digest in client.run(_digest_probe()).items():
                _check_digest(worker, digest)
        except BaseException:
            client.close()
            raise
        self.tiles_in_flight = min(2 * self.threads, _MOST_IN_FLIGHT)
        return client

    def _no_workers(self) -> MachineError:
        return MachineError(
            "The scheduler at “{address}” has no workers. Start some with “dask worker {address}”.",
            address=self.address,
        )

    def remote(self, compute: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """A function that has a worker run `compute`, and waits for it."""
        probe, expected = _digest_probe(), engine.source_digest()

        def job(data: Any) -> tuple[str, Any]:
            # A worker may have joined after the first check.
            digest = probe()
            return digest, compute(data) if digest == expected else None

        def call(data: Any) -> Any:
            # The scheduler keeps the task with its data, so it can rerun it if a worker dies.
            future = self._client.submit(lambda: job(data), key=f"spm-tile-{uuid.uuid4().hex}")
            try:
                digest, result = self._await(future)
            except (Cancelled, MachineError):
                raise
            except Exception as error:
                raise MachineError(
                    "The Dask cluster failed ({error}). Look at its log, or leave SCHEDULER empty.",
                    error=repr(error),
                ) from error
            _check_digest("", digest)
            return result

        return call

    def _await(self, future: Any) -> Any:
        last_seen = time.monotonic()
        while not future.done():
            check_cancelled()
            time.sleep(0.01)
            if time.monotonic() - last_seen > _SECONDS_WITHOUT_WORKERS:
                if not self._client.nthreads():
                    raise self._no_workers()
                last_seen = time.monotonic()
        return future.result()


def _digest_probe() -> Callable[[], str]:
    """A nested function travels by value, so it also runs on a worker that lacks the package."""
    module = engine.__name__

    def probe() -> str:
        import importlib

        try:
            return str(importlib.import_module(module).source_digest())
        except Exception as error:
            return repr(error)

    return probe


def _check_digest(worker: str, digest: str) -> None:
    if digest != engine.source_digest():
        raise MachineError(
            "The Dask worker {worker} does not have this version of the plugin (it reports "
            "{found}, not {expected}). Install the same version of “{package}” on every worker.",
            worker=worker,
            found=digest,
            expected=engine.source_digest(),
            package=engine.__name__.split(".")[0],
        )
