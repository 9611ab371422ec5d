"""The three kinds of method. Each has a `fit`, which `map` and `compare` reuse."""

from __future__ import annotations

import re
from typing import Any

from ..core.allocate import Allocator
from ..core.mapping import GivenSoft, Mapper, SoftThenHard
from ..core.runtime.text import tr
from ..core.sharpen import OverAllClasses, Sharpener
from ..jobs.map import write_map
from ..jobs.sharpen import write_soft
from ..rasters.fractions import Fractions, Layers
from ..rasters.matching import fine_labels, soft_layer
from ..rasters.run import Run
from .base import Algorithm, Section, Values
from .common import BANDS, FRACTIONS_IN, KNOWN, MAP_OUT, SCHEDULER, ZOOM, fractions_to_refine
from .parameters import Choice, Parameter, RasterIn, RasterOut, Switch

SOFT_IN = RasterIn(
    "INPUT",
    "Soft values",
    "The output of a Sharpen algorithm. It has one band per class, which says how likely that "
    "class is at each subpixel.",
)
RAW = Switch(
    "RAW",
    "Write raw values",
    "Tick it to get the method's values as they are. Normally negative values and absent classes "
    "are set to 0, and the rest is scaled to a sum of 1.",
    False,
    advanced=True,
)
NORMALISATION = Choice(
    "NORMALISATION",
    "Normalisation",
    "Keep the default, unless you want to repeat a paper exactly. The paper scales the soft "
    "values over all classes, also those that the pixel lacks. That is slower and a little less "
    "accurate. To repeat its HAVF or UOS in two steps, write raw values in the first step, and "
    "choose this option in the second.",
    0,
    optional=True,
    advanced=True,
    options=("Over the classes present", "Printed (as in the paper)"),
)


class Method(Algorithm):
    inputs: tuple[Parameter, ...] = ()
    """Further parameters that `fit` reads itself."""
    options: tuple[Parameter, ...] = ()
    """Parameters that go to the method in `core` as they are."""

    def arguments(self, values: Values) -> dict[str, Any]:
        return {option.name.lower(): values[option.name] for option in self.options}

    def with_defaults(self, values: Values) -> Values:
        """`values` of another algorithm that uses this method."""
        return {**{parameter.name: parameter.default for parameter in self.declared()}, **values}


class ListedMethod(Method):
    """One that `map` or `compare` can offer."""

    label: str
    """The name in lists of methods."""
    has_study_area = True

    @classmethod
    def short_label(cls) -> str:
        return re.split(r" ?[(（]", tr(cls.label))[0]

    def product(self, values: Values) -> str:
        return f"{super().product(values)} ({self.short_label()})"


def fine_layers(run: Run, fractions: Fractions, zoom: int, values: Values) -> Layers:
    """The known and initial maps among `values`."""
    names = [name for name in ("KNOWN", "INITIAL") if values.get(name)]
    return {name.lower(): fine_labels(run, values[name], fractions, zoom) for name in names}


class SharpenMethod(ListedMethod):
    section = Section.sharpen
    scores_absent = True
    """As in `Sharpener`. Without it, the two normalisations are the same."""

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Sharpener:
        raise NotImplementedError

    def declared(self) -> tuple[Parameter, ...]:
        output = RasterOut(
            "OUTPUT",
            "Soft values",
            "Each class has one band, which says how likely it is at each subpixel. An Allocate "
            "algorithm turns these values into a map.",
        )
        scaling = (NORMALISATION,) * self.scores_absent
        return (FRACTIONS_IN, ZOOM, *self.inputs, *self.options, *scaling, BANDS, SCHEDULER, output)

    def execute(self, run: Run, values: Values) -> None:
        fractions = fractions_to_refine(run, values, soft=True)
        layers = fine_layers(run, fractions, values["ZOOM"], values)
        self.write(run, fractions, self.fit(run, fractions, values), layers, values)

    def write(
        self, run: Run, fractions: Fractions, sharpener: Sharpener, layers: Layers, values: Values
    ) -> None:
        raw, printed = values.get("RAW", False), bool(values.get("NORMALISATION"))
        if printed and not raw:
            sharpener = OverAllClasses(sharpener)
        write_soft(run, fractions, sharpener, values["OUTPUT"], layers, raw or printed)


class AllocateMethod(ListedMethod):
    section = Section.allocate
    within_class = False
    """The paper first divides each class's values by their sum in the pixel."""

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Allocator:
        raise NotImplementedError

    def after(
        self, sharpener: Sharpener, run: Run, fractions: Fractions, values: Values
    ) -> SoftThenHard:
        if values.get("NORMALISATION"):
            sharpener = OverAllClasses(sharpener, self.within_class)
        return SoftThenHard(sharpener, self.fit(run, fractions, self.with_defaults(values)))

    def declared(self) -> tuple[Parameter, ...]:
        fractions = RasterIn(
            "FRACTIONS",
            "Class fractions",
            "The fractions that the soft values were made from. The map keeps them exactly.",
            described=True,
        )
        return (SOFT_IN, fractions, *self.inputs, KNOWN, NORMALISATION, SCHEDULER, MAP_OUT)

    def execute(self, run: Run, values: Values) -> None:
        fractions = Fractions(run, values["FRACTIONS"])
        zoom, soft = soft_layer(run, values["INPUT"], fractions)
        layers = {"soft": soft, **fine_layers(run, fractions, zoom, values)}
        mapper = self.after(GivenSoft(zoom), run, fractions, values)
        write_map(run, fractions, mapper, values["OUTPUT"], layers)


class MapMethod(ListedMethod):
    """From fractions straight to a map, by calling `mapper` with the zoom and the options."""

    mapper: Any

    def fit(self, run: Run, fractions: Fractions, values: Values) -> tuple[Mapper, Layers]:
        zoom = values["ZOOM"]
        return self.mapper(zoom, **self.arguments(values)), fine_layers(
            run, fractions, zoom, values
        )

    def declared(self) -> tuple[Parameter, ...]:
        return (FRACTIONS_IN, ZOOM, *self.inputs, *self.options, BANDS, SCHEDULER, MAP_OUT)

    def execute(self, run: Run, values: Values) -> None:
        fractions = fractions_to_refine(run, values)
        mapper, layers = self.fit(run, fractions, values)
        write_map(run, fractions, mapper, values["OUTPUT"], layers)
