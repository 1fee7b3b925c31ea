"""The columns of a table of herds come from the declarations."""

from dataclasses import replace

import pytest

from dynmod_qt.files.batch import columns
from dynmod_qt.files.batch.reading import read_herds
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.files.tables.source import pasted_table
from dynmod_qt.study.parameter import Parameter
from tests.files.herd_tables import CATTLE, as_text

SHARE = Parameter("herd.invented", "Made-up rate", percent=True, default=0, changes_by_year=True)


@pytest.mark.parametrize(
    ("declared", "header"),
    [
        ([SHARE], "invented"),
        ([SHARE], "Made-up rate (%)"),
        ([replace(SHARE, percent=False)], "herd.invented"),
        (SHARE.for_each_group(), "invented.FJ"),
        (SHARE.for_each_group(), "Made-up rate, juvenile females"),
    ],
)
def test_a_newly_declared_rate_has_a_column(monkeypatch, declared, header):
    monkeypatch.setattr(columns, "PARAMETERS", (*columns.PARAMETERS, *declared))
    table = read_herds([pasted_table(as_text(CATTLE | {header: "7%"}))])
    table.require_valid()
    assert HerdRows(table).scenario(0).values[declared[0].path] == 0.07
    assert set(declared) <= set(columns.template_columns())
