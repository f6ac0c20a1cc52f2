import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from pytest import approx

from loadmaster import LoadmasterError, evaluate, load_ship
from loadmaster.engine.hand_methods import SIMPSON_FIRST, SIMPSON_SECOND, TCHEBYCHEFF_5, TRAPEZOIDAL
from loadmaster.report.working.lines import Part
from loadmaster.training.exam_papers import make_exam_paper
from loadmaster.training.exercise import HEAD_OR_STERN, PORT_OR_STARBOARD, Subquestion
from loadmaster.training.exercise_marking import WRONG, WRONG_POWER_OF_TEN, mark, read
from loadmaster.training.exercises import at_sea, centre_of_gravity, gz_and_grain, hull_form, trim_and_strength
from loadmaster.training.exercises.kinds import KINDS, make_exercise
from tests import box
from tests.sums import adds_up

SEEDS = range(40)
RANGES = {"°": (1, 16), "%": (20, 3000), "m·rad": (0.01, 2), "": (0.4, 1.001), "mm": (20, 400), "kN·m": (1e3, 4e6)}
"""What is sensible for an answer in each unit, apart from its sign."""
RATIOS = {"K": (0.5, 100), "TR / TE": (0.3, 5)}


@pytest.fixture(scope="module")
def fleet(ship):
    return [*map(load_ship, ("general-cargo", "product-tanker", "bulk-carrier", "harbour-barge")), ship]


def answers(exercise):
    return [subquestion.value for subquestion in exercise.subquestions]


@pytest.mark.parametrize("kind", KINDS)
def test_every_question_is_sensible_its_answer_gets_full_marks_and_its_mistakes_are_recognised(fleet, kind):
    for ship in fleet:
        exercises = [make_exercise(ship, kind, seed) for seed in SEEDS]
        assert len({(each.question, str(each.tables)) for each in exercises}) > 0.8 * len(SEEDS)
        for exercise in exercises:
            assert not re.search(r"nan|inf|None|\de[-+]|\.\d{5}| -\d", exercise.question), exercise.question
            assert exercise.hints and sum(len(subquestion.mistakes) for subquestion in exercise.subquestions) >= 2
            lines = [line for block in exercise.working if isinstance(block, Part) for line in block.lines]
            assert [line for line in lines if line.numbers and not adds_up(line)] == []
            for subquestion in exercise.subquestions:
                low, high = RATIOS.get(subquestion.label) or RANGES.get(subquestion.unit, (0, 1e6))
                assert low <= abs(subquestion.value) <= (ship.particulars.lpp_m if subquestion.unit == "m" else high), (
                    ship,
                    subquestion,
                )
                assert mark(subquestion, subquestion.answer).right
                assert (
                    not mark(subquestion, subquestion.written(0)).right
                    and not mark(subquestion, subquestion.written(subquestion.value + 2 * subquestion.tolerance)).right
                )
                assert [
                    mark(subquestion, subquestion.written(value)).words for value in subquestion.mistakes.values()
                ] == list(subquestion.mistakes)
                shown = [line.value for line in lines if line.label == subquestion.label]
                assert shown == [subquestion.value] or kind == "survey"


def test_a_question_number_always_gives_the_same_question(ship):
    """A class's examination paper must not change from one release, or one computer, to the next."""
    assert make_exercise(ship, "list", 7).question.startswith(
        "She is upright at 8282 t, with KM 10.27 m, a solid KG of 6.65 m"
    )


@pytest.mark.parametrize(
    ("exercise", "expected"),
    [
        (centre_of_gravity.angle_of_list(1500, 2.7, 3.1, 0, [(10, 10)]), [0.4, 9.462]),
        (centre_of_gravity.angle_of_list(8000, 5, 7, 0, [(200, 4), (100, -2), (100, -4), (50, 20)]), [2, 4.289]),
        (centre_of_gravity.loll(4.26, 2.84, 7.15, 0), [-0.05, 10.628, 0.1017]),
        (centre_of_gravity.suspended_load(12000, 7.25, 9, 200, 24, 15, 10), [7.5246, 9.462]),
        (trim_and_strength.trim(120, 60, 10, 250, 7.3, 6.7, -220, 84), [0.2112, 7.1856, 6.3744]),
        (trim_and_strength.barge(20, 2050, [650, 500, 300, 600, 600]), [140, 3652.17]),
    ],
)
def test_published_examples(exercise, expected):
    assert answers(exercise) == approx(expected, abs=0.0005, rel=2e-6)


