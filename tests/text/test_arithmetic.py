from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.entries import read_entry
from dynmod_qt.text.arithmetic import MONTH, YEAR, calculate, is_calculation
from dynmod_qt.text.language import speaking
from dynmod_qt.text.numbers import NumberError

LANGUAGES = st.sampled_from(["en", "fr"])
COUNTS = st.integers(1, 99)


@st.composite
def numbers(draw):
    """A text with its exact value. Quarters are exact in binary too."""
    quarters = draw(st.integers(1, 400))
    return f"{quarters / 4:g}".replace(".", draw(st.sampled_from(".,"))), Fraction(quarters, 4)


def joined(left, sign, right):
    (left_text, first), (right_text, second) = left, right
    value = {"+": first + second, "-": first - second, "*": first * second}[sign]
    return f"({left_text} {sign} {right_text})", value


CALCULATIONS = st.recursive(
    numbers(), lambda inner: st.builds(joined, inner, st.sampled_from("+-*"), inner), max_leaves=5
)


@given(CALCULATIONS, numbers(), LANGUAGES)
def test_a_calculation_agrees_with_exact_fractions(calculation, divisor, language):
    with speaking(language):
        assert calculate(f"={calculation[0]}/{divisor[0]}").value == approx(calculation[1] / divisor[1])


@given(COUNTS, COUNTS, COUNTS, COUNTS)
def test_products_come_first_and_each_rank_goes_from_the_left(first, second, third, fourth):
    assert calculate(f"={first}-{second}/{third}*{fourth}-1").value == approx(
        first - second / third * fourth - 1
    )


@given(COUNTS, COUNTS, st.sampled_from(["{}/{}", "={}/{}*100", "=100*{}/{}", "={}*100/{}", "=({}*100)/{}"]))
def test_a_share_is_the_same_with_or_without_its_hundred(part, whole, layout):
    assert read_entry(parameter("herd.death.FJ"), layout.format(part, whole)).value == approx(part / whole)


@pytest.mark.parametrize("text", ["11/100", "100/400", "11/(2*100)", "11/100*2", "11/43*100%"])
def test_a_hundred_that_does_not_multiply_leaves_a_share(text):
    assert calculate(text).is_share


@given(COUNTS, st.integers(0, 11), st.sampled_from(["{} years {} months", "{} ans et {} mois", "{}y{}m"]))
def test_an_age_is_the_same_in_either_unit(years, months, layout):
    text = layout.format(years, months)
    assert calculate(text, MONTH).value == 12 * years + months
    assert calculate(text, YEAR).value == approx(years + months / 12)
    assert not is_calculation(text)


@given(st.text("0123456789.,+-*/()%=e ²an_", max_size=12), LANGUAGES)
def test_any_text_gives_a_number_or_stays_with_a_reason(text, language):
    duration = parameter("herd.duration_months.FA")
    with speaking(language):
        for typed in (text, "=" + text):
            value = read_entry(duration, typed).value
            if isinstance(value, str):
                assert value == typed.strip() and duration.fault(value)
            else:
                assert abs(value) < float("inf")


@pytest.mark.parametrize(
    "text",
    ["=2**9", "=7//2", "=abs(1)", "=0x10", "=1 2", "=1e308*10", "=" + "(" * 90 + "1", "=" + "1+" * 200],
)
def test_what_is_not_plain_arithmetic_is_refused(text):
    with pytest.raises(NumberError):
        calculate(text)


@pytest.mark.parametrize("text", ["10-12", "25/03/2020", "-5", "(12)", "*2", "12 kg/day"])
def test_ranges_dates_and_words_are_not_calculated(text):
    assert not is_calculation(text)
