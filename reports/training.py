"""The report on how far a model that was learned from training data can be trusted."""

from __future__ import annotations

import numpy as np

from ..core.assess.training import TrainingSummary
from ..core.runtime.text import tr
from .agreement import add_confusion_matrix
from .page import Page, class_key
from .pictures import Curve, line_chart


def training_report(summary: TrainingSummary, image_name: str) -> Page:
    legend, accuracy = summary.legend, summary.accuracy
    page = Page(
        tr("What was learned from the training data"),
        tr(
            "In cross-validation on “{name}”, {pcc:.1f}% of the training was recognised. The mean "
            "class accuracy was {mean:.1f}%.",
            name=image_name,
            pcc=accuracy.pcc,
            mean=accuracy.mean_class_accuracy,
        ),
        tr(
            "Each block of {side} × {side} pixels was classified by networks that had not seen "
            "it. These figures are for whole pixels like the training ones. If those are purer "
            "than the rest, the map is less accurate: check it with Assess accuracy.",
            side=summary.block_side,
        ),
    )
    page.heading(tr("By class"))
    page.table(
        [tr("Class"), tr("Training pixels"), tr("Blocks"), tr("Producer's, %"), tr("User's, %")],
        [
            (class_key(entry), round(pixels), int(blocks), *percents)
            for entry, pixels, blocks, *percents in zip(
                legend, summary.pixels, summary.blocks, accuracy.producers, accuracy.users
            )
        ],
        decimals=1,
    )
    page.heading(tr("Classes that are confused"))
    if confusions := summary.confusions():
        page.table(
            [tr("Class"), tr("Taken for"), tr("How often, %")],
            [(class_key(actual), class_key(taken), share) for actual, taken, share in confusions],
            decimals=0,
        )
    else:
        page.text(tr("No class is taken for another as much as one time in ten."))
    page.heading(tr("Mean spectrum of each class"))
    bands = np.arange(1, summary.spectra.shape[1] + 1)
    curves = [
        Curve(bands, spectrum, entry.colour, dots)
        for entry, spectrum in zip(legend, summary.spectra)
        for dots in (False, True)[: 1 + (len(bands) <= 20)]
    ]
    page.figure(line_chart(curves, tr("Band"), width=620, height=260, whole_x=True))
    page.keys(legend)
    add_confusion_matrix(page, accuracy.matrix, legend)
    return page
