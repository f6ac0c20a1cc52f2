"""The ullage report, and its JSON."""

from collections.abc import Iterator, Sequence

from loadmaster.model.errors import some
from loadmaster.model.result import IntactResult
from loadmaster.model.unknown import known
from loadmaster.report import words
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.rules.common_checks import FILLING_CHECKS
from loadmaster.surveys.ullage import GradeQuantity, TankQuantity, quantities

NO_GRADE = "No grade"
SLIGHT_TRIM_M, SLIGHT_LIST_DEG = 0.1, 0.2
LARGE_DIFFERENCE_PERCENT = 0.3

_TANK_HEADER = (
    *("Tank", "Grade", "Ullage read m", "Ullage corr. m", "°C", "TOV m³", "Water dip m", "Water m³", "GOV m³"),
    *("t/m³ at 15 °C", "VCF", "GSV m³", "t in vacuum", "t in air"),
)
_TANK_NOTE = (
    "The corrected ullage is for the same volume with her upright and on an even keel. TOV is the total observed"
    " volume, GOV is that less the free water, and GSV is GOV × VCF. VCF is by ASTM D1250-80, tables 54A, 54B and 54D."
    " Tonnes in air are GSV × (density − 0.0011). Sediment and water in the oil, and the expansion of the tanks, are"
    " not counted."
)


def ullage_report(result: IntactResult) -> Report:
    grades, condition = quantities(result.figures), result.figures.condition
    totals = [f"{_name(each)} {number(each.in_air_t, 1)} t" for each in grades if each.tanks]
    headline = f"On board, in air: {', '.join(totals)}." if totals else "Her cargo tanks are empty."
    parts = [_particulars(result), _tanks(grades), _totals(grades, condition.experience_factor)]
    signers, warnings = ("Chief officer", "Surveyor", "Terminal"), list(_warnings(result, grades))
    return Report("Ullage report", result.figures.ship, condition.name, None, headline, parts, warnings, signers, True)


def ullage_data(result: IntactResult) -> dict[str, object]:
    grades = quantities(result.figures)
    return {
        "experience_factor": result.figures.condition.experience_factor,
        "grades": [
            {
                "name": each.grade.name if each.grade else NO_GRADE,
                "mass_t": each.in_vacuum_t,
                "mass_in_air_t": each.in_air_t,
                "standard_m3": each.standard_m3,
                "loaded_t": each.loaded_t,
                "loaded_with_factor_t": each.with_factor_t,
                "bill_of_lading_t": each.bill_of_lading_t,
                "tanks": [_tank_data(tank) for tank in each.tanks],
            }
            for each in grades
        ],
    }


def _tank_data(tank: TankQuantity) -> dict[str, object]:
    return {
        "tank": tank.state.space.id,
        "ullage_m": tank.state.ullage_m if tank.is_gauged else None,
        "corrected_ullage_m": tank.corrected_ullage_m,
        "temperature_c": tank.oil.temperature_c if tank.oil else None,
        "water_m3": tank.state.water_m3,
        "observed_m3": tank.observed_m3,
        "volume_factor": tank.oil.volume_factor if tank.oil else None,
        "standard_m3": tank.standard_m3,
        "mass_t": tank.in_vacuum_t,
        "mass_in_air_t": tank.in_air_t,
    }


def _name(quantity: GradeQuantity) -> str:
    return quantity.grade.name if quantity.grade else NO_GRADE


def _shown(value: float | None, digits: int) -> str:
    return "" if value is None else number(value, digits)


def _particulars(result: IntactResult) -> Section:
    condition, kind = result.figures.condition, words.draft_kind(result.figures.ship)
    rows = [
        ("Drafts", f"{words.drafts(*words.shown_drafts(result))}, {kind}, as calculated"),
        ("Trim and list", f"{words.trim(result.trim_by_stern_m)} between the perpendiculars; {words.heel(result)}"),
    ]
    if (seen := condition.observed) and seen.draft_aft_m is not None:
        rows.append(
            ("Observed drafts", f"{words.drafts(seen.draft_aft_m, seen.draft_mid_m, seen.draft_fore_m)}, as read")
        )
    if (signature := condition.signature) and result.signature == "signed" and signature.port:
        rows.append(("Voyage and port", f"{signature.voyage}, {signature.port}"))
    return Section("", "ll", (), rows)


def _tanks(grades: Sequence[GradeQuantity]) -> Section:
    rows, totals = list[Sequence[str]](), set()
    for grade in (each for each in grades if each.tanks):
        rows += [_tank_row(tank, _name(grade)) for tank in grade.tanks]
        totals.add(len(rows))
        volume_m3, water_m3 = (
            sum(getattr(each.state, key) for each in grade.tanks) for key in ("volume_m3", "water_m3")
        )
        volumes = number(volume_m3, 3), "", number(water_m3, 3), number(volume_m3 - water_m3, 3), "", ""
        masses = _shown(grade.standard_m3, 3), number(grade.in_vacuum_t, 3), number(grade.in_air_t, 3)
        rows.append(("Total", _name(grade), "", "", "", *volumes, *masses))
    return Section("Tanks", "ll" + "r" * 12, _TANK_HEADER, rows, _TANK_NOTE, frozenset(totals))


