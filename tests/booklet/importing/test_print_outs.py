"""Print-outs as they come when they are copied from a PDF. The tanks and the hull are boxes."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadmaster.booklet.importing.find_tables.wrapped_rows import mend_rows
from tests import box

RULE = "-" * 70


def sounding_book():
    """Tanks of 10 × 8 m, sounded 4 m aft of their middles, with trim by the stern negative."""
    text = "T1 Side tank ....... 2\nT2 Fuel tank ....... 3\n\nYard 12  SOUNDING TABLE  Page 1\n"
    for code, name, liquid, aft in (
        ("T1", "Side tank", "Water Ballast (WB, RHO = 1.025)", 20),
        ("T2", "Aft tank", "Heavy Fuel Oil (RHO = 0.99)", 5),
    ):
        text += f"\n Compartment ident: {code}\nCompartment descr: {name}\nContents : {liquid}\n\n"
        text += (
            f" Extreme points of comp: Aft end x = {aft}.0 m (at frame 3)\nFore end x = {aft + 10}.0 m (at frame 9)\n"
        )
        text += f" Sounding device:\nManual sounding\nx = {aft + 1}.00 m (at frame 4)\ny = 0.00 m\n\n"
        text += f" {RULE}sounding\nTr=0 Tr=-1 Tr=0.5 FILL L.C.G T.C.G V.C.G IMOM\nCM m3 m3 m3 m m m m4\n{RULE}\n\n"
        rows = [
            (
                f"{cm} {0.8 * cm:.2f} {max(0.8 * cm - 3.2, 0):.2f} {0.8 * cm + 1.6:.2f}",
                f"{cm / 2:.1f} {aft + 5}.00 0.00 {cm / 200:.2f} 426.7",
            )
            for cm in range(0, 201, 20)
        ]
        lines = [" ".join(row) for row in rows]
        lines[0] = lines[0][2:].replace(" ", "\n", 1)
        lines[3] = lines[3].replace(" ", "\n", 1)
        lines[5:8] = [*(left for left, _ in rows[5:8]), "", "".join(right for _, right in rows[5:8]), ""]
        text += "\n".join([*lines, RULE, ""])
    return text


def imported(importer, table, text, *options):
    (file := importer.files / "print.txt").write_text(text, encoding="utf-8")
    return importer.imported(table, file, *options)


def test_a_yard_s_sounding_book_needs_no_question(importer):
    importer.start(tanks=None, keep=["hydrostatics"])
    table = imported(importer, "tank_tables", sounding_book())
    assert table["volume_m3"] == pytest.approx([16 * step for step in range(11)] * 2)
    assert table["vcg_m"] == pytest.approx([step / 10 for step in range(11)] * 2)
    assert importer.table("tank_trims")["volume_at_1"][5] == 76.8
    assert [list(tank.values()) for tank in tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]] == [
        ["T1", "Side tank", "ballast", 1.025, 20, 30],
        ["T2", "Aft tank", "fuel", 0.99, 5, 15],
    ]


def test_a_spaced_out_title_is_no_unit(importer):
    importer.start(keep=["tank_tables"])
    content = [
        ["", "N E T", "V O L U M E", "in m3"],
        ["Sounding", "Trim", "Trim", "Trim"],
        ["cm", -1, 0, 1],
        ["", "m", "m", "m"],
    ]
    content += [[cm, 2 * cm + 8, 2 * cm, max(2 * cm - 8, 0)] for cm in (0, 100, 200)]
    assert importer.imported("tank_trims", {"DBP": content})["volume_at_0"] == [0, 200, 400]


@pytest.mark.parametrize(
    ("title", "trim"), [("No Trim", 0), ("Trim: Aft 0.500/50.000", 1), ("Trim: Fwd 0.2865 deg.", -0.5)]
)
def test_hydrostatics_with_dashes_between_the_headings_and_letters_for_signs(importer, title, trim):
    text = f"""
                          HYDROSTATIC PROPERTIES
                     {title}, No Heel, VCG = 0.00

  LCF   Displacement    Buoyancy-Ctr.    Weight/           Moment/
 Draft----Weight(MT)----LCB------VCB-------cm------LCF----Deg trim-----KML------KMT
