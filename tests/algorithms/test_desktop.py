import pytest

from tools.desktop import tour


def test_the_real_desktop(tmp_path, provider):
    found = tour(tmp_path, steps=150)
    assert "error" not in found, found["error"]
    titles = sorted(algorithm.displayName().lower() for algorithm in provider.algorithms())
    assert sorted(title.lower().split(" - ")[-1] for title in found["dialogs"]) == titles
    legend = ["Forest", "Grassland", "Cropland", "Water", "Road (lines)", "Building (points)"]
    assert found["help"] == len(titles)
    name = "Synthetic scene: Fractions: Subpixel map (Learned)"
    assert found["toolbox"] == {"name": name, "legend": legend}
    assert found["allocation"] == 5
    assert found["image"] == {"name": "B1: Subpixel map", "legend": sorted(legend)}
    assert set(legend) < set(found["styles"])
    assert found["active"] == "image: Fractions"
    assert found["shore"] == {"name": "B1: Subpixel map: Boundaries", "legend": ["Water"]}
    assert found["areas"]["PCC"] > 75 > 6 > found["areas"]["PCC_MARGIN"] > 1
    assert "Olofsson" in (tmp_path / "areas.html").read_text(encoding="utf-8")
    assert all("were repaired" in found["logs"][name] for name in ("invalid", "invalid again"))
    assert found["examples"] == 4
    assert found["model"] == {"name": "map", "legend": legend}
    assert found["batch"]["legend"] == legend
    assert "Batch execution completed" in found["logs"]["batch"]
    assert found["form"] == {"fields": ["Point", "Class", "Or type a new class"], "columns": 3}
    assert found["sample labels"] == found["chosen"]["sample"]
    assert found["suggested labels"] == [
        *found["chosen"]["suggested"][:-3],
        "Quarry",
        "Quarry",
        "?",
    ]
    assert found["typed"] == ["Quarry"], "a class that was typed once is on the list"
    assert "Quarry" in found["improved"]["legend"]
    assert found["update"]["legend"][:2] == ["No change", "Forest → Cropland"]
    assert found["polygons"]["legend"] == legend
    assert min(found["polygons' hectares"]) >= 0.5
    assert sum(found["polygons' hectares"]) == pytest.approx(found["scene's hectares"], rel=0.002)
    assert found["water map"] == ["Land", "Water"]
    assert "Land → Water" in found["flood legend"]
    # No result lies under an opaque one.
    change = "Change since the earlier map"
    assert found["stacks"]["update"] == [f"image: {change}", "image: Subpixel map"]
    assert found["stacks"]["flood"] == [
        f"2024-03-15: {name}" for name in ("Shoreline", change, "Water map")
    ]
    assert found["stacks"]["series"] == ["Boundaries by date", "Frequency"]
    # Each step of the Temporal Controller draws one outline, of the lake's width on that date.
    assert found["drawn widths"] == pytest.approx([2 * 30 * r for r in (22, 19, 15, 11)], abs=40)
    assert (tmp_path / "series.html").read_text(encoding="utf-8").count("<img") == 4
    assert "not correctly generated" not in " ".join(found["logs"].values())
