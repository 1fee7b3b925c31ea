"""The reference of every parameter, made from the catalogue, as Markdown."""

from collections.abc import Iterable, Iterator

from dynmod_qt.study.catalogue import PARAMETERS, SECTIONS
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.language import _


def parameter_reference() -> str:
    lines = [
        f"# {_('Parameters')}",
        _(
            "Keys are those of study files, where percentages are fractions. In a key, GROUP stands for FJ, "
            "FS, FA, MJ, MS or MA: females or males that are juvenile, sub-adult or adult."
        ),
    ]
    for section in SECTIONS.values():
        # A year's change of a rate is described with the rate.
        numbered = (first for first in section.numbered if first.modifies not in PARAMETERS)
        lines += [f"## {_(section.title)}", *_entries([*section.parameters, *numbered], "")]
    return "\n\n".join(lines)


def _entries(parameters: Iterable[Parameter], table: str) -> Iterator[str]:
    rows: dict[str, Parameter] = {}
    for cell in parameters:
        rows.setdefault(cell.row_path, cell)
    for row in rows.values():
        key = table + (row.path_of("GROUP") if row.group else row.path)
        default = "" if row.default is None else _("Default: {value}.", value=row.quote(row.default))
        about = " ".join(filter(None, (_(row.help), row.valid_range(), row.usual_range(), default)))
        bullet = "- " if table else ""
        yield f"{bullet}**{row.heading()}** `{key}`  \n{about}"
        yield from _entries(row.columns, f"{row.path}[].")
