"""List the messages that have no French, as entries to paste into a catalogue of dynmod_qt/text/fr/.

Usage: python scripts/translations.py [--prune] [FILE_OR_FOLDER...]
With --prune, also rewrite the catalogues without unused or repeated entries.
"""

import ast
import json
import sys
from pathlib import Path

from dynmod_qt.text.language import FRENCH_CATALOGUES, read_catalogue

PACKAGE = Path(__file__).resolve().parents[1] / "dynmod_qt"
HEADER = 'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'


def messages(*places: Path) -> list[str]:
    files = [file for place in places for file in (sorted(place.rglob("*.py")) or [place])]
    # Babel's extractor misses the calls inside f-strings on Python 3.11.
    calls = (node for file in files for node in ast.walk(ast.parse(file.read_bytes())) if is_message(node))
    return list(dict.fromkeys(call.args[0].value for call in calls))


def is_message(node: ast.AST) -> bool:
    match node:
        case ast.Call(func=ast.Name(id="_" | "N_"), args=[ast.Constant(value=str(text)), *_]):
            return bool(text)
    return False


def french() -> dict[str, str]:
    return {key: text for path in FRENCH_CATALOGUES[::-1] for key, text in read_catalogue(path).items()}


def entry(english: str, translation: str) -> str:
    key, text = (json.dumps(words, ensure_ascii=False) for words in (english, translation))
    return f"msgid {key}\nmsgstr {text}\n"


def prune() -> None:
    wanted = set(messages(PACKAGE))
    for path in FRENCH_CATALOGUES:
        kept = {key: text for key, text in read_catalogue(path).items() if key in wanted}
        wanted -= kept.keys()
        path.write_text("\n".join([HEADER, *(entry(*pair) for pair in kept.items())]), "utf-8")


def main(arguments: list[str]) -> int:
    if "--prune" in arguments:
        prune()
    places = [Path(argument) for argument in arguments if argument != "--prune"] or [PACKAGE]
    known = french()
    missing = [message for message in messages(*places) if message not in known]
    print("\n".join(entry(message, "") for message in missing), end="")
    return int(bool(missing))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