def test_a_published_grain_heel():
    exercise = gz_and_grain.grain_heel(10000, 2750 * 1.2, 1.2, (0, 5, 12, 20), (0, 0.188, 0.449, 0.764))
    assert answers(exercise) == approx([0.275, 0.22, 7.07], abs=0.005)


def test_each_rule_is_exact_for_the_curve_that_it_assumes():
    """For y = 9 − x² / 100 from 0 to 30, and for the straight line y = x."""
    halves = [9 - x * x / 100 for x in range(0, 31, 5)]
    for rule in SIMPSON_FIRST, SIMPSON_SECOND:
        assert answers(hull_form.waterplane(rule, 5, halves)) == approx([360, 11.25])
    assert answers(hull_form.waterplane(TRAPEZOIDAL, 5, range(0, 31, 5)))[0] == approx(900)
    area = 2 * (45 - 125 / 300)
    assert answers(hull_form.five_eight(5, halves[:3])) == approx([area, 2 * (112.5 - 625 / 400) / area])
    found = hull_form.tchebycheff(30, [9 - (15 + 15 * at) ** 2 / 100 for at in TCHEBYCHEFF_5])
    assert answers(found) == approx([360, 11.25 - 15], abs=0.02)


def test_the_hand_answers_agree_with_the_engine_on_the_box(ship):
    assert answers(hull_form.coefficients(100, 20, 5, 10250, 2000, 100)) == approx([1] * 4)
    marks = evaluate(ship, box.loaded(2020 * 5.8, water_density_t_m3=1.01)).tonnes_to_marks_t
    assert answers(hull_form.dock_water(12300, 2000, 6, 5.8, 1.01)) == approx([20.5, 150, 90, marks])
    slack = evaluate(ship, box.loaded(10160, (6 * 10250 - 45) / 10160, tanks={"FO": {"percent": 50}}))
    assert answers(centre_of_gravity.free_surface(10250, 6, box.km(5), 10, 10, 0.9))[1] == approx(slack.gm_fluid_m)
    loaded = evaluate(ship, box.loaded(9000, extra=[box.weight(1500, vcg=9), box.weight(250, vcg=2, missing=True)]))
    assert answers(centre_of_gravity.kg_after(9000, 6, box.km(5), [(1500, 9), (-250, 2)])) == approx(
        [loaded.kg_m, loaded.gm_solid_m]
    )
    found = answers(gz_and_grain.gz_curve(7.8, 0.2, [box.kn(angle, 5) for angle in gz_and_grain.GZ_ANGLES]))
    a, b, c, d, h = *(box.gz(angle, 5, 8) for angle in (10, 20, 30, 40)), math.radians(10)
    assert found[:3] == approx([c, 3 * h / 8 * (3 * a + 3 * b + c), h / 3 * (4 * a + 2 * b + 4 * c + d)])


@pytest.mark.parametrize("name", ["general-cargo", "bulk-carrier"])
def test_a_survey_can_be_done_from_the_printed_question_alone(name):
    for seed in range(15):
        exercise = make_exercise(load_ship(name), "survey", seed)
        *read_m, fore_off, aft_off, lpp, keel, density = map(
            float, re.findall(r"\d+(?:\.\d+)?(?= )", exercise.question)
        )
        fore, mid, aft = (sum(read_m[at : at + 2]) / 2 - keel / 1000 for at in (0, 2, 4))
        slope = (aft - fore) / (lpp - fore_off - aft_off)
        fore, aft = fore - slope * fore_off, aft + slope * aft_off
        trim, mean = aft - fore, (fore + 6 * mid + aft) / 8
        rows = [[float(cell.replace(" ", "")) for cell in row] for row in exercise.tables[0].rows]
        share = (mean - rows[2][0]) / 0.1
        low, here, high = ([a + share * (b - a) for a, b in zip(*rows[at : at + 2], strict=True)] for at in (0, 2, 4))
        mass = here[1] + 100 * trim * (lpp / 2 - here[3]) * here[2] / lpp + 50 * trim**2 * (high[4] - low[4]) / lpp
        texts = f"{trim:.3f} stern", f"{mean:.3f}", f"{mass * density / 1.025:.1f}"
        assert [
            mark(subquestion, text).right for subquestion, text in zip(exercise.subquestions, texts, strict=True)
        ] == [True] * 3


