"""The workbook's formulas against the program, after seeded edits, as LibreOffice works them out."""

import math
import random

import pytest

import dynmod_qt as dynmod
from dynmod_qt.files.workbook.formulas.scenario import can_be_live
from dynmod_qt.files.workbook.reader import study_from_workbook
from dynmod_qt.model.herd import GROUPS, total
from dynmod_qt.report.compare.topic import Verdict
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.variants import variant
from dynmod_qt.text.numbers import DASH
from tests.cases import FOLDER
from tests.files.spreadsheet import (
    live_book,
    live_results,
    needs_libreoffice,
    recalculated,
)

pytestmark = needs_libreoffice

SHORT = {"proj.years": 6}
HARD = {
    "purchases": {"herd.offtake.FA": -0.4, "herd.offtake.MJ": -2, "proj.by_year.2.imports.FS": 7},
    "one buck": {"steady2.hold.MA": 1, "herd.offtake.MS": 0.01, "herd.offtake.MJ": 0},
    "a twentieth of a buck": {"steady2.hold.MA": 0.05, "herd.offtake.MS": 0.01},
    "a shrinking herd": {"herd.parturition": 0.35, "herd.offtake.MA": 0.6, "steady2.growth": -0.1},
    "no deaths": {f"herd.death.{group}": 0 for group in GROUPS},
    "no exits": {f"herd.{rate}.{group}": 0 for group in GROUPS for rate in ("death", "offtake")},
    "nearly all go": {"herd.death.MJ": 0.95, "herd.offtake.MJ": 0.999},
    "short youth": {"herd.duration_months.FJ": 1.4, "herd.duration_months.MJ": 1},
    "old animals in the offtake": {"herd.culling": "in_offtake", "herd.offtake.FA": 0.2},
    "from Steady2": {"proj.start_from": "steady2_offtake", "steady2.hold.FS": 4, "steady2.growth": 0.02},
    "a pasture": {
        "proj.ceiling.area_ha": 12,
        "proj.ceiling.kg_per_ha": 1500,
        "proj.by_year.3.ceiling.tlu": 2,
    },
    "new products": {"production.eggs_per_year": 3, "production.egg_price": 90, "production.upkeep.FA": 800},
    "no births": {"herd.parturition": 0},
    "males pile up": {
        "herd.parturition": 0.1,
        "herd.culling": "in_offtake",
        "herd.offtake.MA": 0,
        "herd.death.MA": 0,
    },
    "too many to hold": {"steady2.hold.FJ": 0.1},
}


def studies():
    for key, example in EXAMPLES.items():
        if not example.is_lesson and any(map(can_be_live, example.build().scenarios)):
            yield key, quick(example.build())
    for file in sorted(FOLDER.rglob("*.dynmod")):
        if any(map(can_be_live, (study := dynmod.load_study(file)).scenarios)):
            yield file.stem, quick(study)
    for step in ("fortnight", "week", "day"):
        yield step, quick(with_a_drought_and_help(step))


def quick(study):
    return Study(
        tuple(scenario.with_changes({"risk.runs": 10}) for scenario in study.scenarios), study.shared
    )


def goats(changes=()):
    return dynmod.example("goats").scenarios[0].with_changes({**SHORT, **dict(changes)})


def with_a_drought_and_help(step):
    base = goats({"herd.step": step})
    shocks = (
        {"name": "Drought", "year": 2, "extra_death_FA": 0.3, "price_fall": 0.4, "parturition_fall": 1},
        {"name": "Disease", "year": 2, "extra_death_FA": 0.1, "upkeep_rise": 0.5, "extra_offtake_MS": 0.2},
    )
    drought = variant(base, "Drought", {"proj.events": shocks})
    helped = variant(drought, "Help", {"proj.by_year.3.gifts.FA": 10, "proj.by_year.3.cost": 200_000})
    fed = variant(base, "Feed", {"proj.by_year.2.herd.parturition": 1.6, "proj.cost_per_head": 300})
    return Study((base, drought, helped, fed))


def random_edits(study, book, chance):
    """Of a third of the numbers that are typed, and of a few cells that are empty."""
    for number, scenario in enumerate(study.scenarios, 1):
        paths = [path for path, value in scenario.values.items() if isinstance(value, int | float)]
        paths = [
            path for path in paths if path.startswith(("herd", "prod", "coef", "nutr", "steady", "proj"))
        ]
        for path in paths:
            declared, value = parameter(path), scenario.values[path] * chance.uniform(0.9, 1.1)
            is_free = path not in ("proj.years", "proj.first_year") and not declared.fault(value)
            if is_free and chance.random() < 0.3:
                yield f"scenario{number}.{path}", value
        for path, value in {
            "proj.by_year.1.herd.death.FA": 0.2,
            "proj.yearly_cost": 9000,
            "proj.ceiling.heads": 60,
        }.items():
            if "proj" in scenario.values.sections and chance.random() < 0.4:
                yield f"scenario{number}.{path}", value
    if "territories.1.feed.area_ha" in study.shared:
        yield "territories.1.feed.area_ha", chance.uniform(1e5, 4e5)
    if "compare.discount" in book.names:
        yield "compare.discount", chance.uniform(0, 0.3)


