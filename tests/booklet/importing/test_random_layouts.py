"""A known ship's tables, printed in random layouts, units and blemishes. An import is right, or it stops and asks.

Her hull is wall-sided, 20 m wide aft and 10 m forward, so that a wrong origin or sign shows in the figures. Left out
are the misprints that no physics could show: an unstated mirror image, and long tons that are not named.
"""

import random
import shlex

import numpy as np
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from tests import box, sheets

AREA, LCF = 1500.0, 400 / 9
INERTIA_ALONG, INERTIA_ACROSS = 1_203_703.7, 31_250.0
FOOT = 0.3048
DRAFTS = [2 + step / 2 for step in range(12)]


def hydrostatics(trim, draft_at_lcf):
    """A row by closed forms, with its draft amidships."""
    volume, slope = AREA * draft_at_lcf, trim / 100
    kb = draft_at_lcf / 2 + slope**2 * INERTIA_ALONG / volume / 2
    return {
        "draft_m": draft_at_lcf + slope * (LCF - 50),
        "displacement_t": 1.025 * volume,
        "lcb_m": LCF - slope * INERTIA_ALONG / volume,
        "lcf_m": LCF,
        "kb_m": kb,
        "km_m": kb + INERTIA_ACROSS / volume,
        "mct_tm_cm": 1.025 * INERTIA_ALONG / 100**2,
        "tpc_t_cm": 1.025 * AREA / 100,
    }


class Printer:
    """Prints pages of figures in a way that is chosen at random."""

    def __init__(self, seed, importer):
        self.rng, self.importer, self.spoilt = random.Random(seed), importer, 0

    def chance(self, share):
        return self.rng.random() < share

    def pick(self, *choices):
        return self.rng.choice(choices)

    def file(self, columns, pages):
        """`columns` has each heading with its unit, and `pages` each title with its rows."""
        order, kind = (
            self.rng.sample(range(1, len(columns)), len(columns) - 1),
            self.pick("csv", "xlsx", "tight", "wide"),
        )
        order, text = [0, *order], kind in ("tight", "wide")
        names, units = ([columns[at][part] for at in order] for part in (0, 1))
        top = [[f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)]]
        if all(units) and self.chance(0.5):
            top = [names, units]
        top = [[name.replace(" ", "_") for name in row] for row in top] if kind == "tight" else top
        by_sheet, book = kind == "xlsx" and self.chance(0.5), {}
        for title, rows in pages.items():
            body = [[round(row[at], 4) for at in order] for row in rows][:: self.pick(1, 1, -1)]
            self._spoil(body, text)
            rule = [["-" * 60]] * (text and self.chance(0.5))
            page = [["M/V Wedge"], *[[title]] * (not by_sheet), *top, *rule, *body, []]
            if self.chance(0.3):
                page[-4:-4] = [["Page 7"], *top]
            book.setdefault(title if by_sheet else "Sheet1", []).extend(page)
        if kind == "xlsx":
            return sheets.xlsx(self.importer.files / "book.xlsx", book)
        comma = self.chance(0.3)

        def figure(value):
            return f"{value:.4f}".replace(".", "," if comma else ".")

        if kind == "csv":
            return sheets.delimited(self.importer.files / "book.csv", book["Sheet1"], ";", figure=figure)
        return sheets.spaced(self.importer.files / "book.txt", book["Sheet1"], 26 * (kind == "wide"), figure)

    def _spoil(self, body, text):
        at, blemish = self.rng.randrange(1, len(body) - 5), self.pick(*[None] * 6, "twice", "wrapped", "error", "lost")
        if blemish == "twice":
            body.insert(at, body[at])
        elif blemish == "wrapped" and text:
            body[at : at + 1] = [body[at][:1], body[at][1:]]
        elif blemish in ("error", "lost"):
            body[at][1:2] = ["#REF!"] if blemish == "error" else [] if text else [""]
            self.spoilt += 1

    def imported(self, table, file):
        """The table, with the spoilt rows left out as the hints say; or None if a question stops the import."""
        options = []
        while (outcome := self.importer.attempt(table, file, *options)).exit_code:
            words = [
                line.rpartition(" Give ")[2].rpartition("Run it again with ")[2] for line in outcome.stderr.splitlines()
            ]
            hints = [way.rstrip(".") for line in words for way in line.split(" or ") if way.startswith("--skip-rows")]
            assert "--" in outcome.stderr, "it stopped, and gave no remedy"
            if not hints or not self.spoilt:
                event("asked")
                return None
            assert len(options) < 20, "the hints make no progress"
            options += [word for hint in hints for word in shlex.split(hint)]
        event("imported")
        return self.importer.table(table)

    def assert_right(self, table, rows, needed):
        """Every row that was written is a true one, and only the spoilt ones are missing."""
        names = [name for name in rows[0] if name in table]
        assert set(needed) <= set(names)
        true = np.array([[row[name] for name in names] for row in rows])
        written = np.array([table[name] for name in names]).T
        for row in written:
            assert np.isclose(true, row, rtol=2e-4, atol=2e-3).all(axis=1).any(), dict(zip(names, row, strict=True))
        assert len(true) - self.spoilt <= len(written) <= len(true)


