"""Entering stowage plans, and importing slot plans."""

import json

import pytest
from pytest import approx

from loadmaster import load_condition, load_ship
from tests import box
from tests.containers import baplie, group, slots

STAF = """*SHIP
**CLASS|UNITS|LCG REF PT|LCG + DIR|TCG + DIR|POSITION FORMAT
BOX|METRIC|MS|A|PORT|BAY-STACK-TIER
*SECTION
**STAF BAY|LEVEL|LCG 20|LCG 40|STACK WT 20|STACK WT 40|MAX HEIGHT|PAIRED BAY
01|A|-33.05|-|60,0|-|-|A
03|A|-26.95|-30.00|60,0|90,0|9.00|F
*STACK
**STAF BAY|LEVEL|ISO STACK|TOP TIER|BOTTOM TIER|TCG|ACCEPTS 20|ACCEPTS 40|ACCEPTS 45|\
LCG 20|LCG 40|STACK WT 20|STACK WT 40|MAX HT
01|A|01|86|82|-2.50|Y|N|N|%|-|48.0|-|-
03|A|01|86|82|-2.50|Y|Y|N|%|%|%|%|%
*TIER
**STAF BAY|LEVEL|ISO TIER|TIER VCG
01|A|82|11.166
01|A|84|13.782
01|A|86|16.398
03|A|82|11.166
03|A|84|13.782
03|A|86|16.398
*SLOT
**SLOT|ACCEPTS 20|ACCEPTS 40|ACCEPTS 45|REEFER TYPE
030182|Y|Y|N|I
030186|N|Y|Y|N
*END
""".replace("|", "\t")


@pytest.fixture
def enter(run, tmp_path):
    folder = box.write(tmp_path / "slotted", changed={"slots": slots()})

    def entered(text, *options, name="plan.edi"):
        (tmp_path / name).write_text(text, "utf-8")
        (output := tmp_path / "out.toml").unlink(missing_ok=True)
        done = run("enter", folder, "containers", tmp_path / name, "-o", output, *options)
        return " ".join(done.output.split()), load_condition(output).containers if output.exists() else None

    return entered


def test_a_plan_is_entered_checked_and_written_again(enter, run, tmp_path):
    said, boxes = enter(baplie(group(), group("0020084", "MEA+WT++KGM:3900'")))
    assert "SNDKR 2 0 2 4 0 0 0 23.90" in said
    assert all(text in said for text in ("no verified gross mass", "an empty box: 0020084", "counted twice"))
    assert "another ship" not in said
    data = json.loads(run("check", tmp_path / "slotted", tmp_path / "out.toml", "--json").stdout)
    vcg = 10 + 2.591 / 2 + 3.9 * 2.616 / 23.9
    assert data["containers"] == approx({"count": 2, "teu": 4, "mass_t": 23.9, "lcg_m": 80, "tcg_m": 0, "vcg_m": vcg})
    run("baplie", tmp_path / "slotted", tmp_path / "out.toml", "-o", tmp_path / "next.edi")
    assert enter((tmp_path / "next.edi").read_text())[1] == boxes
    assert run("baplie", tmp_path / "slotted", tmp_path / "out.toml", "-o", tmp_path / "out.toml").exit_code == 2


@pytest.mark.parametrize(
    ("wrong", "option", "count"),
    [
        (group("0060082", mass=""), "--fill mass_t=21@0060082", 2),
        (group("0060082", mass="MEA+WT++KGM:0'"), "--fill mass_t=21", 2),
        (group("0060082", mass="MEA+WT++KGM:21'"), "--fill mass_t=21@0060082", 2),
        (group("0060082", mass="MEA+WT++XYZ:21000'"), "--fill mass_t=21@0060082", 2),
        (group("0060082", mass="MEA+WT++KGM:12000'MEA+VGM++KGS:29000'"), "--fill mass_t=29@0060082", 2),
        (group("0060082", mass="MEA+VGM++KGM:12000'MEA+VGM++KGM:29000'"), "--fill mass_t=29@0060082", 2),
        (group("0060082", size="4999"), "--fill size_type=42g1@0060082", 2),
        (group("0060082", more="DGS+IMD++1263'"), "--fill dangerous=3@0060082", 2),
        (group("0060082").replace("EQD+CN", "EQD+BB"), "--skip-rows 0060082", 1),
    ],
)
def test_what_is_missing_is_asked_and_never_guessed(enter, wrong, option, count):
    said, boxes = enter(text := baplie(group(), wrong))
    assert (boxes, "cell 0060082" in said, option.partition("=")[0] in said) == (None, True, True)
    said, boxes = enter(text, *option.split())
    assert (len(boxes), boxes[0].mass_t, "0060082" in said) == (count, 20, True)


