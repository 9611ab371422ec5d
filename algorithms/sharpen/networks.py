"""Sharpeners that are neural networks."""

from __future__ import annotations

from ...core.learned import Learned, looks_noisy
from ...core.sharpen import BPNN, HNN
from ...rasters.companions import training_patches
from ...rasters.fractions import Fractions
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import SEED, TRAINING
from ..methods import SharpenMethod
from ..parameters import Choice, Number, tuning

NOISE = Choice(
    "NOISE",
    "Errors in the fractions",
    "Picks the Learned method's weights. Automatic takes fractions that count whole subpixels as "
    "exact, and others as noisy.",
    0,
    advanced=True,
    options=("Automatic", "Exact (from a finer map)", "Noisy (from unmixing or a classifier)"),
)
KEEP_FRACTIONS_ADVICE = (
    "Keep the fractions (LOT) when they are exact, or when class areas must match them. Choose "
    "Most likely class when they come from unmixing or a classifier, so that their errors can be "
    "overruled."
)


class SharpenLearned(SharpenMethod):
    key, label = "sharpenlearned", "Learned (pretrained network)"
    title = "Sharpen with the pretrained network (Learned)"
    summary = (
        "Gives each subpixel's class probabilities from a small pretrained network. It is the "
        "most accurate method here, and needs no training data."
    )
    advice = KEEP_FRACTIONS_ADVICE
    citation = citations.LEARNED
    keywords = "neural network,deep learning,soft"
    inputs = (NOISE,)

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Learned:
        zoom = values["ZOOM"]
        noisy = (looks_noisy(fractions.patches, zoom), False, True)[values["NOISE"]]
        if noisy:
            run.info(
                "Learned: using the weights for noisy fractions, which suit Most likely class."
            )
        else:
            run.info("Learned: using the weights for exact fractions.")
        return Learned(zoom, noisy)


class SharpenHNN(SharpenMethod):
    key, label = "sharpenhnn", "HNN (Hopfield network)"
    title = "Sharpen with a Hopfield network (HNN)"
    summary = (
        "Lets one neuron per class and subpixel settle towards its neighbours while holding the "
        "fractions. A reconstruction, not checked against the original paper."
    )
    advice = "For smooth outlines at small zoom factors, or to compare with the literature."
    citation = f"After Tatem et al. (2001), as outlined in: {citations.ALLOCATION}"
    keywords = "neural network,hopfield,soft"
    options = tuning(
        HNN,
        Number(
            "ITERATIONS",
            "Most iterations",
            "The network stops sooner where it has settled.",
            low=1,
            high=10000,
        ),
        Number(
            "STEEPNESS",
            "Steepness",
            "The λ of the step function. The literature uses 100.",
            low=0.5,
            high=200,
        ),
        Number(
            "FRACTION_WEIGHT",
            "Weight of the fractions",
            "Higher values hold the fractions more tightly.",
            low=0.0,
            high=100,
        ),
        Number(
            "TIME_STEP", "Time step", "Smaller steps are steadier and slower.", low=0.001, high=1
        ),
    )

    def fit(self, run: Run, fractions: Fractions, values: Values) -> HNN:
        return HNN(values["ZOOM"], **self.arguments(values))


class SharpenBPNN(SharpenMethod):
    key, label = "sharpenbpnn", "BPNN (network from a training map)"
    title = "Sharpen with a back-propagation network (BPNN)"
    summary = (
        "Trains a small network on your fine map to turn 3×3 fractions into subpixels. A "
        "reconstruction, not checked against the original paper."
    )
    advice = (
        "When the method must learn from your own data only. The training map's classes need not "
        "match."
    )
    citation = f"After Mertens et al. (2004), as outlined in: {citations.ALLOCATION}"
    keywords = "neural network,training,soft"
    inputs = (TRAINING,)
    options = tuning(
        BPNN,
        Number("HIDDEN", "Hidden neurons", "The size of the one hidden layer.", low=2, high=512),
        Number(
            "STEPS", "Training steps", "Each step learns from 128 examples.", low=100, high=1000000
        ),
        SEED,
    )

    def fit(self, run: Run, fractions: Fractions, values: Values) -> BPNN:
        training = training_patches(
            run, values["TRAINING"], fractions, values["ZOOM"], by_class=False
        )
        return BPNN(training, values["ZOOM"], **self.arguments(values))
