"""Argument parsers that speak the user's language."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from dynmod_qt.cli.commands import COMMANDS
from dynmod_qt.text.language import LANGUAGES, N_, _
from dynmod_qt.version import VERSION

# argparse words these through its own `_`, for which Python ships no French.
ARGPARSE_MESSAGES = (
    N_("usage: "),
    N_("positional arguments"),
    N_("show this help message and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("expected one argument"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
    N_("invalid %(type)s value: %(value)r"),
)
vars(argparse)["_"] = lambda message: _(message) if message in ARGPARSE_MESSAGES else message


def wanted_language(words: Sequence[str]) -> tuple[str | None, list[str]]:
    """The language asked for, found first so that every other message is in it, and the other words."""
    parser = argparse.ArgumentParser("dynmod", add_help=False, allow_abbrev=False)
    parser.add_argument("--lang", choices=LANGUAGES)
    options, others = parser.parse_known_args(words)
    return options.lang, others


def command_parser(name: str) -> argparse.ArgumentParser:
    return _parser(f"dynmod {name}", _(COMMANDS[name]))


def window_parser() -> argparse.ArgumentParser:
    parser = _parser("dynmod", _("Herd demography. With no command, opens the window."))
    parser.add_argument("file", nargs="?", type=Path, metavar=_("FILE"), help=_("a study or a workbook"))
    parser.add_argument("--version", action="version", version=VERSION, help=_("show the version"))
    commands = (f"  dynmod {name:<12} {_(summary)}" for name, summary in COMMANDS.items())
    parser.epilog = "\n".join([_("Commands, each with its own --help:"), *commands])
    return parser


def _parser(program: str, description: str) -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        program, description=description, formatter_class=layout, allow_abbrev=False
    )
    parser.add_argument("--lang", choices=LANGUAGES, help=_("language (default: the system's)"))
    return parser
