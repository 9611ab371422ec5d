"""Class codes, names and colours."""

from colorsys import rgb_to_hsv

import pytest

from subpixel_mapping.core import InputError
from subpixel_mapping.core.legend import (
    classes_named,
    from_metadata,
    in_colours_of,
    make_legend,
    match_by_name,
    match_namesakes,
    merged,
    to_metadata,
    with_classes,
    with_other,
)


def named(*names, first=1):
    return make_legend((code, name, "") for code, name in enumerate(names, first))


def test_names_are_tidied_and_colours_cut_to_rgb():
    legend = make_legend([(7, " a\tb ", "#AABBCC80"), (9, "", "red")])
    assert legend == ((7, "a b", "#aabbcc"), (9, "Class 9", "#56b4e9"))
    assert from_metadata(to_metadata(legend)) == {entry[0]: entry[1:] for entry in legend}
    assert from_metadata("[[1]]") == from_metadata(None) == from_metadata("7") == {}


def test_255_classes_get_colours_of_their_own_and_more_are_refused():
    colours = [entry.colour for entry in named(*[""] * 255)]
    assert len(set(colours)) == 255
    for index in (8, 9, 10, 101):
        hsv = rgb_to_hsv(*(channel / 255 for channel in bytes.fromhex(colours[index][1:])))
        expected = index * 0.618 % 1, (0.45, 0.65, 0.85)[index % 3], (0.95, 0.65)[index % 2]
        assert hsv == pytest.approx(expected, abs=0.006)
    with pytest.raises(InputError, match="256 classes"):
        named(*[""] * 256)


def test_kinds_of_water_get_shades_of_blue_while_they_last():
    colours = [entry.colour for entry in named("Lake", "River", "Sea", "Ocean", "Flood")]
    assert colours == ["#4a90d9", "#326294", "#64c2ff", "#214162", "#0072b2"]
    assert named("not water")[0].colour == "#e69f00"


def test_a_second_legend_is_shown_in_the_firsts_colours():
    shown = make_legend([(1, "a", "#111111"), (2, "b", "#222222")])
    other = make_legend([(2, "x", "#999999"), (3, "y", "#111111"), (4, "z", "#444444")])
    assert [e.colour for e in in_colours_of(other, shown)] == ["#222222", "#009e73", "#444444"]


def test_other_takes_the_next_code():
    assert with_other(named("a", "b", first=4))[-1][:2] == (6, "Other")


def test_a_number_too_large_for_a_code_is_a_name():
    legend, _ = with_classes((), ["4294967294", "0"])
    assert [entry.code for entry in legend] == [0, 4294967294]
    assert with_classes((), ["4294967295"])[0][0][:2] == (1, "4294967295")
    assert with_classes((), ["9" * 5000])[0][0].code == 1


def test_classes_are_found_by_code_or_name():
    assert [e.code for e in classes_named(named("Oak", "Ash", "Elm"), ["ELM", "1", "9"])] == [1, 3]


def test_the_first_legend_that_names_a_code_describes_it():
    both = merged(named("Oak", "Band 2", "lyr.3"), named("Ash", "Elm", "b3", "Yew"))
    assert [entry.name for entry in both] == ["Oak", "Elm", "lyr.3", "Yew"]


def test_names_match_only_if_they_are_real_and_distinct():
    assert match_by_name(named("oak", "Band 2", "Yew"), named("Band 2", "OAK")) == [1, None, None]
    assert match_by_name(named("Oak"), named("Oak", "oak")) is None
    assert match_by_name(named("Oak"), named("Ash")) is None


def test_names_overrule_codes_only_where_they_contradict_them():
    assert match_namesakes(named("Oak", "Ash"), named("Oak", "Elm")) is None
    first, second = named("Oak", "Ash", "", "", "Yew", ""), named("Ash", "Oak", "", "Elm", "")
    assert match_namesakes(first, second) == [1, 0, 2, None, None, None]


def test_names_and_codes_join_one_legend():
    known = make_legend([(5, "Water", "#0000ff")])
    legend, labels = with_classes(known, ["water", "9", "Urban", "urban", "crop", "5"])
    assert [entry[:2] for entry in legend] == [
        (5, "Water"),
        (9, "Class 9"),
        (10, "crop"),
        (11, "Urban"),
    ]
    assert labels == {"5": 0, "water": 0, "9": 1, "crop": 2, "Urban": 3, "urban": 3}