def test_a_part_of_a_plan_is_only_ever_added(enter, tmp_path):
    enter(baplie(group()))
    start = (tmp_path / "out.toml").rename(tmp_path / "start.toml")
    for text in baplie(group("0060082"), bgm="BGM++1+2'"), baplie(group("0060082"), bgm="BGM+659+1'"):
        said, boxes = enter(text, "--into", start)
        assert ("only a part of a plan (1 box, 20.00 t)" in said, boxes) == (True, None)
        assert len(enter(text, "--into", start, "--add")[1]) == 2
    said, boxes = enter(baplie(group("0060082")), "--into", start)
    assert ("take the place of the 1 boxes" in said, len(boxes)) == (True, 1)


def test_another_ship_s_plan_and_a_wrong_count_are_warned_of(enter):
    said, _ = enter(baplie(group(), ship="TDT+20+7++++++ZZZZ2:103::OTHER'").replace("UNT+12", "UNT+13"))
    assert ("for another ship: OTHER (ZZZZ2), and not Box" in said, "counts 13 segments" in said) == (True, True)


@pytest.mark.parametrize(
    "text",
    [
        "Container No,Stowage,ISO,VGM (kg),POD,F/E,Temp,IMDG,UN\nCSQU 3054383,20182,45R1,24500,SNDKR,F,-18 C,3,1263\n"
        ",010202,20GP,2200,GHTEM,E,,,\n",
        "Bay;Row;Tier;Type;VGM t;Discharge port;Container;Status;Temperature;Class;UN No\n"
        "2;1;82;45R1;24,5;SNDKR;CSQU3054383;Full;-18;3;1263\n1;2;2;20GP;2,2;GHTEM;;MT;;;\n",
    ],
)
def test_a_spreadsheet_of_boxes(enter, text):
    _, (first, second) = enter(text, name="list.csv")
    assert (first.cell, first.mass_t, first.number, first.verified) == ("0020182", 24.5, "CSQU3054383", True)
    assert (first.temperature_c, first.dangerous, first.discharge_port, first.empty) == (-18, "3 1263", "SNDKR", None)
    assert (second.cell, second.mass_t, second.size.length_ft, second.empty) == ("0010202", 2.2, 20, True)


@pytest.mark.parametrize(
    "row", ["0020084,42G1,", "0020084,,20", ",42G1,20", "0020084,42G1,abc", "0020084,40,20", "0020084,42G1,0"]
)
def test_no_row_of_a_spreadsheet_is_lost(enter, row):
    said, boxes = enter(f"cell,size_type,mass_t\n0020082,42G1,20\n{row}\n0060082,42G1,20\n", name="list.csv")
    assert (boxes, "line 3" in said) == (None, True)


def imported(run, folder, text):
    (file := folder.parent / "slots.txt").write_text(text, "utf-8")
    return " ".join(run("import", folder, "slots", file).output.split()), load_ship(folder).slots


def test_staf_in_other_axes(run, folder):
    _, plan = imported(run, folder, STAF)
    assert [slot[:6] + slot[9:] for slot in plan.slots] == [
        (1, 1, "deck", 20, 82, 86, 48, None, set()),
        (2, 1, "deck", 40, 82, 86, 90, 9, {82}),
        (2, 1, "deck", 45, 86, 86, 90, 9, set()),
        (3, 1, "deck", 20, 82, 84, 60, 9, {82}),
    ]
    assert [each for slot in plan.slots[:2] for each in slot[6:9]] == approx([83.05, 2.5, 10, 80, 2.5, 10])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [("*END", "", "cut short"), ("METRIC", "BRITISH", "only METRIC"), ("-2.50", "x", "not a number")],
)
def test_staf_that_cannot_be_read(run, folder, old, new, said):
    output, plan = imported(run, folder, STAF.replace(old, new))
    assert (said in output, plan) == (True, None)


