"""The subcommands. Each is the module of its name, with `add_arguments(parser)` and `main(options)`."""

from importlib import import_module
from types import ModuleType

from dynmod_qt.text.language import N_

COMMANDS = {
    "run": N_("Print the results of a study or a workbook."),
    "batch": N_("Run a steady state on every row of a table."),
    "compare": N_("Compare a study's scenarios with its first one."),
    "sensitivity": N_("Show which parameters a result depends on."),
    "risk": N_("Project a herd many times, with chance and bad years."),
    "rates": N_("Estimate rates from counts or from animal records."),
    "trial": N_("Compare the groups of a trial, with confidence intervals."),
    "class": N_("Write a study for each student, from an exercise."),
    "marks": N_("Mark the studies that students returned."),
    "examples": N_("Write the example studies to a folder."),
}


def load_command(name: str) -> ModuleType:
    module = "classes" if name == "class" else name  # Python keeps that word for itself
    return import_module(f"{__package__}.{module}")
