import numpy as np
import pytest

from dynmod_qt.records.careers import day_numbers, likely_entry_reasons
from dynmod_qt.records.screening import screen
from dynmod_qt.text.language import speaking
from tests.records.tables import BORN, BOUGHT, DIED, SOLD, STAYED, THERE, careers, parturitions

EWE = ("ewe", "F", "2018-01-01", "2020-01-01", "2021-12-31", THERE, STAYED)
RAM = ("ram", "M", "2018-01-01", "2020-01-01", "2021-12-31", THERE, STAYED)
LAMB = ("lamb", "F", "2020-06-01", "2020-06-01", "2020-06-01", BORN, DIED)


def only_fault(screening):
    (fault,) = screening.rejections
    with speaking("fr"):
        french = fault.reason
    assert french != fault.reason
    return fault


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (
            ("x", "F", "2020-05-01", "2020-05-01", "2020-04-01", BORN, DIED),
            "Death (2020-04-01) comes before birth",
        ),
        (
            ("x", "F", "2020-05-01", "2020-05-01", "2020-04-01", BORN, SOLD),
            "Exit (2020-04-01) comes before birth",
        ),
        (
            ("x", "F", "2020-05-01", "2020-04-01", "2020-06-01", BOUGHT, SOLD),
            "Entry (2020-04-01) comes before",
        ),
        (("x", "F", "2019-05-01", "2020-04-01", "2020-03-01", BOUGHT, SOLD), "before entry (2020-04-01)"),
        (("x", "F", "2019-05-01", "2020-04-01", "2020-06-01", BORN, SOLD), "entered by birth"),
        (("x", "F", "1920-05-01", "2020-04-01", "2020-06-01", BOUGHT, SOLD), "more than 50 years"),
        (("x", "F", "0020-05-01", "0020-05-01", "0020-06-01", BORN, SOLD), "between 1900 and 2100"),
        (("", *EWE[1:]), "no identifier"),
        (EWE, "ewe is already used in row 2"),
    ],
)
def test_an_impossible_career_is_left_out_with_its_row(row, words):
    screening = screen(careers(EWE, row, RAM))
    fault = only_fault(screening)
    assert (fault.table, fault.row) == ("careers", 3)
    assert words in fault.reason
    assert screening.records.careers.animal.tolist() == ["ewe", "ram"]
    assert (screening.left_out("careers"), screening.left_out("parturitions")) == (1, 0)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("ram", "2020-06-01", 0, 1, 0), "ram is a male"),
        (("{who}", "2020-06-01", 0, 1, 0), "{who} is not in the careers"),
        (("", "2020-06-01", 0, 1, 0), "No dam"),
        (("ewe", "2019-06-01", 0, 1, 0), "from 2020-01-01 to 2021-12-31"),
        (("ewe", "2022-01-01", 0, 1, 0), "was not in the herd"),
        (("lamb", "2020-06-01", 0, 1, 0), "under 60 days"),
        (("ewe", "2021-06-01", 0, -1, 0), "whole numbers"),
        (("ewe", "2021-06-01", 0, 1.5, 0), "whole numbers"),
        (("ewe", "2021-06-01", 0, 31, 0), "0 to 30"),
        (("ewe", "2021-06-01", 0, 0, 0), "no young"),
        (("ewe", "2021-06-01", 1, 1, 0), "abortion has young"),
        (("ewe", "2020-06-01", 0, 1, 0), "in row 2"),
    ],
)
def test_an_impossible_parturition_is_left_out_with_its_row(row, words):
    screening = screen(careers(RAM, EWE, LAMB), parturitions(("ewe", "2020-06-01", 0, 1, 0), row))
    fault = only_fault(screening)
    assert (fault.table, fault.row) == ("parturitions", 3)
    assert words in fault.reason
    assert screening.records.dams.tolist() == [1]


def test_parturitions_go_with_their_dams_career():
    backwards = ("ewe", "F", "2018-01-01", "2020-01-01", "2019-01-01", THERE, SOLD)
    screening = screen(careers(backwards), parturitions(("ewe", "2020-06-01", 0, 1, 0)))
    assert "career of dam ewe was left out" in screening.rejections[1].reason
    assert len(screening.records.careers) == len(screening.records.parturitions) == 0


def test_an_animal_first_seen_after_its_herd_was_bought():
    birth = day_numbers(["2019-01-01", "2019-01-01", "2020-03-01", "2019-01-01"])
    entry = day_numbers(["2020-01-01", "2020-02-01", "2020-03-01", "2020-02-01"])
    assert likely_entry_reasons(birth, entry).tolist() == [THERE, BOUGHT, BORN, BOUGHT]
    assert likely_entry_reasons(birth, entry, np.array(list("aaab"))).tolist() == [THERE, BOUGHT, BORN, THERE]
