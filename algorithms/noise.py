"""Whether the fractions have errors, by the user's word or by their own look."""

from __future__ import annotations

from ..core.learned.exactness import judge
from ..core.runtime.text import tr
from ..rasters.fractions import Fractions
from .base import Values
from .parameters import Choice

NOISE = Choice(
    "NOISE",
    "Errors in the fractions",
    "Fractions that were counted from a finer map are exact, and those from unmixing or a "
    "classifier have errors. The Learned method and the Automatic allocation treat the two "
    "differently. Automatic tells which kind you have from the values.",
    0,
    advanced=True,
    options=("Automatic", "Exact (from a finer map)", "Noisy (from unmixing or a classifier)"),
)


def assess_noise(fractions: Fractions, values: Values) -> tuple[bool, str]:
    """Whether they are noisy, and the reason as a clause."""
    stated = values.get("NOISE", 0)
    if stated == 1:
        return False, tr("you stated that the fractions are exact")
    if stated == 2:
        return True, tr("you stated that the fractions are noisy")
    if fractions.made_by in ("spm:unmix", "spm:estimatefractions"):
        return True, tr("the fractions were estimated from an image")
    noisy, side = judge(fractions.mixed_patches, fractions.made_by == "spm:degrade")
    if side:
        return False, tr("the fractions are whole counts of {side} × {side} subpixels", side=side)
    if noisy:
        return True, tr("the fractions look estimated, as by unmixing or a classifier")
    return False, tr("the fractions have the pattern of counts from a finer map")
