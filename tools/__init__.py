"""Development tools, run as `python -m tools.NAME`. They are not shipped.

The checkout's folder can have any name, so importing this package registers it as
`subpixel_mapping`.
"""

import importlib.util
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("SPM_DATA") or ROOT.parent / "shared" / "data")
"""The public test data; docs/benchmarks.md lists it."""


def _register_package() -> None:
    spec = importlib.util.spec_from_file_location(
        "subpixel_mapping", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    if spec is None or spec.loader is None:
        raise ImportError(f"{ROOT} is not the plugin's folder")
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])


if "subpixel_mapping" not in sys.modules:
    _register_package()
