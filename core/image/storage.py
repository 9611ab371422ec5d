"""The model file: a ZIP of one JSON record and of arrays. docs/models.md gives the format."""

from __future__ import annotations

import io
import json
import math
import zipfile
from dataclasses import asdict, fields
from datetime import date
from typing import Any, BinaryIO

import numpy as np

from ... import __version__
from ..assess.accuracy import Accuracy
from ..assess.training import TrainingSummary
from ..bands import ImageBand
from ..legend import MAX_CODE, make_legend
from ..runtime.errors import InputError
from ..runtime.perceptron import Perceptron
from ..tile import Array, check_zoom
from .classifier import Classifier
from .detail import Separability
from .features import MOST_COMPONENTS, FeatureExtractor
from .fitting import Fitted
from .gaps import MOST_FACTORS, GapFiller
from .novelty import ImageProfile, SpectralDensity
from .placement import HIDDEN_UNITS, Placement, placement_inputs
from .settings import Settings, TrainingKind
from .sources import ImageFacts

FORMAT = "Subpixel Mapping image model"
FORMAT_VERSION = 1
_RECORD = "model.json"
_MOST_BYTES = 64 << 20
"""Unpacked. The largest settings give half of this."""
_MOST_RECORD_BYTES = 4 << 20
_LARGEST_WEIGHT = 1e6
_TYPES = (np.dtype("<f4"), np.dtype("<f8"))


class _NewerFormat(Exception):
    pass


def to_bytes(fitted: Fitted, zoom: int, settings: Settings) -> bytes:
    facts = fitted.facts
    record = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "plugin_version": __version__,
        "zoom": int(zoom),
        "legend": [entry._asdict() for entry in fitted.summary.legend],
        "bands": [band._asdict() for band in facts.bands],
        "scale": facts.scale,
        "offset": facts.offset,
        "pixel_size": facts.pixel_size,
        "acquired": facts.acquired and facts.acquired.isoformat(),
        "trained_from": fitted.kind.value,
        "settings": asdict(settings.filled_in(fitted.kind)),
        "block_side": fitted.summary.block_side,
        "unlike_below": fitted.profile.density.threshold,
        "blend_weight": fitted.placement and fitted.placement.blend_weight,
    }
    text = json.dumps(record, indent=1, ensure_ascii=False, default=lambda value: value.item())
    members = {_RECORD: text.encode("utf-8", "replace")}
    for name, values in _arrays(fitted).items():
        stream = io.BytesIO()
        little_endian = values.astype(_TYPES[values.dtype != np.float32], order="C")
        np.lib.format.write_array(stream, little_endian, (1, 0), allow_pickle=False)
        members[f"{name}.npy"] = stream.getvalue()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            # A ZipInfo has a fixed date, so that one model is always the same file.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _arrays(fitted: Fitted) -> dict[str, Array]:
    summary = fitted.summary
    arrays = {f"features/{name}": values for name, values in asdict(fitted.extractor).items()}
    arrays |= {
        "classifier/odds": fitted.classifier.odds,
        "profile/means": fitted.profile.density.means,
        "profile/variances": fitted.profile.density.variances,
        "profile/weights": fitted.profile.density.weights,
        "profile/darkest": fitted.profile.darkest,
        "training/pixels": summary.pixels,
        "training/blocks": summary.blocks,
        "training/spectra": summary.spectra,
        "training/confusion": summary.accuracy.matrix,
    }
    arrays |= {f"gaps/{name}": values for name, values in fitted.filler._asdict().items()}
    arrays |= {f"separability/{name}": v for name, v in fitted.separability._asdict().items()}
    ensembles = {
        "spectral": fitted.classifier.spectral,
        "contextual": fitted.classifier.contextual,
        "unmixing": fitted.unmixers,
    }
    networks = {
        f"{kind}/{number}": network
        for kind, ensemble in ensembles.items()
        for number, network in enumerate(ensemble)
    }
    if fitted.placement and fitted.placement.network:
        networks["placement"] = fitted.placement.network
    for name, network in networks.items():
        arrays |= {f"{name}/first": network.first, f"{name}/second": network.second}
    return arrays


