"""The short report: the main answer on the first page, the others in brief, then what was assumed."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from dynmod_qt.gui.printing import blocks, contents
from dynmod_qt.gui.printing.blocks import Block, paragraph
from dynmod_qt.gui.printing.style import Style
from dynmod_qt.gui.printing.tables import table_blocks
from dynmod_qt.report.assumptions import shared_notes
from dynmod_qt.report.lead import leading_answer
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.report.results import Answer, Results
from dynmod_qt.report.territory.topic import Territories
from dynmod_qt.study.sections.risk import BAD_YEARS
from dynmod_qt.study.variants import base_of
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _, join_words
from dynmod_qt.text.numbers import compact

_MAIN_CHART_POINTS = 200


def short_blocks(results: Results, title: str, style: Style) -> Iterator[Block]:
    yield from contents.title_blocks(title, style)
    is_named = len(results.study.scenarios) > 1
    lead = leading_answer(results)
    if lead:
        yield from _main_answer(lead, style)
    yield from _notes(results, is_named, style)
    if lead and (not lead.page.charts or (lead.topic.key == "compare" and len(results.study.scenarios) > 2)):
        yield from _first_table(lead.page, style)  # a verdict's figures are those of one scenario alone
    if lead and isinstance(found := lead.page.result, Territories):
        for table in lead.page.tables[: len(found.all) + (len(found.all) > 1)]:  # all but those by herd
            yield from contents.brief_table(table, style)
    by_topic: dict[str, list[Answer]] = {}
    for answer in results.answers:
        if answer is not lead and not _repeats_the_counts(answer, results):
            by_topic.setdefault(answer.topic.key, []).append(answer)
    if by_topic:
        yield blocks.chapter(_("The other results in brief"), style)
    for answers in by_topic.values():
        yield from _in_brief(answers, is_named, style)
    yield from contents.assumption_blocks(results, style, is_short=True)
    more = _("The detailed tables and the other charts are in the long report and in the Excel workbook.")
    yield from paragraph(more, style.aside, style, above=3)


def _repeats_the_counts(answer: Answer, results: Results) -> bool:
    """The herder's year again, under a variant's name, would read as if the change did nothing."""
    if answer.topic.key != "interview" or answer.scenario is None:
        return False
    base = base_of(results.study, answer.scenario)
    return base is not None and base.values.under("interview") == answer.scenario.values.under("interview")


def _main_answer(answer: Answer, style: Style) -> Iterator[Block]:
    page = answer.page
    verdict, _line_break, conditions = page.sentence.partition("\n")
    yield blocks.chapter(_(answer.topic.question), style)
    if answer.scenario:
        subject = f"{isolated(answer.scenario.name)} — {_(answer.topic.title)}"
        yield from paragraph(subject, style.aside, style)
    yield from _without_bad_years([answer], style)
    yield from paragraph(verdict, style.verdict, style, above=1.6)
    yield from blocks.figure_rows(page.figures, style)
    for condition in conditions.splitlines():
        yield from paragraph(condition, style.body, style, above=1.3)
    yield from contents.notices(page.error, page.warnings, style)
    yield from blocks.chart_rows(page.charts[:1], style, _MAIN_CHART_POINTS)


def _notes(results: Results, is_named: bool, style: Style) -> Iterator[Block]:
    """Beside the verdict, since they say how far its values can be trusted."""
    for notes, names in shared_notes(results.study.scenarios).items():
        text = _("{name}: {text}", name=join_words(names), text=notes) if is_named else notes
        yield from paragraph(text, style.aside, style)


def _in_brief(answers: Sequence[Answer], is_named: bool, style: Style) -> Iterator[Block]:
    """One question, for each scenario that asks it."""
    topic = answers[0].topic
    title = f"{_(topic.question)} ({_(topic.title)})"
    yield from paragraph(title, style.question, style, above=2.4, keep_with_next=True)
    yield from _without_bad_years(answers, style)
    if len(answers) > 1:
        yield from _side_by_side(answers, style)
        return
    (answer,) = answers
    page = answer.page
    if is_named and answer.scenario:
        yield from paragraph(answer.scenario.name, style.subheading, style, keep_with_next=True)
    yield from blocks.figure_rows(page.figures, style)
    yield from paragraph(page.sentence, style.brief, style, above=1.3, keep_with_next=bool(page.charts))
    yield from contents.notices(page.error, page.warnings, style)
    yield from blocks.chart_rows(page.charts[:1], style) if page.charts else _first_table(page, style)


def _side_by_side(answers: Sequence[Answer], style: Style) -> Iterator[Block]:
    with_figures = (answer for answer in answers if answer.page.figures)
    for labels, alike in groupby(with_figures, lambda answer: [shown.label for shown in answer.page.figures]):
        rows = [Row([_name(answer), *map(_figure_text, answer.page.figures)]) for answer in alike]
        yield from table_blocks(Table("", [Column(""), *map(Column, labels)], rows), style)
    common = [
        warning
        for warning in answers[0].page.warnings
        if all(warning in answer.page.warnings for answer in answers)
    ]
    for answer in answers:
        page = answer.page
        said = _("{name}: {text}", name=_name(answer), text=page.sentence.replace("\n", " "))
        own = [warning for warning in page.warnings if warning not in common]
        yield from paragraph(said, style.brief, style, keep_with_next=bool(own or page.error))
        yield from contents.notices(page.error, own, style)
    for_each = [_("{warning} This holds for each of these scenarios.", warning=warning) for warning in common]
    yield from contents.notices("", for_each, style)


def _without_bad_years(answers: Sequence[Answer], style: Style) -> Iterator[Block]:
    """PROJ's question speaks of bad years, and those listed among the assumptions are not in it."""
    projected = (answer.scenario for answer in answers if answer.topic.key == "proj")
    if any(scenario and any(scenario.values.get(BAD_YEARS.path) or ()) for scenario in projected):
        note = _("These figures leave out the bad years that come by chance.")
        yield from paragraph(note, style.aside, style, above=0.4, keep_with_next=True)


def _first_table(page: Page, style: Style) -> Iterator[Block]:
    for table in page.tables[:1]:
        yield from contents.brief_table(table, style)


def _name(answer: Answer) -> str:
    return answer.scenario.name if answer.scenario else ""


def _figure_text(figure: Figure) -> str:
    return f"{compact(figure.value, figure.format)} {figure.after_value}".strip()
