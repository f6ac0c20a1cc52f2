"""The report of a passage: power, fuel and CII by speed; the best trim; her sails."""

from collections.abc import Iterator

import numpy as np

from loadmaster.engine.at_sea.fuel import USUAL_SFOC_G_KWH, fuel_t_day
from loadmaster.model.structure import Bonjean
from loadmaster.model.unknown import Unknown, known
from loadmaster.planning.at_sea.passage import Passage
from loadmaster.planning.at_sea.power import michell_curves
from loadmaster.report import words
from loadmaster.report.advice import pump_orders
from loadmaster.report.charts import Chart, Series, line, padded
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity

_SOURCES = {"table": "her power table", "trial": "her trial curve", "holtrop": "Holtrop's estimate"}


def passage_report(found: Passage, sections: Bonjean | Unknown | None = None) -> Report:
    """With `sections`, it also has Michell's curve."""
    figures, now = found.result.figures, found.now
    headline = (
        f"At {now.speed_kn:.1f} knots: {quantity(now.power_kw, 'kW', 0)} and {now.fuel_t_day:.1f} t of fuel a day."
    )
    parts: list[Section | Chart] = [_summary(found), _fuel_chart(found), _speeds(found), *_trim(found), _sails(found)]
    warnings = list(_warnings(found))
    if isinstance(sections, Unknown):
        warnings.append(f"Michell's curve cannot be drawn. {sections.reason}")
    elif sections:
        speeds_kn, waves_kn, friction_kn = michell_curves(figures, sections, found.source.data)
        series = (
            Series("waves, by Michell", "main", speeds_kn, waves_kn),
            Series("friction", "second", speeds_kn, friction_kn),
        )
        y = padded("kN", 0.0, max(waves_kn.max(), friction_kn.max()))
        parts.append(Chart("Resistance, for teaching only", padded("knots", speeds_kn[0], speeds_kn[-1]), y, series))
        warnings.append("Michell's integral is for thin ships. For a full one it is several times too high.")
    return Report(
        "Passage", figures.ship, figures.condition.name, None, f"{headline} {_trim_words(found)}", parts, warnings
    )


def passage_data(found: Passage) -> dict[str, object]:
    now, cii, best = found.now, known(found.now.cii), found.trim.best if found.trim else None
    present_m = found.result.trim_by_stern_m if found.trim and found.result.verdict == "pass" else None
    return {
        **{key: getattr(now, key) for key in ("speed_kn", "power_kw", "fuel_t_day", "co2_t_day")},
        "power_from": found.source.name,
        "days": found.days,
        "fuel_t": found.days and found.days * now.fuel_t_day,
        "slowest_speed_kn": found.slowest_kn,
        "cii": cii and cii._asdict(),
        "best_trim_by_stern_m": best.trim_m if best else present_m,
        "saving_t_day": _saving_t_day(found) if found.trim else None,
        "by_speed": [
            {key: getattr(each, key) for key in ("speed_kn", "power_kw", "fuel_t_day")} for each in found.by_speed
        ],
    }


def _saving_t_day(found: Passage) -> float:
    best_kw = found.trim and found.trim.best and found.trim.best.power_kw
    return found.now.fuel_t_day - fuel_t_day(found.source.data.engine, best_kw) if best_kw else 0.0


def _trim_words(found: Passage) -> str:
    if found.trim is None:
        return "Her best trim is not assessed: that needs her own table of power by trim."
    if found.trim.best is None:
        stopped = any(each.why_not == "not tried" for each in found.trim.trims)
        return f"No trim that {'was tried' if stopped else 'she can reach'} saves 1 %."
    return f"A trim of {words.trim(found.trim.best.trim_m)} saves {_saving_t_day(found):.1f} t a day."


def _summary(found: Passage) -> Section:
    now, engine, result = found.now, found.source.data.engine, found.result
    load = f", {100 * now.power_kw / engine.mcr_kw:.0f} % of MCR" if engine.mcr_kw else ""
    water = f"with a sea margin of {engine.sea_margin_percent:g} %" if engine.sea_margin_percent else "in calm water"
    rows = [
        ("Draft and trim", f"{quantity(result.draft_mid_m, 'm', 2)}, {words.trim(result.trim_by_stern_m or 0.0)}"),
        ("Power", f"{quantity(now.power_kw, 'kW', 0)}{load}, from {_SOURCES[found.source.name]}, {water}"),
        ("Each day", f"{now.fuel_t_day:.1f} t of fuel ({engine.fuel}), and {now.co2_t_day:.1f} t of CO2"),
    ]
    if days := found.days:
        rows.append(
            (
                "The passage",
                f"{days:.1f} days, {days * now.fuel_t_day:.0f} t of fuel, {days * now.co2_t_day:.0f} t of CO2",
            )
        )
    if found.slowest_kn:
        rows.append(("Slowest speed in time", f"{found.slowest_kn:.2f} knots"))
    cii = now.cii
    rated = (
        f"? {cii.reason}"
        if isinstance(cii, Unknown)
        else f"{cii.rating}: {cii.attained:.2f}, against {cii.required:.2f} required"
    )
    note = (
        "The CII of one passage is only an indication. It has no time in port, and none of MEPC.355(78)'s corrections."
    )
    return Section("At this speed", "ll", (), [*rows, (f"CII for {found.year}", rated)], note)


