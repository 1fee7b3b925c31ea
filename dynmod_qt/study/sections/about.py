"""What describes a scenario."""

from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.text.language import N_

NOTES = Parameter("notes", N_("Notes"), N_("Where the figures come from, and what is assumed."), Kind.TEXT)
CURRENCY = Parameter("currency", N_("Currency"), N_("The unit of all prices, such as FCFA."), Kind.TEXT)

SECTIONS = tuple(Section(text.path, text.label, (text,)) for text in (CURRENCY, NOTES))
