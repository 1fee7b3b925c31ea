from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from math import ceil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.errors import InputError
from dynmod_qt.progress import CancelledError
from dynmod_qt.records import cutting
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.diagram import lexis_diagram
from dynmod_qt.records.herd_rates import herd_rates
from dynmod_qt.records.lexis import lexis_cells
from dynmod_qt.records.periods import Calendar
from dynmod_qt.records.pseudo_cohort import pseudo_cohort
from dynmod_qt.records.reproduction import reproduction
from dynmod_qt.records.seasonal_rates import SeasonalCells, seasonal_rates
from tests.records.shortcuts import young_raised
from tests.records.tables import (
    BORN,
    BOUGHT,
    DIED,
    LOST,
    SOLD,
    STAYED,
    THERE,
    careers,
    clean,
    five_careers,
    parturitions,
)

START, END = date(2019, 11, 20), date(2021, 3, 10)


def yearly(shape):
    return lexis_cells(five_careers(), shape, Calendar(), by_sex=False)


def table(counts):
    return list(zip(counts.at_start, counts.years.round(1), counts.deaths, strict=True))


def test_five_careers_give_the_published_horizontal_cells():
    cells = yearly(Shape.HORIZONTAL)
    assert table(cells.counts)[:3] == [(5, 4.6, 1), (4, 3.6, 1), (3, 2.3, 1)]
    assert cells.complete.tolist() == [True, True, True, False]
    rates = cells.exit_rates()
    assert rates.crude.value == approx([1 / 5, 1 / 4, 1 / 3, np.nan], nan_ok=True)
    assert not rates.corrected_from_hazard.known[3]
    assert rates.hazard.value[3] == 0


def test_five_careers_give_the_published_vertical_cells():
    cells = yearly(Shape.VERTICAL)
    assert table(cells.counts) == [(5, 2.2, 1), (4, 4.0, 0), (4, 2.9, 2), (2, 2.0, 0)]
    assert cells.key("year").tolist() == [2002, 2003, 2004, 2005]
    assert cells.complete.all()


def test_squares_give_hazards_only():
    rates = yearly(Shape.SQUARE).merged().exit_rates()
    assert rates.hazard.value == approx(3 / 11.107, rel=1e-3)
    assert not (rates.crude.known | rates.corrected.known | rates.corrected_from_hazard.known).any()


def test_an_incomplete_cell_adds_to_merged_hazards_but_not_to_probabilities():
    rates = yearly(Shape.HORIZONTAL).merged().exit_rates()
    assert (rates.crude.value[0], rates.hazard.value[0]) == approx((3 / 12, 3 / 11.107), rel=1e-3)


def test_an_early_death_does_not_complete_a_cell():
    lamb = ("lamb", "F", "2020-10-01", "2020-10-01", "2020-10-05", BORN, DIED)
    ram = ("ram", "M", "2018-01-01", "2020-01-01", "2020-12-31", THERE, STAYED)
    cells = lexis_cells(clean(careers(lamb, ram)), Shape.HORIZONTAL, Calendar())
    assert not cells.complete[cells.keys["age"] == 0].any()


def test_stacked_cells_chain_their_hazards():
    cohort = pseudo_cohort(yearly(Shape.HORIZONTAL))
    assert cohort.survival.value[:3] == approx(np.exp(-np.cumsum([1 / 4.6, 1 / 3.6, 1 / 2.3])), rel=1e-3)
    assert cohort.corrected.value == approx(1 - cohort.survival.value)
    squares = yearly(Shape.SQUARE)
    assert not pseudo_cohort(squares.where(squares.key("year") == 2004)).corrected.known.any()  # no lambs


def test_the_diagram_has_a_rising_line_for_each_career():
    diagram = lexis_diagram(five_careers())
    assert diagram.lines[0] == approx(np.array([[2002.1, 0], [2002.7, 0.6]]), abs=0.005)
    assert diagram.events.shape == (0, 2)
    sample = lexis_diagram(five_careers(), most_lines=2)
    assert (len(sample.lines), sample.careers_not_drawn) == (2, 3)


def test_unrecorded_parturitions_are_unknown_rather_than_none():
    records = five_careers()
    assert not reproduction(yearly(Shape.SQUARE).litters).parturition.known.any()
    assert not herd_rates(records, [6, 6, 60]).parturition.known
    assert not seasonal_rates(records, SeasonalCells(Calendar(), [0], {"all": [1]})).fertility.known.any()
    assert not young_raised(records, 12).known.any()


@pytest.mark.parametrize("shape", Shape)
def test_no_careers_give_no_rates(shape):
    records = clean(careers(herd=[]), parturitions())
    cells = lexis_cells(records, shape, Calendar(12), ["herd"])
    assert len(cells.merged(["year"], ["herd"]).exit_rates().hazard.value) == 0
    assert len(pseudo_cohort(cells).survival.value) == len(lexis_diagram(records).lines) == 0
    assert not herd_rates(records, [6, 6, 60]).death.known.any()
    assert not seasonal_rates(records, SeasonalCells(Calendar(), [0], {"all": [1]})).death.known.any()
    assert not young_raised(records, 12).known.any()


