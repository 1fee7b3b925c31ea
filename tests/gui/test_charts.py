"""What charts write, and where."""

from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QRectF

from dynmod_qt import example
from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.life_cycle import LifeCycleView
from dynmod_qt.gui.theme import colours
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.charts import ORANGE, Bars, Chart, HeatMap, LifeCycle, Mark, Series
from dynmod_qt.report.herd_charts import balance_chart, herd_pyramid
from dynmod_qt.report.results import run_study
from dynmod_qt.study.parameter import group_title
from dynmod_qt.study.species_words import ANY_SPECIES
from dynmod_qt.text.language import speaking
from dynmod_qt.text.numbers import AMOUNT, PERCENT, YEAR

pytestmark = pytest.mark.usefixtures("qapp")

WIDTHS = (330, 450, 800)
HEADS = np.array([[8.0, 23, 42], [7, 14, 6]])
LONG_NAME = ("Chèvres de Ségou vaccinées contre la peste des petits ruminants après la sécheresse " * 3)[:199]


def shown(chart, width=600, height=310, dark=False):
    view = ChartView(colours(dark))
    view.resize(width, height)
    view.set_chart(chart)
    return view


def words(texts):
    return [text.text.replace("\u00a0", " ") for text in texts]


def bars(name, values, **more):
    return Series(name, values, mark=Mark.BARS, **more)


def assert_readable(view):
    texts = view.texts()
    assert [text.text for text in texts if not QRectF(view.rect()).contains(text.box)] == []
    # A line's box is taller than its letters.
    letters = [(text.text, text.box.adjusted(0, 2, 0, -2)) for text in texts]
    assert [
        (one[0], other[0]) for one, other in combinations(letters, 2) if one[1].intersects(other[1])
    ] == []


def test_a_pyramids_values_stand_at_the_ends_of_their_bars():
    layout = shown(herd_pyramid(HEADS, ANY_SPECIES)).arranged()
    at = {text.text: text.box for text in layout.value_texts}
    assert sorted(at) == ["14.0", "23.0", "42.0", "6.0", "7.0", "8.0"]
    assert at["42.0"].right() == pytest.approx(layout.frame.y.pixel(-42), abs=5)
    assert at["6.0"].left() == pytest.approx(layout.frame.y.pixel(6), abs=5)
    assert at["6.0"].center().y() == pytest.approx(layout.frame.x.pixel(2))


def test_grouped_bars_carry_their_values_and_a_missing_one_carries_none():
    series = [bars("Before", [0.25, np.nan]), bars("After", [0.31, -0.04])]
    view = shown(Chart("Productivity", series, categories=["One", "Two"], y_format=PERCENT))
    assert words(view.arranged().value_texts) == ["25.0 %", "31.0 %", "−4.0 %"]


def test_a_stack_carries_its_total_and_the_parts_that_have_room():
    series = [bars("Does", [40, 60]), bars("Bucks", [0.5, 20])]
    view = shown(Chart("Herd", series, categories=["2027", "2028"], bars=Bars.STACKED))
    assert words(view.arranged().value_texts) == ["40.5", "80.0", "40.0", "60.0", "20.0"]


def test_a_stack_of_gains_and_losses_has_no_total_of_one_side():
    series = [bars("Births", [30]), bars("Purchases", [20]), bars("Deaths", [-40])]
    view = shown(Chart("Change", series, categories=["2027"], bars=Bars.STACKED))
    assert sorted(words(view.arranged().value_texts)) == ["20.0", "30.0", "−40.0"]


def test_a_waterfall_carries_its_changes_and_a_tornado_the_results_at_its_ends():
    waterfall = balance_chart(
        "Year", 46, {"births": 43, "deaths": -12}, ["Start", "Born", "Dead", "End"], AMOUNT
    )
    assert words(shown(waterfall).arranged().value_texts) == ["46.0", "77.0", "+43.0", "−12.0"]
    series = [bars("Low", [-2e6, 1e6], base=[3e7] * 2), bars("High", [4e6, -5e5], base=[3e7] * 2)]
    tornado = Chart(
        "", series, categories=["Price", "Death"], bars=Bars.OVERLAID, horizontal=True, from_zero=False
    )
    assert words(shown(tornado).arranged().value_texts) == ["28.00 M", "31.00 M", "34.00 M", "29.50 M"]


