import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadmaster import Condition, LoadmasterError
from loadmaster.model.plan import Plan
from loadmaster.model.validation import validate
from loadmaster.planning.voyage import plan_edits
from tests import box

STEPS = [{"load": {"H1": 100}, "service": "harbour"}, {"load": {"H2": 300}}, {"service": "sea"}]
PLAN = validate(Plan, {"condition": Condition(), "steps": STEPS})


def percents(ship, text):
    return {key: fill.percent for key, fill in plan_edits.typed_levels(ship, text, {}).items()}


@pytest.mark.parametrize("text", ["DB 0%; FP 40,5%", "dbp, dbs MT; fp to 40.5", "DBP DBS 0 % FP: 40.5 %"])
def test_tanks_are_read_as_people_type_them(ship, text):
    assert percents(ship, text) == {"DBP": 0, "DBS": 0, "FP": 40.5}


@pytest.mark.parametrize(
    ("text", "message"), [("DBP", "needs tanks and then a percentage"), ("DB 0; DBP 5", "twice"), ("DBX 0", "no .DBX")]
)
def test_tanks_that_are_not_clear_are_refused(ship, text, message):
    with pytest.raises(LoadmasterError, match=message):
        percents(ship, text)


@given(st.dictionaries(st.sampled_from([*box.TANKS]), st.sampled_from(["0", "35", "100"])))
def test_the_text_of_a_cell_reads_back(ship, levels):
    by_level = {level: [key for key in levels if levels[key] == level] for level in levels.values()}
    assert percents(ship, plan_edits.levels_text(ship, by_level)) == {key: int(each) for key, each in levels.items()}


@given(st.text("DBPSF 0159.,;%:+mt", max_size=24))
def test_any_text_gives_her_own_tanks_or_a_clear_error(ship, text):
    with contextlib.suppress(LoadmasterError):
        assert all(key in box.TANKS and percent >= 0 for key, percent in percents(ship, text).items())


def test_holds_and_tonnes_are_changed_in_place(ship):
    shared = plan_edits.change_spaces(ship, PLAN, 1, "h3 + h4")
    assert shared.steps[1].load == {"H3": 150, "H4": 150}
    assert plan_edits.change_tonnes(shared, 1, "100 + 250,5").steps[1].load == {"H3": 100, "H4": 250.5}
    with pytest.raises(LoadmasterError, match=r"Give the tonnes for H3 \+ H4"):
        plan_edits.change_tonnes(shared, 1, "100")


def test_the_limits_change_at_the_same_point_when_a_pour_is_moved_or_removed():
    def summary(plan):
        return [(*step.load, step.service) for step in plan.steps]

    assert summary(plan_edits.move_step(PLAN, 0, 1)) == [("H2", "harbour"), ("H1", None), ("sea",)]
    assert summary(plan_edits.remove_step(PLAN, 0)) == [("H2", "harbour"), ("sea",)]
