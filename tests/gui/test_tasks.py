"""What an agent comes to do, in the real window and within a budget of clicks, shortcuts and entries."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

import dynmod_qt
from dynmod_qt.gui.every_scenario import path_in
from dynmod_qt.report.lessons import LESSONS
from dynmod_qt.study.years import coming_year
from tests.gui.test_lessons import open_lesson

GOATS = {
    "first_parturition_months": 14,
    **{"today.FA": 31, "today.FS": 9, "today.FJ": 8, "today.MJ": 7, "today.MS": 5, "today.MA": 2},
    **{"parturitions": 34, "born_alive": 43, "deaths.FJ+MJ": 11, "deaths.FS+FA+MS+MA": 4},
    **{"offtake.MS+MA": 10, "offtake.FA": 4, "purchases.FA": 2},
}


class Agent:
    """Counts each click, shortcut and entry."""

    def __init__(self, user):
        self.user, self.actions = user, 0

    def show(self, route):
        self.actions += 1
        return self.user.show(route)

    def enter(self, path, text):
        self.actions += 1
        self.user.enter(path, str(text))

    def tell(self, species, counts):
        self.show("herd")
        self.actions += 1  # a list is opened before it is chosen from
        self.enter("herd.species", species)
        for key, count in counts.items():
            self.enter(f"interview.{key}", count)

    def add_change(self, kind, entries):
        """`entries` gives the text for each field, from the form."""

        def fill(form):
            if not form.kinds[kind].isChecked():
                self.actions += 1
                QTest.mouseClick(
                    form.kinds[kind], Qt.MouseButton.LeftButton, pos=form.kinds[kind].rect().center()
                )
            for field, text in entries(form).items():
                self.actions += 1
                assert field.isVisible()
                field.selectAll()
                QTest.keyClicks(field, str(text))
            self.actions += 1
            QTest.keyClick(form, Qt.Key.Key_Return)
            assert not form.refusal.text()

        self.actions += 1
        self.user.will_answer(fill)
        self.user.press("Ctrl+M")
        self.user.settle()
        self.user.activate()

    def spent(self):
        actions, self.actions = self.actions, 0
        return actions

    def reads(self):
        results = self.user.tab.results
        assert results.is_current, results.error.text()
        return "\n".join([results.page.sentence, *results.page.warnings]).replace("\xa0", " ")

    def figure(self, label):
        return next(figure for figure in self.user.tab.results.page.figures if figure.label == label)


@pytest.fixture
def agent(start):
    agent = Agent(start(language="fr"))
    agent.tell("cap", GOATS)
    return agent


def vaccinate(agent):
    def entries(form):
        page = form.page
        return {page.lines[0][1]: 25, page.least: 5, page.most: 35, page.per_head: 150, form.years: 5}

    agent.add_change(0, entries)


def test_a_what_a_herd_yields_and_what_can_be_sold(agent):
    assert agent.spent() <= 20
    assert agent.user.figures() == {
        "Production de l’année": "28",
        "Rendement numérique": "52 %",
        "Croît": "+35 %",
    }
    assert "de 46 à 62 têtes" in agent.reads() and "environ 28 têtes sans réduire" in agent.reads()
    assert "n’est pas une prévision" in agent.reads()
    scenario = agent.user.document.scenario
    assert scenario.name == "Mes chèvres"
    assert [scenario.values[path] for path in ("steady1.size", "steady2.hold.FA", "proj.start.MS")] == [
        62,
        31,
        5,
    ]
    assert scenario.values["herd.parturition"] == approx(1.2686, abs=1e-4)
    assert scenario.values["herd.culling"] == "in_offtake"
    assert scenario.values["production.price.FA"] == 25_000
    agent.show("steady2")
    assert "L’éleveur en a exploité 12" in agent.reads()


def test_b_whether_a_vaccine_pays_and_how_sure_that_is(agent):
    agent.spent()
    vaccinate(agent)
    assert agent.spent() <= 10
    verdict = agent.reads()
    assert f"est rentable : d’ici la fin de {coming_year() + 4}" in verdict
    for condition in (
        "pas encore vendus",
        "À effectif constant",
        "doit éviter au moins",
        "doute sur son effet",
    ):
        assert condition in verdict
    assert "sans limite" in verdict and "valeurs d’exemple" in verdict
    assert agent.figure("À effectif constant").value < agent.figure("Valeur actuelle nette").value / 2


def test_c_the_same_on_a_pasture_with_a_limit(agent):
    vaccinate(agent)
    free = agent.figure("Valeur actuelle nette").value
    agent.spent()
    agent.enter(path_in(0, "proj.ceiling.heads"), 80)
    assert agent.spent() <= 3
    assert 0 < agent.figure("Valeur actuelle nette").value < free * 0.6
    assert "sans limite" not in agent.reads()
    assert [scenario.values["proj.ceiling.heads"] for scenario in agent.user.document.study.scenarios] == [
        80,
        80,
    ]


def test_d_how_long_a_drought_takes_to_get_over_with_and_without_a_gift(agent):
    agent.spent()
    year = coming_year() + 1

    def drought(form):
        births, prices, _milk = form.page.falls.values()
        return {form.page.year: year, form.page.dying: 35, births: 50, prices: 40}

    agent.add_change(1, drought)
    assert "fait perdre" in agent.reads() and "rentable" not in agent.reads()
    alone = agent.figure("Temps pour s’en remettre").value
    assert f"à la fin de {year + alone}" in agent.reads() and alone >= 1

    agent.add_change(2, lambda form: {form.page.heads["FA"]: 10})
    assert agent.spent() <= 12
    gift = agent.user.document.scenario
    assert gift.based_on == f"Choc de {year}" and gift.name == f"Don d’animaux, {year + 1}"
    assert f"de plus que « Choc de {year} »" in agent.reads()
    assert f"au lieu de {year + alone}" in agent.reads()
    agent.show("proj")
    restocked = agent.user.tab.results.page.data()[2]
    assert restocked["imports"]["FA"] == 10 and restocked["production"]["cost"] == 250_000


DISTRICT = {
    "Nomad cattle": ("Bovins", 24_000),
    "Village cattle": ("Bovins", 11_000),
    "Nomad sheep": ("Ovins", 30_000),
    "Village sheep": ("Ovins", 18_000),
    "Nomad goats": ("Caprins", 36_000),
    "Village goats": ("Caprins", 22_000),
}


def test_a_district_is_added_up_and_set_against_its_pasture(agent):
    user = agent.user
    agent.spent()
    agent.actions += 1  # "More tools" opens first
    tab = agent.show("territory")
    user.go_to("territories.1.herds[0].scenario")
    user.press("Delete")  # the herd that the program opens with
    agent.actions += 2
    for name, (species, heads) in DISTRICT.items():

        def fill(form, name=name, species=species, heads=heads):
            source, name_field, heads_field = form.fields
            offered = [source.itemText(index).partition("\xa0:")[0] for index in range(source.count())]
            source.setCurrentIndex(offered.index(species))
            QTest.keyClicks(name_field, name)
            QTest.keyClicks(heads_field, str(heads))
            QTest.keyClick(form, Qt.Key.Key_Return)
            assert not form.refusal.text()

        user.will_answer(fill)
        tab.add_herd.click()
        user.activate()
        agent.actions += (
            5  # the button, the list, its choice, and two entries, of which the last ends in Enter
        )
    tab.years.setFocus()
    tab.years.go_to((0, 0))
    for entry in ("2026", "11"):
        user.type(entry)
        user.press("Return")
        agent.actions += 1
    assert "Saisissez son pâturage" in agent.reads()
    agent.enter("territories.1.feed.area_ha", 300_000)
    agent.enter("territories.1.feed.kg_per_ha", 900)
    assert agent.spent() <= 45

    table = tab.results.page.tables[0]
    rows = {row.cells[0].partition(" (")[0]: row.cells[1:] for row in table.rows}
    assert [column.title for column in table.columns[1:]] == [str(year) for year in range(2026, 2037)]
    alone = [
        (dynmod_qt.run_scenario(herd)["proj"], DISTRICT[herd.name][1] / herd.values["steady1.size"])
        for herd in user.document.study.scenarios[1:]
    ]
    needed = [
        sum(years[year]["nutrition"]["feed_kg"] * count for years, count in alone) for year in range(11)
    ]
    assert rows["Bilan fourrager"] == approx([(9e7 - kg) / 1000 for kg in needed])
    assert {"Viande des animaux exploités", "Lait", "UBT moyennes"} <= rows.keys()
    assert f"manque dès {2026 + next(year for year, kg in enumerate(needed) if kg > 9e7)}" in agent.reads()


def test_a_teacher_shows_a_lesson_then_sets_hands_out_and_marks_an_exercise(start, tmp_path):
    teacher = start(language="fr")
    agent = Agent(teacher)
    open_lesson(teacher, LESSONS[0]).do_it.click()
    teacher.window.guide.close()
    agent.actions += 5  # the menu, the lesson, its step, its end, and "More tools"
    tab = agent.show("exercise")
    agent.enter("exercise.title", "Le troupeau de Fatou")
    for column, typed in {"result": "Croît", "parameter": "Taux de mise bas", "value": "0,7"}.items():
        agent.actions += 1
        teacher.paste(f"exercise.questions[1].{column}", typed)
    assert "Taux de mise bas" in agent.reads() and not tab.results.page.tables
    teacher.will_answer(lambda form: QTest.keyClick(form, Qt.Key.Key_Return), tmp_path)
    tab.hand_out.click()
    agent.actions += 4  # the button, Enter for 30 students, a folder, and its button
    files = sorted((tmp_path / "pour les élèves").glob("*.dynmod"))
    assert len({file.read_bytes() for file in files}) == 30

    student = start(language="fr")
    student.window.files.open(files[4])
    student.activate()
    panel = student.window.guide.panel
    QTest.keyClicks(panel.student, "Awa")

    def answer(label):
        panel.answer.setFocus()
        panel.answer.selectAll()
        student.type(student.figures()[label])
        student.press("Return")
        return panel.right.text() or panel.wrong.text()

    assert "assez proche" in answer("Rendement numérique")
    panel.onward.click()
    assert "avant le changement" in answer("Croît")
    panel.show_cell.click()
    student.type("0,7")
    student.press("Return")
    assert "assez proche" in answer("Croît") and not panel.detour.text()
    panel.onward.click()  # the last step saves
    student.window.close()

    teacher.activate()
    teacher.will_answer(tmp_path)
    tab.mark.click()
    agent.actions += 4  # the button, a folder, its button, and "Open"
    assert agent.spent() <= 25
    _header, *rows = openpyxl.load_workbook(tmp_path / "notes.xlsx").active.values
    assert rows[4][1:5] == ("Awa", 5, 2, 2) and [row[3] for row in rows].count(0) == 29
