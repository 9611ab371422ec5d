"""Images with quality bands, borders, masks and gaps."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal

import stripes
from stripes import BANDS, LABELS, NAMES, SIDE, SPOTS, box, classified, image, is_right, truth
from subpixel_mapping.core import ImageModel
from support import band_names, read, write
from toolbox import refused, warnings_of
from tools.headless import run

pytestmark = pytest.mark.usefixtures("here", "barely_trained")
TOP = np.arange(SIDE)[:, None].repeat(SIDE, axis=1) < 6
"""Clear of the training points."""
KINDS = {
    "QA_PIXEL": {"clear": 21824, "cloud": 22280, "shadow": 23888, "snow": 30048, "fill": 1},
    "SCL": {"clear": 4, "cloud": 9, "shadow": 3, "snow": 11, "fill": 0},
    "Fmask": {"clear": 64, "cloud": 66, "shadow": 72, "snow": 80, "fill": 255},
    "cfmask": {"clear": 0, "cloud": 4, "shadow": 2, "snow": 3, "fill": 255},
}


def topped(values, fill):
    return np.where(TOP, fill, values).astype(np.asarray(values).dtype)


def quality(kind, flag="cloud"):
    return topped(np.full((1, SIDE, SIDE), KINDS[kind]["clear"], np.uint16), KINDS[kind][flag])


def is_blank_on_top(codes):
    return (codes[:12] == 255).all() and is_right(codes[12:], truth()[12:])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("place", ["band", "layer", "parameter"])
def test_a_quality_band_is_found_by_name_and_masks_cloud(kind, place):
    cloudy = topped(image(), 7000)
    if place == "band":
        stack = np.concatenate([cloudy, quality(kind)])
        inputs = {"INPUT": write("in.tif", stack, names=[*BANDS, kind], nodata=0)}
    else:
        file = write(f"scene_{kind}_80m.tif", quality(kind)[:, ::2, ::2].copy(), pixel=80)
        inputs = {"MORE_BANDS": [file]} if place == "layer" else {"QUALITY": file}
        inputs["INPUT"] = write("in.tif", cloudy, names=BANDS)
    codes, said = classified(**inputs, OUTPUT_MODEL="model.spm")
    assert is_blank_on_top(codes)
    assert "masks 16.7% of the image: cloud 16.7%" in said
    assert [band.name for band in ImageModel.load("model.spm").bands] == [*BANDS]


def masked_share(kind, flag, **more):
    inputs = {
        "INPUT": write("in.tif", image()),
        "QUALITY": write(f"{kind}.tif", quality(kind, flag)),
    }
    run("degradeimage", **inputs, ZOOM=2, OUTPUT="out.tif", **more)
    return np.isnan(read("out.tif")).mean()


@pytest.mark.parametrize("kind", KINDS)
def test_the_user_chooses_what_is_masked(kind):
    flags = "cloud", "shadow", "snow", "fill"
    for chosen, expected in (
        (None, [1, 1, 0, 1]),
        (["Snow"], [0, 0, 1, 1]),
        (["Only"], [0, 0, 0, 1]),
    ):
        found = [6 * masked_share(kind, flag, QUALITY_FLAGS=chosen) for flag in flags]
        assert found == pytest.approx(expected)


@pytest.mark.parametrize("key", ["estimatefractions", "unmix"])
def test_fractions_are_masked_too(key):
    run(key, **stripes.parameters(QUALITY=write("SCL.tif", quality("SCL"))))
    assert (np.isnan(read("out.tif")[0]) == TOP).all()


def test_a_mask_of_unknown_kind_is_asked_about():
    mask = write("clouds.tif", TOP.astype(np.uint8))
    refused("what kind.*QUALITY_KIND", "mapimage", **stripes.parameters(QUALITY=mask))
    assert is_blank_on_top(classified(QUALITY=mask, QUALITY_KIND="A mask in which 0 is clear")[0])
    wrong = {"QUALITY": write("q.tif", quality("QA_PIXEL")), "QUALITY_KIND": "Sentinel-2 SCL"}
    refused("values that this kind", "mapimage", **stripes.parameters(**wrong))


def test_an_image_that_is_all_cloud_says_so():
    cloud = write("SCL.tif", np.full((SIDE, SIDE), 9, np.uint8))
    refused("no clear pixel.*QUALITY_FLAGS", "mapimage", **stripes.parameters(QUALITY=cloud))


def test_a_scaled_quality_band_is_neither_a_feature_nor_a_mask():
    stack = np.concatenate([image(), quality("SCL"), quality("SCL")]).astype(np.float32) / 10000
    path = write("in.tif", stack, names=[*BANDS, "SCL", "MSK_CLDPRB"])
    codes, said = classified(INPUT=path, OUTPUT_MODEL="model.spm")
    assert is_right(codes)
    assert "its values have been scaled" in said
    assert len(ImageModel.load("model.spm").bands) == 6


@pytest.mark.parametrize("form", ["stack", "files", "band files"])
def test_each_date_s_quality_band_masks_that_date_alone(form):
    dates = [topped(image(0), 7000), image(1)]
    masks = [quality("SCL"), quality("SCL", "clear")]
    stacks = [np.concatenate(pair) for pair in zip(dates, masks)]
    names = [*BANDS, "SCL"]
    if form == "stack":
        files = [write("in.tif", np.concatenate(stacks), names=names * 2)]
    elif form == "files":
        files = [write(f"{n}.tif", stack, names=names) for n, stack in enumerate(stacks)]
    else:
        files = [
            write(f"2021060{day}_{name}.tif", band)
            for day, stack in enumerate(stacks, 1)
            for name, band in zip(names, stack)
        ]
    codes, said = classified(INPUT=files[0], MORE_BANDS=files[1:])
    assert is_right(codes)
    assert is_right(codes[:12], truth()[:12])
    assert "16.7% of the pixels lack some bands" in said


def test_a_declared_0_is_missing_even_beside_a_band_with_data():
    stack = np.concatenate([topped(image(), 0), quality("QA_PIXEL", "fill")])
    codes, said = classified(INPUT=write("in.tif", stack, nodata=0))
    assert is_blank_on_top(codes)
    assert "16.7% of the pixels have too few bands left" in said


def test_a_mask_for_each_band():
    def edit(dataset):
        for number in range(1, 7):
            dataset.GetRasterBand(number).CreateMaskBand(0)
            hidden = TOP | ((LABELS == 1) & (number == 2))
            dataset.GetRasterBand(number).GetMaskBand().WriteArray(255 * ~hidden)

    values = image()
    values[1, LABELS == 1] = 9000
    run("degradeimage", INPUT=write("in.tif", values, edit=edit), ZOOM=2, OUTPUT="out.tif")
    assert (np.isnan(read("out.tif")[0]) == TOP[::2, ::2]).all()
    assert (np.isnan(read("out.tif")[1]) == (TOP | (LABELS == 1))[::2, ::2]).all()


def test_alpha_with_a_soft_edge():
    alpha = topped(np.full((1, SIDE, SIDE), 255, np.uint8), 0)
    alpha[0, 4:6] = [[60], [190]]
    picture = np.concatenate([topped((image()[:3] / 10).astype(np.uint8), 255), alpha])
    assert is_blank_on_top(classified(INPUT=write("in.tif", picture, options=["ALPHA=YES"]))[0])


@pytest.mark.parametrize("separate", [False, True])
@pytest.mark.parametrize(("name", "dtype"), [("dem", "u2"), ("layer", "f4"), ("layer", "u2")])
def test_an_undeclared_border_beside_another_layer(separate, name, dtype):
    values = topped(image(), 0)
    files = [write(f"b{n}.tif", band) for n, band in enumerate(values if separate else [values])]
    heights = write(f"{name}.tif", (200 + np.indices(TOP.shape)[0]).astype(dtype))
    codes, said = classified(INPUT=files[0], MORE_BANDS=[*files[1:], heights])
    assert is_blank_on_top(codes)
    assert "216 pixels are 0 in every band" in said


def test_an_undeclared_border_that_one_band_reaches_into():
    values = np.concatenate([topped(image()[:5], 0), image()[5:]])
    assert is_blank_on_top(classified(INPUT=write("in.tif", values))[0])


@pytest.mark.parametrize(("fill", "dtype"), [(65535, "u2"), (32767, "i2"), (-28672, "i2")])
def test_undeclared_fill_is_nodata(fill, dtype):
    codes, said = classified(INPUT=write("in.tif", topped(image().astype(dtype), fill)))
    assert is_blank_on_top(codes)
    assert "fill value" in said


def test_a_white_border_gets_a_warning_whose_advice_works():
    path = write("in.tif", topped((image() / 20).astype(np.uint8), 255))
    assert "the value 255 in every band" in classified(INPUT=path)[1]
    codes, said = classified(INPUT=path, NODATA="255")
    assert is_blank_on_top(codes)
    assert not said


@pytest.mark.parametrize("key", ["mapimage", "unmix"])
def test_a_band_without_any_data_is_left_out(key):
    stack = np.concatenate([image(), np.full((1, SIDE, SIDE), np.nan)]).astype(np.float32)
    given = stripes.parameters(INPUT=write("in.tif", stack, names=[*BANDS, "thermal"]))
    assert "are left out: thermal" in warnings_of(key, **given)
    assert not np.isnan(read("out.tif")).any()


@pytest.mark.parametrize("barely_trained", [None], ids=["fully trained"])
def test_gaps_in_a_further_layer_are_mapped_and_named(barely_trained):
    heat = write("heat.tif", topped((44000 + 100 * LABELS).astype(np.uint16), 0), nodata=0)
    codes, said = classified(MORE_BANDS=[heat])
    assert is_right(codes[:12], truth()[:12])
    assert "These have gaps: “heat” 16.7%" in said


def test_unmixing_a_pixel_that_lacks_a_band():
    values = image()
    values[3, TOP] = 0
    run("unmix", **stripes.parameters(INPUT=write("in.tif", values, nodata=0)))
    own = np.take_along_axis(read("out.tif"), LABELS[None], axis=0)[0]
    assert own[TOP].mean() > 0.93


@pytest.mark.parametrize(("name", "is_spared"), [("slope", True), ("layer", False)])
def test_a_stated_nodata_never_masks_a_further_layer_silently(name, is_spared):
    flat_lakes = write(f"{name}.tif", (5 * (LABELS < 2) + ~TOP).astype(np.uint16))
    codes, said = classified(MORE_BANDS=[flat_lakes], NODATA="0")
    assert is_right(codes)
    assert (f"“{name}”" not in said) == is_spared


def test_one_band_of_a_product_alone_gets_a_warning():
    path = write("LC09_L2SP_190026_20220614_20230412_02_T1_SR_B5.TIF", image()[3])
    assert "“Further bands” (MORE_BANDS)" in classified(INPUT=path)[1]


def test_degrading_keeps_every_band():
    stack = np.concatenate([image(), quality("SCL")])
    run("degradeimage", INPUT=write("in.tif", stack, names=[*BANDS, "SCL"]), OUTPUT="out.tif")
    assert band_names("out.tif") == [*BANDS, "SCL"]


def stored_image(draw):
    """The inputs for an image whose top is unusable, in a random form."""
    dtype, fill = draw(st.sampled_from([("u2", 0), ("u2", 65535), ("i2", -9999), ("f4", np.nan)]))
    offset = draw(st.sampled_from([0, 1000]))
    values, names = (image() + offset).astype(dtype), [*BANDS]
    inputs = {"OFFSET": -offset, "SCALE": draw(st.sampled_from([0, 10000]))}
    more, kind = [], draw(st.sampled_from([None, *KINDS]))
    values = topped(values, 7000 if kind else fill)
    place = kind and draw(st.sampled_from(["band", "layer", "parameter"]))
    if place == "band":
        values, names = np.concatenate([values, quality(kind).astype(dtype)]), [*names, kind]
    elif place:
        file = write(f"{kind}.tif", quality(kind))
        more.append(file) if place == "layer" else inputs.update(QUALITY=file)
    if draw(st.booleans()):
        values[4, 20:26] = fill
        is_declared = True
    else:
        is_declared = draw(st.booleans())
    nodata = fill if is_declared else None
    if draw(st.booleans()):
        files = [write(f"{n}.tif", v, names=[n], nodata=nodata) for n, v in zip(names, values)]
    else:
        files = [write("in.tif", values, names=names, nodata=nodata)]
    if draw(st.booleans()):
        more.append(write("dem.tif", np.indices(TOP.shape)[0].astype(np.float32)))
    return inputs | {"INPUT": files[0], "MORE_BANDS": files[1:] + more}


def stored_training(draw):
    spell = draw(
        st.sampled_from(
            [
                lambda index, k: k + 1,
                lambda index, k: f"{k + 1}.0" if index % 2 else str(k + 1),
                lambda index, k: (str.lower, str.upper, " {} ".format)[index % 3](NAMES[k]),
                lambda index, k: {"class": NAMES[::-1][k], "class_id": k + 1},
            ]
        )
    )
    order = draw(st.sampled_from([None, (0, 1, 2, 3, 0), (0, 2, 1, 3, 0)]))
    rows = [
        (box(row, col, 2, 2, order) if order else stripes.point(row, col), spell(index, k))
        for index, (k, row, col) in enumerate(SPOTS)
    ]
    if draw(st.booleans()):
        rows.append((rows[0][0], -1 if isinstance(rows[0][1], int) else "NA"))
    path = stripes.write_features(draw(st.permutations(rows)))
    suffix, crs = draw(st.sampled_from(["gpkg", "shp"])), draw(st.sampled_from([4326, 32633]))
    gdal.VectorTranslate(f"stored.{suffix}", path, dstSRS=f"EPSG:{crs}")
    return f"stored.{suffix}"


@settings(max_examples=30)
@given(st.data())
def test_any_combination_of_forms_gives_the_clean_map(tmp_path_factory, monkeypatch, data):
    monkeypatch.chdir(tmp_path_factory.mktemp("forms"))
    codes, _ = classified(**stored_image(data.draw), TRAINING=stored_training(data.draw))
    assert is_blank_on_top(codes)
