"""Pixel swapping and its variants."""

from __future__ import annotations

from ...core import rearrange
from .. import citations
from ..parameters import Choice, Number, tuning
from .common import DECAY, SWEEPING, RearrangeMethod

_RULE = Choice(
    "RULE",
    "Swap rule",
    "Greedy rules make only swaps that gain. Annealing at first accepts some that lose, which "
    "helps from a random start.",
    options=("Greedy (best pair)", "Greedy (Atkinson's rule)", "Annealed"),
)
_SWAPPING = tuning(rearrange.PixelSwap, _RULE, *DECAY, *SWEEPING)


class PixelSwap(RearrangeMethod):
    key, label = "pixelswap", "Pixel swapping"
    title = "Pixel swapping (PSA)"
    summary = (
        "Swaps subpixels within each pixel so that like classes lie together. The fractions are "
        "kept. It was rebuilt from other papers' descriptions, and not checked against the "
        "original."
    )
    advice = (
        "Use it for compact objects that are larger than a pixel, or to tidy another method's "
        "map. It breaks thin lines."
    )
    citation = f"After Atkinson (2005), as outlined in: {citations.ATTRACTION_REPULSION}"
    keywords = "swap,annealing,optimise"
    options = _SWAPPING
    mapper = rearrange.PixelSwap


class LinearSwap(RearrangeMethod):
    key, label = "linearswap", "Linearised pixel swapping"
    title = "Linearised pixel swapping (LPSA)"
    summary = (
        "Pixel swapping whose attraction is stretched along the direction in which each class "
        "lines up. It was rebuilt from other papers' descriptions, and not checked against the "
        "original."
    )
    advice = (
        "Use it instead of pixel swapping where there are hedges, roads or streams. SPM_S keeps "
        "thin ones whole far better."
    )
    citation = f"After Thornton, Atkinson and Holland (2007), as outlined in: {citations.PATTERNS}"
    keywords = "swap,lines,roads"
    options = _SWAPPING
    mapper = rearrange.LinearSwap


class HybridSwap(RearrangeMethod):
    key, label = "hybridswap", "Hybrid swapping"
    title = "Hybrid intra- and inter-pixel swapping (HIIPD)"
    summary = (
        "Pixel swapping that also heeds the fractions of the neighbouring pixels. It was rebuilt "
        "from other papers' descriptions, and not checked against the original."
    )
    advice = "Use it instead of pixel swapping at large zoom factors, or from a random start."
    citation = f"After the hybrid model as used in: {citations.PATTERNS}"
    keywords = "swap,attraction"
    options = (
        *tuning(
            rearrange.HybridSwap,
            Number(
                "PIXEL_WEIGHT",
                "Weight of neighbouring pixels",
                "0 is plain pixel swapping, and near 1 is SPSAM.",
                low=0.0,
                high=0.99,
            ),
        ),
        *_SWAPPING,
    )
    mapper = rearrange.HybridSwap