def edited(study, edits):
    book = live_book(study)
    for name, value in edits(book):
        book.type(name, value)
    return book


def same(cell, number):
    if not math.isfinite(number):
        return cell == DASH
    return isinstance(cell, int | float) and cell == pytest.approx(number, rel=1e-6, abs=1e-7)


def differences(book):
    """Between the cells and the program's answers to the study that the workbook now holds."""
    study, compared = study_from_workbook(book.content)[0], 0
    found = []
    for answer in live_results(study).answers:
        if answer.scenario and not can_be_live(answer.scenario):
            continue
        for where, cell, number in cells_and_numbers(book, study, answer):
            compared += 1
            found += [] if same(cell, number) else [(answer.topic.key, where, cell, number)]
    assert compared
    return found[:5]


def cells_and_numbers(book, study, answer):
    page, key = answer.page, answer.topic.key
    if key == "compare":
        yield from appraised(book, study, page.result) if isinstance(page.result, Verdict) else ()
        return
    if key == "territories":
        assert bool(book.value("territories.problem")) == bool(page.error)
        rows = book.tables("Territory")
        for table in page.tables:
            for row in table.rows:
                cells = zip(rows[table.title, row.cells[0]], row.cells[1:], strict=False)
                for cell, number in cells:
                    if number is not None:
                        yield (table.title, row.cells[0]), cell, getattr(number, "value", number)
        return
    prefix = f"scenario{study.index_of(answer.scenario.name) + 1}.{key}"
    assert bool(book.value(f"{prefix}.problem")) == bool(page.error), (
        prefix,
        page.error,
        book.value(f"{prefix}.problem"),
    )
    if key == "proj":
        cells = book.values(f"{prefix}.heads")
        heads = [math.nan] * len(cells) if page.error else page.tables[1].rows[-1].cells[1:]
        yield from ((prefix, cell, number) for cell, number in zip(cells, heads, strict=True))
    else:
        year = None if page.error else page.result.year
        yield (
            prefix,
            book.value(f"{prefix}.productivity"),
            float(year.productivity) if year else math.nan,
        )
        if year:
            yield (
                prefix,
                book.value(f"{prefix}.growth"),
                float(total(year.end) / total(year.start) - 1),
            )
    rows = book.tables(answer.topic.title)
    for table in page.tables:
        titles = (table.title, f"{table.title} — {answer.scenario.name}")
        for index, row in enumerate(table.rows):
            cells = next(
                (rows[title, row.cells[0]] for title in titles if (title, row.cells[0]) in rows), None
            )
            if cells is None:  # only a product that was empty at export has no row
                assert "egg" in row.cells[0].lower(), (table.title, row.cells[0])
            for column, cell in zip(range(1, len(row.cells)), cells or (), strict=False):
                if not isinstance(number := table.cell(index, column)[0], str):
                    yield (table.title, row.cells[0], column), cell, number


def appraised(book, study, verdict):
    for outcome, money in verdict.comparison.appraised:
        prefix = f"scenario{study.index_of(outcome.side.name) + 1}.compare"
        if f"{prefix}.npv" in book.names:
            for name, found in ((prefix, money), (f"{prefix}.constant_herd", outcome.constant_herd)):
                yield name, book.value(f"{name}.npv"), found.npv if found else math.nan
                yield (
                    name,
                    book.value(f"{name}.benefit_cost"),
                    found.benefit_cost if found else math.nan,
                )


def test_every_pooled_case_and_example_follows_random_edits(tmp_path):
    cases, chance = dict(studies()), random.Random(13)
    assert {"cattle", "poultry", "vaccination", "steady1-edges", "steady2-few-males", "proj"} <= cases.keys()
    books = [
        edited(study, lambda book, study=study: random_edits(study, book, chance)) for study in cases.values()
    ]
    found = dict(zip(cases, map(differences, recalculated(books, tmp_path)), strict=True))
    assert {key: faults for key, faults in found.items() if faults} == {}


@pytest.mark.parametrize("step", ["month", "day"])
def test_a_plain_herd_is_edited_into_hard_ones(tmp_path, step):
    study = Study((Scenario("Goats", goats({"herd.step": step, "proj.years": 3}).values),))
    books = [
        edited(
            study,
            lambda _book, changes=changes: ((f"scenario1.{path}", value) for path, value in changes.items()),
        )
        for changes in HARD.values()
    ]
    found = dict(zip(HARD, map(differences, recalculated(books, tmp_path)), strict=True))
    assert {key: faults for key, faults in found.items() if faults} == {}