def test_a_ship_without_the_data_says_so(make_ship):
    with pytest.raises(LoadmasterError, match=r"cannot be made for Box.*cross_curves"):
        make_exercise(make_ship(changed={"cross_curves": None}), "gz", 1)


HEEL = Subquestion("List", -9.46, "°", 1, 0.12, {}, PORT_OR_STARBOARD)
TRIM = Subquestion("Trim", 0.35, "m", 3, 0.006, {}, HEAD_OR_STERN)
BY_HEAD = Subquestion("Trim", -0.43, "m", 3, 0.006, {}, HEAD_OR_STERN)


@pytest.mark.parametrize(
    ("subquestion", "text"),
    [
        (HEEL, "9,5 P"),
        (HEEL, "9°28' to port"),
        (HEEL, "9.46 degrees port."),
        (TRIM, "35 cm by the stern"),
        (TRIM, ".35m aft"),
        (BY_HEAD, "43 cm by head"),
        (BY_HEAD, "0,43m by the head"),
        (TRIM, "35 cm by stern"),
    ],
)
def test_an_answer_may_be_written_as_cadets_write_it(subquestion, text):
    assert mark(subquestion, text).right


@pytest.mark.parametrize(
    ("subquestion", "text"), [(HEEL, "9.5"), (HEEL, "-9.5 port"), (TRIM, "0.35 ft stern"), (TRIM, "stern")]
)
def test_an_unclear_answer_is_asked_for_again(subquestion, text):
    with pytest.raises(LoadmasterError):
        mark(subquestion, text)


def test_a_misplaced_decimal_point_is_named():
    assert [mark(TRIM, text).words for text in ("35 stern", "0.5 stern", "")] == [WRONG_POWER_OF_TEN, WRONG, WRONG]


@given(st.text("0123456789.,-°' cmportsn\n", max_size=12))
def test_any_answer_is_a_finite_number_or_a_message(text):
    try:
        assert math.isfinite(read(HEEL, text))
    except LoadmasterError as error:
        assert str(error).endswith(".")


def test_a_paper_holds_no_answer_and_its_key_holds_them_all(run, tmp_path):
    files = tmp_path / "paper.pdf", tmp_path / "key.pdf"
    assert (
        run("train", "paper", "--seed", 5, "--kind", "list,survey,list", "-o", files[0], "--key", files[1]).exit_code
        == 0
    )
    paper, key = (" ".join(" ".join(page.extract_text() for page in PdfReader(file).pages).split()) for file in files)
    ship = load_ship("general-cargo")
    for kind, seed in ("list", 5), ("survey", 5), ("list", 6):
        answer = make_exercise(ship, kind, seed).subquestions[-1].answer
        assert (answer in paper, answer in key) == (False, True)
    assert "EXERCISE" in paper
    assert (
        run("train", "paper", "--seed", 9).stdout
        == run("train", "paper", "--seed", 9).stdout
        != run("train", "paper", "--seed", 8).stdout
    )
    assert 'Did you mean "loll"' in run("train", "paper", "--seed", 1, "--kind", "lol").stderr


def test_exercises_on_the_ship_at_sea():
    assert answers(at_sea.wave_bending(100, 20, 5)) == approx([8001.7, 254_702], rel=1e-5)
    assert answers(at_sea.encounter(10, 15, 180, 18)) == approx([20, 0.9])
    assert answers(at_sea.slow_steaming(14, 34.3, 12, 2880)) == approx([21.6, 216])
    assert answers(at_sea.criterion_k(13_000, 7, 1200, 5, 1.5, 15, 35)) == approx([0.03213, 0.2618, 8.147], rel=1e-3)


def test_a_seed_gives_the_paper_that_it_gave_in_earlier_releases(fleet):
    paper, _ = make_exam_paper(fleet[0], 7)
    released = {KINDS[kind].title for kind in ("grain", "bilging", "barge", "loll", "form", "simpson-2")}
    assert {each.title.split(". ", 1)[1] for each in paper.sections if each.title[:1].isdigit()} == released
