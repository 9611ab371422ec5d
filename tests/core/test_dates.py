from datetime import date

import pytest

from subpixel_mapping.core.dates import date_in_name, readings_of


@pytest.mark.parametrize(
    "name",
    [
        "2022-03-25-00-06-12.tif",
        "lake_20220325.tif",
        "2022_3_25",
        "S2A_MSIL2A_20220325T100031_N0400_R122_T33UWP_20220401T120000",
        "LC08_L2SP_047027_20220325_20220330_02_T1",
        "HLS.S30.T33UWP.2022084T100031.v2.0",
        "MOD09GA.A2022084.h18v04",
        "ndvi_2022_084",
        "25Mar2022",
        "lake 25th March 2022",
        "March 25, 2022",
        "2022-MAR-25",
        "25.03.2022",
        "03-25-2022",
        "T33_25032022",
        "2022年3月25日",
    ],
)
def test_spellings_of_one_day(name):
    assert {*readings_of(name)[:2]} - {None} == {date(2022, 3, 25)}
    assert not readings_of(name).is_period


def test_a_name_with_two_meanings_gives_both():
    assert readings_of("lake_04-01-2022.tif") == (date(2022, 1, 4), date(2022, 4, 1), False)
    assert date_in_name("lake_04-01-2022.tif") is None


@pytest.mark.parametrize(
    ("name", "month"),
    [("2022-03.tif", 3), ("mean_202203", 3), ("Mar2022", 3), ("03_2022", 3), ("cover_2022.tif", 1)],
)
def test_a_month_or_a_year_stands_for_its_first_day(name, month):
    assert readings_of(name) == (date(2022, month, 1), date(2022, month, 1), True)


@pytest.mark.parametrize("name", ["lake.tif", "22-03-25", "marsh_17", "2022-02-30", "tile_120225"])
def test_names_without_a_date(name):
    assert not any(readings_of(name))
