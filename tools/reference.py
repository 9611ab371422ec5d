"""Writes docs/algorithms.md from the provider."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from subpixel_mapping.algorithms.base import Section
from subpixel_mapping.algorithms.parameters import Choice, Number, Output, Parameter, Switch

from . import ROOT
from .headless import start

PATH = ROOT / "docs" / "algorithms.md"


def _values(parameter: Parameter) -> str:
    if isinstance(parameter, Choice):
        options = "<br>".join(f"{index} {label}" for index, label in enumerate(parameter.options))
        default = parameter.default if isinstance(parameter.default, list) else [parameter.default]
        dialog = "" if parameter.in_dialog is None else f", in the dialog {parameter.in_dialog}"
        return f"{options}<br>default {','.join(str(int(index)) for index in default)}{dialog}"
    if isinstance(parameter, Number):
        return f"{parameter.low:.10g} to {parameter.high:.10g}, default {parameter.default:g}"
    if isinstance(parameter, Switch):
        return f"default {str(parameter.default).lower()}"
    kind = "output" if isinstance(parameter, Output) else parameter.definition().type()
    return f"{kind}, optional" if parameter.optional else kind


def _describe(algorithm: Any) -> Iterator[str]:
    yield (
        f"### spm:{algorithm.key}\n\n**{algorithm.title}.** {algorithm.summary} "
        f"{algorithm.advice}\n"
    )
    yield "| parameter | meaning | values |\n|---|---|---|"
    for p in algorithm.offered():
        mark = " ‡" if p.name in algorithm.hidden else " †" * p.advanced
        yield f"| `{p.name}`{mark} | {p.label}. {p.help} | {_values(p)} |"
    for result in algorithm.results:
        yield f"| `{result.name}` | {result.label} | result |"
    yield ""


def text() -> str:
    algorithms = start()[0].algorithms()
    lines = [
        "# Algorithm reference\n",
        "`make docs` writes this page from the provider. † marks advanced parameters, and ‡ those "
        "that only scripts can give.\n",
    ]
    for section in Section:
        members = [algorithm for algorithm in algorithms if algorithm.section == section]
        lines += [
            f"## {section.value}\n",
            " · ".join(f"[{a.key}](#spm{a.key})" for a in members) + "\n",
        ]
        lines += [line for algorithm in members for line in _describe(algorithm)]
    return "\n".join(lines)


if __name__ == "__main__":
    PATH.write_text(text(), encoding="utf-8")
