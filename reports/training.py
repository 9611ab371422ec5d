"""The report on how far a model that was learned from training data can be trusted."""

from __future__ import annotations

import numpy as np

from ..core.assess.training import TrainingSummary, Unlike, unlike_legend
from ..core.runtime.text import tr
from .agreement import add_confusion_matrix
from .page import Markup, Page, class_key, html
from .pictures import Curve, line_chart, thumbnail


def _opening(unlike: Unlike, image_name: str) -> Page:
    title = tr("What was learned from the training data")
    values = {"share": unlike.percent, "name": image_name}
    if unlike.picture is None:
        text = tr(
            "{share:.0f}% of “{name}” is unlike the image that the model was trained on.", **values
        )
    else:
        text = tr("{share:.0f}% of “{name}” is unlike any of the training data.", **values)
    page = Page(
        title,
        Markup(f"<b>{html(text)}</b>"),
        tr(
            "The map is a guess there. To improve it, run “Suggest where to label” and label its "
            "points. To learn how accurate the map really is, run “Draw a validation sample”."
        ),
    )
    if unlike.picture is not None:
        keys = unlike_legend()
        page.figure(thumbnail(unlike.picture, [key.colour for key in keys], 420))
        page.keys(keys)
    return page


def training_report(summary: TrainingSummary, unlike: Unlike, image_name: str) -> Page:
    legend, accuracy = summary.legend, summary.accuracy
    page = _opening(unlike, image_name)
    page.heading(tr("Cross-validation"))
    page.text(
        tr(
            "This is not the map's accuracy. It scores only land that is like the training, so the "
            "map is usually less accurate, and often much less."
        )
    )
    page.text(
        tr(
            "Each block of {side} × {side} pixels was classified by networks that had not seen it. "
            "The overall accuracy was {pcc:.1f}%, and the mean class accuracy {mean:.1f}%.",
            side=summary.block_side,
            pcc=accuracy.pcc,
            mean=accuracy.mean_class_accuracy,
        )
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
            [tr("Class"), tr("Misclassified as"), tr("How often, %")],
            [(class_key(actual), class_key(taken), share) for actual, taken, share in confusions],
            decimals=0,
        )
    else:
        page.text(tr("No class is misclassified as another as much as one time in ten."))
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
