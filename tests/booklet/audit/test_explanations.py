"""The approved results here come from the box's closed forms, worked by another method than her files state."""

import json
import math

import pytest
from pypdf import PdfReader
from pytest import approx

from loadmaster import load_ship, save_condition
from loadmaster.booklet.audit.explanations import explanations
from loadmaster.booklet.audit.implied_weights import implied_weights
from loadmaster.booklet.audit.reruns import rerun
from tests import box

SHIFTING = {"shifting_moments": box.shifting_moments()}


def approve(folder, *conditions):
    for at, condition in enumerate(conditions):
        save_condition(condition, folder / "conditions" / f"test-{at}.toml")
    return rerun(load_ship(folder))


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


def trimmed(lcg, kg=9.0, **known):
    """With LCB = LCG a box at 5 m trims 12 T (50 − LCG) / L."""
    return box.loaded(lcg=lcg, kg=kg, approved={"trim_by_stern_m": 0.6 * (50 - lcg), **known})


def half_full(approved):
    """DBP and DBS half full make 410 t at 0.5 m. With them she floats at 5 m with KG 6 m."""
    tanks = {name: {"percent": 50} for name in ("DBP", "DBS")}
    return box.loaded(9840, (61_500 - 205) / 9840, tanks=tanks, service="harbour", approved=approved)


def shifted_levers():
    return {
        str(heel): box.gz(heel, 5, 6) - 2 * 1.025 * box.shifting_moment("DBP", 0.5, heel) / 10_250
        for heel in (20, 30, 40)
    }


def test_trim_by_lcb_is_found_and_nothing_is_changed_until_it_is_adopted(tmp_path):
    folder = box.write(tmp_path, trims=(-2, -1, 0, 1, 2))
    reruns = approve(folder, trimmed(47.0), trimmed(52.0))
    before = files(folder)
    (found,) = explanations(reruns)
    assert found.words.startswith("Her trims agree with LCB = LCG. The greatest deviation falls from 0.07")
    assert files(folder) == before
    found.change.write(folder)
    assert load_ship(folder).methods.trim == "lcb"
    assert explanations(rerun(load_ship(folder))) == []


def test_a_wrong_method_is_found_in_the_other_direction_too(tmp_path):
    """G is 6.5 m above B, and BM is 166.67 m lengthwise."""
    folder = box.write(tmp_path, trims=(0, 1, 2), keys={"methods": {"trim": "lcb"}})
    (found,) = explanations(approve(folder, trimmed(47.0, trim_by_stern_m=300 / (500 / 3 - 6.5))))
    assert "agree with G on the vertical through B" in found.words


def test_shifting_moments_are_found_if_she_has_them_and_asked_for_if_not(tmp_path):
    condition = half_full({"gz_m": shifted_levers(), "gm_fluid_m": box.km(5) - 6 - 1 / 3})
    (found,) = explanations(approve(box.write(tmp_path / "with", changed=SHIFTING), condition))
    assert "agree with her shifting moments" in found.words
    assert found.change.tables == {"methods": {"free_surface": "shift"}}
    (hint,) = explanations(approve(box.write(tmp_path / "without"), condition))
    assert (hint.change, hint.remedy) == (None, "If it has a table of them, import that as shifting_moments.")


def test_a_tank_that_the_booklet_always_counts_is_found(folder):
    """The empty cargo tank's 833 m⁴ at 0.8 t/m³ is the only free surface of that size."""
    known = {"gm_fluid_m": box.km(5) - 6 - 0.8 * 10_000 / 12 / 10_250}
    found = explanations(approve(folder, box.loaded(approved=known)))
    assert found[0].words.startswith("Her GMs agree if Tank CO is always counted at the greatest free surface.")
    found[0].change.write(folder)
    assert not rerun(load_ship(folder)).outside


def test_a_maximum_that_every_test_condition_enters_is_offered_as_ship_data(folder):
    tanks = {"FO": {"percent": 0, "free_surface": "max"}}
    conditions = [box.loaded(2050 * draft, tanks=tanks, approved={"draft_mid_m": draft}) for draft in (4, 5)]
    (found,) = explanations(approve(folder, *conditions))
    assert found.words == "Every approved condition counts the greatest free surface of Tank FO."


