"""What is typed in the window, where a number may also be a calculation or an age."""

import re
from typing import NamedTuple

from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import NO_BREAK_SPACE, NumberError, exact

_DIFFERENCE = re.compile(r"[0-9][0-9., ]{0,20}[-−][0-9., ]{1,20}")


class Reading(NamedTuple):
    value: Scalar | None
    remark: str = ""
    """How a calculation was read."""


def read_entry(declared: Parameter, text: str) -> Reading:
    """A calculation that fails is kept as text, like any bad entry."""
    try:
        calculation = declared.calculation(text)
    except NumberError:
        calculation = None
    if calculation is None:
        value = declared.read(text)
        is_difference = declared.is_number and isinstance(value, str) and _DIFFERENCE.fullmatch(value)
        return Reading(
            value, _("To subtract, start with “=”: ={typed}.", typed=value) if is_difference else ""
        )
    is_share = declared.percent and calculation.is_share
    number = calculation.value * 100 if is_share else calculation.value
    unit = "%" if declared.percent else declared.unit_text() if declared.unit_months else ""
    result = exact(number, digits=4) if abs(number) < 1000 else exact(round(number, 2))
    result += unit and NO_BREAK_SPACE + unit
    typed = text.strip().removeprefix("=").strip()
    if not is_share:
        remark = "" if typed.split() == result.split() else f"{typed} = {result}."
    else:
        remark = _("{typed} is read as a share: {result}.", typed=typed, result=result)
        if calculation.value > 1:
            remark += " " + _("To divide a percentage, type its sign: 50%/2.")
    return Reading(declared.read(exact(number, grouped=False)), remark)
