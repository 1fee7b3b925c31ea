"""The reference of every parameter, made from the catalogue, as Markdown."""

from collections.abc import Iterable, Iterator

from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import production, proj
from dynmod_qt.text.language import _

_PATTERNED = {
    "production": production.own_unit_parameters(1),
    "proj": tuple(
        filter(None, (proj.yearly_parameter(proj.yearly_path(1, each)) for each in ("imports.FJ", "cost")))
    ),
}


def parameter_reference() -> str:
    lines = [
        f"# {_('Parameters')}",
        _(
            "Keys are those of study files, where percentages are fractions. In a key, GROUP stands for FJ, "
            "FS, FA, MJ, MS or MA: females or males that are juvenile, sub-adult or adult."
        ),
    ]
    for key, section in SECTIONS.items():
        lines += [f"## {_(section.title)}", *_entries([*section.parameters, *_PATTERNED.get(key, ())], "")]
    return "\n\n".join(lines)


def _entries(parameters: Iterable[Parameter], table: str) -> Iterator[str]:
    rows: dict[str, Parameter] = {}
    for each in parameters:
        rows.setdefault(each.row_path, each)
    for each in rows.values():
        key = f"{table}{each.row_path}{'.GROUP' * bool(each.group)}"
        default = "" if each.default is None else _("Default: {value}.", value=each.quote(each.default))
        about = " ".join(filter(None, (_(each.help), each.valid_range(), each.usual_range(), default)))
        yield f"{'- ' * bool(table)}**{each.heading()}** `{key}`  \n{about}"
        yield from _entries(each.columns, f"{each.path}[].")
