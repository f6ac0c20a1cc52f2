from dataclasses import replace
from datetime import UTC, datetime

from pytest import approx

from loadmaster import evaluate, load_condition, load_ship, save_condition
from loadmaster.editing.session import Session
from loadmaster.files.locations import signed_conditions
from loadmaster.files.store.signed_records import signed_ship_folder
from loadmaster.model.signing import signed
from loadmaster.model.unknown import Unknown
from tests import box


async def read_drafts(officer, draft):
    await officer.press("f8", "d")
    await officer.fill_in(draft, draft, draft, "1,025")


def test_missing_ballast_is_shown_and_booked(console):
    async def story(officer):
        await read_drafts(officer, "4,288")
        for phrase in "✗ FAIL  Unexplained tonnes 1500.6 t", "1501 t less is aboard", "-0.056 m fluid", "straight":
            assert phrase in officer.screen
        await officer.press("b", "enter")
        assert "✗ LOLL" in officer.screen
        assert "1501 t estimated" in officer.screen
        await officer.press("s")
        assert "Signing does not make her safe to sail" in officer.screen
        await officer.press("enter")
        assert officer.session.result.signature == "unsigned"

    console(box.loaded(8750, 10.0, extra=[box.weight(1500, vcg=1.0, aft=0, fore=100)]), story)


def test_drafts_need_the_dock_water_and_signing_needs_drafts(console):
    async def story(officer):
        await officer.press("f8", "s")
        assert "Enter the observed drafts first" in officer.screen
        await officer.press("enter", "d")
        await officer.fill_in("5", "", "5", "")
        assert "Dock water: Type a number" in officer.screen
        await officer.fill_in("1.025")
        await officer.press("s")
        assert "uses harbour limits" in officer.screen

    console(box.loaded(service="harbour"), story)


def test_roll_heel_and_basis(console):
    async def story(officer):
        await officer.press("b", "b", "b", "f8", "r")
        await officer.fill_in("20")
        await officer.press("h")
        await officer.fill_in("420", "2")
        for phrase in "✗ FAIL: GM 0.712 m, needs 0.875 m", "✓ pass: GM 1.169 m", "8200 t estimated":
            assert phrase in officer.screen

    async def from_the_weight(officer):
        await officer.press(*["down"] * 8)
        await story(officer)

    console(box.loaded(kg=8), from_the_weight)


def test_sign_edit_reopen_and_rerun(console, folder, run):
    ship = load_ship(folder)

    async def story(officer):
        await read_drafts(officer, "5.02")
        await officer.press("s")
        await officer.fill_in("12", "Santos", "[b]Chief 李", "Master")
        assert "signed as ✓ PASS" in officer.screen
        await officer.press("f3", "down", "down", "f")
        assert "SIGNATURE CANCELLED" in officer.screen
        await officer.press("ctrl+s")
        assert "The original cannot be changed" in officer.screen
        await officer.press("ctrl+s", "ctrl+o", "down", "delete")
        assert "signed records cannot be changed" in officer.screen
        await officer.press("enter", "enter", "f8", "end")
        assert officer.session.result.signature == "signed"
        await officer.sees("[b]Chief 李")

    console(Session(ship, box.loaded()), story)
    ((name, path),) = signed_conditions(folder).items()
    record = load_condition(path)
    assert (record.signature.voyage, record.signature.port) == ("12", "Santos")
    assert "Santos" in record.name and "Loaded" not in record.name
    assert not path.stat().st_mode & 0o222
    assert '"signature": "signed"' in run("check", folder, name, "--json").stdout

    box.write(folder, keys={"lightship": {"vcg_m": 6.0}})
    as_signed = evaluate(load_ship(signed_ship_folder(folder, record.signature)), record)
    assert evaluate(load_ship(folder), record).signature == "cancelled"
    assert (as_signed.signature, as_signed.kg_m) == ("signed", approx(6))


def test_nothing_is_signed_on_outdated_tables(console, folder):
    async def story(officer):
        await read_drafts(officer, "5.02")
        await officer.press("s")
        assert "Her tables are too old" in officer.screen
        assert "sign all the same" not in officer.screen
        assert (officer.session.result.signature, signed_conditions(folder)) == ("unsigned", {})

    console(Session(replace(load_ship(folder), outdated=Unknown("Her tables are too old.")), box.loaded()), story)


def test_nothing_is_signed_on_data_that_has_changed_on_disk(console, folder, monkeypatch):
    monkeypatch.setattr("loadmaster.tui.main_screen.WATCH_S", 3600)  # or the console may notice it first

    async def story(officer):
        await read_drafts(officer, "5.02")
        await officer.press("s")
        await officer.sees("Sign the departure check")
        box.write(folder, keys={"lightship": {"vcg_m": 6.0}})
        await officer.fill_in("12", "Santos", "Chief", "Master")
        assert "files have changed since she was opened" in officer.screen
        assert (officer.session.result.signature, signed_conditions(folder)) == ("unsigned", {})

    console(Session(load_ship(folder), box.loaded()), story)


def test_report_says_that_a_signature_is_cancelled(folder, run, tmp_path):
    record = signed(load_ship(folder), box.loaded(), "pass", "Chief", "Master", datetime(2026, 1, 1, tzinfo=UTC))
    for name, cancelled in (record.name, False), ("Altered", True):
        save_condition(record.model_copy(update={"name": name}), tmp_path / "record.toml")
        said = run("report", folder, tmp_path / "record.toml", "-o", tmp_path / "report.txt").stdout
        assert ("SIGNATURE CANCELLED" in said) == cancelled
