"""An earlier fine map as evidence. docs/methods/earlier.md describes the method."""

from .weighing import EarlierWeighing as EarlierWeighing
