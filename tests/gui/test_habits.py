"""A spreadsheet's habits in the grid, through keys, the mouse and the clipboard."""

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

import dynmod_qt as dynmod
from dynmod_qt.errors import InputError
from dynmod_qt.gui.forms import Entry
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.examples.index import EXAMPLES

LEFT, KEYPAD = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.KeypadModifier
DEATH, PRICE = "herd.death.FJ", "production.price.FJ"


@pytest.fixture
def system(monkeypatch):
    """Sets the system's locale, which spreadsheets follow."""
    return lambda name: monkeypatch.setattr(QLocale, "system", lambda: QLocale(name))


def said(user):
    return " ".join(user.status.split())


def death_in(year):
    return f"proj.by_year.{year}.herd.death.FA"


def yearly_deaths(user, years=5):
    return [user.document.get(death_in(year)) for year in range(1, years + 1)]


def females(user, row):
    return [user.document.get(f"{row}.{group}") for group in ("FJ", "FS", "FA")]


def centre(user, path):
    grid, position = user.find(path)
    return grid.box_of(*position).center()


def drag(grid, start, end, before_release=lambda: None):
    """Through the window, so that the press goes to whatever lies under the pointer."""
    window = grid.window()
    start, end = (grid.viewport().mapTo(window, point) for point in (start, end))
    QTest.mousePress(window.windowHandle(), LEFT, pos=start)
    QTest.mouseMove(window.windowHandle(), (start + end) / 2)
    QTest.mouseMove(window.windowHandle(), end)
    before_release()
    QTest.mouseRelease(window.windowHandle(), LEFT, pos=end)
    QApplication.processEvents()


def select(user, first, last):
    drag(user.go_to(first), centre(user, first), centre(user, last))


def drag_corner(user, source, end, before_release=lambda: None):
    grid, position = user.find(source)
    drag(grid, grid.box_of(*position).bottomRight() - QPoint(1, 1), end, before_release)


def enter_age(user, group, text):
    """Returns the cell, which is under the group's duration."""
    grid, (row, column) = user.find(f"herd.duration_months.{group}")
    user.go_to(f"herd.duration_months.{group}")
    user.press("Down")
    user.type(text)
    user.press("Return")
    return grid.sheet_model.shown(row + 1, column)


def test_task_h_a_ratio_a_culling_age_a_drag_across_years_and_a_sum(start):
    user = start(language="fr")
    before = user.figures()
    user.enter("herd.parturition", "=34/31")
    assert user.document.get("herd.parturition") == approx(34 / 31)
    assert enter_age(user, "FA", "8 ans").text == "8"
    assert females(user, "herd.duration_months") == [12, 36, 48]
    assert user.figures() != before
    user.show("proj")
    user.enter(death_in(2), "12,5")
    user.go_to(death_in(2))
    drag_corner(user, death_in(2), centre(user, death_in(4)))
    assert yearly_deaths(user) == [None, 0.125, 0.125, 0.125, None]
    select(user, death_in(1), death_in(4))
    assert said(user) == "Somme : 40,5 % Moyenne : 10,12 % Nombre : 4"


@pytest.mark.parametrize("language", ["en", "fr"])
def test_arithmetic_takes_either_decimal_mark(start, language):
    user = start(language=language)
    for text, size in (("=96-14", 82), ("=2,5*(10+0.4)", 26), ("90/1,5", 60), ("=1 000 + 5", 1005)):
        user.enter("steady1.size", text)
        assert user.document.get("steady1.size") == size


def test_a_ratio_is_a_share_in_a_percent_cell_and_a_number_elsewhere(user):
    user.enter(DEATH, "11/43")
    assert user.document.get(DEATH) == approx(11 / 43)
    assert (user.cell(DEATH).text, said(user)) == ("25.58", "11/43 is read as a share: 25.58 %.")
    user.enter("herd.parturition", "=34/31")
    assert (user.cell("herd.parturition").text, said(user)) == ("1.097", "34/31 = 1.097.")
    for text, death in (("=11*100/44", 0.25), ("=11/55*100", 0.2), ("=13+2", 0.15), ("=13%/2", 0.065)):
        user.enter(DEATH, text)
        assert user.document.get(DEATH) == death


@pytest.mark.parametrize("text", ["20/2", "=13/2"])
def test_a_percentage_halved_without_its_sign_is_marked_with_the_way_out(user, text):
    user.enter(DEATH, text)
    assert user.cell(DEATH).fault and not user.tab.results.is_current
    assert "50%/2" in said(user) and "below 100 %" in said(user) and "unusual" not in said(user)


def test_a_difference_without_its_sign_may_be_a_range_and_is_marked(user):
    user.enter("steady1.size", "96-14")
    assert user.cell("steady1.size").fault and "=96-14" in said(user)


def test_the_value_is_saved_with_all_its_digits(user, tmp_path):
    user.enter(DEATH, "11/43")
    user.go_to(DEATH)
    user.press("F2", "Return")
    user.will_answer(path := tmp_path / "herd.dynmod")
    user.menu("File", "Save")
    assert dynmod.load_study(path).scenarios[0].values[DEATH] == approx(11 / 43, rel=1e-14)


