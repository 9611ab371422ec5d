from tools.desktop import tour


def test_the_real_desktop(tmp_path, provider):
    found = tour(tmp_path)
    assert "error" not in found, found["error"]
    titles = sorted(algorithm.displayName().lower() for algorithm in provider.algorithms())
    assert sorted(title.lower().split(" - ")[-1] for title in found["dialogs"]) == titles
    legend = ["Forest", "Grassland", "Cropland", "Water", "Road (lines)", "Building (points)"]
    assert found["toolbox"] == {"name": "Subpixel map", "legend": legend}
    assert found["allocation"] == 5
    assert found["image"] == {"name": "Subpixel map", "legend": sorted(legend)}
    assert found["model"] == {"name": "map", "legend": legend}
    assert found["batch"]["legend"] == legend
    assert found["batch"]["name"] in ("batch", "Subpixel map")
