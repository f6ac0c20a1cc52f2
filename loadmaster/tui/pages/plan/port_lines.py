"""A port rotation as the lines of a sheet: each arrival and departure, and then the parcels."""

from collections.abc import Callable, Sequence
from functools import partial

from loadmaster.engine.loading.cargo import cargo_t
from loadmaster.files.store.documents import Document
from loadmaster.model import parse
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.plan import SETTINGS, Plan, Step
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.planning.voyage import plan_edits
from loadmaster.planning.voyage.check_plan import PlannedSteps, Voyage, worst_checks
from loadmaster.planning.voyage.steps import step_path
from loadmaster.report import words
from loadmaster.report.voyage import rotation, step_words
from loadmaster.report.voyage.plan_report import voyage_report
from loadmaster.report.words import number
from loadmaster.tui.pages.plan import port_forms
from loadmaster.tui.pages.plan.listing import Edit, Line, Listing
from loadmaster.tui.pages.plan.step_lines import result_cells, result_columns
from loadmaster.tui.widgets.sheet.layout import Column

_TYPED = (
    Column("days", "Days", "", 4),
    Column("water_density_t_m3", "Water", "t/m³", 5),
    Column("max_draft_m", "Max", "draft", 5),
)


def listing(start: IntactResult, plan: Plan, planned: PlannedSteps, voyage: Voyage | None) -> Listing:
    """The lines of a rotation. Without `voyage`, their results are blank."""
    ship, lines, since = start.figures.ship, [], list[str]()
    columns = [
        Column("label", "Port", "", 22, text=True),
        *_TYPED,
        Column("cargo", "Cargo", "t", 6),
        *result_columns(ship),
    ]
    events = {each.stage: each for each in rotation.events(voyage)} if voyage else {}
    for stage, (step, path) in enumerate(zip(planned.rotation, planned.paths, strict=True), 1):
        if step.part not in ("arrival", "departure"):
            since += [step_words.describe(step.step.model_copy(update=dict.fromkeys(SETTINGS)), path)] * path.moves
            continue
        line, event = _port_line(ship, plan, step.port, step.part == "arrival", path.start), events.get(stage)
        label, results, problems = f"  {step.step.name}", [""] * (len(columns) - len(_TYPED) - 1), []
        if event:
            label = f"{words.VERDICT_MARKS[event.verdict]} {step.step.name}"
            results = [number(cargo_t(event.result.figures.loading), 0), *result_cells(event.result, event.since)]
            now = {each.id for each in worst_checks([event.result])}
            before = "On the passage: " if step.part == "arrival" else "During the work in port: "
            problems = [
                before * (each.id not in now) + words.check_summary(each).rstrip(".")
                for each in worst_checks(event.since)[:2]
            ]
        lines.append(
            line._replace(
                cells=[label, *line.cells, *results],
                condition=voyage.condition_after(stage) if voyage else None,
                words=" ".join(f"{each}." for each in (*problems, *since)),
            )
        )
        since = []
    lines += [
        line._replace(cells=[line.cells[0], *[""] * len(_TYPED), line.cells[1], *[""] * 5])
        for line in _parcel_lines(ship, plan)
    ]
    report = voyage_report(voyage) if voyage else None
    return Listing(lines, report, "", columns, ["Arrivals and departures"], is_pending=voyage is None)


def with_error(ship: Ship, plan: Plan, error: LoadmasterError) -> Listing:
    """The lines of a rotation that cannot be calculated, so that its wrong port or parcel can be changed."""
    start = plan.condition or Condition()
    lines = [
        _port_line(ship, plan, at, True, start)._replace(cells=("Port", call.name), typed={})
        for at, call in enumerate(plan.ports)
    ]
    lines += [line._replace(cells=("Parcel", line.cells[0].strip())) for line in _parcel_lines(ship, plan)]
    return Listing(lines, None, f"✗ {error}")


def _port_line(ship: Ship, plan: Plan, at: int, arrival: bool, stage: Condition) -> Line:
    """An arrival has the days at sea, the water and the draft limit. A departure has the days in port."""
    call = plan.ports[at]
    keys = {"days": "days_in_port"}
    if arrival:
        keys = {each.key: each.key for each in _TYPED if at or each.key != "days"}
    values = {column: getattr(call, key) for column, key in keys.items()}
    values |= {"water_density_t_m3": stage.water_density_t_m3} if arrival else {}
    cells = [_text(each.key, values.get(each.key)) for each in _TYPED]
    typed: dict[str, Callable[[str], Document]] = {
        column: partial(_typed, plan, at, key) for column, key in keys.items()
    }
    without = plan_edits.with_ports(plan, (*plan.ports[:at], *plan.ports[at + 1 :])) if plan.ports[1:] else None
    orders = partial(_with_orders, ship, plan, at, arrival)
    edit, add = partial(port_forms.edit_port, ship, plan, at), partial(port_forms.add, ship, plan, at, stage)
    return Line(cells, edit, add, without, None, typed, partial(_moved, plan, at), orders)


def _parcel_lines(ship: Ship, plan: Plan) -> list[Line]:
    """Each has a label and its tonnes. Those that are on board at the start come first."""
    lines, start = [], plan.condition or Condition()
    for index, parcel in enumerate((*start.parcels, *plan.parcels)):
        edit: Edit = partial(port_forms.edit_parcel, ship, plan, index)
        ports = (
            f"{'on board' if index < len(start.parcels) else parcel.load_port} to {parcel.discharge_port or 'the end'}"
        )
        add = partial(port_forms.add_parcel, ship, plan, start, parcel.load_port)
        cells, without = (
            (f"  · {parcel.label}, {ports}", number(parcel.mass_t, 0)),
            port_forms.with_parcel(plan, index, None),
        )
        lines.append(
            Line(cells, edit, add, without, words=f"{parcel.label}: {number(parcel.mass_t, 1)} t, from {ports}.")
        )
    return lines


def _text(key: str, value: float | None) -> str:
    return "" if value is None else f"{value:.3f}" if key == "water_density_t_m3" else f"{value:g}"


def _typed(plan: Plan, at: int, key: str, text: str) -> Plan:
    blank = not text.strip() and key != "water_density_t_m3"
    return plan_edits.change_port(plan, at, **{key: None if blank else parse.number(text)})


def _moved(plan: Plan, at: int, way: int) -> tuple[Plan, int]:
    return plan_edits.move_port(plan, at, way), 2 * way


def _with_orders(ship: Ship, plan: Plan, at: int, arrival: bool, orders: Sequence[Step]) -> Plan:
    """Ballast for a departure is pumped in that port. For the first arrival, she starts with it."""
    if not arrival:
        pump = {key: fill for order in orders for key, fill in order.pump.items()}
        return plan_edits.change_port(plan, at, pump=plan.ports[at].pump | pump)
    if at:
        raise EntryError("", f"A rotation pumps only in port. Do this on the departure from {plan.ports[at - 1].name}.")
    start = plan.condition or Condition()
    for order in orders:
        start = step_path(ship, start, order).at(1.0)
    return plan.model_copy(update={"condition": start})
