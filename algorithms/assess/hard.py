"""The do-nothing baseline."""

from __future__ import annotations

from ...core.mapping import HardClassifier
from .. import citations
from ..base import Section, Values
from ..methods import MapMethod


class HardClassify(MapMethod):
    key, label = "hardclassify", "Hard classification"
    title = "Hard classification (baseline)"
    section = Section.assess
    summary = "Gives all subpixels of a pixel its largest class."
    advice = (
        "Use it as the baseline for any method. On fragmented land it can have a higher overall "
        "accuracy than a map that keeps the fractions, but it loses small classes and the true "
        "areas."
    )
    citation = citations.PATTERNS
    keywords = "majority,baseline,argmax"
    mapper = HardClassifier

    def product(self, values: Values) -> str:
        return self.short_label()