def _tank_row(tank: TankQuantity, grade: str) -> tuple[str, ...]:
    state, oil = tank.state, tank.oil
    figures = (
        (state.ullage_m if tank.is_gauged else None, 3),
        (tank.corrected_ullage_m, 3),
        (oil.temperature_c if oil else None, 1),
        (state.volume_m3, 3),
        (tank.fill.water_dip_m, 3),
        (state.water_m3 or None, 3),
        (tank.observed_m3, 3),
        (oil.density_15_t_m3 if oil else None, 4),
        (oil.volume_factor if oil else None, 5),
        (tank.standard_m3, 3),
        (tank.in_vacuum_t, 3),
        (tank.in_air_t, 3),
    )
    return state.space.id, grade, *(_shown(*each) for each in figures)


def _totals(grades: Sequence[GradeQuantity], factor: float | None) -> Section:
    def difference(grade: GradeQuantity, mass_t: float | None) -> tuple[str, str]:
        over_t = grade.over_the_bill_t(mass_t)
        percent = (
            f"{100 * over_t / grade.bill_of_lading_t:+.2f}" if over_t is not None and grade.bill_of_lading_t else ""
        )
        return "" if over_t is None else f"{over_t:+.3f}", percent

    rows = [
        (
            _name(each),
            *(number(mass_t, 3) for mass_t in (each.in_air_t, each.in_air_t - each.loaded_t, each.loaded_t)),
            _shown(each.bill_of_lading_t, 3),
            *difference(each, each.loaded_t),
            _shown(each.with_factor_t, 3),
            *difference(each, each.with_factor_t),
        )
        for each in grades
    ]
    header = (
        "Grade",
        "On board",
        "Before (OBQ)",
        "Loaded",
        "Bill of lading",
        "Ship − B/L",
        "%",
        "Loaded / VEF",
        "With VEF − B/L",
        "%",
    )
    note = f"The vessel's experience factor (VEF) is {f'{factor:.4f}' if factor else 'not given'}."
    return Section("Ship's figures and the bill of lading, in tonnes in air", "l" + "r" * 9, header, rows, note)


def _warnings(result: IntactResult, grades: Sequence[GradeQuantity]) -> Iterator[str]:
    tanks, figures = [tank for grade in grades for tank in grade.tanks], result.figures
    trim_m, heel_deg = result.trim_by_stern_m, result.heel_to_starboard_deg or 0.0
    yield from (
        f"✗ {words.check_summary(each)}."
        for each in result.checks
        if each.id in FILLING_CHECKS and each.status == "fail"
    )
    gauged = [each for each in tanks if each.is_gauged]
    for ids, problem in (
        ([each for each in tanks if not each.is_gauged], "The quantity in {} was typed, and is not from an ullage."),
        ([each for each in tanks if not each.oil], "There is no density at 15 °C for {}. Give each a grade."),
        (
            [each for each in gauged if each.fill.grade and each.fill.temperature_c is None],
            "The temperature of {} is the grade's usual one, and was not measured.",
        ),
        (
            [each for each in gauged if not each.state.space.by_trim and abs(trim_m or 0.0) > SLIGHT_TRIM_M],
            "She is trimmed, but has no trim corrections for {}. Those ullages are used as read.",
        ),
        (
            [each for each in gauged if not each.state.space.by_heel and abs(heel_deg) > SLIGHT_LIST_DEG],
            "She has a list, but no heel corrections for {}.",
        ),
    ):
        yield from [problem.format(some([each.state.space.id for each in ids], 6))] if ids else []
    if trim_m is None:
        yield "Her floating position is not known, so no ullage is corrected."
    elif (seen := known(figures.draft_check)) and abs(seen.trim_by_stern_m - trim_m) > SLIGHT_TRIM_M:
        yield f"The calculated trim is used, but the observed trim is {words.trim(seen.trim_by_stern_m)}."
    for each in grades:
        over_t = each.over_the_bill_t(each.loaded_t if each.with_factor_t is None else each.with_factor_t)
        if each.loaded_t < 0:
            yield f"Less {_name(each)} is on board than before loading. Check both figures."
        elif over_t and abs(over_t) > LARGE_DIFFERENCE_PERCENT / 100 * (each.bill_of_lading_t or 0.0):
            yield f"{_name(each)} differs from the bill of lading by more than {LARGE_DIFFERENCE_PERCENT:g} %."
    yield from (text for text in result.warnings if "sounding" in text or "made for" in text)
