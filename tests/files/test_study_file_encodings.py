import pytest

from dynmod_qt.errors import InputError
from dynmod_qt.files.study_file import study_from_bytes


def study_named(name):
    return f'{{"format": 1,\r\n"scenarios": [{{"name": "{name}"}}]}}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "windows-1252"])
def test_a_french_name_survives_what_windows_editors_save(encoding):
    name = "Troupeau créé «\u00a0à Ségou l’été\u00a0»"
    assert study_from_bytes(study_named(name).encode(encoding)).scenarios[0].name == name


@pytest.mark.parametrize(
    "content",
    [
        study_named("Стадо").encode("cp1251"),
        study_named("山羊").encode("gbk"),
        study_named("Ségou et X").encode().replace(b"X", b"\xe9"),
    ],
)
def test_a_name_that_would_be_garbled_is_refused_with_its_line(content):
    with pytest.raises(InputError, match=r"Line 2: .* UTF-8"):
        study_from_bytes(content)
