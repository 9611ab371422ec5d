"""`make i18n`: brings each i18n/spm_LANGUAGE.ts up to date and compiles it.

pylupdate would miss the declarations and the errors, so the text is collected here.
"""

from __future__ import annotations

import ast
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from subpixel_mapping.core.runtime.text import set_translator
from subpixel_mapping.spm_plugin import TRANSLATION_CONTEXT
from subpixel_mapping.spm_provider import algorithm_classes

from . import ROOT
from .headless import start
from .package import SHIPPED

_TRANSLATING_CALLS = {
    "tr",
    "InputError",
    "ClassMapGiven",
    "ContinuousGiven",
    "NothingClear",
    "MachineError",
    "log_warning",
    "info",
    "warn",
}


def source_texts() -> list[str]:
    start()
    texts: set[str] = set()

    def record(text: str) -> str:
        texts.add(text)
        return text

    set_translator(record)
    try:
        for declaration in algorithm_classes():
            algorithm = declaration()
            algorithm.initAlgorithm()
            for method in (
                algorithm.displayName,
                algorithm.group,
                algorithm.shortHelpString,
                algorithm.tags,
            ):
                method()
            record(getattr(algorithm, "label", ""))
            record(algorithm.when_cancelled)
    finally:
        set_translator(str)
    for pattern in (pattern for pattern in SHIPPED if pattern.endswith(".py")):
        for node in (
            node for file in ROOT.glob(pattern) for node in ast.walk(ast.parse(file.read_bytes()))
        ):
            if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
                called = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
                if called in _TRANSLATING_CALLS:
                    texts.add(str(node.args[0].value))
    return sorted(texts - {"", "{text}"})


def translations(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {
        message.findtext("source", ""): message.findtext("translation", "") for message in messages
    }


def update(path: Path, known: dict[str, str]) -> None:
    root = ElementTree.parse(path).getroot()
    for old in root.findall("context"):
        root.remove(old)
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = TRANSLATION_CONTEXT
    for text in source_texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, " ")
    path.write_bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
    subprocess.run(
        [shutil.which("lrelease", path="/usr/lib/qt5/bin") or "lrelease", str(path)], check=True
    )


if __name__ == "__main__":
    for catalogue in sorted((ROOT / "i18n").glob("*.ts")):
        update(catalogue, translations(catalogue))
