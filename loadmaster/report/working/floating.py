"""The calculation steps for the centre of gravity, the drafts and the load line."""

from collections.abc import Iterator

from loadmaster.engine.floating import trimming_levers
from loadmaster.engine.load_line_marks import fresh_water_allowance_m
from loadmaster.model.figures import Figures, FloatingPosition
from loadmaster.model.ship import Hydrostatics, Ship
from loadmaster.model.unknown import need
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.report.working.lines import Block, Line, Part, n


def moments(figures: Figures) -> Iterator[Block]:
    ship, total = figures.ship, figures.loading.total
    axes, rows = ship.axes, []
    for item in (ship.lightship, *(item for item in figures.loading.items if item.mass_t), total):
        arms_m = item.vcg_m, axes.x_out(item.lcg_m), axes.y(item.tcg_m)
        pairs = ((number(arm_m, 2) * (item is not total), number(item.mass_t * arm_m, 0)) for arm_m in arms_m)
        rows.append((item.name, number(item.mass_t, 1), *(cell for pair in pairs for cell in pair)))
    note = f"Each moment is the mass times the arm before it. LCG is {axes.x_words}; TCG is {axes.y_words}."
    header = ("Item", "t", "VCG", "t·m", "LCG", "t·m", "TCG", "t·m")
    yield Section("The table of moments", "lrrrrrrr", header, rows, note, frozenset({len(rows) - 1}))
    centres = (
        ("KG", "vertical", total.vcg_m),
        ("LCG", "longitudinal", axes.x_out(total.lcg_m)),
        ("TCG", "transverse", axes.y(total.tcg_m)),
    )
    lines = [
        Line(name, f"{way} moment / Δ", f"{n(total.mass_t * arm_m, 0)} / {n(total.mass_t, 1)}", arm_m, "m")
        for name, way, arm_m in centres
    ]
    yield Part("Centre of gravity", lines, csv_title="Her centre of gravity")


def drafts(figures: Figures) -> Iterator[Block]:
    ship, position, total = figures.ship, need(figures.position), figures.loading.total
    table_t, density = position.table_displacement_t, figures.condition.water_density_t_m3
    numbers = f"{n(total.mass_t, 1)} × {n(ship.table_density_t_m3, 4)} / {n(density, 4)}"
    yield Part(
        "Entering the table", [Line("Table's Δ", "Δ × the table's density / the water's", numbers, table_t, "t", 1)]
    )
    yield from _rows_read(ship, position)
    yield _trim(figures, position) if len(ship.hydrostatics.pages) == 1 else _trim_between_pages(figures, position)
    trim, mid = n(position.trim_by_stern_m), n(position.draft_mid_m)
    yield Part(
        "The drafts, moulded",
        [
            Line("Aft", "amidships + trim / 2", f"{mid} + {trim} / 2", position.drafts_m.aft, "m"),
            Line("Forward", "amidships − trim / 2", f"{mid} − {trim} / 2", position.drafts_m.fore, "m"),
        ],
    )


def load_line(figures: Figures) -> Iterator[Block]:
    ship, marks, position = figures.ship, need(figures.marks), need(figures.position)
    fresh_m, density = fresh_water_allowance_m(ship, need(ship.load_line)), figures.condition.water_density_t_m3
    to_mark_m, tpc = marks.greatest_draft_m - position.draft_mid_m, position.hydrostatics.tpc_t_cm
    lines = [
        Line("Mark", f"{words.ZONE_WORDS[marks.zone]}: {marks.mark_m:.3f} m, with an FWA of {fresh_m:.3f} m"),
        Line(
            "DWA",
            "FWA × (1.025 − density) / 0.025",
            f"{n(fresh_m)} × (1.025 − {n(density, 4)}) / 0.025",
            marks.dock_water_allowance_m,
            "m",
        ),
        Line(
            "To the mark",
            "mark + DWA − draft amidships",
            f"{n(marks.mark_m)} + {n(marks.dock_water_allowance_m)} − {n(position.draft_mid_m)}",
            to_mark_m,
            "m",
        ),
        Line("By hand", "100 × that × TPC", f"100 × {n(to_mark_m)} × {n(tpc)}", 100 * to_mark_m * tpc, "t", 0),
        Line(
            "By the table",
            f"{words.quantity(marks.tonnes_to_marks_t, 't', 0)}, which allows for TPC changing with draft",
        ),
    ]
    yield Part("The load line", lines)


