"""Saved image models, whole and damaged."""

import io
import json
import tracemalloc
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core import ImageBand, ImageModel, InputError, Settings
from tools.imagery import image_of


@pytest.fixture(scope="module")
def trained(truth, fractions, tmp_path_factory):
    image, path = image_of(fractions), tmp_path_factory.mktemp("model") / "forest.spm"
    bands = [ImageBand(f"B{n}", 400 + 100 * n, "reflectance") for n in range(6)]
    legend = [(0, "Forêt <&>", "#123456")]
    model = ImageModel(4, Settings(steps=60, ensemble_size=1))
    model.fit(image, truth, bands=bands, pixel_size=40, legend=legend).save(path)
    return model, image, path


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile("changed.spm", "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return "changed.spm"


def npy(values, **options):
    np.save(stream := io.BytesIO(), values, **options)
    return stream.getvalue()


def test_a_loaded_model_is_the_one_that_was_saved(trained, here):
    model, image, path = trained
    loaded = ImageModel.load(path)
    assert (loaded.predict(image) == model.predict(image)).all()
    assert (loaded.predict_fractions(image) == model.predict_fractions(image)).all()
    assert (loaded.legend, loaded.bands, loaded.zoom) == (model.legend, model.bands, 4)
    assert loaded.cross_validation.pcc == model.cross_validation.pcc
    loaded.save("again.spm")
    assert [file.read_bytes() for file in here.iterdir()] == [path.read_bytes()]


def test_the_file_says_what_it_is_and_holds_no_pixel(trained):
    _, image, path = trained
    record = json.loads(members_of(path)["model.json"])
    assert record["legend"][0] == {"code": 0, "name": "Forêt <&>", "colour": "#123456"}
    assert record["bands"][1] == {
        "name": "B1",
        "wavelength": 500,
        "unit": "reflectance",
        "file": "",
    }
    assert (record["format_version"], record["pixel_size"], record["trained_from"]) == (
        1,
        40,
        "map",
    )
    assert record["settings"]["steps"] == 60
    with np.load(path, allow_pickle=False) as stored:
        arrays = [stored[name].ravel() for name in stored.files if name != "model.json"]
    assert np.isin(image, np.concatenate(arrays)).all(axis=0).sum() == 0


def test_a_newer_a_foreign_and_an_absent_file_get_their_remedy(trained, here):
    members = members_of(trained[2])
    newer = {"format": json.loads(members["model.json"])["format"], "format_version": 2}
    with pytest.raises(InputError, match=r"format 2 by a newer version.*Update the plugin"):
        ImageModel.load(packed({"model.json": json.dumps(newer)}))
    Path("notes.spm").write_text("forest")
    with pytest.raises(InputError, match=r"“notes\.spm” is damaged, or is no model.*train"):
        ImageModel.load("notes.spm")
    with pytest.raises(InputError, match="cannot be opened"):
        ImageModel.load("absent.spm")


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("ran"),)


def test_no_pickle_is_run_and_no_claim_of_size_believed(trained, here):
    members, name = members_of(trained[2]), "classifier/odds.npy"
    vast = members[name].replace(b"(6,), }" + b" " * 10, b"(60000000000,), }")
    assert vast != members[name]
    files = [
        packed(members | {name: content}, method) and Path("changed.spm").read_bytes()
        for content, method in (
            (npy(np.array([Trap()] * 6), allow_pickle=True), zipfile.ZIP_DEFLATED),
            (vast, zipfile.ZIP_DEFLATED),
            (members[name] + bytes(70 << 20), zipfile.ZIP_DEFLATED),
            (members[name], zipfile.ZIP_BZIP2),
        )
    ]
    tracemalloc.start()
    for content in files:
        Path("changed.spm").write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            ImageModel.load("changed.spm")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6
    assert not Path("ran").exists()


def test_flipped_and_lost_bytes_give_a_message_or_change_nothing(trained, here):
    whole, rng, refused = trained[2].read_bytes(), np.random.default_rng(0), 0
    for trial in range(300):
        content = bytearray(whole)
        # The directory at the end holds the sizes.
        place = int(rng.integers(len(whole) - 1500 if trial % 2 else 0, len(whole)))
        content[place : place + 1 + 500 * (trial % 7 == 0)] = [content[place] ^ 1 << trial % 8]
        Path("changed.spm").write_bytes(content[: place if trial % 11 == 0 else None])
        try:
            ImageModel.load("changed.spm").save("again.spm")
            assert Path("again.spm").read_bytes() == whole
        except InputError as error:
            refused += "train the model again" in str(error)
    assert refused > 200


def with_changed_entry(value, rng):
    if isinstance(value, (dict, list)) and rng.random() < 0.9:
        key = (
            [*value][rng.integers(len(value))]
            if isinstance(value, dict)
            else rng.integers(len(value))
        )
        value[key] = with_changed_entry(value[key], rng)
        return value
    odd = [None, -1, 0, 1.5, 10**30, 10**400, float("nan"), "x", "", [], {}, True]
    return odd[rng.integers(len(odd))]


def test_wrong_content_in_a_sound_zip_gives_a_message_or_a_map(trained, here):
    _, image, path = trained
    members, rng, refused = members_of(path), np.random.default_rng(0), 0
    for trial in range(300):
        name = "model.json" if trial % 2 else rng.choice([*members][1:])
        if name == "model.json":
            content = json.dumps(with_changed_entry(json.loads(members[name]), rng))
        else:
            old = np.load(io.BytesIO(members[name]))
            odd = [old[1:], old[..., None], old.T, old * np.nan, old * 1e30, -old, old * 0, old > 0]
            content = npy(odd[rng.integers(len(odd))])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                model = ImageModel.load(packed(members | {name: content}))
                assert np.isfinite(model.predict_fractions(image[:, :6, :6])).all(), name
                assert model.predict(image[:, :6, :6]).shape == (24, 24)
        except InputError:
            refused += 1
    assert refused > 200


def test_a_model_of_format_1_still_opens_and_maps(truth, fractions):
    """It was trained on the top half of this scene, with `hidden_units=16, ensemble_size=1`."""
    model = ImageModel.load(Path(__file__).parents[1] / "releases" / "model_format_1.spm")
    assert model.legend[0] == (0, "Forest", "#2e7d43")
    assert model.bands[0] == ImageBand("B2", 490, "reflectance")
    assert (model.zoom, model.settings.hidden_units) == (4, 16)
    assert (model.predict(image_of(fractions)) == truth)[:80].mean() > 0.93
