"""Allocators that keep the fractions."""

from __future__ import annotations

from ...core.allocate import HAVF, LOT, UOC, UOS
from ...jobs.allocateuoc import Order, class_order
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import SEED
from ..methods import AllocateMethod
from ..parameters import Choice, RasterIn, Text, parse_numbers

ORDER_PARAMETERS = (
    Choice(
        "ORDER",
        "Visiting order for UOC",
        "With UOC, the classes choose their subpixels one after another. By default the most "
        "clumped class, with the highest Moran's I, chooses first.",
        0,
        advanced=True,
        options=(
            "Moran's I of the fractions",
            "Moran's I of a fine map",
            "As listed",
            "Random",
            "Adaptive (Moran's I around each pixel)",
        ),
    ),
    RasterIn(
        "ORDER_MAP",
        "Fine map for the order",
        "This is only used if the order is taken from a fine map. Give a class map of a similar "
        "landscape.",
        optional=True,
        advanced=True,
    ),
    Text(
        "CLASS_ORDER",
        "Class codes in order",
        "This is only used if you list the order yourself, such as 3,1,2. Classes that you leave "
        "out come last.",
        advanced=True,
    ),
)


class AllocateLOT(AllocateMethod):
    key, label = "allocatelot", "LOT (keeps the fractions, optimal)"
    title = "LOT: linear optimisation"
    summary = (
        "Finds the labels with the highest sum of soft values among all that keep the fractions."
    )
    advice = (
        "Use it after a Sharpen algorithm, when the map must keep the fractions. It is the most "
        "accurate way to do so."
    )
    citation = f"Verhoeve and De Wulf (2002), as given in: {citations.ALLOCATION}"
    keywords = "harden,assignment,optimal"

    def fit(self, run: Run, fractions: Fractions, values: Values) -> LOT:
        return LOT()


class AllocateUOC(AllocateMethod):
    key, label = "allocateuoc", "UOC (keeps the fractions, fastest)"
    title = "UOC: in units of class"
    summary = (
        "The classes take turns, and each takes the free subpixels where its soft value is highest."
    )
    advice = (
        "Use it when speed matters most. It is a little faster than LOT, and a little less "
        "accurate."
    )
    citation = citations.ALLOCATION
    keywords = "harden,assignment,moran"
    inputs = (*ORDER_PARAMETERS, SEED)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> UOC:
        codes = parse_numbers(values["CLASS_ORDER"], "CLASS_ORDER")
        return UOC(
            class_order(
                run, fractions, Order(values["ORDER"]), values["ORDER_MAP"], codes, values["SEED"]
            )
        )


class AllocateHAVF(AllocateMethod):
    key, label = "allocatehavf", "HAVF (highest value first)"
    title = "HAVF: highest value first"
    summary = (
        "Within each pixel, the highest soft value is allocated first, then the next, until every "
        "class has its share."
    )
    advice = "Use it to compare with the literature. LOT and UOC are more accurate."
    citation = citations.ALLOCATION
    keywords = "harden,assignment"
    within_class = True

    def fit(self, run: Run, fractions: Fractions, values: Values) -> HAVF:
        return HAVF(rescale=not values["NORMALISATION"])


class AllocateUOS(AllocateMethod):
    key, label = "allocateuos", "UOS (subpixels in random order)"
    title = "UOS: in units of subpixel"
    summary = "Along a random path, each subpixel takes its best class that is not used up."
    advice = "Use it to compare with the literature. Its maps are speckled."
    citation = citations.ALLOCATION
    keywords = "harden,assignment"
    inputs = (SEED,)
    within_class = True

    def fit(self, run: Run, fractions: Fractions, values: Values) -> UOS:
        return UOS(values["SEED"], rescale=not values["NORMALISATION"])