def test_python_and_broken_arithmetic_stay_as_marked_text(user):
    for text, reason in (
        ('=__import__("os")', "“__import__” has no place"),
        ("=2**9", "“*” has no place"),
        ("=5/0", "divides by zero"),
        ("=(1+2", "unfinished"),
    ):
        user.enter("steady1.size", text)
        assert user.document.get("steady1.size") == user.cell("steady1.size").text == text
        assert reason in user.cell("steady1.size").fault and reason in said(user)


def test_ages_and_durations_are_typed_in_months_or_years(user):
    for text, months in (("9", 60), ("100 months", 52), ("6 ans et 6 mois", 30), ("7,5 y", 42)):
        enter_age(user, "FA", text)
        assert females(user, "herd.duration_months") == [12, 36, months]
    user.enter("herd.duration_months.FS", "2 years")
    assert females(user, "herd.duration_months") == [12, 24, 42]
    assert said(user) == "2 years = 24 months."
    user.enter(DEATH, "2 years")
    assert user.cell(DEATH).fault


def test_an_age_before_the_groups_start_is_explained_as_an_age(user):
    assert "Age at the end, adult females: 2. It must be above 4" in enter_age(user, "FA", "2 years").fault


def test_a_pasted_row_of_ages_gives_each_duration(user):
    user.go_to("herd.duration_months.FJ")
    QApplication.clipboard().setText("6 months\t2\t9")
    user.press("Down", "Ctrl+V")
    assert females(user, "herd.duration_months") == [6, 18, 84]


def test_ages_pasted_under_durations_are_reported_if_they_disagree(user):
    user.paste("herd.duration_months.FJ", "6\t18\n0.5\t2")
    assert "left out" not in said(user)
    user.paste("herd.duration_months.FJ", "9\t24\n13\t5")
    assert females(user, "herd.duration_months")[:2] == [9, 24] and "left out: 2" in said(user)


def test_the_handle_continues_a_series_in_one_undo_step(user):
    user.show("proj")
    user.paste(death_in(1), "10\t12")
    before = user.document.study
    select(user, death_in(1), death_in(2))
    drag_corner(user, death_in(2), centre(user, death_in(4)))
    assert yearly_deaths(user) == [0.1, 0.12, 0.14, 0.16, None]
    user.press("Ctrl+Z")
    assert user.document.study == before


def test_the_handle_fills_backwards_and_down_and_escape_gives_it_up(user):
    user.go_to("herd.death.FA")
    drag_corner(user, "herd.death.FA", centre(user, DEATH), lambda: user.press("Escape"))
    assert not user.document.is_modified
    drag_corner(user, "herd.death.FA", centre(user, DEATH))
    assert females(user, "herd.death") == [0.03] * 3
    drag_corner(user, "herd.death.FA", centre(user, "herd.offtake.FA"))
    assert females(user, "herd.offtake") == [0.03] * 3


def test_the_handle_scrolls_to_years_out_of_sight(user, qtbot):
    user.show("proj")
    user.enter(death_in(2), "9")
    grid = user.go_to(death_in(2))
    bar, beyond = (
        grid.horizontalScrollBar(),
        QPoint(grid.viewport().width() + 30, centre(user, death_in(2)).y()),
    )
    assert bar.maximum() > 0
    drag_corner(
        user,
        death_in(2),
        beyond,
        lambda: qtbot.waitUntil(lambda: bar.value() == bar.maximum(), timeout=60_000),
    )
    assert yearly_deaths(user, 20) == [None] + [0.09] * 19


def test_the_sum_passes_over_text_and_goes_with_the_selection(user):
    user.enter("herd.death.FS", "abc")
    select(user, DEATH, "herd.death.FA")
    assert said(user) == "Sum: 16 % Mean: 8 % Count: 2"
    user.press("Down")
    assert "Sum" not in said(user)


def test_results_are_summed_too(user):
    user.show("proj")
    grid = user.result(user.tab.results.page.tables[0].title).grid
    user.activate()
    grid.setFocus()
    grid.go_to((0, 0))
    user.press("Shift+Right")
    total = grid.sheet_model.shown(0, 0).number() + grid.sheet_model.shown(0, 1).number()
    assert float(said(user).split()[1]) == approx(total, abs=0.01)


def test_a_selection_is_scaled_in_one_undo_step(user):
    select(user, DEATH, "herd.death.FA")
    user.type("*0.6")
    user.press("Return")
    assert females(user, "herd.death") == [0.078, 0.03, 0.018]
    assert said(user) == "Cells changed by *0.6: 3."
    user.type("/0")
    user.press("Return")
    assert "Nothing was changed" in said(user)
    user.press("Ctrl+Z")
    assert females(user, "herd.death") == [0.13, 0.05, 0.03]


