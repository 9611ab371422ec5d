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
        "Which class chooses first. By Moran's I, the most clumped class does.",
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
        "A class map of a similar landscape, for the order by a fine map.",
        optional=True,
        advanced=True,
    ),
    Text(
        "CLASS_ORDER",
        "Class codes in order",
        "For the listed order, such as 3,1,2. Classes left out come last.",
        advanced=True,
    ),
)


class AllocateLOT(AllocateMethod):
    key, label = "allocatelot", "LOT (keeps the fractions, optimal)"
    title = "Allocate by linear optimisation (LOT)"
    summary = (
        "Finds the labels with the highest sum of soft values among all that keep the fractions."
    )
    advice = "The best choice when the fractions must be kept."
    citation = f"Verhoeve and De Wulf (2002), as given in: {citations.ALLOCATION}"
    keywords = "harden,assignment,optimal"

    def fit(self, run: Run, fractions: Fractions, values: Values) -> LOT:
        return LOT()


class AllocateUOC(AllocateMethod):
    key, label = "allocateuoc", "UOC (keeps the fractions, fastest)"
    title = "Allocate in units of class (UOC)"
    summary = (
        "The classes take turns, and each takes the free subpixels where its soft value is highest."
    )
    advice = "When speed matters most. It is a little faster than LOT, and a little less accurate."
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
    title = "Allocate the highest value first (HAVF)"
    summary = (
        "Within each pixel, the highest soft value is allocated first, then the next, until every "
        "class has its share."
    )
    advice = "To compare with the literature. LOT and UOC are more accurate."
    citation = citations.ALLOCATION
    keywords = "harden,assignment"
    within_class = True

    def fit(self, run: Run, fractions: Fractions, values: Values) -> HAVF:
        return HAVF(rescale=not values["NORMALISATION"])


class AllocateUOS(AllocateMethod):
    key, label = "allocateuos", "UOS (subpixels in random order)"
    title = "Allocate in units of subpixel (UOS)"
    summary = "Along a random path, each subpixel takes its best class that is not used up."
    advice = "To compare with the literature. It leaves speckle."
    citation = citations.ALLOCATION
    keywords = "harden,assignment"
    inputs = (SEED,)
    within_class = True

    def fit(self, run: Run, fractions: Fractions, values: Values) -> UOS:
        return UOS(values["SEED"], rescale=not values["NORMALISATION"])
