"""Rearranging by other energies than pixel swapping's."""

from __future__ import annotations

from ...core import rearrange
from .. import citations
from ..parameters import Choice, Number, tuning
from .common import DECAY, SWEEPING, RearrangeMethod


class AttractionRepulsion(RearrangeMethod):
    key, label = "attractionrepulsion", "Attraction–repulsion"
    title = "Attraction–repulsion model"
    summary = (
        "Swaps subpixels so that like classes attract and unlike ones repel, by the inverse "
        "square of distance. The fractions are kept."
    )
    advice = (
        "Use it to compare with the paper. It has no distance parameter to set. In our benchmarks "
        "pixel swapping is more accurate, and the paper's own swap rule is far less accurate."
    )
    citation = citations.ATTRACTION_REPULSION
    keywords = "swap,attraction,repulsion"
    options = tuning(
        rearrange.AttractionRepulsion,
        Choice(
            "RULE",
            "Swap rule",
            "The printed rule pairs the highest resultant with the lowest, and stalls early.",
            options=("Best gain", "Printed (as in the paper)"),
        ),
        *SWEEPING,
    )
    mapper = rearrange.AttractionRepulsion


class MRF(RearrangeMethod):
    key, label = "mrf", "Markov random field"
    title = "Markov random field (MRF)"
    summary = (
        "Makes the map smooth by simulated annealing, and may depart from the fractions to do so. "
        "It was rebuilt from other papers' descriptions, and not checked against the original."
    )
    advice = (
        "Use it for noisy fractions, when you need a published method. It removes very small "
        "objects."
    )
    citation = f"After Kasetkasem, Arora and Varshney (2005), as used in: {citations.PATTERNS}"
    keywords = "annealing,noise,smooth"
    options = tuning(
        rearrange.MRF,
        Number(
            "FRACTION_WEIGHT",
            "Weight of the fractions",
            "Higher values hold the fractions more tightly.",
            low=0.01,
            high=1000,
        ),
        Number(
            "TEMPERATURE",
            "Starting temperature",
            "How random the first sweeps are. 0 is greedy.",
            low=0.0,
            high=10,
        ),
        *DECAY,
        *SWEEPING,
    )
    mapper = rearrange.MRF
