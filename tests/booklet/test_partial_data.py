"""Ships whose booklets lack something, or whose data is guessed. What is there serves, and the rest never passes."""

import json

import pytest

from loadmaster import Condition, LoadmasterError, evaluate, load_ship, save_condition
from tests import box

SURVEY = "format = 1\n[initial]\nwater_density_t_m3 = 1.025\n" + "".join(
    f"{at}_{side}_m = {{{at}}}\n" for at in ("aft", "mid", "fore") for side in ("port", "starboard")
)


def without(table, *columns, blank=False):
    header, rows = box.tables()[table]
    names = header.split(",")
    if blank:
        return header, [
            ["" if name in columns else cell for name, cell in zip(names, row, strict=True)] for row in rows
        ]
    kept = [at for at, name in enumerate(names) if name not in columns]
    return ",".join(names[at] for at in kept), [[row[at] for at in kept] for row in rows]


def surveyed_t(run, folder, more="", **drafts):
    (file := folder.parent / "survey.toml").write_text(SURVEY.format(**drafts) + more)
    outcome = run("survey", folder, file, "--json")
    assert outcome.exit_code == 0, outcome.output
    return json.loads(outcome.output)["initial"]


@pytest.mark.parametrize("columns", [("km_m", "kb_m"), ("km_m", "kb_m", "lcb_m")])
def test_a_surveyor_s_table_serves_for_surveys_and_leaves_stability_not_assessed(tmp_path, run, columns):
    folder = box.write(tmp_path / "box", changed={"hydrostatics": without("hydrostatics", *columns)})
    assert surveyed_t(run, folder, aft=5.02, mid=5.02, fore=5.02)["displacement_t"] == pytest.approx(10_250)
    observed = {"draft_aft_m": 5.1, "draft_fore_m": 5.1, "water_density_t_m3": 1.025, "roll_period_s": 9.0}
    result = evaluate(load_ship(folder), condition := box.loaded(observed=observed))
    assert (result.gm_fluid_m, result.check("gm").status) == (None, "not-assessed")
    assert "draft surveys only" in result.check("gm").note
    assert "KM in hydrostatics" in run("status", folder).output
    save_condition(box.loaded(), file := tmp_path / "c.toml")
    save_condition(condition, seen := tmp_path / "seen.toml")
    for command in (
        *([name, folder, each] for name in ("check", "margins", "explain") for each in (file, seen)),
        ["check", folder, seen, "--json"],
        ["report", folder, seen, "-o", tmp_path / "r.txt", "--working"],
        ["ballast", folder, file],
        ["ground", folder, file, "--dock"],
    ):
        outcome = run(*command)
        assert outcome.exit_code in (1, 2, 3) or command[0] == "explain", command
        assert "nan" not in outcome.output.lower().split()


def test_a_survey_needs_only_the_rows_round_her_draft(tmp_path, run):
    """A wall-sided hull of 1,500 m² with its LCF 44.444 m from the AP, trimmed 2 m: 5.45 + 2 × 0.05556 m at the LCF."""
    rows = [(d, 1537.5 * d, 44.444, 123.38, 15.375) for d in (4.5, 5.0, 5.5)]
    table = "draft_m,displacement_t,lcf_m,mct_tm_cm,tpc_t_cm", rows
    keys = {"draft_marks": None, "particulars": {"keel_thickness_m": None}}
    folder = box.write(tmp_path / "box", changed={"hydrostatics": table}, keys=keys)
    found = surveyed_t(run, folder, aft=6.45, mid=5.45, fore=4.45)
    assert found["displacement_t"] == pytest.approx(1537.5 * (5.45 + 2 * 0.05556), abs=0.05)


def test_a_tank_with_no_centres_serves_for_surveys_and_passes_nothing_when_filled(tmp_path, run):
    table = without("tank_tables", "lcg_m", "tcg_m", "vcg_m", "inertia_m4", blank=True)
    folder = box.write(tmp_path / "box", changed={"tank_tables": table})
    found = surveyed_t(run, folder, "tanks.DBP.sounding_m = 1.0\n", aft=5.02, mid=5.02, fore=5.02)
    assert found["displacement_t"] - found["net_t"] == pytest.approx(205)
    ship = load_ship(folder)
    assert evaluate(ship, box.loaded()).verdict == "pass"
    filled = evaluate(ship, box.loaded(tanks={"DBP": {"percent": 50.0}}))
    assert (filled.verdict, "has no lcg_m" in filled.check("gm").note) == ("incomplete", True)
    assert run("audit", folder).exit_code == 0


def test_a_small_dip_in_a_volume_is_read_as_level_and_a_large_one_is_refused(tmp_path):
    header, rows = box.tables()["tank_tables"]

    def with_top_row(volume_m3):
        top = ("DBP", 2.1, -0.1, volume_m3, *rows[4][4:])
        return box.write(tmp_path, changed={"tank_tables": (header, [*rows, top])})

    result = evaluate(load_ship(with_top_row(399.9)), Condition(tanks={"DBP": {"sounding_m": 2.1}}))
    assert result.deadweight_t == pytest.approx(410)
    with pytest.raises(LoadmasterError, match="volume_m3 falls"):
        load_ship(with_top_row(390))


def test_a_guess_takes_the_safer_meaning_and_stands_on_every_report_until_it_is_confirmed(tmp_path, run):
    tanks = box.ship_file()["tanks"]
    tanks[4] |= {"contents": "other", "unconfirmed": ["contents", "density_t_m3"]}
    folder = box.write(tmp_path / "box", keys={"tanks": tanks, "unconfirmed": {"frames": ["Frame 0 is at the AP."]}})
    save_condition(condition := box.loaded(tanks={"CO": {"percent": 100.0}}), file := tmp_path / "c.toml")
    result = evaluate(load_ship(folder), condition)
    assert result.free_surface_correction_m == pytest.approx(0.8 * 10**4 / 12 / 10_410)
    assert result.check("filling-limit").status == "fail"
    (survey := tmp_path / "s.toml").write_text(SURVEY.format(aft=5, mid=5, fore=5))
    for command in ["status"], ["show"], ["check", file], ["margins", file], ["survey", survey], ["ballast", file]:
        said = " ".join(run(command[0], folder, *command[1:]).output.split())
        assert ("Unconfirmed" in said, "Frame 0 is at the AP" in said) == (True, True), command
    assert run("confirm", folder, "C0").exit_code == 2
    assert "0.8 ?" in run("confirm", folder, "CO", "--contents", "ballast").output
    assert evaluate(load_ship(folder), condition).free_surface_correction_m == 0
    assert "Nothing is unconfirmed" in run("confirm", folder, "--all").output
    assert "unconfirmed" not in (folder / "ship.toml").read_text()