SEEDS = st.integers(0, 10**9)


@settings(max_examples=20)
@given(seed=SEEDS)
def test_hydrostatics(importer, seed):
    importer.start()
    page = Printer(seed, importer)
    trims, sign = page.pick([0], [-1, 0, 1], [0, 1, 2]), page.pick(1, 1, -1)
    at_lcf, feet, named = page.chance(0.3), page.chance(0.15), page.chance(0.7)
    size, length = (FOOT, "ft") if feet else (1.0, "m")
    draft_size, draft_unit = (0.01, "cm") if not feet and page.chance(0.2) else (size, length)
    origin, way, words = page.pick((0, 1, ""), (0, 1, ""), (50, 1, ""), (50, -1, ""), (50, -1, " aft of midships"))
    columns = {
        "draft_m": (page.pick("Draft", "Draught", "T") + " at LCF" * (at_lcf and page.chance(0.5)), draft_unit),
        "displacement_t": (page.pick("Displ", "Displacement", "DISPT"), "t"),
        "lcb_m": ("LCB" + words, length),
        "lcf_m": (page.pick("LCF", "LCA", "Xw") + words, length),
        "km_m": (page.pick("KMT", "TKM", "Zmeta"), length),
        "mct_tm_cm": (page.pick("MCT", "MTC"), "tm/cm"),
        **({"kb_m": ("VCB", length)} if page.chance(0.5) else {}),
        **({"tpc_t_cm": ("TPC", "t/cm")} if page.chance(0.5) else {}),
    }
    rows = [hydrostatics(trim, draft) | {"trim_m": trim, "at_lcf": draft} for trim in trims for draft in DRAFTS]

    def printed(row, name):
        if name == "draft_m":
            return row["at_lcf" if at_lcf else name] / draft_size
        value = way * (row[name] - origin) if name in ("lcb_m", "lcf_m") else row[name]
        return value / size if name.endswith("_m") else value

    pages = {
        f"Trim {sign * trim + 0.0:.1f} m": [
            [printed(row, name) for name in columns] for row in rows if row["trim_m"] == trim
        ]
        for trim in trims
    }
    file = page.file([(name, unit * named) for name, unit in columns.values()], pages)
    if table := page.imported("hydrostatics", file):
        page.assert_right(table, rows, ["lcb_m", "lcf_m", "km_m", *["trim_m"] * (len(trims) > 1)])


