"""What scripts, models and readers rely on."""

import json
from pathlib import Path
from string import Formatter

import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingParameterDefinition

from subpixel_mapping.core.runtime.text import tr
from subpixel_mapping.spm_plugin import load_translation
from toolbox import refused
from tools import ROOT, i18n

ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced


def test_released_ids_parameters_and_choices_stay(provider):
    """interface.json lists what has been released. Add to it; never change or remove an entry."""
    released = json.loads((ROOT / "tests" / "interface.json").read_text(encoding="utf-8"))
    assert set(released) == {algorithm.name() for algorithm in provider.algorithms()}
    for key, entry in released.items():
        algorithm = provider.algorithm(key)
        assert set(entry["parameters"].split()) <= {
            p.name() for p in algorithm.parameterDefinitions()
        }
        assert set(entry["outputs"].split()) <= {
            output.name() for output in algorithm.outputDefinitions()
        }
        for name, choices in entry.get("choices", {}).items():
            options = algorithm.parameterDefinition(name).options()
            assert " | ".join(options).startswith(choices), (key, name)


def test_the_main_dialog_is_short(provider):
    definitions = provider.algorithm("map").parameterDefinitions()
    assert [p.name() for p in definitions if not p.flags() & ADVANCED] == [
        "INPUT",
        "ZOOM",
        "METHOD",
        "ALLOCATION",
        "EARLIER",
        "OUTPUT",
    ]


def test_the_dialog_for_an_image_is_short(provider):
    definitions = provider.algorithm("mapimage").parameterDefinitions()
    shown = [p.name() for p in definitions if not p.flags() & ADVANCED]
    assert shown == [
        "INPUT",
        "MORE_BANDS",
        "TRAINING",
        "CLASS_FIELD",
        "MORE_TRAINING",
        "TRAINING_MAP",
        "MODEL",
        "EARLIER",
        "ZOOM",
        "DETAIL",
        "OUTPUT",
        "OUTPUT_MODEL",
    ]


def test_every_algorithm_has_help_tags_and_an_icon(provider):
    for algorithm in provider.algorithms():
        assert algorithm.shortHelpString().count("<b>") > len(algorithm.shown())
        assert all(parameter.help() for parameter in algorithm.parameterDefinitions())
        assert len(algorithm.tags()) > 6
        assert not algorithm.icon().pixmap(16).isNull()


@pytest.mark.parametrize(
    "path", sorted((ROOT / "models").glob("*.model3")), ids=lambda path: path.stem
)
def test_the_modeler_finds_the_examples_valid(path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])


def test_the_chinese_translation_is_whole_and_compiled(scene):
    def fields(text):
        return {part[1:3] for part in Formatter().parse(text) if part[1]}

    known = i18n.translations(ROOT / "i18n" / "spm_zh_CN.ts")
    assert sorted(known) == i18n.source_texts(), "run `make i18n`"
    assert all(
        translated and fields(translated) == fields(text) for text, translated in known.items()
    )
    load_translation("zh-Hans")
    try:
        assert {text: tr(text) for text in known} == known
        refused("类别图", "map", INPUT="truth.tif", OUTPUT="x.tif")
    finally:
        load_translation("en")


def test_messages_name_a_parameter_by_label_and_id(scene, provider):
    label = provider.algorithm("map").parameterDefinition("SCALE").description()
    Path("truth.tif").rename("ZOOM.tif")
    refused(rf"“ZOOM” looks like .* “{label}” \(SCALE\)", "map", INPUT="ZOOM.tif", OUTPUT="x.tif")
