"""The first sheet, one printed page: the verdict, one chart, the inputs that matter, the assumptions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from dynmod_qt.files.workbook import looks, marks
from dynmod_qt.files.workbook.canvas import Canvas, address
from dynmod_qt.files.workbook.changes import AsExported, restyle_when
from dynmod_qt.files.workbook.input_cells import input_entry, limit_entries, shared_decimals
from dynmod_qt.files.workbook.live_pages import Shown, is_too_large, may_be_live
from dynmod_qt.files.workbook.remarks import add_fixed_notice, add_remarks, strike_when_old
from dynmod_qt.files.workbook.result_cells import figure_title, result_entry
from dynmod_qt.files.workbook.sheet_charts import Charts
from dynmod_qt.files.workbook.sheet_xml import Content
from dynmod_qt.files.workbook.terms import Term, where
from dynmod_qt.model.herd import GROUPS, SEXES
from dynmod_qt.report.assumptions import shared_notes
from dynmod_qt.report.compare.topic import Verdict
from dynmod_qt.report.lead import leading_answer
from dynmod_qt.report.results import Results
from dynmod_qt.report.territory.topic import Territories
from dynmod_qt.study.catalogue import find_parameter, in_catalogue_order
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import SEX_NAMES, Parameter, with_unit
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import herd, production, proj, steady, territories
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.species import has_usual_value
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Values, section_of
from dynmod_qt.study.variants import base_of, is_inherited, root_of
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _, join_words, shortened
from dynmod_qt.version import VERSION

_COLUMNS, _SINGLE_COLUMN, _FIRST_GROUP_COLUMN = 8, 2, 3
_INPUTS_TOP, _CHART_ROWS = 28, 15
_BESIDE = _COLUMNS + 1  # a column that is not printed
_MOST_OWN_ROWS, _MOST_FAILURES, _MOST_TERRITORIES, _MOST_NOTES, _LONGEST_NOTES = 5, 3, 2, 3, 500
_LIVE_SECTIONS = ("herd", "production", "nutrition", "coefficients", "proj", "steady1", "steady2")
_FIGURE_PLACES = ((1, 1), (2, 2), (4, 2), (6, 3))  # each a first column and a span
_GAP_POINTS = 10
_LEAD = looks.Look(12, looks.NAVY, bold=True, wrap=True)
_FIGURE_LABEL = replace(looks.REMARK, fill=looks.SECTION.fill, rule=False)
_FIGURE = looks.Look(14, looks.NAVY, bold=True, fill=looks.SECTION.fill, indent=1)


@dataclass(frozen=True)
class _Owner:
    title: str
    number: int | None
    values: Values
    rows: Sequence[Sequence[Parameter]]


class Summary:
    """Its yellow cells are written first, since the parameter sheets point at them."""

    def __init__(self, canvas: Canvas, results: Results) -> None:
        self._canvas, self._results = canvas, results
        self.lead = leading_answer(results)
        self.typed_here: dict[str, str] = {}
        canvas.widths = {1: 30, **dict.fromkeys(range(2, _COLUMNS + 1), 11.5)}
        canvas.row = _INPUTS_TOP
        self._scenarios = self._scenarios_concerned()
        if self.lead and may_be_live(results, self.lead):
            canvas.add_band(_("Try other values in the yellow cells"), looks.BANNER, _COLUMNS)
            for owner in self._owners():
                self._add_inputs(owner)

    def fill(
        self, as_exported: AsExported, pages: Sequence[Shown], charts: Charts, sheets: Sequence[Canvas]
    ) -> None:
        canvas = self._canvas
        shown = next((page for page in pages if page.answer is self.lead), None)
        end, canvas.row = canvas.row, 1
        question = _(self.lead.topic.question) if self.lead else _("Summary of the study")
        canvas.add_across(question, replace(looks.TITLE, size=14, wrap=True), _COLUMNS)
        origin = _(
            "Exported by Dynmod Qt {version} on {date}.", version=VERSION, date=date.today().isoformat()
        )
        names = _few([scenario.name for scenario in self._scenarios])
        invitation = _("Try other values in the yellow cells, below the chart.") if self.typed_here else ""
        canvas.add_across(f"{names}. {origin} {invitation}".strip(), looks.NOTE, _COLUMNS)
        if shown:
            self._add_answer(as_exported, shown, charts)
        for unused in range(canvas.row, _INPUTS_TOP):
            canvas.heights[unused] = 1
        canvas.heights[_INPUTS_TOP - 1] = canvas.heights[end] = _GAP_POINTS
        canvas.row = end + 1
        canvas.add_band(_("What was assumed"), looks.BANNER, _COLUMNS)
        for text in self._assumptions(as_exported):
            canvas.add_across(text, replace(looks.PARAGRAPH, size=9), _COLUMNS)
        for answer in self._results.failures[:_MOST_FAILURES]:
            if answer is not self.lead:
                place = " — ".join(
                    filter(None, [answer.scenario.name if answer.scenario else "", _(answer.topic.title)])
                )
                text = f"{place}: {answer.page.error.splitlines()[0]}"
                canvas.add_across(
                    as_exported.until_changed(text), replace(looks.ERROR, size=9, fill=""), _COLUMNS
                )
        canvas.set_up_printing(_COLUMNS, one_page=True)
        canvas.row += 1
        canvas.add_band(_("Sheets of this workbook"), looks.BANNER, _COLUMNS)
        for other in sheets:
            row = canvas.add((other.name, looks.LINK))
            canvas.link(row, 1, other)
            canvas.put(row, 2, other.about, looks.LABEL, _COLUMNS - 1)

    def _add_answer(self, as_exported: AsExported, shown: Shown, charts: Charts) -> None:
        canvas, live = self._canvas, shown.live
        page, problem = (live.page, live.problem) if live else (shown.fixed, None)
        if not live:
            add_fixed_notice(canvas, _COLUMNS)
        add_remarks(canvas, as_exported, shown, _COLUMNS, _LEAD)
        for figure, (column, span) in zip(page.figures, _FIGURE_PLACES, strict=False):
            canvas.put(canvas.row, column, figure_title(figure), _FIGURE_LABEL, span)
            canvas.put(
                canvas.row + 1, column, *result_entry(figure.value, figure.format, _FIGURE, problem), span
            )
        for figure in page.figures[:1] if self.typed_here else ():
            # On a small screen, the answer is out of sight of the yellow cells.
            canvas.put(_INPUTS_TOP, _BESIDE, figure_title(figure), replace(_FIGURE_LABEL, wrap=False), 4)
            canvas.put(
                _INPUTS_TOP + 1, _BESIDE, *result_entry(figure.value, figure.format, _FIGURE, problem), 4
            )
        canvas.heights[canvas.row + 1], canvas.heights[canvas.row + 2] = 24, 6
        if not live:
            strike_when_old(canvas, canvas.row + 1, canvas.row + 1, _COLUMNS)
        canvas.row += 3
        width = canvas.width_of(1, _COLUMNS)
        for chart in Charts.drawn(page)[:1]:
            charts.add(canvas, chart, problem, _("Summary"), 0, width, _CHART_ROWS)
            canvas.row += _CHART_ROWS

    def _scenarios_concerned(self) -> list[Scenario]:
        if self.lead and isinstance(verdict := self.lead.page.result, Verdict):
            return [verdict.lead.side.scenario, verdict.lead.reference.scenario]
        if self.lead and isinstance(found := self.lead.page.result, Territories):
            return [member.scenario for member in found.all[0].members]
        return (
            [self.lead.scenario] if self.lead and self.lead.scenario else [self._results.study.scenarios[0]]
        )

    def _owners(self) -> Iterator[_Owner]:
        """A rate is offered where it is typed, so that it reaches every scenario that follows it."""
        if self.lead and isinstance(found := self.lead.page.result, Territories):
            for one in (one for one in found.all[:_MOST_TERRITORIES] if one.feed_kg is not None):
                rows_of_feed = [(entry,) for entry in territories.entries(one.number).feed]
                yield _Owner(one.name, None, self._results.study.shared, rows_of_feed)
            return
        study, (*projects, reference) = self._results.study, self._scenarios
        root = root_of(study, reference)
        rows = [row.cells() for row in (herd.DURATION, herd.DEATH, herd.OFFTAKE)] + [(herd.PARTURITION,)]
        key = self.lead.topic.key if self.lead else ""
        if key == "steady2":
            rows.append(steady.HOLD)
        rows += [(steady.SIZE,)] if key == "steady1" else []
        rows += [production.PRICE.cells()] if production.PRICE.is_in(root.values) else []
        rows += [(proj.MOST_HEADS,)] if key in ("proj", "compare") else []
        if "herd" in root.values.sections:
            yield _Owner(root.name, study.index_of(root.name) + 1, root.values, rows)
        for scenario in projects:
            own = _own_rows(study, scenario, reference)
            if own and scenario is not root:
                yield _Owner(scenario.name, study.index_of(scenario.name) + 1, scenario.values, own)
        if projects:
            yield _Owner("", None, study.shared, [(DISCOUNT,)])

    def _add_sexes(self) -> None:
        """In French, the word for male kids is also that for all kids."""
        canvas, look = self._canvas, replace(looks.HEADER, size=9, align="center")
        row = canvas.add((None, look), (None, look))
        for index, sex in enumerate(SEXES):
            canvas.put(row, _FIRST_GROUP_COLUMN + 3 * index, _(SEX_NAMES[sex]), look, 3)

    def _add_inputs(self, owner: _Owner) -> None:
        canvas, words = self._canvas, words_for(owner.values)
        if owner.title:
            has_groups = any(row[0].group for row in owner.rows)
            if has_groups and not self.typed_here:
                self._add_sexes()
            headings = [_("Value"), *(words.group(group) if has_groups else None for group in GROUPS)]
            canvas.add(
                (owner.title, looks.LEFT_HEADER),
                *((text, replace(looks.HEADER, size=9, align="center")) for text in headings),
            )
        for cells in owner.rows:
            row = canvas.add(
                (_row_title(cells[0], owner.values), looks.LABEL), *[(None, looks.NUMBER)] * (_COLUMNS - 1)
            )
            decimals = min(
                shared_decimals((cell, owner.values.get(cell.path)) for cell in cells),
                1 if cells[0].percent else 2,
            )
            overruled = []
            for cell in cells:
                column = _FIRST_GROUP_COLUMN + GROUPS.index(cell.group) if cell.group else _SINGLE_COLUMN
                value, here = owner.values.get(cell.path), address(row, column)
                canvas.put(row, column, *input_entry(cell, value, decimals))
                limit_entries(canvas, cell, here)
                name = marks.name_of(owner.number, cell.path)
                self.typed_here[name] = canvas.reference(here)
                # Typing over the parameter sheet's formula leaves this cell without effect.
                overruled.append(f'{name}&""<>{here}&""')
                restyle_when(canvas, here, overruled[-1], looks.ERROR, struck=True)
            why = _("A struck cell no longer counts: it was typed over on its parameter sheet.")
            note = where(Term(f"OR({','.join(overruled)})", False), why, "")
            canvas.put(row, _BESIDE, note, replace(looks.NOTE, wrap=False))
            if (
                len(cells) == 1
                and not cells[0].group
                and cells[0].default
                and cells[0].path not in owner.values
            ):
                if_empty = _("If empty: {default}.", default=cells[0].quote(cells[0].default, 4))
                canvas.put(row, 3, if_empty, looks.REMARK, _COLUMNS - 2)

    def _assumptions(self, as_exported: AsExported) -> Iterator[Content]:
        for notes, names in list(shared_notes(reversed(self._scenarios)).items())[:_MOST_NOTES]:
            yield _dated(as_exported, f"{_few(names)} — {shortened(notes, _LONGEST_NOTES)}")
        values = self._scenarios[-1].values
        if "interview" in values.sections:
            yield _("The rates come from one year of a herder's counts, in which luck has a large part.")
        for answer in self._results.answers:
            if (
                answer.topic.key == "interview"
                and answer is not self.lead
                and [answer.scenario] == self._scenarios
            ):
                yield as_exported.until_changed(answer.page.sentence.partition("\n")[0])
        if self.lead and may_be_live(self._results, self.lead):
            yield _("Death and offtake are per year, or over the whole group where it lasts under a year.")
            if isinstance(self.lead.page.result, Verdict):
                yield _(
                    "“At constant size” is the result if both herds were kept to their starting number, and "
                    "the surplus sold each year."
                )
            step = herd.STEP.show(actual(values, herd.STEP.path))
            yield _(
                "The herd is counted by {step}, with average births and deaths. Prices do not answer to "
                "sales. Without a ceiling, feed and labour have no limit.",
                step=step,
            )
            if any(has_usual_value(values, path) for path in production.PRICE.paths):
                yield _dated(as_exported, _("The animals' prices are illustrative."))
        if is_too_large(self._results):
            yield _(
                "This study is too large for formulas, so all its results are fixed. Export fewer "
                "scenarios or years."
            )
        yield _("All the inputs are on the sheets with a yellow tab.")


def _few(names: Sequence[str]) -> str:
    return shortened(join_words(names), _LONGEST_NOTES)


def _dated(as_exported: AsExported, text: str) -> Term:
    """For a remark that may well still hold after an edit."""
    return as_exported.until_changed(text, _("Written before an input changed: {notes}", notes=text))


def _own_rows(study: Study, scenario: Scenario, reference: Scenario) -> list[list[Parameter]]:
    """The numbers that make the project."""
    base, rows = base_of(study, scenario), dict[str, list[Parameter]]()
    for path in in_catalogue_order(scenario.values):
        declared = find_parameter(path)
        is_own = not (base and is_inherited(scenario, base, path)) and scenario.values[
            path
        ] != reference.values.get(path)
        if (
            declared
            and declared.is_number
            and is_own
            and section_of(path) in _LIVE_SECTIONS
            and declared not in (proj.YEARS, proj.FIRST_YEAR)
        ):
            rows.setdefault(declared.row_path, []).append(declared)
    return list(rows.values())[:_MOST_OWN_ROWS]


def _row_title(cell: Parameter, values: Values) -> str:
    if cell.is_coefficient:
        return _("{name}, multiplied by", name=_(cell.label))
    label = f"{_(cell.label)}, {Calendar.of(values).phrase(cell.year)}" if cell.year else _(cell.label)
    return with_unit(label, "" if cell.percent else cell.unit_text(str(values.get("currency", ""))))
