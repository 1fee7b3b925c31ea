"""Whatever a study holds comes back from both its files, and a damaged file gives a message."""

from contextlib import suppress

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from dynmod_qt.errors import InputError
from dynmod_qt.files.study_file import study_from_bytes, study_to_bytes
from dynmod_qt.files.workbook.entries import cell_content, entered_value
from dynmod_qt.files.workbook.reader import study_from_workbook
from dynmod_qt.study.catalogue import PARAMETERS, SECTIONS, parameter
from dynmod_qt.study.parameter import Kind
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.validation import study_problems
from dynmod_qt.study.values import BLANK, Values, section_of
from dynmod_qt.text.language import speaking
from tests.files.workbook_editing import cattle, exported, opened, reread

AWKWARD = [
    "=1+1",
    "#N/A",
    "_x000D_",
    "_x005F_x0041_",
    "a\r\nb\x00\x1b",
    " 12 ",
    "12 %",
    "1,250",
    "“”",
    "“a”",
    " a ",
]
AWKWARD += ["dynmod format 1; scenario 1", "exported", "2024-03-31", "Month", "🐐"]
TEXTS = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=12)
NUMBERS = st.floats(0, 1) | st.floats(-1e15, 1e15) | st.integers(0, 200)
PATTERNED = ["proj.by_year.2.herd.death.FA", "proj.by_year.100.cost", "production.own_units.3.per_head.MS"]
PATHS = [*PARAMETERS, *PATTERNED]
TABLES = [path for path in PATHS if parameter(path).kind is Kind.TABLE]


def entries(declared):
    """Good and bad values alike."""
    if declared.kind is Kind.TABLE:
        row = st.fixed_dictionaries(
            {}, optional={column.path: entries(column) for column in declared.columns}
        )
        return st.lists(row, max_size=4).map(tuple)
    good = {
        Kind.CHOICE: st.sampled_from([*declared.choices] or ["a"]),
        Kind.DATE: st.dates().map(str),
        Kind.TEXT: TEXTS,
    }
    return good.get(declared.kind, NUMBERS) | TEXTS | (st.just(BLANK) if declared.required else st.nothing())


@st.composite
def values(draw, shared):
    def among(paths, most):
        owned = [path for path in paths if SECTIONS[section_of(path)].shared == shared]
        return draw(st.lists(st.sampled_from(owned), max_size=most, unique=True)) if owned else []

    paths = [*among(PATHS, 10), *among([*TABLES, *PATTERNED, "notes"], 3)]
    return Values({path: draw(entries(parameter(path))) for path in paths})


@st.composite
def studies(draw):
    names = draw(st.lists(TEXTS.filter(str.strip), min_size=1, max_size=2, unique=True))
    return Study(tuple(Scenario(name, draw(values(False))) for name in names), draw(values(True)))


@settings(max_examples=30, phases=[Phase.explicit, Phase.generate])  # shrinking a workbook takes minutes
@given(studies(), st.sampled_from(["en", "fr"]), st.sampled_from(["en", "fr"]))
@example(
    Study(tuple(Scenario(text, Values({"notes": text, "herd.step": text})) for text in AWKWARD)), "en", "fr"
)
@example(cattle({"notes": "\r" * 29_999 + "."}), "en", "en")
def test_a_study_comes_back_whole_from_its_workbook(study, written_in, read_in):
    with speaking(written_in):
        content = exported(study)
    with speaking(read_in):
        found, places = study_from_workbook(content)
    assert found == study
    for index, problem in study_problems(found):
        assert not problem.path or (index, problem.path) in places


@given(studies())
def test_a_saved_study_file_is_read_as_it_was_written(study):
    once = study_from_bytes(study_to_bytes(study))
    assert study_from_bytes(study_to_bytes(once)) == once
    for before, after in zip(study.scenarios, once.scenarios, strict=True):
        numbers = {path: value for path, value in before.values.items() if isinstance(value, int | float)}
        assert after.name == before.name
        assert {path: after.values[path] for path in numbers} == numbers


@pytest.mark.parametrize(
    ("write", "read"), [(exported, study_from_workbook), (study_to_bytes, study_from_bytes)]
)
def test_a_damaged_file_gives_a_message_and_never_a_crash(write, read):
    content = write(cattle())

    @given(st.integers(0, len(content)), st.integers(0, 300), st.binary(max_size=4))
    def check(start, length, patch):
        with suppress(InputError):
            read(content[:start] + patch + content[start + length :])

    check()


@settings(max_examples=15)
@given(st.integers(9, 60), st.integers(1, 10), st.integers(1000, 9999))
def test_a_number_typed_anywhere_is_either_used_or_reported(row, column, number):
    book = opened(exported(cattle()))
    book["Parameters"].merged_cells.ranges.clear()
    book["Parameters"]._cells.pop((row, column), None)
    cell = book["Parameters"].cell(row, column, number)
    try:
        held = reread(book).scenarios[0].values.values()
    except InputError as error:
        assert f"cell {cell.coordinate}:" in str(error)
    else:
        assert {number, number / 100, str(number)} & set(held)


@pytest.mark.parametrize(("written_in", "read_in"), [("fr", "en"), ("en", "fr")])
def test_every_choice_is_understood_in_the_other_language(written_in, read_in):
    declared = [parameter for outer in PARAMETERS.values() for parameter in (outer, *outer.columns)]
    choices = [(parameter, key) for parameter in declared for key in parameter.choices]
    with speaking(written_in):
        cells = [cell_content(parameter, key) for parameter, key in choices]
    with speaking(read_in):
        read = [
            entered_value(parameter, cell, False, ())
            for (parameter, _key), cell in zip(choices, cells, strict=True)
        ]
    assert read == [key for _parameter, key in choices]
