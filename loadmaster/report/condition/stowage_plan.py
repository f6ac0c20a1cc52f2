"""The stowage plan: where each parcel and container lies, and for which port."""

from loadmaster.engine.loading.cargo import STOWED, cargo_t, weights_of
from loadmaster.engine.loading.hold_contents import HoldContents, hold_contents, hold_of
from loadmaster.engine.loading.parcels import places
from loadmaster.model.cargo import same_name
from loadmaster.model.container_stow import BayWeight
from loadmaster.model.figures import StowedParcel
from loadmaster.model.result import Result
from loadmaster.report import words
from loadmaster.report.containers import tables as containers
from loadmaster.report.drawing import drawing, port_colours
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number


def stowage_report(result: Result) -> Report:
    figures = result.figures
    drafts = f"Drafts {words.draft_kind(figures.ship)}: {words.drafts(*words.shown_drafts(result))}."
    headline = f"{number(cargo_t(figures.loading), 0)} t of cargo. {drafts} {words.reason(result)}"
    views = [("profile", drawing(result, "profile")), ("upper plan", drawing(result, "upper plan"))]
    return Report(
        "Stowage plan",
        figures.ship,
        figures.condition.name,
        result.verdict,
        headline,
        [_stow(result), _ports(result), _holds(result), *(part(result) for part in containers.SECTIONS)],
        result.warnings,
        ("Chief officer", "Master"),
        landscape=True,
        drawings=views,
        bay_plans=figures,
    )


def _stow(result: Result) -> Section:
    """All the cargo by place. In each, what is on top comes first."""
    ship, loading = result.figures.ship, result.figures.loading
    names, rows = {key: place.name for key, place in places(ship).items()}, list[tuple[str, ...]]()
    for weight, item in reversed(list(weights_of(loading, *STOWED))):
        if isinstance(weight, BayWeight):
            continue
        if isinstance(weight, StowedParcel):
            parcel = weight.parcel
            size = (
                " × ".join(f"{each:g}" for each in parcel.size_m) + " m"
                if parcel.size_m
                else f"{parcel.stowage_factor_m3_t:g} m³/t"
            )
            cells = names[parcel.place], parcel.name, parcel.load_port or "", parcel.discharge_port or "", size
        else:
            cells = names.get(hold_of(ship, weight, item) or "", "Elsewhere"), weight.name, "", "", ""
        rows.append(
            (*cells, number(item.mass_t, 1), number(weight.lcg_m, 2), number(weight.tcg_m, 2), number(item.vcg_m, 2))
        )
    bulk = [
        (state.item, "Grain" if cargo.grain else "Bulk cargo", f"{cargo.stowage_factor_m3_t:g} m³/t")
        for state in loading.holds
        if state.item.mass_t and (cargo := result.figures.condition.holds.get(state.space.id))
    ]
    bulk += [
        (state.item, state.grade.name if state.grade else "Liquid cargo", f"{state.density_t_m3:.3f} t/m³")
        for state in loading.tanks
        if state.item.mass_t and state.space.contents == "cargo"
    ]
    for item, name, size in bulk:
        centre = ship.axes.x_out(item.lcg_m), ship.axes.y(item.tcg_m), item.vcg_m
        rows.append((item.name, name, "", "", size, number(item.mass_t, 1), *(number(each, 2) for each in centre)))
    order = [*names.values()]
    rows.sort(key=lambda row: order.index(row[0]) if row[0] in order else len(order))
    header = "Place", "Cargo", "Load port", "Discharge port", "Stowage or size", "Tonnes", "LCG m", "TCG m", "VCG m"
    note = f"In each place, what is on top comes first. LCG is {ship.axes.x_words}; TCG is {ship.axes.y_words}."
    return Section("Cargo", "lllllrrrr", header, rows, note)


def _ports(result: Result) -> Section:
    parcels, rows = result.figures.condition.parcels, []
    for port, colour in port_colours(result.figures).items():
        own = [each for each in parcels if same_name(each.discharge_port, port)]
        rows += [(port, colour, str(len(own)), number(sum(each.mass_t for each in own), 1))] * bool(own)
    return Section("Discharge ports", "llrr", ("Port", "Colour", "Parcels", "Tonnes"), rows)


def _holds(result: Result) -> Section:
    rows = [
        (each.state.space.name, number(each.mass_t, 1), number(each.state.space.capacity_m3, 0), space_left(each))
        for each in hold_contents(result.figures.ship, result.figures.loading)
    ]
    note = "< means that a weight in the hold has no size, so less is left." * any("<" in row[-1] for row in rows)
    return Section("Holds", "lrrr", ("Hold", "Tonnes", "Capacity m³", "Space left m³"), rows, note)


def space_left(contents: HoldContents) -> str:
    return "<" * contents.has_unmeasured + number(contents.free_m3, 0)