def test_bands_and_seasons_that_do_not_fit_the_cells_are_refused():
    cells = yearly(Shape.SQUARE)
    with pytest.raises(InputError, match="at 6 months"):
        cells.merged(["age_band"], age_from_months=[0, 6])
    with pytest.raises(InputError, match="start at 0"):
        cells.merged(["age_band"], age_from_months=[12, 24])
    with pytest.raises(InputError, match="in one season"):
        cells.merged(["season"], seasons={"wet": [1], "dry": [1]})


def test_grouping_can_be_cancelled_and_has_a_limit(monkeypatch):
    def cancel(done):
        raise CancelledError

    with pytest.raises(CancelledError):
        lexis_cells(five_careers(), Shape.SQUARE, Calendar(), progress=cancel)
    monkeypatch.setattr(cutting, "MOST_CELLS", 3)
    with pytest.raises(InputError, match="wider cells"):
        yearly(Shape.SQUARE)


@st.composite
def surveys(draw):
    def day(first, last):
        return first + timedelta(draw(st.integers(0, (last - first).days)))

    rows, events = [], []
    for number in range(draw(st.integers(1, 6))):
        came, went = (
            draw(st.sampled_from([BORN, BOUGHT, THERE])),
            draw(st.sampled_from([DIED, SOLD, STAYED, LOST])),
        )
        entry = START if came == THERE else day(START, END)
        birth = entry if came == BORN else day(entry - timedelta(900), entry)
        left, sex = END if went == STAYED else day(entry, END), draw(st.sampled_from("FM"))
        rows.append((str(number), sex, birth, entry, left, came, went))
        if sex == "F" and ((when := day(entry, left)) - birth).days >= 60:
            events.append((str(number), when, 0, 2, 0))
    return rows, events


@cache
def period_of(day, phases, first_month):
    year = day.year - (day.month < first_month)
    month, week = (day.month - first_month) % 12, (day - date(year, first_month, 1)).days // 7
    return year * phases + {1: 0, 12: month, 24: 2 * month + (day.day > 15), 52: min(week, 51)}[phases]


@cache
def age_class(days, phases):
    return ceil((days + Fraction(1, 2)) * phases / 365) - 1


def day_by_day(rows, events, shape, phases, first_month):
    tally = Counter()
    for animal, sex, birth, entry, left, came, went in rows:

        def cell(day, birth=birth, sex=sex):
            age, period = age_class((day - birth).days, phases), period_of(day, phases, first_month)
            cohort = period_of(birth, phases, first_month)
            place = {"horizontal": (age, cohort + age), "vertical": (period - cohort, period)}
            return "FM".index(sex), *place.get(shape, (age, period))

        for day in (entry + timedelta(n) for n in range((left - entry).days + 1)):
            tally["days", cell(day)] += day < left or went == STAYED
            opening = day == birth or cell(day) != cell(day - timedelta(1))
            tally["at_start", cell(day)] += opening and not (day == entry and came == BOUGHT)
        tally[{BORN: "births", BOUGHT: "intakes"}.get(came), cell(entry)] += 1
        tally[{DIED: "deaths", SOLD: "offtakes", LOST: "losses"}.get(went), cell(left)] += 1
        for dam, when, *_ in events:
            if dam == animal:
                tally["born_alive", cell(when)] += 2
    return {key: count for key, count in tally.items() if count and key[0]}


@given(
    surveys(),
    st.sampled_from(Shape),
    st.sampled_from([1, 12, 24, 52]),
    st.sampled_from([1, 7]),
    st.booleans(),
)
def test_cells_agree_with_counting_day_by_day(survey, shape, phases, first_month, small_blocks):
    rows, events = survey
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cutting, "BLOCK_PIECES", 5 if small_blocks else 10_000)
        cells = lexis_cells(
            clean(careers(*rows), parturitions(*events)), shape, Calendar(phases, first_month)
        )
    totals = {**cells.totals, "days": np.rint(cells.totals["years"] * 365)}
    places = list(zip(*(cells.keys[name].tolist() for name in ("sex", "age", "period")), strict=True))
    found = {
        (name, place): count
        for name in ("days", "at_start", "births", "intakes", "deaths", "offtakes", "losses", "born_alive")
        for place, count in zip(places, totals[name], strict=True)
        if count
    }
    assert found == day_by_day(rows, events, shape, phases, first_month)


@given(surveys(), st.sampled_from([Shape.HORIZONTAL, Shape.VERTICAL]), st.sampled_from([1, 12, 24]))
def test_survivors_of_a_complete_cell_start_the_next(survey, shape, phases):
    cells = lexis_cells(clean(careers(*survey[0])), shape, Calendar(phases), by_sex=False)
    follows = (np.diff(cells.keys["cohort"]) == 0) & (np.diff(cells.keys["age"]) == 1)
    both = follows & cells.complete[:-1] & cells.complete[1:]
    assert cells.counts.at_end[:-1][both].tolist() == cells.counts.at_start[1:][both].tolist()


@given(surveys(), st.integers(0, 400))
def test_cutting_a_survey_in_two_loses_nothing(survey, offset):
    records = clean(careers(*survey[0]), parturitions(*survey[1]))
    cut = (START - date(1970, 1, 1)).days + offset

    def totals(part):
        cells = lexis_cells(part, Shape.SQUARE, Calendar(12))
        return np.array(
            [cells.totals[name].sum() for name in ("years", "deaths", "births", "intakes", "born_alive")]
        )

    assert totals(records.between(0, cut)) + totals(records.between(cut + 1, 10**5)) == approx(
        totals(records)
    )
