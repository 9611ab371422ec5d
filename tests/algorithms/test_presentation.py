"""What an analyst sees: reports, the Toolbox, styles and the manual."""

import json
import re
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlparse

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterDefinition,
    QgsProject,
    QgsRasterLayer,
)

from subpixel_mapping.algorithms.loading import style_when_loaded
from subpixel_mapping.algorithms.manual import PAGE_OF
from subpixel_mapping.core.legend import make_legend
from support import UTM_SCALE, read, read_csv, write
from toolbox import mapped
from tools.headless import Log, run


def page():
    return Path("report.html").read_text(encoding="utf-8")


def test_a_report_says_how_the_map_was_made_and_what_to_cite(scene, truth):
    labels = mapped("fractions.tif", METHOD="NICK", ALLOCATION="UOC", SEED=7)
    run("accuracy", INPUT="out.tif", REFERENCE="truth.tif", REPORT="report.html")
    made = page().partition("How “out” was made")[2]
    assert all(text in made for text in ("spm:map", "NICK", "Random seed</td><td>7<"))
    assert all(doi in made for doi in ("TGRS.2014.2321834", "TGRS.2013.2267802"))
    assert "Dask" not in made
    assert f"<td>{(labels == 4).sum() / 100 / UTM_SCALE**2:,.2f}</td>" in page()
    assert re.search(r"Total</td><td>32,000</td><td>32,000</td><td>320.26", page())


def test_swatches_are_the_maps_own_and_distinct(here, fractions, truth):
    mapped(write("in.tif", fractions[:, ::-1], codes=range(2, 8)), "hardclassify")
    dataset = gdal.Open("out.tif")
    own = [entry[2] for entry in json.loads(dataset.GetRasterBand(1).GetMetadataItem("SPM_LEGEND"))]
    run(
        "accuracy", INPUT="out.tif", REFERENCE=write("r.tif", truth, pixel=10), REPORT="report.html"
    )
    shown = dict(re.findall(r'background:(#\w{6})"></span>Class (\d)', page()))
    present = np.unique(read("out.tif"))
    assert sorted(map(int, shown.values())) == sorted({*range(6), *present})
    assert [shown[own[code - 2]] for code in present] == [str(code) for code in present]


def test_familiar_names_get_fitting_and_distinct_colours():
    names = ["Open water", "Forest", "Urban", "Snow", "水体", "Mixed forest", "Other", "x"]
    colours = [entry.colour for entry in make_legend((0, name, "") for name in names)]
    strongest = [int(np.argmax([*bytes.fromhex(colour[1:])])) for colour in colours]
    assert strongest[:6] == [2, 1, 0, 2, 2, 1]
    assert len(set(colours)) == len(colours)


def test_fractions_are_drawn_in_their_classes_colours(here, fractions):
    names = ["Soil", "Water", "Road", "Urban", "Crop", "Forest"]
    run("preparefractions", LAYERS=[write("a.tif", fractions, names=names)], OUTPUT="six.tif")
    six = QgsRasterLayer("six.tif")
    assert six.renderer().usesBands() == [4, 6, 2]
    run(
        "preparefractions", LAYERS=[write("b.tif", fractions[3], names=["Water"])], OUTPUT="two.tif"
    )
    two = QgsRasterLayer("two.tif")
    shader = two.renderer().shader()
    assert (shader.shade(1)[1:4], shader.shade(0)[1:4]) == ((74, 144, 217), (217, 217, 217))


def test_compare_keeps_its_maps_and_shows_errors(scene):
    given = {"REFERENCE": "truth.tif", "METHODS": ["Bicubic"], "OUTPUT": "table.csv"}
    run("compare", **given, MAPS="kept", REPORT="report.html")
    assert sorted(path.stem for path in Path("kept").glob("*.tif")) == sorted(
        row["method"] for row in read_csv("table.csv")
    )
    assert (read("kept/Bicubic + LOT.tif") == mapped("fractions.tif", METHOD="Bicubic")).all()
    assert page().count("<img") == 5
    # The crop is 1,600 m across 240 points.
    assert re.search(r"h75\.0.*?>500 m<", page())


def test_the_toolbox_leads_with_the_main_tools_and_finds_them(provider):
    listed = sorted(provider.algorithms(), key=lambda a: (a.group(), a.displayName()))
    assert [algorithm.name() for algorithm in listed[:2]] == ["mapimage", "mapwater"]
    for word in ("water", "shoreline", "percent cover"):
        assert {"map", "mapimage"} <= {a.name() for a in listed if word in a.tags()}


def test_every_algorithm_has_a_page_that_opens_offline(provider):
    assert set(PAGE_OF) == {algorithm.name() for algorithm in provider.algorithms()}
    for algorithm in provider.algorithms():
        address = urlparse(algorithm.helpUrl())
        path = Path(unquote(address.path))
        text = path.read_text(encoding="utf-8")
        assert (address.scheme, path.suffix, "<h1" in text) == ("file", ".html", True)
        for target in re.findall(r'(?:href="|src="file://)([^"#]+)', text):
            assert (path.parent / unquote(target)).exists(), (path, target)


def test_names_differ_where_the_toolbox_cuts_them_off(provider):
    starts = [(a.groupId(), a.displayName()[:10]) for a in provider.algorithms()]
    assert len(set(starts)) == len(starts)


def test_dialogs_have_the_common_parameters_first_and_none_that_do_not_bear(provider):
    flags = QgsProcessingParameterDefinition.Flag
    for algorithm in provider.algorithms():
        order = [
            (p.isDestination(), bool(p.flags() & flags.FlagAdvanced))
            for p in algorithm.parameterDefinitions()
        ]
        assert order == sorted(order), algorithm.name()
    for key, name in (("estimateareas", "OFFSET"), ("suggestpoints", "DETAIL"), ("spmv", "SEED")):
        definition = provider.algorithm(key).parameterDefinition(name)
        assert definition.flags() & flags.FlagHidden
        assert f"<b>{definition.description()}</b>" not in provider.algorithm(key).shortHelpString()


def test_the_command_line_s_help_has_no_html(profile):
    command = [profile.program, "help", "spm:mapwater"]
    text = subprocess.check_output(command, env=profile.environment, text=True)
    assert "When to use it: Use it for coasts" in text
    assert not re.search(r"</?(b|br|p)>|&\w+;|&#", text)


@pytest.mark.parametrize("is_update", [False, True])
def test_the_progress_bar_moves_while_a_model_is_fitted(imaged, is_update):
    log, steps = Log(), [0]
    log.progressChanged.connect(steps.append)
    log.pushInfo = lambda text: steps.append(text[:8])
    given = {"INPUT": "image.tif", "EARLIER": "truth.tif"} if is_update else imaged
    run("mapimage", log, **given, OUTPUT="out.tif")
    fitting = steps[steps.index("Learning") + 1 : steps.index("Training")]
    assert len(fitting) > 15
    assert fitting[-1] - fitting[0] > 30
    percents = [step for step in steps if not isinstance(step, str)]
    assert 0 <= np.diff(percents).min() <= np.diff(percents).max() < 31


def test_a_failure_while_styling_is_only_a_warning(scene):
    context, log = QgsProcessingContext(), Log()
    path, project = str(Path("fractions.tif").absolute()), QgsProject()
    context.addLayerToLoadOnCompletion(path, QgsProcessingContext.LayerDetails("", project))
    style_when_loaded(context, path)
    layer = QgsRasterLayer(path)
    Path(path).unlink()
    context.layerToLoadOnCompletionDetails(path).postProcessor().postProcessLayer(
        layer, context, log
    )
    assert "could not be styled" in log.warnings[0]
