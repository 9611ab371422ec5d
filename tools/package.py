"""`make package` and `make install`."""

from __future__ import annotations

import argparse
import os
import shutil
import sys
import zipfile
from pathlib import Path

from subpixel_mapping import __version__

from . import ROOT

NAME = "subpixel_mapping"
SHIPPED = (
    "*.py",
    "metadata.txt",
    "LICENSE",
    "README.md",
    "algorithms/**/*.py",
    "core/**/*.py",
    "core/**/*.npz",
    "jobs/**/*.py",
    "tables/*.py",
    "rasters/**/*.py",
    "reports/*.py",
    "icons/*",
    "i18n/*.qm",
    "models/*.model3",
    "docs/**/*.md",
    "docs/**/*.png",
)


def build_zip(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{NAME}-{__version__}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for file in sorted(file for pattern in SHIPPED for file in ROOT.glob(pattern)):
            entry = zipfile.ZipInfo(f"{NAME}/{file.relative_to(ROOT).as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
    return path


def plugins_folder(profile: str) -> Path:
    if sys.platform == "win32":
        data = Path(os.environ["APPDATA"])
    elif sys.platform == "darwin":
        data = Path.home() / "Library" / "Application Support"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    newest = data / "QGIS" / ("QGIS4" if (data / "QGIS" / "QGIS4").is_dir() else "QGIS3")
    base = Path(os.environ.get("QGIS_CUSTOM_CONFIG_PATH") or newest)
    return base / "profiles" / profile / "python" / "plugins"


def install(archive: Path, profile: str) -> Path:
    target = plugins_folder(profile) / NAME
    if target.is_symlink() or (target / ".git").exists():
        raise SystemExit(f"{target} is a link or a clone, and is left alone. Remove it to install.")
    if target.exists():
        shutil.rmtree(target)
    shutil.unpack_archive(archive, target.parent)
    return target


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--install", metavar="PROFILE", help="also unpack into this QGIS profile")
    profile, archive = parser.parse_args().install, build_zip(ROOT / "dist")
    print(f"Built {archive}")
    if profile:
        print(
            f"Installed {install(archive, profile)}. Tick it in Plugins ▸ Manage and Install "
            "Plugins."
        )


if __name__ == "__main__":
    main()
