"""Sharpeners that are neural networks."""

from __future__ import annotations

from ...core.learned import Learned
from ...core.sharpen import BPNN, HNN
from ...rasters.fractions import Fractions
from ...rasters.matching import training_patches
from ...rasters.run import Run
from .. import citations
from ..base import Values
from ..common import SEED, TRAINING
from ..methods import SharpenMethod
from ..noise import NOISE, assess_noise
from ..parameters import Number, tuning


class SharpenLearned(SharpenMethod):
    key, label = "sharpenlearned", "Learned (pretrained network)"
    title = "Learned: pretrained network"
    summary = (
        "Gives each subpixel's class probabilities from a small pretrained network. It needs no "
        "training data. In our benchmarks it is the most accurate method for exact fractions and "
        "for a classifier's."
    )
    advice = (
        "Follow it with LOT when the fractions are exact, or when class areas must match them. "
        "Follow it with Most likely class when they come from unmixing or a classifier, so that "
        "their errors can be overruled."
    )
    citation = citations.LEARNED
    keywords = "neural network,deep learning,soft"
    inputs = (NOISE,)
    scores_absent = False

    def fit(self, run: Run, fractions: Fractions, values: Values) -> Learned:
        if not fractions.mixed_patches:
            fractions.require_data()
        noisy, reason = assess_noise(fractions, values)
        if noisy:
            run.info("Learned: using the weights for noisy fractions, as {reason}.", reason=reason)
        else:
            run.info("Learned: using the weights for exact fractions, as {reason}.", reason=reason)
        return Learned(values["ZOOM"], noisy)


class SharpenHNN(SharpenMethod):
    key, label = "sharpenhnn", "HNN (Hopfield network)"
    title = "HNN: Hopfield neural network"
    summary = (
        "Lets one neuron per class and subpixel settle towards its neighbours while holding the "
        "fractions. It was rebuilt from other papers' descriptions, and not checked against the "
        "original."
    )
    advice = "Use it for smooth outlines at small zoom factors, or to compare with the literature."
    citation = f"After Tatem et al. (2001), as outlined in: {citations.ALLOCATION}"
    keywords = "neural network,hopfield,soft"
    scores_absent = False
    options = tuning(
        HNN,
        Number(
            "ITERATIONS",
            "Maximum number of iterations",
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
    title = "BPNN: back-propagation network"
    summary = (
        "Trains a small network on your fine map to turn 3×3 fractions into subpixels. It was "
        "rebuilt from other papers' descriptions, and not checked against the original."
    )
    advice = (
        "Use it when the method must learn from your own data only. The training map's classes "
        "need not be the same."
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
