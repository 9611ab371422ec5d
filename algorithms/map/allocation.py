"""The choice of allocation in the algorithms that sharpen and allocate in one step."""

from __future__ import annotations

from ...rasters.fractions import Fractions
from ...rasters.run import Run
from ..allocate.constrained import AllocateHAVF, AllocateLOT, AllocateUOC, AllocateUOS
from ..allocate.most_likely import AllocateMax
from ..base import Values
from ..methods import AllocateMethod
from ..noise import assess_noise
from ..parameters import Choice

# Models store the index of a choice: add to this list only at the end. None is Automatic.
ALLOCATORS: tuple[type[AllocateMethod] | None, ...] = (
    AllocateLOT,
    AllocateUOC,
    AllocateHAVF,
    AllocateUOS,
    AllocateMax,
    None,
)
ALLOCATION = Choice(
    "ALLOCATION",
    "Allocation",
    "This decides how the classes are given to the subpixels. LOT keeps the fractions exactly. "
    "Most likely class can overrule them, which is better if they have errors, as they do after "
    "unmixing or classification. Automatic chooses between the two. Choose LOT if the classes' "
    "areas must match the fractions.",
    0,
    options=[
        method.label if method else "Automatic (LOT if exact, else Most likely class)"
        for method in ALLOCATORS
    ],
    in_dialog=ALLOCATORS.index(None),
)


def choose_allocation(run: Run, fractions: Fractions, values: Values) -> AllocateMethod:
    """Settle Automatic and say why, or warn where the user's own choice keeps noise."""
    chosen = ALLOCATORS[values["ALLOCATION"]]
    if chosen is AllocateMax:
        return chosen()
    if fractions.is_cover:
        if chosen is None:
            run.info("Allocation: LOT, so that the one band of cover keeps its area.")
            run.record("ALLOCATION", AllocateLOT.label)
        return (chosen or AllocateLOT)()
    noisy, reason = assess_noise(fractions, values)
    if chosen is not None:
        if noisy:
            run.warn(
                "This allocation keeps the fractions with their errors, so expect speckle: "
                "{reason}. Unless class areas must match them, set Allocation (ALLOCATION) to "
                "Automatic or Most likely class.",
                reason=reason,
            )
        return chosen()
    if noisy:
        run.info(
            "Allocation: Most likely class, which can overrule wrong fractions, because {reason}.",
            reason=reason,
        )
        run.record("ALLOCATION", AllocateMax.label)
        return AllocateMax()
    run.info("Allocation: LOT, which keeps the fractions, because {reason}.", reason=reason)
    run.record("ALLOCATION", AllocateLOT.label)
    return AllocateLOT()
