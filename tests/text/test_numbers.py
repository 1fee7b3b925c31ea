import pytest
from hypothesis import given
from hypothesis import strategies as st

from dynmod_qt.study.catalogue import parameter
from dynmod_qt.text.language import set_language, speaking, system_language
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT, Format, NumberError, exact, read_number


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12", 12),
        ("12,5", 12.5),
        ("12.5", 12.5),
        ("1 250,5", 1250.5),
        ("1\u202f250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1,250,000", 1_250_000),
        ("0,125", 0.125),
        ("0.125", 0.125),
        ("−3", -3),
        (",5", 0.5),
        ("2e+05", 200_000),
    ],
)
def test_numbers_are_read_as_people_mean_them(language, text, number):
    set_language(language)
    assert read_number(text) == number


@pytest.mark.parametrize("text", ["", "abc", "1 2", "1,2,3", "nan", "inf", "1e999", "1_000", "12 kg", "--1"])
def test_other_text_is_not_a_number(text):
    with pytest.raises(NumberError):
        read_number(text)


def test_three_digits_after_a_mark_follow_the_language_or_are_asked_about():
    assert (read_number("45,000"), read_number("45.000")) == (45_000, 45)
    set_language("fr")
    assert read_number("1,250") == 1.25
    with pytest.raises(NumberError, match="45 ou 45\xa0000"):
        read_number("45.000")


@given(st.decimals(-1e9, 1e9, places=5).map(float), st.sampled_from(["en", "fr"]))
def test_what_is_shown_reads_back(number, language):
    with speaking(language):
        assert read_number(exact(number)) == number


@pytest.mark.parametrize("text", ["7", "7 %", "7%", "7,0"])
def test_a_percentage_is_stored_as_the_exact_fraction(text):
    death = parameter("herd.death.FJ")
    assert death.read(text) == 0.07
    assert death.show(0.07) == "7"


def test_results_are_formatted_for_the_language():
    assert (Format()(1234567.8), SIGNED_PERCENT(-1e-9), PERCENT(None)) == ("1,234,568", "0.0\xa0%", "–")
    set_language("fr")
    assert (Format()(1234567.8), SIGNED_PERCENT(-0.014)) == ("1\xa0234\xa0568", "−1,4\xa0%")


def test_the_language_comes_from_the_system(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "fr_SN")
    assert system_language() == "fr"
    monkeypatch.setenv("LANGUAGE", "wo_SN")
    assert system_language() == "en"