def _fuel_chart(found: Passage) -> Chart:
    speeds_kn, fuels_t = np.array([(each.speed_kn, each.fuel_t_day) for each in found.by_speed]).T
    series = (
        line("now", "point", (found.now.speed_kn,), (found.now.fuel_t_day,)),
        Series("", "main", speeds_kn, fuels_t),
    )
    return Chart("Fuel", padded("knots", speeds_kn[0], speeds_kn[-1]), padded("t a day", 0.0, fuels_t.max()), series)


def _speeds(found: Passage) -> Section:
    miles, mcr_kw, rows = found.asked.miles or 1000.0, found.source.data.engine.mcr_kw, []
    for each in found.by_speed:
        hours, cii = miles / each.speed_kn, known(each.cii)
        remarks = ["over MCR"] * bool(mcr_kw and each.power_kw > mcr_kw) + ["late"] * (
            each.speed_kn < (found.slowest_kn or 0.0) - 1e-9
        )
        figures = (
            (each.speed_kn, 1),
            (each.power_kw, 0),
            (each.fuel_t_day, 1),
            (hours, 1),
            (hours / 24 * each.fuel_t_day, 0),
        )
        rows.append((*(number(*own) for own in figures), cii.rating if cii else "", ", ".join(remarks)))
    return Section(
        f"By speed, for {miles:g} miles", "rrrrrll", ("Knots", "kW", "t a day", "Hours", "Fuel t", "CII", ""), rows
    )


def _trim(found: Passage) -> Iterator[Section]:
    if (trim := found.trim) is None:
        return
    rows = [
        (
            words.trim(each.trim_m),
            f"{100 * (each.level_kw / found.now.power_kw - 1):+z.1f}",
            f"{100 * (each.power_kw / found.now.power_kw - 1):+z.1f}" if each.power_kw else "",
            "the best" if each is trim.best else each.why_not,
        )
        for each in trim.trims
    ]
    note = "The change of power at her present draft, and at the draft that the ballast gives her."
    yield Section("By trim", "lrrl", ("Trim", "Power %", "With ballast %", ""), rows, note)
    if trim.best and trim.best.advice:
        yield pump_orders.orders(trim.best.advice, "")


def _sails(found: Passage) -> Section:
    rows = []
    if sails := found.sails:
        heel = sails.heel_deg
        rows = [
            ("Apparent wind", f"{sails.force.apparent_m_s:.1f} m/s, at {sails.force.apparent_deg:.0f}° from the bow"),
            ("Thrust", f"{sails.force.thrust_kn:.0f} kN" + ". They hold her back: stow them." * (sails.saved_kw < 0)),
            ("Power saved", f"at most {max(sails.saved_kw, 0):.0f} kW"),
            (
                "Steady heel",
                f"? {heel.reason}"
                if isinstance(heel, Unknown)
                else "✗ she capsizes"
                if heel is None
                else f"{heel:.1f}°",
            ),
        ]
    note = "Leeway and the rudder's drag are left out. The formulas are not verified, and no rule covers sails."
    return Section("Her sails", "ll", (), rows, note)


def _warnings(found: Passage) -> Iterator[str]:
    result, data = found.result, found.source.data
    if result.verdict != "pass":
        yield f"This condition is {words.VERDICT_WORDS[result.verdict]}. {words.reason(result)}."
    yield from found.source.cautions(result.figures, found.now.speed_kn)
    if data.engine.sfoc_g_kwh is None:
        yield f"passage.toml gives no sfoc_g_kwh, so {USUAL_SFOC_G_KWH:g} g/kWh is assumed. That is not verified."
    if data.engine.mcr_kw and found.now.power_kw > data.engine.mcr_kw:
        yield f"That is more than her engine's {data.engine.mcr_kw:g} kW."
    if found.slowest_kn and found.now.speed_kn < found.slowest_kn - 1e-9:
        yield f"She will be late. She needs {found.slowest_kn:.2f} knots."
    aboard_t = sum(
        each.item.mass_t for each in result.figures.loading.tanks if each.space.contents in ("fuel", "diesel")
    )
    if found.days and found.days * found.now.fuel_t_day > aboard_t:
        yield f"She has only {aboard_t:.0f} t of fuel and diesel on board."
    if found.trim and found.trim.is_at_edge:
        yield "The best trim is at the edge of her table. Nothing is known of a trim beyond it."
    if found.trim and found.trim.best and found.trim.best.advice:
        yield from pump_orders.cautions(found.trim.best.advice)
    if data.sails and not data.sails.fold_flat and result.figures.ship.data.rig is None:
        yield "Her sails are not counted in her windage. Give [rig] in ship.toml."
