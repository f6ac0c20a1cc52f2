"""A port rotation as a report shows it: each arrival and departure, and the parcels with their ports."""

from collections.abc import Iterator
from typing import NamedTuple

from loadmaster.engine.loading.cargo import ballast_t, cargo_t
from loadmaster.model.cargo import same_name
from loadmaster.model.errors import some
from loadmaster.model.result import IntactResult, Result, Verdict, verdict_of, worst_verdict
from loadmaster.planning.voyage.check_plan import Voyage
from loadmaster.report import words
from loadmaster.report.condition.json_result import result_data
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.rules.containers.stowage import overstows


class Event(NamedTuple):
    """An arrival or a departure."""

    port: int
    part: str
    stage: int
    """Its number among the plan's steps."""
    result: Result
    since: list[IntactResult]
    """All the results since the event before: on the passage, or during the work in port."""

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(verdict_of(each.checks) for each in self.since)


def events(voyage: Voyage) -> list[Event]:
    found, since = [], list[IntactResult]([voyage.start])
    for at, (step, stage) in enumerate(zip(voyage.rotation, voyage.stages, strict=False), 1):
        since += stage.results
        if step.part in ("arrival", "departure"):
            found.append(Event(step.port, step.part, at, stage.end, since))
            since = []
    return found


def calls(voyage: Voyage) -> Section:
    rows = []
    for event in events(voyage):
        result, loading = event.result, event.result.figures.loading
        drafts = words.shown_drafts(result)
        rows.append(
            (
                words.VERDICT_MARKS[event.verdict],
                voyage.stages[event.stage - 1].step.name,
                f"{result.figures.condition.water_density_t_m3:.3f}",
                *(number(each, 0) for each in (cargo_t(loading), ballast_t(loading), result.displacement_t)),
                *(number(each, 2) for each in (drafts.aft_m, drafts.fore_m)),
                number(result.gm_fluid_m, 3),
                *(words.percent_of([result], key) for key in ("shear", "bending")),
            )
        )
    header = "", "Port", "Water t/m³", "Cargo t", "Ballast t", "Displ. t", "Aft m", "Fore m", "GM m", "SF %", "BM %"
    note = (
        f"Drafts are {words.draft_kind(voyage.start.figures.ship)}. The sign at the left also covers the"
        " passage to that arrival, or the work before that departure."
    )
    return Section("Arrivals and departures", "ll" + "r" * 9, header, rows, note)


def parcels(voyage: Voyage) -> Section:
    aboard = voyage.start.figures.condition.parcels
    rows = [
        (each.name, each.place, number(each.mass_t, 1), load_port or "", each.discharge_port or "stays on board")
        for each, load_port in (
            *((each, "on board") for each in aboard),
            *((each, each.load_port) for each in voyage.plan.parcels),
        )
    ]
    return Section("Parcels", "llrll", ("Parcel", "Place", "Tonnes", "Load port", "Discharge port"), rows)


def data(voyage: Voyage) -> list[dict[str, object]]:
    ports: list[dict[str, object]] = [{"name": call.name} for call in voyage.plan.ports]
    for event in events(voyage):
        ports[event.port][event.part] = result_data(event.result)
    return ports


def warnings(voyage: Voyage) -> Iterator[str]:
    """Passages on which she uses nothing, and cargo that lies under some for a later port."""
    if unfed := [
        voyage.plan.ports[step.port].name
        for step, stage in zip(voyage.rotation, voyage.stages, strict=False)
        if step.part == "passage" and not any(stage.step.burn.values())
    ]:
        yield f"No fuel or water is used on the way to {some(unfed)}. Give the days and the consumption."
    for event in (each for each in events(voyage) if each.part == "arrival"):
        port = voyage.plan.ports[event.port].name
        for upper, _ in event.result.figures.loading.parcels:
            buried = [each.name for each in upper.beneath if same_name(each.discharge_port, port)]
            if buried and not same_name(upper.parcel.discharge_port, port):
                yield (
                    f"At {port}, {upper.name} lies on {some(buried)}, and must be shifted."
                    " After that it is taken to lie lower."
                )
        stow = event.result.figures.loading.stow
        if stow and (cells := [cell for cell, _, _ in overstows(stow, [port])]):
            yield f"At {port}, boxes for later ports are in the way, and must be shifted: {some(cells)}."
    end = voyage.stages[-1].end.figures if voyage.rotation and voyage.stages else None
    if end and (ports := sorted({box.discharge_port or "no port" for box in end.condition.containers})):
        yield f"{len(end.condition.containers)} boxes stay on board to the end. They are for {some(ports, 8)}."
