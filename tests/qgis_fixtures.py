"""The fixtures that need QGIS. conftest.py loads them where it is installed."""

import gc

import pytest
from qgis.core import QgsRasterLayer, QgsVectorLayer
from qgis.PyQt import sip

from support import read
from tools import headless
from tools.qgis_process import Profile


@pytest.fixture(scope="session", autouse=True)
def provider(qgis_app):
    yield headless.start()[0]
    # QGIS crashes, also with none of our code loaded, if a raster layer is freed after exitQgis().
    # Tracebacks and cycles can keep a test's layers until Python exits, so free them now.
    for layer in [
        item for item in gc.get_objects() if type(item) in (QgsRasterLayer, QgsVectorLayer)
    ]:
        if not sip.isdeleted(layer) and sip.ispyowned(layer):
            sip.delete(layer)


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """Without numba, which would compile again for the plugin's new path."""
    profile = Profile(tmp_path_factory.mktemp("profile")).enable()
    profile.environment["SPM_ENGINE"] = "numpy"
    return profile


@pytest.fixture
def maps(scene):
    """fine.tif by the default method and hard.tif by hard classification, and their labels."""
    headless.run("map", INPUT="fractions.tif", OUTPUT="fine.tif")
    headless.run("hardclassify", INPUT="fractions.tif", OUTPUT="hard.tif")
    return read("fine.tif") - 1, read("hard.tif") - 1
