import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt.study.interviewing import FOLLOWING
from tests.gui.test_decisions import push
from tests.gui.test_tasks import GOATS, Agent, vaccinate


@pytest.fixture
def herder(user):
    Agent(user).tell("goats", GOATS)
    return user


def test_no_number_of_the_first_example_is_left(herder):
    cattle, goats = (dynmod_qt.example(key).scenarios[0].values for key in ("cattle", "goats"))
    values = herder.document.scenario.values
    of_cattle = {path for path in cattle if values.get(path) == cattle[path] != goats.get(path)}
    assert of_cattle <= FOLLOWING
    assert (values["herd.duration_months.FS"], values["herd.duration_months.MS"], values["herd.step"]) == (
        8,
        8,
        "day",
    )
    assert herder.cell("production.price.FA").is_followed


def test_counts_that_do_not_add_up_are_marked_and_stop_the_other_tabs(herder):
    herder.enter("interview.born_alive", "430")
    assert "would leave -341 a year ago" in herder.cell("interview.born_alive").fault
    assert not herder.show("steady1").results.is_current
    herder.tab.results.show_cell.click()
    assert herder.window.tabs.route() == "herd"
    herder.enter("interview.born_alive", "43")
    assert herder.figures()["Yield of the year"] == "28"


@pytest.mark.parametrize(
    ("counts", "doubt"),
    [
        ({"parturitions": 50}, "only 43 young"),
        ({"today.FJ": 60}, "only 43 were born or bought"),
        ({"deaths.FJ": 5, "deaths.MJ": 6}, "also the sum of other rows"),
        ({"today.MA": 0}, "keep the one that they had: Death, bucks; Offtake, bucks"),
    ],
)
def test_doubtful_counts_get_a_warning(herder, counts, doubt):
    for key, count in counts.items():
        herder.enter(f"interview.{key}", str(count))
    assert doubt in herder.tab.results.warnings.text()


def test_a_rate_typed_over_stays_until_it_is_given_back(herder, tmp_path):
    herder.show("steady1")
    assert herder.cell("herd.death.FA").is_followed and "few events" in herder.cell("herd.death.FA").hint
    assert not herder.cell("herd.parturition").hint
    herder.enter("herd.death.FA", "15")
    dynmod_qt.export(herder.document.study, tmp_path / "goats.xlsx")
    assert dynmod_qt.load_study(tmp_path / "goats.xlsx") == herder.document.study
    herder.show("herd")
    for deaths in ("abc", "8"):
        herder.enter("interview.deaths.FS+FA+MS+MA", deaths)
    counted = herder.tab.results.page.data()["herd"]["death"]
    assert (herder.document.get("herd.death.FA"), herder.document.get("herd.death.MA")) == (
        0.15,
        counted["MA"],
    )
    herder.go_to("herd.death.FA")
    herder.press("Del")
    assert herder.document.get("herd.death.FA") == counted["FA"]
    herder.go_to("herd.death.FA")
    push(herder, herder.tab.take_usual)
    assert herder.document.get("herd.death.FA") == 0.12
    push(herder, herder.tab.follow)
    assert herder.document.get("herd.death.FA") == counted["FA"]


def test_a_correction_of_the_counts_reaches_the_variants_in_one_undo_step(herder):
    vaccinate(Agent(herder))
    before = herder.document.study
    herder.document.select(0)
    herder.show("herd")
    herder.enter("interview.today.FA", "40")
    base, vaccinated = (scenario.values for scenario in herder.document.study.scenarios)
    assert (
        vaccinated["proj.start.FA"] == 40 and vaccinated["herd.parturition"] == base["herd.parturition"] < 1.2
    )
    herder.press("Ctrl+Z")
    assert herder.document.study == before


def test_inherited_cells_look_so_and_delete_gives_a_cell_back(herder):
    vaccinate(Agent(herder))
    herder.show("steady1")
    assert (
        herder.cell("herd.prolificacy").is_followed
        and not herder.cell("coefficients.herd.death.FA").is_followed
    )
    herder.enter("herd.prolificacy", "2")
    assert not herder.cell("herd.prolificacy").is_followed
    herder.go_to("herd.prolificacy")
    herder.press("Del")
    assert herder.cell("herd.prolificacy").is_followed
    assert herder.document.get("herd.prolificacy") == approx(43 / 34)


def test_the_form_edits_a_change_later_and_refuses_what_cannot_be(herder):
    vaccinate(Agent(herder))

    def edit(form):
        page = form.page
        assert [entry.text() for entry in (page.lines[0][1], page.least, page.most, page.per_head)] == [
            "25",
            "5",
            "35",
            "150",
        ]
        page.most.setText("120")
        form.accept()
        assert "out of its range" in form.refusal.text()
        page.most.setText("")
        page.lines[0][1].setText("10")
        form.accept()

    herder.will_answer(edit)
    herder.menu("Scenario", "Edit the change…")
    values = herder.document.scenario.values
    assert (values["coefficients.herd.death.FA"], values["appraisal.effect_low"]) == (0.9, 0.5)
    assert "appraisal.effect_high" not in values and len(herder.document.study.scenarios) == 2


def test_a_step_or_a_pooling_that_moves_the_answer_is_put_right_in_one_click(start):
    user = start(dynmod_qt.example("goats"))
    assert "The time step moves the answer" in user.tab.results.warnings.text()
    push(user, user.tab.results.remedies[0])
    assert user.document.get("herd.step") == "day" and not user.tab.results.warnings.text()

    user.document.open(dynmod_qt.example("cattle"))
    calves = {f"proj.start.{group}": 0 for group in ("FS", "FA", "MJ", "MS")} | {
        "proj.start.FJ": 20,
        "proj.start.MA": 1,
    }
    user.document.edit({**calves, "proj.start_from": "typed"})
    assert "Pooled ageing moves the answer" in user.show("proj").results.warnings.text()
    push(user, next(button for button in user.tab.results.remedies if button.text() == "Follow each age"))
    assert sum(user.tab.results.page.data()[2]["births"].values()) == 0


def test_a_herd_that_doubles_is_offered_a_ceiling(herder):
    tab = herder.show("proj")
    assert "as if feed and labour had no limit" in tab.results.warnings.text()
    push(herder, tab.results.remedies[0])
    herder.type("80")
    herder.press("Return")
    assert herder.figures()["Final herd"] == "80.0"


def test_showing_every_tab_leaves_the_document_as_it_was(start):
    user = start(dynmod_qt.example("niger"))
    before = user.document.study
    for _page in range(20):
        user.press("Ctrl+PgDown")
        user.settle()
        assert user.document.study is before


def test_culling_counted_animals_for_age_too_gets_a_warning(start):
    user = start(dynmod_qt.example("herder"))
    user.show("steady1")
    assert "leave twice" not in " ".join(user.tab.results.page.warnings)
    user.document.edit({"herd.culling": "by_age"})
    assert "leave twice" in " ".join(user.tab.results.page.warnings)
    user.enter("herd.offtake.FA", "5")
    assert "leave twice" not in " ".join(user.tab.results.page.warnings)