def test_tables_for_fresh_water_are_found(tmp_path):
    folder = box.write(
        tmp_path, box.Booklet(table_density_t_m3=1.0), keys={"conventions": {"table_density_t_m3": 1.025}}
    )
    found = explanations(approve(folder, box.loaded(approved={"draft_mid_m": 5.0})))
    assert [each.change.tables for each in found] == [{"conventions": {"table_density_t_m3": 1.0}}]


def sagging(approved):
    """1,000 t between 40 and 60 m: 400 t of shear at 40 m, and a sag of 8,000 t·m."""
    return box.loaded(9250, extra=[box.weight(1000, aft=40, fore=60)], approved=approved)


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (box.loaded(approved={"draft_aft_m": 5.02, "draft_fore_m": 5.02}), "from the underside of the keel"),
        (half_full({"kg_m": 6 + 1 / 3}), "include the free-surface correction"),
        (sagging({"shear_kn": {"40": -400}, "bending_knm": {"40": -8000}}), "are in tonnes"),
        (sagging({"bending_tm": {"40": 8000}}), "have the other sign"),
    ],
)
def test_approved_results_that_were_typed_in_other_terms_are_found(folder, condition, words):
    found = explanations(approve(folder, condition))
    assert words in found[0].words
    assert [each.change for each in found] == [None] * len(found)


@pytest.mark.parametrize("known", [{"draft_mid_m": 5.4}, {"gm_fluid_m": 3.6}, {"trim_by_stern_m": 0.9}])
def test_a_plain_mistake_is_not_explained_away(folder, known):
    reruns = approve(folder, box.loaded(approved=known))
    assert (len(reruns.outside), explanations(reruns)) == (1, [])


def test_results_may_be_given_as_the_booklet_prints_them(tmp_path):
    """She trims 1.2 m about amidships, her keel plate is 20 mm, and her marks are at 5, 50 and 90 m."""
    folder = box.write(tmp_path, trims=(0, 1, 2), keys={"methods": {"trim": "lcb"}})
    drafts = {"aft_extreme": 5.62, "mid_extreme": 5.02, "fore_extreme": 4.42}
    drafts |= {"aft_mark": 5.56, "mid_mark": 5.02, "fore_mark": 4.54}
    reruns = approve(
        folder,
        box.loaded(lcg=48.0, approved={f"draft_{key}_m": value for key, value in drafts.items()}),
        sagging({"shear_t": {"40": -400}, "bending_tm": {"40": -8000}}),
        half_full({"kg_fluid_m": 6 + 1 / 3}),
    )
    deviations = [each for test in reruns.tests for each in test.verification.deviations]
    assert len(deviations) == 9
    assert [each.calculated for each in deviations] == approx([each.known for each in deviations], rel=1e-4)


def test_a_frame_cannot_have_a_force_in_both_units():
    with pytest.raises(ValueError, match="40"):
        sagging({"shear_kn": {"40": -3924}, "shear_t": {"40": -400}})


@pytest.mark.parametrize("load", ["shear_t", "bending_tm"])
def test_the_weight_that_differences_imply(folder, load):
    """The booklet has 120 t more at each perpendicular, and 240 t less amidships."""
    frames = (10, 20, 40, 60, 80, 90)
    loads = {
        "shear_t": {str(x): math.copysign(120, 50 - x) for x in frames},
        "bending_tm": {str(x): 120 * min(x, 100 - x) for x in frames},
    }
    spans = implied_weights(approve(folder, box.loaded(approved={load: loads[load]})))
    more_t = {(span.aft, span.fore): span.more_t[0] for span in spans}
    assert (more_t[None, "10"], more_t["10", "20"], more_t["90", None]) == approx((120, 0, 120), abs=0.5)
    assert sum(more_t[each] for each in (("20", "40"), ("40", "60"), ("60", "80"))) == approx(-240, abs=0.5)


def test_the_record_for_the_survey_and_the_json(run, tmp_path):
    folder = box.write(tmp_path / "box", trims=(0, 1, 2))
    approve(folder, trimmed(47.0))
    data = json.loads(run("verify", folder, "--json").stdout)
    assert data["conditions"][0]["deviations"][0]["known"] == approx(1.8)
    assert "LCB = LCG" in data["explanations"][0]
    run("verify", folder, "-o", tmp_path / "record.pdf", "-o", tmp_path / "record.csv")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "record.pdf").pages).split())
    assert all(each in text for each in ("Approved", "1.800", "Methods", "Surveyor", "LCB = LCG"))
    assert "1.800" in (tmp_path / "record.csv").read_text(encoding="utf-8-sig")
