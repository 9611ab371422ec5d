"""A real scheduler and two worker processes on this computer."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import pytest
from distributed import Client
from qgis.core import QgsProcessingException

from subpixel_mapping.rasters import cluster
from support import read, write
from toolbox import mapped, refused
from tools import ROOT
from tools.headless import Log, run
from tools.imagery import lake_cover, write_water_image


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@contextmanager
def dask(folder, *arguments):
    command = [
        sys.executable,
        "-m",
        "dask",
        *arguments,
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    with subprocess.Popen(
        command,
        cwd=folder,
        # numba would compile again for the plugin's new path.
        env={**os.environ, "PYTHONPATH": str(folder), "SPM_ENGINE": "numpy"},
        stderr=subprocess.DEVNULL,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    (folder / "subpixel_mapping").symlink_to(ROOT)
    return folder


@pytest.fixture(scope="module")
def client(installed):
    address = free_address()
    with (
        dask(installed, "scheduler", "--port", address.split(":")[-1]),
        Client(address, timeout=60, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def workers(client, *folders):
    with ExitStack() as stack:
        started = [
            stack.enter_context(
                dask(f, "worker", client.scheduler.address, "--nthreads", "1", "--no-nanny")
            )
            for f in folders
        ]
        client.wait_for_workers(len(folders), timeout=60)
        yield started
    while client.nthreads():
        time.sleep(0.05)


def test_the_map_is_the_same_also_when_a_worker_dies(scene, fractions, client, installed):
    # Many tiles, but few mixed pixels, which are what takes time.
    sparse = fractions.copy()
    sparse[:, 10:] = np.eye(6)[0, :, None, None]
    large, address = write("large.tif", np.tile(sparse, (1, 20, 16))), client.scheduler.address
    expected = mapped(large)
    with workers(client, installed, installed) as (first, _):
        assert (mapped(large, SCHEDULER=address) == expected).all()
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
        assert (
            mapped("fractions.tif", "spms", SCHEDULER=address) == mapped("fractions.tif", "spms")
        ).all()
        log = Log()
        log.progressChanged.connect(lambda percent: percent > 15 and first.kill())
        assert (mapped(large, log=log, SCHEDULER=address) == expected).all()
        assert first.wait() == -signal.SIGKILL
        log = Log()
        log.progressChanged.connect(lambda _: log.cancel())
        with pytest.raises(QgsProcessingException, match="Cancelled"):
            mapped(large, log=log, SCHEDULER=address)


def test_what_was_learned_from_an_image_travels_to_the_workers(
    imaged, quick_training, client, installed
):
    given = {"key": "mapimage", "TRAINING_MAP": "half.tif"}
    expected = mapped("image.tif", **given)
    with workers(client, installed):
        assert (mapped("image.tif", **given, SCHEDULER=client.scheduler.address) == expected).all()
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert list(tasks.values()) == [1]


def test_what_was_learned_of_water_travels_to_the_workers(here, client, installed):
    lake = write_water_image(here / "lake.tif", lake_cover(10))
    expected = mapped(lake, "mapwater")
    with workers(client, installed):
        assert (mapped(lake, "mapwater", SCHEDULER=client.scheduler.address) == expected).all()
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert list(tasks.values()) == [1]
        days = [shutil.copy(lake, f"2022-01-0{day}.tif") for day in (1, 2)]
        run("mapseries", INPUTS=days, FOLDER="maps", SCHEDULER=client.scheduler.address)
        assert (read("maps/map_2022-01-02.tif") == expected).all()
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert list(tasks.values()) == [3]


def test_a_worker_with_another_version_or_none(scene, client, tmp_path_factory):
    given = {"INPUT": "fractions.tif", "OUTPUT": "x.tif", "SCHEDULER": client.scheduler.address}
    refused("has no workers", "map", **given)
    empty, changed = tmp_path_factory.mktemp("empty"), tmp_path_factory.mktemp("changed")
    shutil.copytree(ROOT / "core", changed / "subpixel_mapping" / "core")
    (changed / "subpixel_mapping" / "core" / "newer.py").write_text("NEW = 1")
    for folder in (empty, changed):
        with workers(client, folder):
            refused("Install the same version", "map", **given)


def test_no_scheduler_or_no_package(scene, monkeypatch):
    given = {"INPUT": "fractions.tif", "OUTPUT": "x.tif", "SCHEDULER": free_address()}
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 1)
    refused("No Dask scheduler answers", "map", **given)
    day = str(write_water_image(Path("2022-01-01.tif"), lake_cover(5)))
    refused("^No Dask scheduler", "mapseries", INPUTS=[day], SCHEDULER=given["SCHEDULER"])
    monkeypatch.setitem(sys.modules, "distributed", None)
    refused("needs the Python package “distributed”", "map", **given)
