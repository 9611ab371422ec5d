"""What the quality bands of satellite products say about cloud, shadow, snow and fill."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from .tile import Array

CLEAR = 255
"""In place of a `Flag`."""


class Flag(IntEnum):
    """The order is that of the dialog's choices. Fill is always masked."""

    CLOUD = 0
    POSSIBLE_CLOUD = 1
    CIRRUS = 2
    SHADOW = 3
    CLOUD_EDGE = 4
    SNOW = 5
    FILL = 6


DEFAULT_FLAGS = Flag.CLOUD, Flag.POSSIBLE_CLOUD, Flag.CIRRUS, Flag.SHADOW


class QualityKind(NamedTuple):
    """A flag is set by one of the value's `bits`, or by the value being one of its `codes`."""

    name: str
    """A pattern for the word that such bands and files are called."""
    largest: int
    bits: Mapping[Flag, int] = {}
    codes: Mapping[Flag, Collection[int]] = {}

    def table(self, masked: Collection[Flag]) -> Array:
        """For each 16-bit value, its first flag that is `masked`, or `CLEAR`."""
        values = np.arange(1 << 16)
        table = np.full(len(values), CLEAR, np.uint8)
        for flag in (*sorted(masked, reverse=True), Flag.FILL):
            if flag in self.bits:
                table[(values >> self.bits[flag] & 1) == 1] = flag
            table[list(self.codes.get(flag, ()))] = flag
        return table

    def fits(self, values: Array) -> bool:
        """False if these values cannot be of this kind, or have been scaled."""
        values = values[values != 255]
        is_scaled = bool((values % 1).any()) and values.max() < 1
        return not is_scaled and bool(((values >= 0) & (values <= self.largest)).all())


_NOT_0 = range(1, 1 << 16)
LANDSAT = QualityKind(
    "qa_?pixel",
    65535,
    {Flag.FILL: 0, Flag.CLOUD_EDGE: 1, Flag.CIRRUS: 2, Flag.CLOUD: 3, Flag.SHADOW: 4, Flag.SNOW: 5},
)
SCL = QualityKind(
    "scl",
    11,
    codes={
        Flag.FILL: (0, 1),
        Flag.SHADOW: (3,),
        Flag.POSSIBLE_CLOUD: (8,),
        Flag.CLOUD: (9,),
        Flag.CIRRUS: (10,),
        Flag.SNOW: (11,),
    },
)
HLS = QualityKind(
    "fmask",
    255,
    {Flag.CIRRUS: 0, Flag.CLOUD: 1, Flag.CLOUD_EDGE: 2, Flag.SHADOW: 3, Flag.SNOW: 4},
    {Flag.FILL: (255,)},
)
CFMASK = QualityKind(
    "c?fmask", 4, codes={Flag.SHADOW: (2,), Flag.SNOW: (3,), Flag.CLOUD: (4,), Flag.FILL: (255,)}
)
PYTHON_FMASK = QualityKind(
    "fmask", 5, codes={Flag.FILL: (0,), Flag.CLOUD: (2,), Flag.SHADOW: (3,), Flag.SNOW: (4,)}
)
QA60 = QualityKind("qa60", 4095, {Flag.CLOUD: 10, Flag.CIRRUS: 11})
CLOUD_MASK = QualityKind("msk_classi_opaque", 65535, codes={Flag.CLOUD: _NOT_0})
CLEAR_MASK = QualityKind("", 65535, codes={Flag.CLOUD: (0,)})
_BY_NAME = (
    LANDSAT,
    SCL,
    HLS._replace(name=r"hls_\w*fmask"),
    # Three products are called Fmask. The one with the fewest values that fits is taken.
    CFMASK,
    PYTHON_FMASK,
    HLS,
    QA60,
    CLOUD_MASK,
    QualityKind("msk_classi_cirrus", 255, codes={Flag.CIRRUS: _NOT_0}),
    QualityKind("msk_classi_snow_ice", 255, codes={Flag.SNOW: _NOT_0}),
    QualityKind("pixel_qa", 4095, {Flag.FILL: 0, Flag.SHADOW: 3, Flag.SNOW: 4, Flag.CLOUD: 5}),
)
_OTHER_QUALITY = (
    r"(sr_|st_)?qa(_\w+|\d+)?|bqa|(sr_)?cloud_qa|radsat_qa|sr_aerosol|cfmask_conf|msk_\w+|aot|wvp"
    r"|cld|snw|tci_[rgb]|data_?mask|sr_atmos_opacity"
)


def _has_word(title: str, pattern: str) -> bool:
    words = re.sub(r"[\s.-]+", "_", title.casefold())
    return bool(re.search(rf"(?<![a-z\d])({pattern})(?![a-z\d])", words))


def kinds_named(title: str) -> list[QualityKind]:
    """The kinds that a band or file of this name may be."""
    return [kind for kind in _BY_NAME if _has_word(title, kind.name)]


def is_other_quality(name: str) -> bool:
    """Whether a band of this name describes the observation, and neither land nor cloud mask."""
    return bool(re.fullmatch(_OTHER_QUALITY, name.strip(), re.IGNORECASE))