def _rows_read(ship: Ship, position: FloatingPosition) -> Iterator[Block]:
    table_t, readings = (
        position.table_displacement_t,
        ship.hydrostatics.readings(position.table_displacement_t, position.trim_by_stern_m),
    )

    def cells(label: str, mass_t: float, row: Hydrostatics) -> tuple[str, ...]:
        lengths = row.draft_m, ship.axes.x_out(row.lcb_m), ship.axes.x_out(row.lcf_m), row.km_m
        return (
            label,
            number(mass_t, 1),
            *(number(each, 3) for each in lengths),
            number(row.mct_tm_cm, 1),
            number(row.tpc_t_cm, 2),
        )

    header, lines = ("", "Δ t", "Draft", "LCB", "LCF", "KM", "MCT", "TPC"), []
    for each in readings:
        (low_t, high_t), (low, high, read) = each.keys, (Hydrostatics(*row.tolist()) for row in (*each.rows, each.read))
        rows = [cells("Row below", low_t, low), cells("Read", table_t, read), cells("Row above", high_t, high)]
        yield Section(
            f"The hydrostatic table for {words.trim(each.trim_m)}", "lrrrrrrr", header, rows, totals=frozenset({1})
        )
        share = f"({n(table_t, 1)} − {n(low_t, 1)}) / ({n(high_t, 1)} − {n(low_t, 1)})"
        lines.append(
            Line("Fraction", f"(Δ − below) / (above − below), at {words.trim(each.trim_m)}", share, each.share, "", 4)
        )
        lines.append(_between_rows("Draft", low.draft_m, high.draft_m, each.share, read.draft_m))
        if low.km_m + each.share * (high.km_m - low.km_m) - read.km_m < 0.0005:
            lines.append(_between_rows("KM", low.km_m, high.km_m, each.share, read.km_m))
            continue
        below, above = (
            f"{n(mass_t, 1)} × ({n(row.km_m)} − {n(row.kb_m)})" for mass_t, row in ((low_t, low), (high_t, high))
        )
        numbers = (
            f"{n(read.kb_m)} + ({n(1 - each.share, 4)} × {below} + {n(each.share, 4)} × {above}) / {n(table_t, 1)}"
        )
        lines += [
            _between_rows("KB", low.kb_m, high.kb_m, each.share, read.kb_m),
            Line("KM", "KB + BM, with Δ × BM read between the rows", numbers, read.km_m, "m"),
        ]
    yield Part("Interpolating", lines, "Every other column is read with the same fraction.")


def _between_rows(name: str, below_m: float, above_m: float, share: float, read_m: float) -> Line:
    numbers = f"{n(below_m)} + {n(share, 4)} × ({n(above_m)} − {n(below_m)})"
    return Line(name, "below + fraction × (above − below)", numbers, read_m, "m")


