import json

import pytest

from dynmod_qt.cli.program import main


@pytest.fixture
def rates(tmp_path, capsys):
    """The JSON of `dynmod rates`, and what it said. A table is a path, text or rows."""

    def as_word(place, word):
        if isinstance(word, list):
            word = "\n".join(",".join(map(str, row)) for row in word) + "\n"
        if "\n" not in str(word):
            return str(word)
        (tmp_path / f"table{place or ''}.csv").write_text(word, encoding="utf-8")
        return str(tmp_path / f"table{place or ''}.csv")

    def run(*words, status=0):
        code = main(["rates", *(as_word(*pair) for pair in enumerate(words)), "--json"])
        printed = capsys.readouterr()
        assert status in (code, None), printed.err
        return printed.out and json.loads(printed.out), printed.err

    return run
