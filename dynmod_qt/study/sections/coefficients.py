"""Coefficients: reference × coefficient = actual, so that a change keeps the survey's value."""

from collections.abc import Iterator

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import exact

REFERENCES = {
    cell.path: cell for cell in (*herd.PARAMETERS, *production.PARAMETERS) if cell.takes_coefficient
}


def coefficient_path(path: str) -> str:
    return f"coefficients.{path}"


def _check(values: Values) -> Iterator[Problem]:
    if "coefficients" not in values.sections:
        return
    for path, reference in REFERENCES.items():
        coefficient, value = values.get(coefficient_path(path)), values.get(path)
        if coefficient is not None and value is not None and not reference.bounds.allow(value * coefficient):
            message = _(
                "{name}: {value} × {coefficient} gives {actual}. {way_out}",
                name=reference.title(),
                value=reference.quote(value),
                coefficient=exact(coefficient),
                actual=reference.quote(value * coefficient, digits=6),
                way_out=reference.valid_range(value * coefficient),
            )
            yield Problem(message, coefficient_path(path))


PARAMETERS = tuple(
    Parameter(
        coefficient_path(path),
        reference.label,
        N_("Multiplies the reference value: 0.8 means 20 % less."),
        bounds=Bounds(0, 1000),
        default=1,
        group=reference.group,
        is_coefficient=True,
        modifies=path,
    )
    for path, reference in REFERENCES.items()
)

SECTIONS = (
    Section(
        "coefficients",
        N_("Coefficients"),
        PARAMETERS,
        is_a_question=False,
        needs=lambda values: ("herd", "production"),
        check=_check,
    ),
)
