"""Bringing a ship in, and her lists, by keystroke."""

import pytest

from loadmaster import load_ship
from loadmaster.editing.session import Session
from tests import box, sheets

HEADER = ["Draft", "Displ", "LCB", "LCF", "KM", "MCT"]


def page(scale=1):
    return [HEADER, *([scale * d, 2050 * d, 50, 50, round(box.km(d), 3), 170.83] for d in box.DRAFTS)]


async def give_file(officer, path):
    await officer.sees("choose the file")
    officer.app.focused.value = f'"{path}"'
    await officer.press("enter")


async def push(officer, label):
    await officer.sees(label)
    await officer.pilot.pause()
    next(button for button in officer.app.screen.query("Button") if button.name == label).focus()
    await officer.press("enter")


def test_from_nothing_to_a_sealed_ship_with_a_question_and_a_correction(console, tmp_path, home):
    old = [[*row[:4], "#REF!", row[5]] if at == 3 else row for at, row in enumerate(page(100))]
    file = sheets.xlsx(
        tmp_path / "[b]hydro.xlsx", {"New": [*page(100), [900, 18450, 50, 50, 8.204, 170.83]], "Old": old}
    )

    async def story(officer):
        await officer.press("ctrl+l", "n")
        await officer.fill_in("Box two", "100", "20", "10", "6", "")
        await officer.accept()
        assert "LCB and LCG are measured: This must be answered" in officer.screen
        await officer.press(*["right", "enter"] * 4, "ctrl+s")
        await officer.fill_in("2050", "50", "0", "5")
        await officer.accept()
        await officer.sees("She cannot be opened yet")
        await officer.press("enter", "enter")
        await give_file(officer, file)
        await officer.sees("#ERROR")
        assert "[b]hydro.xlsx" in officer.screen
        await officer.press("enter")
        await officer.sees("Draft is in cm")
        await push(officer, "Correct")
        await officer.press("enter", "down", "enter")  # leave out the second sheet
        await push(officer, "Import")
        await officer.sees("Wrote ship.toml and hydrostatics.csv")
        assert "Draft is in cm, to judge by the size of the figures" in officer.screen
        await push(officer, "Seal")
        await officer.sees("Checked with the booklet by")
        await officer.fill_in("Master")
        await push(officer, "Open her")
        await officer.sees("Opened Box two")
        assert (officer.session.result.draft_mid_m, officer.session.result.seal) == (1, "sealed")

    console(box.loaded(), story)
    assert load_ship("box-two").hydrostatics_at(10_250, 0).km_m == pytest.approx(box.km(5), abs=0.001)


def test_an_import_into_the_open_ship_shows_at_once_and_breaks_her_seal(console, run, folder, tmp_path):
    run("seal", folder, "--by", "Master")
    file = sheets.delimited(
        tmp_path / "wind.csv", [["Draft", "Area", "Centre"], *([d, 100 * (15 - d), (15 + d) / 2] for d in range(1, 8))]
    )

    async def story(officer):
        before = officer.session.result.check("wind-heel").actual
        await officer.press("ctrl+l", "d")
        await push(officer, "Import")
        await officer.press("down", "down", "down", "down", "enter")
        await give_file(officer, file)
        await officer.sees("No likely errors")
        await officer.press("enter")
        await push(officer, "Close")
        assert "SHIP DATA CHANGED" in officer.screen
        assert officer.session.result.check("wind-heel").actual == pytest.approx(2 * 7.5 / 5 * before, rel=0.02)

    console(Session(load_ship(folder), box.loaded()), story)


@pytest.mark.parametrize(
    ("key", "rows"),
    [
        ("f2", [["Item", "Mass (t)", "LCG", "TCG", "VCG"], ["Crane", 205, 50, 0, 9]]),
        ("f3", [["Tank", "Sounding (m)"], ["DBP", 1]]),
    ],
)
def test_a_list_is_previewed_entered_and_undone(console, tmp_path, key, rows):
    async def story(officer):
        await officer.press(key, "i")
        await give_file(officer, sheets.delimited(tmp_path / "list.csv", rows))
        await officer.sees("Displacement  10 455.0 t")
        assert officer.session.result.displacement_t == 10_250
        await officer.press("enter")
        assert officer.session.result.displacement_t == 10_455
        await officer.press("ctrl+z")
        assert officer.session.condition == box.loaded()

    console(box.loaded(), story)