def test_a_spreadsheet_of_stacks_or_of_cells_or_her_own_table(run, folder, make_ship):
    stacks = "Bay,Row,Bottom tier,Top tier,LCG (m),TCG (m),Base (m),Max 20' (t),Max 40' (t),Reefer plugs\n"
    stacks += "1,0,82,84,83.05,0,10,60,90,82\n2,0,82,84,80,0,10,60,90,82\n"
    cells = "Slot,LCG,TCG,Base height,Stack weight t,Plug\n"
    cells += "010082,83.05,0,10,60,Y\n010084,83.05,0,12.6,60,\n020082,80,0,10,90,Y\n020084,80,0,12.6,90,N\n"
    expected = [
        (1, 0, "deck", 20, 82, 84, 83.05, 0, 10, 60, None, {82}),
        (2, 0, "deck", 40, 82, 84, 80, 0, 10, 90, None, {82}),
    ]
    assert [list(imported(run, folder, text)[1].slots) for text in (stacks, cells)] == [expected] * 2
    own = make_ship(changed={"slots": slots()})
    assert set(imported(run, folder, (own.folder / "slots.csv").read_text())[1].slots) == set(own.slots.slots)


@pytest.mark.parametrize(
    ("column", "change", "said"),
    [
        (7, lambda y: -y, "wrong side"),
        (6, lambda x: 100 - x, "counted from the bow"),
        (9, lambda t: 1000 * t, "in tonnes"),
    ],
)
def test_the_audit_finds_a_slot_plan_in_other_axes_or_units(run, make_ship, column, change, said):
    header, rows = slots()
    wrong = [(*row[:column], change(row[column]), *row[column + 1 :]) for row in rows]
    outputs = [
        " ".join(run("audit", make_ship(changed={"slots": (header, own)}).folder).output.split())
        for own in (rows, wrong)
    ]
    assert ("slots.csv" in outputs[0], said in outputs[1]) == (False, True)


def test_torsion_limits_are_imported_with_the_others(run, folder, tmp_path):
    rows = "".join(f"{x},{x},15000,200000,180000,9000\n" for x in (10, 50, 90))
    (file := tmp_path / "sea.csv").write_text("Frame,x (m),Shear (kN),Hog (kNm),Sag (kNm),Torsion (kNm)\n" + rows)
    (folder / "strength_limits.csv").unlink()
    run("import", folder, "strength_limits", file)
    assert load_ship(folder).strength_limits["sea"].torsion_knm == approx([9000] * 3)


def test_headings_that_change_what_a_column_means(enter):
    text = "Cell,Type,Weight non-VGM (t),Temp (°F),Class,UN,Over width port (cm),Reefer\n"
    text += "20082,45R1,24,32,3,1263/1993,50,Y\n"
    said, (own,) = enter(text, name="list.csv")
    assert (own.verified, own.temperature_c, own.dangerous, own.over_port_m) == (None, 0, "3 1263; 3 1993", 0.5)
    assert "No check uses Reefer" in said
    assert enter("Cell,Type,Cargo weight (t),Tare (t)\n0020082,45G1,24,3.9\n", name="list.csv")[1] is None


@pytest.mark.parametrize(
    ("rows", "said"),
    [("2,0,2,6,80,0,1,4\n", "may be a count"), ("2,0,2,6,80,0,1,\n2,0,2,6,66,0,1,\n", "other figures")],
)
def test_a_slot_sheet_that_is_not_clear(run, folder, rows, said):
    output, plan = imported(run, folder, "Bay,Row,Bottom tier,Top tier,LCG,TCG,Base,Reefer plugs\n" + rows)
    assert (said in output, plan) == (True, None)