"""
    for d in range(2, 8):
        lcb = 50 - trim * 100 / (12 * d)
        text += f"{d:6.3f} {2050 * d:12,.2f} {lcb:8.3f}f {d / 2:7.3f}    20.50  50.000f"
        text += f"   29816.11 {d / 2 + 833.33 / d:8.2f} {box.km(d):8.3f}\n"
    text += "Distances in METERS.-----Specific Gravity = 1.025.-----Moment in m.-MT.\n        Draft is from Baseline.\n"
    table = imported(importer, "hydrostatics", text)
    assert table.get("trim_m", [0])[0] == pytest.approx(trim, abs=1e-4)
    assert table["mct_tm_cm"] == pytest.approx([170.83] * 6, rel=1e-4)
    assert (table["tpc_t_cm"][0], table["km_m"][3], table["displacement_t"][0]) == (20.5, 9.167, 4100)


def test_a_list_of_capacities_under_a_title_for_each_liquid(importer):
    importer.start(tanks=None, keep=["frames"])
    heading = f"{RULE}\nNAME      DES                    VNET    CGX   CGY    FRMIN    FRMAX\n"
    heading += f"{'m3':>37}      m     m        #        #\n{RULE}\n"
    text = f"""{heading}
CAPACITY OF Ballast Water  (RHO=1.025)

W1        Side 01.03            345.2  45.00  5.00    40.00    50.00
{heading}W2        Side 01.04            345.2  45.00-10.00    40.00    50.00
{RULE}
SUBTOTAL                        690.4  45.00 -2.50

CAPACITY OF Heavy Fuel Oil  (RHO=0.991)

F1        Storage tank 1        100.0   5.00  0.00     0.00    10.00
"""
    imported(importer, "tanks", text)
    assert [list(tank.values()) for tank in tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]] == [
        ["W1", "Side 01.03", 40, 50, "ballast", 1.025],
        ["W2", "Side 01.04", 40, 50, "ballast", 1.025],
        ["F1", "Storage tank 1", 0, 10, "fuel", 0.991],
    ]


@pytest.mark.parametrize("heading", ["(depth-volume-lcg-tcg-vcg)\n", ""])
def test_a_hold_under_its_name_with_its_columns_listed_or_not_headed_at_all(importer, heading):
    text = f"No 1 Hold\n{heading}" + "".join(f"{d}.0 {400 * d}.0 90.0 0.0 {2 + d / 2}\n" for d in (1, 2, 3, 4))
    columns = (
        ()
        if heading
        else (f"--column={each}" for each in ["A=depth_m", "B=volume_m3", "C=lcg_m", "D=tcg_m", "E=vcg_m"])
    )
    importer.start(holds=None)
    table = imported(importer, "hold_tables", text, *columns)
    assert (table["hold"][0], table["depth_m"]) == ("No 1 Hold", [1, 2, 3, 4])


def test_another_table_under_the_first_is_not_read_as_more_of_it(importer):
    text = "Draft Displ LCB LCF KMT MTC\n" + "".join(f"{d} {2050 * d} 50 50 {box.km(d):.3f} 170.8\n" for d in (2, 3, 4))
    text += "Draft 10 20 30 40 50\n" + "".join(f"{d} 1.6 3.3 5.0 6.2 6.8\n" for d in (5, 6, 7))
    assert imported(importer, "hydrostatics", text)["draft_m"] == [2, 3, 4]
    assert "is not read as a row of the table" in importer.said


@given(breaks=st.dictionaries(st.integers(0, 11), st.integers(1, 4), max_size=4), lost=st.none() | st.integers(2, 9))
def test_wrapped_rows_are_joined_and_a_row_that_has_lost_a_value_is_not(breaks, lost):
    rows = [[f"{10 * step}", f"{8.1 * step:.2f}", "12.5", f"{step / 7:.3f}", "426.7"] for step in range(12)]
    lines = []
    for at, row in enumerate(rows):
        cut = breaks.get(at, len(row))
        lines += [" ".join(row[:2] + row[3:])] if at == lost else [" ".join(row[:cut]), " ".join(row[cut:])]
    mended = mend_rows(lines)
    whole = [cells for at, line in enumerate(lines) if len(cells := mended.get(at, line.split())) == 5]
    assert whole == [row for at, row in enumerate(rows) if at != lost]
