import importlib
from functools import partial
from pathlib import Path

import pushout
import pytest


def test_a_stopped_study_leaves_the_recorded_data_alone(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[1])
    record = importlib.import_module("validation.record")
    monkeypatch.setattr(record, "DATA", tmp_path)
    monkeypatch.setattr(pushout, "sweep", partial(pushout.sweep, should_stop=lambda: True))
    recorded = tmp_path / "shen2020-tests-summary.csv"
    recorded.write_text("as it was")
    with pytest.raises(pushout.InputError, match=r"unfinished.*0 of 3 runs"):
        record.record("shen2020/tests", tmp_path / "runs")
    assert recorded.read_text() == "as it was"
