"""Results as plain text."""

import textwrap
from collections.abc import Iterator

from dynmod_qt.report.page import Page, Table
from dynmod_qt.report.results import Results
from dynmod_qt.text.direction import without_isolates
from dynmod_qt.text.language import _


def printable(text: str) -> str:
    """For the terminal, which may draw isolates as boxes."""
    return without_control_codes(without_isolates(text))


def without_control_codes(text: str) -> str:
    """By these a name could restyle the terminal."""
    return "".join(c if c == "\n" or not (c < " " or "\x7f" <= c <= "\x9f") else " " for c in text)


def results_text(results: Results, width: int) -> str:
    lines: list[str] = []
    for answer in results.answers:
        title = " — ".join(
            filter(None, [answer.scenario.name if answer.scenario else "", _(answer.topic.title)])
        )
        lines += [title, "=" * min(len(title), width), *page_lines(answer.page, width), ""]
    return printable("\n".join(lines))


def page_lines(page: Page, width: int) -> Iterator[str]:
    label_width = max((len(figure.label) for figure in page.figures), default=0)
    for figure in page.figures:
        yield f"{figure.label:<{label_width}}  {figure.format(figure.value)} {figure.after_value}".rstrip()
    warnings = (_("Warning: {warning}", warning=warning) for warning in page.warnings)
    for paragraph in filter(None, (*page.error.splitlines(), *page.sentence.splitlines(), *warnings)):
        yield from ("", *textwrap.wrap(paragraph, width))
    for table in page.tables:
        yield from ("", table.title, *textwrap.wrap(table.note, width), *_table_lines(table, width))


def _table_lines(table: Table, width: int) -> Iterator[str]:
    """A table too wide for the terminal continues below, with its row labels again."""
    columns = []
    for index, column in enumerate(table.columns):
        texts = [column.title, *(table.text(row, index) for row in range(len(table.rows)))]
        texts = list(map(without_isolates, texts))
        size = max(map(len, texts))
        is_text = index == 0 or all(isinstance(row.cells[index], str) for row in table.rows)
        heading, *cells = [text.ljust(size) if is_text else text.rjust(size) for text in texts]
        columns.append([heading, "-" * size, *cells])
    labels, *others = columns
    blocks = [[labels]]
    for texts in others:
        needed = sum(len(heading) + 2 for heading, *_cells in (*blocks[-1], texts))
        if len(blocks[-1]) > 1 and needed > width:
            blocks.append([labels])
        blocks[-1].append(texts)
    for number, block in enumerate(blocks):
        if number:
            yield ""
        yield from ("  ".join(cells).rstrip() for cells in zip(*block, strict=True))
