"""Runs the real qgis_process on a throwaway profile."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from . import ROOT


class Profile:
    """A QGIS profile in `folder`. Its plugin is this checkout, unless `plugins` has one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.plugins = folder / "profiles" / "default" / "python" / "plugins"
        self.plugins.mkdir(parents=True, exist_ok=True)
        self.settings = self.plugins.parents[1] / "QGIS" / "QGIS3.ini"
        self.environment = {
            **os.environ,
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
        }
        self.environment["QGIS_PLUGINPATH"] = str(self.plugins)
        # Debian 12's wrapper script passes an option that the program does not know.
        self.program = shutil.which("qgis_process.bin") or "qgis_process"

    def enable(self, name: str = "subpixel_mapping") -> Profile:
        """As `qgis_process plugins enable` does, which takes two seconds to start."""
        if not (self.plugins / name).exists():
            (self.plugins / name).symlink_to(ROOT)
        self.settings.parent.mkdir(exist_ok=True)
        self.settings.write_text(f"[PythonPlugins]\n{name}=true\n")
        return self

    def command(self, algorithm: str, **parameters: Any) -> list[str]:
        pairs = [
            f"{key}={v}"
            for key, value in parameters.items()
            for v in (value if isinstance(value, list) else [value])
            if v is not None
        ]
        return [self.program, "--json", "run", algorithm, "--", *pairs]

    def run(self, algorithm: str, **parameters: Any) -> dict[str, Any]:
        output = self._call(self.command(algorithm, **parameters))
        return json.loads(output[output.index("{") :])["results"]

    def _call(self, command: list[str]) -> str:
        done = subprocess.run(
            command, env=self.environment, capture_output=True, text=True, check=False
        )
        if done.returncode:
            raise RuntimeError(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
        return done.stdout