def test_narrow_bars_carry_shorter_values():
    chart = Chart("Herd", [bars("", np.linspace(100_000, 109_000, 10), x=np.arange(10))], x_format=YEAR)
    assert words(shown(chart, 800).arranged().value_texts)[:2] == ["100,000", "101,000"]
    assert words(shown(chart, 450).arranged().value_texts)[0] == "100 k"


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("size", [0.01, 1, 370, 1000, 2300, 1e5, 3e7])
def test_a_pyramids_axis_has_numbers_on_both_sides_at_any_size(width, size):
    with speaking("fr"):
        view = shown(herd_pyramid(HEADS * size, ANY_SPECIES), width)
        ticks = words(view.arranged().bottom_texts)
        assert len(set(ticks)) > 1
        assert ticks == ticks[::-1]
        assert len(view.arranged().value_texts) == 6
        assert_readable(view)


def test_tens_of_millions_are_counted_in_millions():
    chart = Chart("Gain", [Series("", [-1.2e7, 4.6e7], [2027, 2030])], x_format=YEAR)
    with speaking("fr"):
        layout = shown(chart).arranged()
    assert words(layout.left_texts) == ["−10 M", "0", "10 M", "20 M", "30 M", "40 M"]
    assert words(layout.bottom_texts) == ["2027", "2028", "2029", "2030"]


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("horizontal", [False, True])
def test_long_names_are_written_whole(width, horizontal):
    names = [f"{number}{LONG_NAME}" for number in range(3)]
    series = [bars(names[0], [1, 2]), bars("W" * 200, [2, 3])]
    view = shown(Chart(LONG_NAME, series, "", LONG_NAME[:90], names[1:], horizontal=horizontal), width)
    written = "".join(words(view.texts())).replace(" ", "")
    for name in (*names, "W" * 200):
        assert name.replace(" ", "") in written
    assert view.plot_height() >= 40
    assert_readable(view)


@pytest.mark.parametrize("name", ["herder", "vaccination"])
def test_every_picture_of_an_example_is_readable_in_french(name):
    with speaking("fr"):
        charts = [chart for answer in run_study(example(name)).answers for chart in answer.page.charts]
        assert len(charts) > 5
        for chart in charts:
            for width in WIDTHS:
                assert_readable(shown(chart, width))


@pytest.mark.parametrize("width", WIDTHS)
def test_the_height_for_a_plot_gives_that_plot(width):
    view = shown(herd_pyramid(HEADS, ANY_SPECIES), width)
    view.resize(width, view.height_for_plot(240))
    assert view.plot_height() == view.arranged().frame.plot.height() == 240
    assert view.height() <= 310


@pytest.mark.parametrize("dark", [False, True])
def test_an_updated_chart_draws_the_same_as_a_fresh_one(dark):
    heat = HeatMap("Deaths", np.array([[0, 1.0], [np.nan, 2]]), ["May", "June"], ["Kids", "Does"])
    line = Chart("Herd", [Series("Goats", [1, np.nan, 3, 4], [1, 2, 3, 4])])
    view = shown(herd_pyramid(HEADS, ANY_SPECIES), dark=dark)
    for chart in (
        herd_pyramid(HEADS + 1, ANY_SPECIES),
        herd_pyramid(HEADS * 1000, ANY_SPECIES),
        heat,
        line,
        Chart("", []),
    ):
        before = view.grab().toImage()
        view.set_chart(chart)
        assert before != view.grab().toImage() == shown(chart, dark=dark).grab().toImage()


def test_a_bar_is_painted_up_to_its_value():
    view = shown(Chart("Sold", [bars("", [10, 4], colour=ORANGE)], categories=["One", "Two"]))
    frame, image = view.arranged().frame, view.grab().toImage()
    under, over = (image.pixelColor(int(frame.x.pixel(1.3)), int(frame.y.pixel(y))) for y in (3.8, 4.3))
    assert (under.name().upper(), over) == (ORANGE, view.theme.paper)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(("size", "bought"), [(1, "2,0 achetés"), (1000, "2 000 achetés")])
def test_the_life_cycle_is_whole_at_the_height_that_it_asks_for(width, size, bought):
    heads, offtake = HEADS * size, np.array([[0, 1, -2], [1, 9, 3]]) * size
    with speaking("fr"):
        view = LifeCycleView()
        view.set_life_cycle(
            LifeCycle(
                "Cycle de vie",
                heads,
                heads[:, 0],
                heads[:, :2] / 2,
                heads / 10,
                offtake,
                AMOUNT,
                [group_title(group) for group in GROUPS],
            )
        )
        view.resize(width, 10)
        view.resize(width, view.least_height())
        assert bought in " ".join(words(view.texts()))
        assert view.height() < 380
        assert_readable(view)
