"""Files of a released format must always open. Never save these again: a new format gets new samples."""

import json
from pathlib import Path

import pytest

from dynmod_qt.files.opening import open_study

SAMPLES = Path(__file__).parent


@pytest.mark.parametrize("ending", [".dynmod", ".xlsx"])
@pytest.mark.parametrize("name", ["format-1", "format-1-later-keys"])
def test_a_study_saved_in_format_1_still_opens_to_the_same_values(name, ending):
    expected = json.loads((SAMPLES / f"{name}.values.json").read_text("utf-8"))
    opened = open_study(SAMPLES / f"{name}{ending}")
    found = {scenario.name: dict(scenario.values) for scenario in opened.study.scenarios}
    found[""] = dict(opened.study.shared)
    assert list(found) == list(expected)
    assert json.loads(json.dumps(found)) == expected
    assert not opened.problems