def odd_book(path, gap=0):
    """Two box tanks under headings that the importer does not know."""
    rows = [[]] * gap
    for name, lcg, area in ("Alfa", 30, 50), ("Bravo", 70, 80):
        rows += [["Yard 12"], ["Raum", name], ["Fh", "Mg", "Lx", "Qy", "Hz", "Jq"]]
        rows += [[cm, area * cm / 100, lcg, 0, 1 + cm / 200, 5 * area] for cm in range(0, 201, 25)]
    return sheets.xlsx(path, {"Blatt1": rows})


def test_the_officer_points_at_a_file_and_her_sister_needs_no_question(console, run, tmp_path):
    without = {name: None for name in box.tables() if name != "hydrostatics"}
    folder, sister = (box.write(tmp_path / name, changed=without, keys={"tanks": None}) for name in ("one", "two"))

    async def story(officer):
        await officer.press("ctrl+l", "d")
        await push(officer, "Import")
        await officer.press(*["down"] * 6, "enter")
        await give_file(officer, odd_book(tmp_path / "book.xlsx"))
        await push(officer, "Show the file")
        await officer.sees("Blatt1, A3: Fh")
        await officer.press("h", "up", "right", "n", "down", "left")
        await officer.press("enter", "enter", "down", "down", "enter")  # the sounding, in centimetres
        for place in range(1, 6):
            await officer.press("enter", *["down"] * place, "enter", "enter")
        await officer.sees("Sounding  Volume  LCG")
        await officer.press("d")
        await officer.sees("Alfa, Sounding 75 cm: Inertia 250 m4")
        await push(officer, "Import")
        await officer.sees("the recipe")
        await push(officer, "Confirm")
        await officer.sees("Other tanks ?, 1.025 ?")
        await officer.press("enter", "space", "home", "enter", "tab")  # liquid cargo
        await officer.press(*"0.8", "tab", *"Bravo", "enter")
        await officer.sees("Confirmed.")

    console(Session(load_ship(folder), box.loaded()), story)
    tanks = load_ship(folder).tanks
    assert [(tank.id, tank.capacity_m3, tank.contents, tank.density_t_m3) for tank in tanks.values()] == [
        ("Alfa", 100, "cargo", 0.8),
        ("Bravo", 160, "cargo", 0.8),
    ]
    assert load_ship(folder).unconfirmed == ()
    assert run("import", sister, "tank_tables", odd_book(tmp_path / "other.xlsx", gap=3)).exit_code == 0
    assert (sister / "tank_tables.csv").read_text() == (folder / "tank_tables.csv").read_text()


def test_all_the_tables_of_a_folder_are_imported_in_turn(console, tmp_path):
    folder = box.write(tmp_path / "box", changed={name: None for name in box.tables() if name != "hydrostatics"})
    (files := tmp_path / "booklet").mkdir()
    sheets.delimited(files / "a.csv", [["Draft", "Lateral area", "Centre above base"], [1, 900, 5.5], [7, 300, 8.5]])
    sheets.delimited(files / "b.csv", [["Frame", "x"], [0, 0], [100, 100]])

    async def story(officer):
        await officer.press("ctrl+l", "d")
        await push(officer, "Import all")
        officer.app.focused.value = str(files)
        await officer.press("enter", "f2")
        await push(officer, "Start")
        for text in "Frame 100: Position 100 m", "Draft 7 m":
            await officer.sees(text)
            await officer.press("enter")
        await officer.sees("Imported 2 of 2 tables")

    console(Session(load_ship(folder), box.loaded()), story)
    assert (folder / "windage.csv").read_text().split()[1:] == ["1,900,5.5", "7,300,8.5"]
