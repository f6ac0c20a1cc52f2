"""Ordinary jobs on the demonstration ships, from the first key to the last, with the keys counted."""

import re

from pypdf import PdfReader
from pytest import approx

from loadmaster import load_ship
from loadmaster.editing.session import Session
from loadmaster.files.store import documents
from loadmaster.model.plan import Plan
from loadmaster.planning.voyage.check_plan import follow


def in_ballast(name):
    ship = load_ship(name)
    return Session.open(ship, ship.folder / "conditions" / "4-ballast-arrival.toml")


def printed(home):
    (file,) = home.glob("reports/*/*.pdf")
    return " ".join(" ".join(page.extract_text() for page in PdfReader(file).pages).split())


def test_from_ballast_arrival_to_a_printed_ore_sequence(console, home):
    async def story(officer):
        await officer.press("P", "c")
        await officer.accept("0.45", "", "10.5", "1.01")
        await officer.sees("Apply")
        await officer.press("s")
        await officer.fill_in("4000", "", "2000", "1400")
        await officer.sees("PASS  Worst")
        await officer.press("p", "enter")
        await officer.sees("The report is written")
        assert officer.keys < 40

    console(session := in_ballast("bulk-carrier"), story)
    plan = documents.load(Plan, *home.glob("plans/*/*.toml"))
    voyage = follow(session.ship, plan, plan.condition)
    end = voyage.stages[-1].end
    assert (voyage.verdict, end.figures.condition.water_density_t_m3) == ("pass", 1.01)
    assert 10.49 < max(end.draft_aft_mark_m, end.draft_fore_mark_m) <= 10.5
    assert not any(each.volume_m3 for each in end.figures.loading.tanks if each.space.contents == "ballast")
    assert all(each in printed(home) for each in ("Loading plan", "Dock water: 1.010", "Trimming", "Sea-going"))


def test_two_grades_are_loaded_by_ullage_and_the_report_is_printed(console, home):
    ullages = ["1.20", "1.21", "1.15", "1.16", "1.18", "1.18", "1.30", "1.31", "1.25", "1.25", "1.22", "1.23"]

    async def story(officer):
        await officer.press("T", "up", "g")
        await officer.accept("Gas oil", "0.845", "", "25")
        await officer.press("down", *["space"] * 6, "g", "down", "enter")
        await officer.accept("Jet", "", "45", "20")
        await officer.press(*["up"] * 6, "left")
        await officer.fill_in(*ullages)
        await officer.press("down", "down", "e", "u")
        await officer.accept("9650")
        await officer.sees("The report is written")
        assert officer.keys < 125
        await officer.sees("✓ PASS")

    console(session := in_ballast("product-tanker"), story)
    fills = [fill for key, fill in session.condition.tanks.items() if key.startswith("CT")]
    assert [(fill.grade, fill.ullage_m) for fill in fills] == [
        ("Jet" if at < 6 else "Gas oil", float(each)) for at, each in enumerate(ullages)
    ]
    volume_m3 = sum(each.volume_m3 for each in session.result.figures.loading.tanks[6:12])
    in_air_t = float(re.search(r"in air: Gas oil ([\d.]+) t, Jet", printed(home))[1])
    assert in_air_t == approx(volume_m3 * 0.9916 * (0.845 - 0.0011), rel=5e-5)  # the VCF is from table 54B


def test_parcels_for_three_ports_show_every_arrival_and_departure(console):
    async def story(officer):
        for texts in (
            ("Steel", "3", "1500", "0.4", "", "Santos", "Lisbon"),
            ("Pulp", "2", "1200", "1.4", "", "", "Dakar"),
            ("Boat", "33", "60", "", "16x5x4", "Dakar", "Lisbon"),
        ):
            await officer.press("p")
            await officer.accept(*texts)
        await officer.press("P", "t")
        await officer.accept("", "3 2", "10")
        await officer.sees("✓ Departure Lisbon")
        assert officer.keys < 105
        assert re.findall(r"✓ (\w+ \w+) .* (\d+)(?: +\d\.\d\d){3}", officer.screen) == [
            *(("Arrival Santos", "0"), ("Departure Santos", "2700")),
            *(("Arrival Dakar", "2700"), ("Departure Dakar", "1560")),
            *(("Arrival Lisbon", "1560"), ("Departure Lisbon", "0")),
        ]

    console(in_ballast("general-cargo"), story)
