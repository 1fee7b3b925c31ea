"""The long report (answers, assumptions, detailed tables), and the parts that the short one shares."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from dynmod_qt.gui.printing import blocks
from dynmod_qt.gui.printing.blocks import Block, paragraph
from dynmod_qt.gui.printing.style import INK, Style
from dynmod_qt.gui.printing.tables import table_blocks
from dynmod_qt.report.assumptions import assumptions, differences, sections_alike
from dynmod_qt.report.page import Table
from dynmod_qt.report.results import Answer, Results
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.about import NOTES
from dynmod_qt.study.values import Values
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _, join_words
from dynmod_qt.version import VERSION

_MOST_BRIEF_ROWS = 40


def title_blocks(title: str, style: Style) -> Iterator[Block]:
    origin = _(
        "Computed by Dynmod Qt {version} on {date}, from the assumptions that follow the results.",
        version=VERSION,
        date=date.today().isoformat(),
    )
    yield from paragraph(title, style.title, style)
    yield from paragraph(origin, style.aside, style, above=0)


def long_blocks(results: Results, title: str, style: Style) -> Iterator[Block]:
    yield from title_blocks(title, style)
    for scenario in (None, *results.study.scenarios):
        if answers := results.of(scenario):
            yield blocks.chapter(scenario.name if scenario else _("Whole study"), style)
            yield from _notes(scenario, style)
        for answer in answers:
            yield from _answer(answer, style)
    yield from assumption_blocks(results, style, is_short=False)
    yield from _appendix(results, style)


def assumption_blocks(results: Results, style: Style, is_short: bool) -> Iterator[Block]:
    yield blocks.chapter(_("Assumptions"), style)
    for scenario in results.study.scenarios:
        if scenario.values:
            yield from _scenario_assumptions(results, scenario, style, is_short)
    asked = [answer.topic.key for answer in results.of(None)]
    shared = [key for key in asked if key in SECTIONS and SECTIONS[key].shared]
    values = results.study.shared
    if is_short and set(asked) <= {"compare"}:
        values = Values(values.under("compare"))  # no result that is shown rests on the field data
    if sections := list(_sections(values, shared, style, is_short)):
        yield from _heading(_("Whole study"), style)
        yield from sections


def notices(error: str, warnings: Sequence[str], style: Style) -> Iterator[Block]:
    if error:
        yield blocks.notice(error, INK.error, INK.error_paper, style)
    for warning in warnings:
        yield blocks.notice(_("Warning: {warning}", warning=warning), INK.hint, INK.hint_paper, style)


def brief_table(table: Table, style: Style) -> Iterator[Block]:
    """Whole or only named, since its first rows would pass for all of it."""
    if len(table.rows) <= _MOST_BRIEF_ROWS:
        return table_blocks(table, style)
    note = _(
        "The table “{title}” is too long for this report. It is in the Excel workbook.", title=table.title
    )
    return paragraph(note, style.aside, style)


def _leading_tables(answer: Answer) -> int:
    """How many tables stay with the answer: all if it has no chart, and the first for the whole study."""
    if not answer.page.charts:
        return len(answer.page.tables)
    return 0 if answer.scenario else 1


def _appendix(results: Results, style: Style) -> Iterator[Block]:
    answers = [answer for answer in results.answers if len(answer.page.tables) > _leading_tables(answer)]
    if answers:
        yield blocks.chapter(_("Detailed tables"), style)
    is_brief = len(results.study.scenarios) > 1
    if answers and is_brief:
        note = _("With several scenarios, only the main tables are printed. Export to Excel to get them all.")
        yield from paragraph(note, style.aside, style, keep_with_next=True)
    for answer in answers:
        name = answer.scenario.name if answer.scenario else _("Whole study")
        yield from _heading(f"{isolated(name)} — {_(answer.topic.title)}", style)
        tables = answer.page.tables[_leading_tables(answer) :]
        for table in tables[:1] if is_brief and answer.scenario else tables:
            yield from table_blocks(table, style)
        if (cycle := answer.page.diagram) and not is_brief:
            yield blocks.life_cycle(cycle, style)


def _heading(text: str, style: Style) -> Iterator[Block]:
    return paragraph(text, style.heading, style, above=2.6, keep_with_next=True)


def _notes(scenario: Scenario | None, style: Style) -> Iterator[Block]:
    return paragraph(
        str(scenario.values.get(NOTES.path, "")) if scenario else "", style.aside, style, keep_with_next=True
    )


def _answer(answer: Answer, style: Style) -> Iterator[Block]:
    page = answer.page
    yield from _heading(_(answer.topic.title), style)
    yield from paragraph(_(answer.topic.question), style.aside, style, above=0, keep_with_next=True)
    yield from blocks.figure_rows(page.figures, style)
    yield from paragraph(page.sentence, style.body, style, above=1.3, keep_with_next=bool(page.charts))
    yield from notices(page.error, page.warnings, style)
    yield from blocks.chart_rows(page.charts, style)
    for table in page.tables[: _leading_tables(answer)]:
        yield from table_blocks(table, style)


def _scenario_assumptions(
    results: Results, scenario: Scenario, style: Style, is_short: bool
) -> Iterator[Block]:
    first = results.study.scenarios[0]
    yield from _heading(scenario.name, style)
    if not (is_short or results.of(scenario)):
        yield from _notes(scenario, style)
    changes = None if scenario is first else differences(scenario, first)
    if changes is None:
        alike = sections_alike(scenario, first) if is_short and scenario is not first else []
        yield from _sections(scenario.values, (), style, is_short, alike)
        if alike:
            titles = join_words(_(SECTIONS[key].title) for key in alike)
            same = _("The same as “{name}” for: {sections}.", name=first.name, sections=titles)
            yield from paragraph(same, style.body, style)
    elif changes.rows:
        lead = _("The same as “{name}”, except for these values.", name=first.name)
        yield from paragraph(lead, style.body, style, keep_with_next=True)
        yield from table_blocks(changes, style)
    else:
        yield from paragraph(_("The same as “{name}”.", name=first.name), style.body, style)


def _sections(
    values: Values, asked: Collection[str], style: Style, is_short: bool, left_out: Collection[str] = ()
) -> Iterator[Block]:
    for section in assumptions(values, asked, left_out):
        yield from paragraph(section.title, style.subheading, style, above=2, keep_with_next=True)
        for table in section.tables:
            if not table.title:
                yield from table_blocks(table, style)
        yield from blocks.value_rows(section.singles, style)
        for table in section.tables:
            if table.title:
                yield from (brief_table if is_short else table_blocks)(table, style)