def test_scaling_takes_inherited_years_and_spares_the_cell_that_a_click_ends_it_on(start):
    user = start(language="fr")
    user.show("proj")
    select(user, death_in(2), death_in(3))
    user.type("*1,5")
    drag(user.find(death_in(1))[0], centre(user, death_in(1)), centre(user, death_in(1)))
    assert yearly_deaths(user) == [None, 0.045, 0.045, None, None]


@pytest.mark.parametrize(
    ("locale", "language", "text", "price"),
    [
        ("en_US", "fr", "150,000", 150_000),
        ("en_US", "fr", "1.125", 1.125),
        ("fr_FR", "en", "1,125", 1.125),
        ("fr_FR", "en", "150\u202f000,5", 150_000.5),
        ("de_DE", "en", "150.000", 150_000),
    ],
)
def test_a_paste_follows_the_system_in_a_cell_and_in_its_editor(start, system, locale, language, text, price):
    system(locale)
    user = start(language=language)
    user.paste(PRICE, text + "\r\n")
    user.press("Right", "Backspace", "Ctrl+V", "Return")
    assert females(user, "production.price")[:2] == [price, price]


@pytest.mark.parametrize(("locale", "copied"), [("en_US", "1250.125\n"), ("fr_FR", "1250,125\n")])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_copy_follows_the_system_and_pastes_back(start, system, language, locale, copied):
    system(locale)
    user = start(language=language)
    user.enter(PRICE, "=1250+1/8")
    user.go_to(PRICE)
    user.press("Ctrl+C", "Right", "Ctrl+V")
    assert QApplication.clipboard().text() == copied
    assert females(user, "production.price")[:2] == [1250.125, 1250.125]


def test_an_ambiguous_paste_is_marked_until_it_is_typed(start, system):
    system("fr_FR")
    user = start(language="fr")
    user.paste(PRICE, "150,000\t90000")
    assert "150 ou 150000" in user.cell(PRICE).fault and "deux façons : 1" in said(user)
    assert user.document.get("production.price.FS") == 90_000 and not user.tab.results.is_current
    user.press("F2", "Return")
    assert user.cell(PRICE).fault
    user.enter(PRICE, "150,000")
    assert user.document.get(PRICE) == 150 and user.tab.results.is_current


def test_a_block_that_belies_the_system_is_not_guessed_at(user, system):
    system("en_US")
    user.paste(PRICE, "1,250\t2,5")
    assert females(user, "production.price")[:2] == ["1,250", 2.5]


def test_an_ambiguous_paste_in_a_form_is_refused(qtbot, system):
    system("fr_FR")
    qtbot.addWidget(entry := Entry(parameter(PRICE)))
    QApplication.clipboard().setText("150,000")
    entry.paste()
    with pytest.raises(InputError, match="150 or 150000"):
        entry.value()


@pytest.mark.parametrize(
    ("locale", "pasted", "dates"),
    [
        ("en_US", "25/03/2020\n04/03/2020", ["2020-03-25", "2020-03-04"]),
        ("fr_FR", "03/25/2020\n04/03/2020", ["2020-03-25", "2020-04-03"]),
        ("fr_FR", "05/03/2020\n4 mars 2020", ["2020-03-05", "2020-03-04"]),
        ("en_US", "05/03/2020\n31/02/2020", ["05/03/2020", "31/02/2020"]),
    ],
)
def test_pasted_dates_are_read_together_or_left_marked(start, system, locale, pasted, dates):
    system(locale)
    user = start(EXAMPLES["trial"].build())
    user.show("records/animals")
    user.paste("records.careers[0].birth", pasted)
    assert [user.document.get(f"records.careers[{row}].birth") for row in (0, 1)] == dates
    assert bool(user.cell("records.careers[0].birth").fault) == ("/" in dates[0])


@pytest.mark.parametrize(("language", "key"), [("fr", Qt.Key.Key_Period), ("en", Qt.Key.Key_Comma)])
def test_the_keypads_point_is_the_decimal_mark(start, language, key):
    user = start(language=language)
    for whole, price in (("1", 1.25), ("", 0.25)):
        user.go_to(PRICE)
        user.type(whole)
        QTest.keyClick(QApplication.focusWidget(), key, KEYPAD)
        user.type("250")
        user.press("Return")
        assert user.document.get(PRICE) == price


@pytest.mark.parametrize(
    ("route", "path"), [("steady1", PRICE), ("steady1", "herd.duration_months.FJ"), ("proj", death_in(2))]
)
def test_a_bad_entry_does_not_move_the_columns(start, route, path):
    user = start(language="fr")
    user.show(route)
    grid = user.go_to(path)
    user.settle()

    def edges():
        columns = range(grid.sheet_model.columnCount())
        return [grid.viewport().mapTo(user.window, grid.box_of(0, column).topRight()) for column in columns]

    before = edges()
    user.enter(path, "about twelve or thirteen, he says")
    assert user.cell(path).fault and edges() == before
    user.show("compare")
    user.show(route)
    assert edges() == before
    # The columns are measured again when the window changes size.
    for change in (40, -40):
        user.window.resize(user.window.width() + change, user.window.height())
        user.settle()
    assert edges() == before
