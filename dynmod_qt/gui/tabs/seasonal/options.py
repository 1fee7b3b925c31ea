"""The choices that describe a calendar."""

from dynmod_qt.gui.forms import Options
from dynmod_qt.study.seasonal.calendar import MONTHS
from dynmod_qt.text.language import _


def phase_options() -> Options:
    return [(24, _("24 fortnights")), (12, _("12 months")), (1, _("1, the whole year"))]


def month_options() -> Options:
    return [(None, _("not stated")), *((number, _(name)) for number, name in enumerate(MONTHS, 1))]