def read(file: BinaryIO, name: str) -> tuple[Fitted, int, Settings]:
    """The fitted state, the zoom and the settings. Every shape and value is checked."""
    try:
        with zipfile.ZipFile(file) as archive:
            return _Reader(archive).model()
    except _NewerFormat as error:
        raise InputError(
            "The model “{name}” was saved in format {found} by a newer version of the plugin, and "
            "this version reads up to format {known}. Update the plugin, or train the model again.",
            name=name,
            found=error,
            known=FORMAT_VERSION,
        ) from None
    except Exception as error:
        # zipfile, zlib, json and numpy each have errors of their own for a damaged file.
        raise InputError(
            "“{name}” is damaged, or is no model of this plugin ({cause}). Choose a .spm file that "
            "was saved as OUTPUT_MODEL, copy it again, or train the model again.",
            name=name,
            cause=f"{error!s:.80}",
        ) from None


def _require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(what)


def _typed(value: Any, kind: type) -> Any:
    is_number = kind is float and type(value) in (int, float) and math.isfinite(value)
    _require(is_number or (kind is not float and type(value) is kind), f"{value!r:.20}")
    return value


class _Reader:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._record = json.loads(self._content(_RECORD, _MOST_RECORD_BYTES))
        _require(self._record["format"] == FORMAT, "format")
        version = _typed(self._record["format_version"], int)
        if version > FORMAT_VERSION:
            raise _NewerFormat(version)
        _require(version >= 1, "format_version")
        _require(sum(entry.file_size for entry in archive.infolist()) <= _MOST_BYTES, "size")

    def _content(self, name: str, most: int) -> bytes:
        entry = self._archive.getinfo(name)
        # Python unpacks the other methods without a limit.
        is_bounded = entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        _require(is_bounded and entry.file_size <= most, name)
        with self._archive.open(entry) as member:
            return member.read(entry.file_size + 1)

    def _array(
        self, name: str, *shape: int | None, least: float = -math.inf, most: float = 1e38
    ) -> Array:
        """None in `shape` is any length. The header is never trusted with an allocation."""
        stream = io.BytesIO(self._content(f"{name}.npy", _MOST_BYTES))
        _require(np.lib.format.read_magic(stream) == (1, 0), name)
        stored, by_columns, dtype = np.lib.format.read_array_header_1_0(stream)
        _require(dtype in _TYPES and not by_columns and len(stored) == len(shape), name)
        _require(all(n > 0 and wanted in (None, n) for n, wanted in zip(stored, shape)), name)
        values = np.frombuffer(stream.read(), dtype).reshape(stored)
        _require(np.isfinite(values).all(), name)
        _require(values.min() >= least and np.abs(values).max() <= most, name)
        return values.astype(np.float64 if name.startswith("training/") else np.float32)

    def _network(self, name: str, inputs: int, hidden: int, classes: int) -> Perceptron:
        return Perceptron.of(
            self._array(f"{name}/first", inputs + 1, hidden, most=_LARGEST_WEIGHT),
            self._array(f"{name}/second", hidden + 1, classes, most=_LARGEST_WEIGHT),
        )

    def model(self) -> tuple[Fitted, int, Settings]:
        record = self._record
        check_zoom(_typed(record["zoom"], int))
        kind = TrainingKind(record["trained_from"])
        settings = Settings(**record["settings"]).filled_in(kind)
        facts = self._facts()
        summary = self._summary(len(facts.bands))
        extractor = self._extractor(len(facts.bands))
        classes = len(summary.legend)
        fitted = Fitted(
            facts,
            kind,
            summary,
            self._filler(len(facts.bands)),
            extractor,
            self._classifier(extractor, classes, settings),
            self._ensemble("unmixing", extractor.spectral_count, classes, settings),
            Separability(
                self._array("separability/centres", classes, extractor.averaged_count, most=1e3),
                self._array("separability/confusion", classes, classes, least=0, most=2),
            ),
            ImageProfile(
                self._density(extractor.spectral_count),
                self._array("profile/darkest", len(facts.bands)),
            ),
            self._placement(extractor.spectral_count, classes),
        )
        return fitted, record["zoom"], settings

    def _facts(self) -> ImageFacts:
        record = self._record
        kinds = {"name": str, "wavelength": float, "unit": str, "file": str}
        bands = tuple(
            ImageBand(**{key: _typed(band[key], kind) for key, kind in kinds.items()})
            for band in record["bands"]
        )
        return ImageFacts(
            bands,
            abs(_typed(record["pixel_size"], float)),
            None if record["acquired"] is None else date.fromisoformat(record["acquired"]),
            _typed(record["scale"], float),
            _typed(record["offset"], float),
        )

    def _summary(self, bands: int) -> TrainingSummary:
        entries = [
            (_typed(entry["code"], int), _typed(entry["name"], str), _typed(entry["colour"], str))
            for entry in self._record["legend"]
        ]
        codes = {code for code, _, _ in entries if 0 <= code <= MAX_CODE}
        classes = len(entries)
        _require(len(codes) == classes >= 2, "legend")
        pixels = self._array("training/pixels", classes, least=0, most=1e15)
        confusion = self._array("training/confusion", classes, classes, least=0, most=1e15)
        _require(confusion.sum(axis=0).all(), "training/confusion")
        return TrainingSummary(
            make_legend(entries),
            pixels,
            self._array("training/spectra", classes, bands),
            Accuracy(confusion),
            _typed(self._record["block_side"], int),
            self._array("training/blocks", classes, least=0, most=1e9).astype(int),
        )

    def _filler(self, bands: int) -> GapFiller:
        return GapFiller(
            self._array("gaps/mean", bands, 1),
            self._array("gaps/spread", bands, 1, least=0),
            self._array("gaps/low", bands, 1),
            self._array("gaps/high", bands, 1),
            self._array("gaps/loadings", bands, min(bands, MOST_FACTORS), most=1e3),
        )

    def _extractor(self, bands: int) -> FeatureExtractor:
        shapes = {"axes": (bands, min(bands, MOST_COMPONENTS))}
        shapes |= dict.fromkeys(("floor", "knee", "mean"), (bands, 1))
        least = {"knee": 1e-37, "texture_spread": 1e-3}
        extractor = FeatureExtractor(
            *(
                self._array(
                    f"features/{field.name}",
                    *shapes.get(field.name, (None,)),
                    least=least.get(field.name, -math.inf),
                    most=1e38 if field.name in ("floor", "knee") else 1e8,
                )
                for field in fields(FeatureExtractor)
            )
        )
        lengths = {len(extractor.texture_mean), len(extractor.texture_spread)}
        _require(lengths == {extractor.texture_count}, "features/texture")
        return extractor

    def _classifier(self, extractor: FeatureExtractor, classes: int, settings: Any) -> Classifier:
        with_context = extractor.count if settings.wide_context else extractor.near_count
        return Classifier(
            self._ensemble("spectral", extractor.spectral_count, classes, settings),
            self._ensemble("contextual", with_context, classes, settings),
            self._array("classifier/odds", classes, least=1e-12, most=1e12),
        )

    def _ensemble(self, kind: str, inputs: int, classes: int, settings: Any) -> list[Perceptron]:
        return [
            self._network(f"{kind}/{number}", inputs, settings.hidden_units, classes)
            for number in range(settings.ensemble_size)
        ]

    def _density(self, components: int) -> SpectralDensity:
        weights = self._array("profile/weights", None, least=1e-30, most=1)
        _require(len(weights) <= 256, "profile/weights")
        return SpectralDensity(
            self._array("profile/means", len(weights), components, most=1e3),
            self._array("profile/variances", len(weights), components, least=1e-6, most=1e6),
            weights,
            _typed(self._record["unlike_below"], float),
        )

    def _placement(self, components: int, classes: int) -> Placement | None:
        weight = self._record["blend_weight"]
        if weight is None:
            return None
        _require(0 <= _typed(weight, float) <= 1, "blend_weight")
        if not any(name.startswith("placement/") for name in self._archive.namelist()):
            return Placement(weight)
        inputs = placement_inputs(components, classes)
        return Placement(weight, self._network("placement", inputs, HIDDEN_UNITS, classes))