@settings(max_examples=12)
@given(seed=SEEDS)
def test_tank_tables(importer, seed):
    importer.start(
        keep=["hydrostatics"],
        tanks=[tank | {"name": tank["id"][:2] + " " + tank["id"][2:]} for tank in box.ship_file()["tanks"][:2]],
    )
    page = Printer(seed, importer)
    (size, unit), named, side = page.pick((1, "m"), (0.01, "cm"), (0.001, "mm")), page.chance(0.6), page.pick(1, -1)
    (volume_size, volume_unit), (origin, way) = (
        page.pick((1, "m3"), (1, "m3"), (0.001, "litres")),
        page.pick((0, 1), (50, 1)),
    )
    rows = [
        {"sounding_m": s, "volume_m3": 200 * s, "lcg_m": 50, "tcg_m": y, "vcg_m": s / 2, "inertia_m4": 20_000 / 12}
        for y in (-5, 5)
        for s in (step / 5 for step in range(11))
    ]
    columns = [
        ("Sounding", unit),
        ("Volume", volume_unit),
        ("LCG", "m"),
        ("TCG", "m"),
        (page.pick("VCG", "Hg"), "m"),
        ("IMOM", "m4"),
    ]
    pages = {
        name: [
            [
                row["sounding_m"] / size,
                row["volume_m3"] / volume_size,
                way * (50 - origin),
                side * y,
                row["vcg_m"],
                20_000 / 12,
            ]
            for row in rows
            if row["tcg_m"] == y
        ]
        for name, y in (("DBP", -5), ("DBS", 5))
    }
    if table := page.imported("tank_tables", page.file([(name, own * named) for name, own in columns], pages)):
        page.assert_right(table, rows, rows[0])
        assert [tank == "DBS" for tank in table["tank"]] == [y > 0 for y in table["tcg_m"]]


@settings(max_examples=10)
@given(seed=SEEDS)
def test_windage(importer, seed):
    importer.start()
    page = Printer(seed, importer)
    share, words = page.pick((0, " above base"), (1, " above WL"), (0.5, " from half draft"))
    size, length, area = page.pick((1, "m", "m2"), (1, "m", "m2"), (FOOT, "ft", "ft2"))
    named = page.chance(0.6)
    rows = [
        {
            "draft_m": d,
            "area_m2": 100 * (10 - d) + 300,
            "centre_z_m": (50 * (100 - d * d) + 300 * 17) / (1300 - 100 * d),
        }
        for d in DRAFTS
    ]
    columns = [("Draft", length), ("Area", area), (page.pick("Lever", "Centre") + words * page.chance(0.4), length)]
    body = [
        [r["draft_m"] / size, r["area_m2"] / size**2, (r["centre_z_m"] - share * r["draft_m"]) / size] for r in rows
    ]
    if table := page.imported("windage", page.file([(name, unit * named) for name, unit in columns], {"Wind": body})):
        page.assert_right(table, rows, rows[0])


@settings(max_examples=10)
@given(seed=SEEDS)
def test_cross_curves(importer, seed):
    importer.start(keep=["hydrostatics"])
    page = Printer(seed, importer)
    (size, unit), kg, angles = (
        page.pick((1, ""), (1, ""), (FOOT, ""), (0.01, "")),
        page.pick(0, 0, 6),
        (10, 20, 30, 40, 60),
    )
    rows = [{"displacement_t": 2050 * d, **{f"kn_{angle}": box.kn(angle, d) for angle in angles}} for d in DRAFTS]
    columns = [("Displ", "t"), *((page.pick(f"{angle}°", f"KN{angle}"), unit) for angle in angles)]
    body = [[2050 * d, *(box.gz(angle, d, kg) / size for angle in angles)] for d in DRAFTS]
    title = f"Assumed KG {kg} m" if page.chance(0.5) else "Cross curves"
    if table := page.imported("cross_curves", page.file(columns, {title: body})):
        page.assert_right(table, rows, rows[0])


def test_the_hull_s_figures_are_those_of_its_outline():
    x = np.linspace(0, 100, 10_001)
    breadth = 20 - x / 10
    moments = [
        np.trapezoid(each, x) for each in (breadth, breadth * x / AREA, breadth * (x - LCF) ** 2, breadth**3 / 12)
    ]
    assert moments == pytest.approx([AREA, LCF, INERTIA_ALONG, INERTIA_ACROSS], rel=1e-6)
