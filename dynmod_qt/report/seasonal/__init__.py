"""The pages of the seasonal flock and of why its years differ."""

from dynmod_qt.report.seasonal.curve import PRODUCTION_CURVE
from dynmod_qt.report.seasonal.flock import SEASONAL
from dynmod_qt.report.seasonal.ltre import LTRE
from dynmod_qt.report.seasonal.yearly_figures import YEARLY_FIGURES

TOPICS = (SEASONAL, PRODUCTION_CURVE, LTRE, YEARLY_FIGURES)