def _trim(figures: Figures, position: FloatingPosition) -> Part:
    ship, total, row = figures.ship, figures.loading.total, position.hydrostatics
    ((page_m, lever_m),), lpp_m = (
        trimming_levers(ship, position.table_displacement_t, total),
        position.lpp_m,
    )
    change_m, places = (
        position.trim_by_stern_m - page_m,
        [("LCB", row.lcb_m), ("LCG", total.lcg_m)][:: int(ship.axes.x_sign)],
    )
    formula, numbers = " − ".join(name for name, _ in places), " − ".join(n(ship.axes.x_out(x_m)) for _, x_m in places)
    if page_m and ship.methods.trim == "vertical":
        formula += " + (KG − KB) × the table's trim / Lpp"
        numbers += f" + ({n(total.vcg_m)} − {n(row.kb_m)}) × {n(page_m)} / {n(lpp_m)}"
    trim = f"{n(page_m)} + " * bool(page_m) + f"{n(total.mass_t, 1)} × {n(lever_m, 4)} / (100 × {n(row.mct_tm_cm, 2)})"
    mid = f"{n(row.draft_m)} + {n(change_m)} × ({n(row.lcf_m)} / {n(lpp_m)} − 0.5)"
    lines = [
        Line("G aft of B", formula, numbers, lever_m, "m", 4),
        Line(
            "Trim",
            "the table's + " * bool(page_m) + "Δ × that / (100 MCT)",
            trim,
            position.trim_by_stern_m,
            "m",
            3,
            f"({words.trim(position.trim_by_stern_m, 3)})",
        ),
        Line("Amidships", "draft + change of trim × (LCF from the AP / Lpp − 0.5)", mid, position.draft_mid_m, "m"),
    ]
    return Part(
        "Trim", lines, "MCT is for the actual water density. She trims about the LCF. A negative trim is by the head."
    )


def _trim_between_pages(figures: Figures, position: FloatingPosition) -> Part:
    table, total, trim_m = figures.ship.hydrostatics, figures.loading.total, position.trim_by_stern_m
    readings = table.readings(position.table_displacement_t, trim_m)
    levers = dict(trimming_levers(figures.ship, position.table_displacement_t, total))
    lines = []
    for each in readings:
        row = Hydrostatics(*each.read.tolist())
        tilt = (
            " + (KG − KB) × trim / Lpp",
            f" + ({n(total.vcg_m)} − {n(row.kb_m)}) × {n(each.trim_m, 2)} / {n(position.lpp_m)}",
        )
        term, its_numbers = tilt if figures.ship.methods.trim == "vertical" else ("", "")
        formula, numbers = (
            f"LCB{term} − LCG, at {words.trim(each.trim_m)}",
            f"{n(row.lcb_m)}{its_numbers} − {n(total.lcg_m)}",
        )
        lines.append(Line("G aft of B", formula, numbers, levers[each.trim_m], "m", 4))
    if len(readings) == 2:
        (first_m, first), (second_m, second) = ((n(each.trim_m, 2), n(levers[each.trim_m], 4)) for each in readings)
        numbers = f"{first_m} + ({second_m} − {first_m}) × {first} / ({first} − {second})"
        lines.append(Line("Trim", "where that lever is zero", numbers, trim_m, "m", 3, f"({words.trim(trim_m, 3)})"))
    for name, key in ("Amidships", "draft_m"), ("KM", "km_m"):
        terms = (f"{n(each.weight, 4)} × {n(getattr(Hydrostatics(*each.read.tolist()), key))}" for each in readings)
        value = getattr(position.hydrostatics, key)
        lines.append(Line(name, "each table's value, weighted by nearness to the trim", " + ".join(terms), value, "m"))
    level = figures.ship.hydrostatics_at(position.table_displacement_t, 0.0)
    if isinstance(level, Hydrostatics):
        numbers = (
            f"{n(position.table_displacement_t, 1)} × ({n(level.lcb_m)} − {n(total.lcg_m)}) / (100 × "
            f"{n(level.mct_tm_cm, 2)})"
        )
        by_hand_m = position.table_displacement_t * (level.lcb_m - total.lcg_m) / (100 * level.mct_tm_cm)
        lines.append(
            Line(
                "By hand",
                "Δ × (LCB − LCG) / (100 MCT), on an even keel",
                numbers,
                by_hand_m,
                "m",
                3,
                f"({words.trim(by_hand_m, 3)})",
            )
        )
    note = (
        "Here LCB and LCG are forward of the AP, and a negative trim is by the head. The hand method differs because"
        " it keeps the even-keel waterplane, which changes as she trims. The program uses the trimmed tables."
    )
    return Part("Trim", lines, note)
