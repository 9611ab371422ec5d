"""Fractions against reference fractions."""

import numpy as np
import pytest

from support import (
    noisy,
    read_csv,
    write,
)
from tools.headless import run


def test_fraction_accuracy_matches_classes_by_code(here, fractions):
    estimate = noisy(fractions, 0.05)
    first, second = (
        write("a.tif", estimate, codes=range(6)),
        write("b.tif", fractions[::-1], codes=range(5, -1, -1)),
    )
    result = run("fractionaccuracy", INPUT=first, REFERENCE=second, OUTPUT="table.csv")
    assert result["RMSE"] == pytest.approx(np.sqrt(np.mean((estimate - fractions) ** 2)), rel=1e-4)
    assert float(read_csv("table.csv")[2]["correlation"]) == pytest.approx(
        np.corrcoef(estimate[2].ravel(), fractions[2].ravel())[0, 1], rel=1e-4
    )


def test_the_users_own_fractions_are_scored_unrepaired(scene, fractions):
    estimate = fractions * np.float32(0.8) - np.float32(0.02)
    result = run("fractionaccuracy", INPUT=write("a.tif", estimate), REFERENCE="fractions.tif")
    assert result["RMSE"] == pytest.approx(np.sqrt(np.mean((estimate - fractions) ** 2)), rel=1e-4)


def test_names_overrule_codes_that_contradict_them(here, fractions):
    first = write("a.tif", fractions, codes=range(6), names="uvwxyz")
    second = write("b.tif", fractions[::-1], codes=range(6), names="zyxwvu")
    assert run("fractionaccuracy", INPUT=first, REFERENCE=second)["RMSE"] == 0
