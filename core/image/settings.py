"""Everything that can be chosen about an image model."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from enum import Enum
from typing import Any

from ..runtime.errors import InputError


class TrainingKind(str, Enum):
    SAMPLES = "samples"
    MAP = "map"
    EARLIER_MAP = "earlier map"


@dataclass(frozen=True)
class Settings:
    """How an `ImageModel` is trained. A setting that is None follows the kind of training data.

    Parameters
    ----------
    seed : int
        The same data and seed give the same model.
    ensemble_size : int
        Networks of each kind: by the spectrum, with the surroundings, and for unmixing.
    hidden_units : int
        Of each network.
    batch_size : int
        Training pixels in each step.
    learning_rate : float
        Adam's largest rate.
    brightness_jitter : float
        The standard deviation of the light in training, as a share. It allows for shade and slope.
    learn_placement : bool
        Whether a fine training map also teaches where classes lie inside pixels.
    steps : int, optional
        Training steps of each network: 500 from samples and 1,000 from a map.
    jitter : float, optional
        The standard deviation of the noise that is added to the features in training. It is 0.3
        from samples, which show little of a class's variety, and 0.1 from a map.
    weight_decay : float, optional
        0.2 from samples and 0.1 from a map.
    class_balance : float, optional
        From 0 to 1, how far the classes' shares of the training are levelled: 0.6 from samples and
        0.3 from a map.
    mixup : float, optional
        The share of each batch that blends two pixels. It is 0.6 from samples, which show no mixed
        pixels, and 0.1 from a map.
    context_swap : float, optional
        The share of each batch that sets a pixel in another's surroundings, as a road lies in a
        field: 0.6 from samples and 0.1 from a map. These are among the blended pixels.
    prior_adaptation : float, optional
        From 0 to 1, how far the classes' shares are estimated again from the image. It is 0.1 from
        samples, which say little about how common a class is, and 0 from a map.
    wide_context : bool, optional
        Whether the networks look further than the next pixels. They do, except when an earlier map
        is the training: they would then recognise the changed places and learn their old classes.
    """

    seed: int = 0
    ensemble_size: int = 3
    hidden_units: int = 64
    batch_size: int = 128
    learning_rate: float = 0.02
    brightness_jitter: float = 0.03
    learn_placement: bool = True
    steps: int | None = None
    jitter: float | None = None
    weight_decay: float | None = None
    class_balance: float | None = None
    mixup: float | None = None
    context_swap: float | None = None
    prior_adaptation: float | None = None
    wide_context: bool | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            low, high = _RANGES.get(field.name, (0, 1))
            if value is None and field.default is None:
                continue
            if not low <= value <= high or (field.name in _WHOLE and value != int(value)):
                raise InputError(
                    "The setting {name} is {value}. Choose a value from {low} to {high}.",
                    name=field.name,
                    value=value,
                    low=low,
                    high=high,
                )

    def filled_in(self, kind: TrainingKind) -> Any:
        """These settings, with the defaults for this kind of training in place of None."""
        unset = {name: v for name, v in DEFAULTS[kind].items() if getattr(self, name) is None}
        return replace(self, **unset)


_WHOLE = ("seed", "ensemble_size", "hidden_units", "batch_size", "steps")
_RANGES = {
    "seed": (0, 2**63),
    "ensemble_size": (1, 16),
    "hidden_units": (1, 512),
    "batch_size": (1, 4096),
    "steps": (1, 100_000),
    "weight_decay": (0, 10),
}
"""The others are from 0 to 1."""
_FROM_MAP: dict[str, Any] = {
    "steps": 1000,
    "jitter": 0.1,
    "weight_decay": 0.1,
    "class_balance": 0.3,
    "mixup": 0.1,
    "context_swap": 0.1,
    "prior_adaptation": 0.0,
    "wide_context": True,
}
DEFAULTS: dict[TrainingKind, dict[str, Any]] = {
    TrainingKind.SAMPLES: {
        "steps": 500,
        "jitter": 0.3,
        "weight_decay": 0.2,
        "class_balance": 0.6,
        "mixup": 0.6,
        "context_swap": 0.6,
        "prior_adaptation": 0.1,
        "wide_context": True,
    },
    TrainingKind.MAP: _FROM_MAP,
    TrainingKind.EARLIER_MAP: _FROM_MAP
    | {"mixup": 0.0, "context_swap": 0.0, "wide_context": False},
}
