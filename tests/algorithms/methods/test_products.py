"""Matrix products inside qgis_process."""

import re
import subprocess

from support import read
from toolbox import mapped


def test_qgis_process_takes_the_fast_route(scene, here, profile):
    command = profile.command("spm:map", INPUT=here / "fractions.tif", OUTPUT=here / "result.tif")
    environment = {**profile.environment, "LD_DEBUG": "bindings"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    # The loader's own trace tells which library numpy's calls go to.
    bindings = [
        line
        for line in done.stderr.splitlines()
        if re.search(r"cblas_sgemm(64_)?'", line) and "_multiarray_umath" in line.split(" to ")[0]
    ]
    assert bindings
    shadowed = any("libgslcblas" in line for line in bindings)
    assert ("numpy's BLAS, called directly" in done.stdout) == shadowed
    assert (read("result.tif") == mapped("fractions.tif")).mean() > 0.9995
