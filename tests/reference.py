"""Where the tests find their reference data."""

import csv
import functools
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
WORKBOOK = ROOT / "sample_projects" / "krym2012.xlsx"


def rows(path):
    with (DATA / path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def public(path):
    """One of other people's files, which are kept outside the project. Skips the test where they are absent."""
    found = ROOT.parent / "shared" / "data" / path
    if not found.exists():
        pytest.skip(f"needs ../shared/data/{path}, which is not distributed with the project")
    return found


def check_expected(study, output):
    """Hold the JSON of `baliza run` against the study's rows of data/studies/expected.csv."""
    expected = [row for row in rows("studies/expected.csv") if row["study"] == study]
    assert expected
    for row in expected:
        value = functools.reduce(
            lambda part, key: part[int(key) if isinstance(part, list) else key], row["key"].split("."), output
        )
        assert value == pytest.approx(float(row["value"]), abs=float(row["tolerance"])), row["key"]
