import ast
import re

from dynmod_qt.text.language import FRENCH_CATALOGUES, read_catalogue
from scripts.translations import PACKAGE, french, messages

FIELD = re.compile(r"\{\w*\}|%\(\w+\)\w")


def test_every_message_has_its_french_and_no_french_is_unused():
    assert set(messages(PACKAGE)) == set(french())


def test_french_fills_in_the_same_fields():
    assert [
        key for key, text in french().items() if set(FIELD.findall(key)) != set(FIELD.findall(text))
    ] == []


def test_no_message_is_translated_twice():
    assert sum(len(read_catalogue(path)) for path in FRENCH_CATALOGUES) == len(french())


def test_no_message_is_built_before_it_is_translated():
    built = [
        f"{path.name}:{node.lineno}"
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("_", "N_")
        and isinstance(node.args[0], ast.JoinedStr | ast.BinOp)
    ]
    assert built == []
