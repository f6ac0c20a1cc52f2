"""A plan's steps as the lines of a sheet."""

from collections.abc import Callable, Sequence
from functools import partial

from loadmaster.files.store.documents import Document
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.plan import SETTINGS, Plan, Step
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.planning.voyage import plan_edits
from loadmaster.planning.voyage.check_plan import PlannedSteps, Voyage
from loadmaster.planning.voyage.step_path import StepPath
from loadmaster.report import words
from loadmaster.report.voyage import step_words
from loadmaster.report.voyage.blu_form import blu_report
from loadmaster.report.voyage.plan_report import voyage_report
from loadmaster.report.words import number
from loadmaster.tui.pages.plan import step_forms
from loadmaster.tui.pages.plan.listing import Edit, Line, Listing
from loadmaster.tui.widgets.sheet.layout import Column


def result_columns(ship: Ship) -> list[Column]:
    """The drafts and GM at a stage, and the worst shear and bending on the way to it."""
    kind = "marks" if ship.draft_marks_x_m else "mld"
    drafts = Column("aft", "Aft", kind, 5), Column("fore", "Fore", kind, 5)
    return [*drafts, Column("gm", "GM", "m", 5), Column("shear", "SF", "%", 4), Column("bending", "BM", "%", 4)]


def result_cells(end: IntactResult, during: Sequence[IntactResult]) -> list[str]:
    drafts = words.shown_drafts(end)
    figures = (number(each, 2) for each in (drafts.aft_m, drafts.fore_m, end.gm_fluid_m))
    return [*figures, *(words.percent_of(during, key) for key in ("shear", "bending"))]


def listing(start: IntactResult, plan: Plan, planned: PlannedSteps, voyage: Voyage | None) -> Listing:
    """The lines of a plan. Without `voyage`, their results are blank."""
    ship, paths = start.figures.ship, planned.paths
    pours = bool(plan.final_t) or any(step.load or step.discharge for step in plan.steps)
    pumps = pours or any(step.pump for step in plan.steps)
    columns = [Column("label", "Step", "", 13 if pours else 24, text=True)]
    columns += [Column("spaces", "Hold", "", 4, text=True), Column("tonnes", "Tonnes", "", 6)] * pours
    columns += [Column("tanks", "Tanks", "to %", 12 if pours else 18, text=True)] * pumps
    columns += [Column("to_do", "To go", "t", 6)] * pours + result_columns(ship)
    conditions = [start.figures.condition, *(path.at(1.0) for path in paths)]
    to_do_t = _to_do_t(ship, plan, paths, conditions)
    verdicts = [voyage.start.verdict, *(stage.verdict for stage in voyage.stages)] if voyage else []
    lines = []
    for at, condition in enumerate(conditions):
        cells = {"to_do": number(to_do_t[at], 0)} if pours else {}
        line = _step_line(ship, plan, at - 1, paths[at - 1], cells) if at else _start_line(plan, cells)
        cells["label"] = f"{words.VERDICT_MARKS[verdicts[at]] if voyage else ' '} {at:<2} {cells['label']}"
        if voyage:
            stage = voyage.stages[at - 1] if at else None
            results = result_cells(stage.end, stage.results) if stage else result_cells(voyage.start, [voyage.start])
            cells |= dict(zip((each.key for each in result_columns(ship)), results, strict=True))
        lines.append(
            line._replace(
                cells=[cells.get(each.key, "") for each in columns],
                add=partial(step_forms.add, ship, plan, at, condition),
                condition=voyage.condition_after(at) if voyage else None,
                with_orders=partial(_with_orders, plan, at),
            )
        )
    if voyage is None:
        return Listing(lines, None, "", columns, is_pending=True)
    report = voyage_report(voyage)
    printed = [
        ("The BLU Code's plan, for the terminal", partial(blu_report, voyage)),
        ("The table and plots", partial(voyage_report, voyage)),
    ]
    return Listing(lines, report, "", columns, ["Results by step"], printed * any(path.holds for path in paths))


def with_error(plan: Plan, error: LoadmasterError) -> Listing:
    """The lines of a plan that cannot be calculated, so that its wrong step can be changed or removed."""
    edit: Edit = partial(step_forms.particulars, plan)
    lines = [Line(("0", "Start"), edit, edit)]
    for at, step in enumerate(plan.steps):
        name, edit = step.name or ", ".join(step.model_dump(exclude_defaults=True)), partial(step_forms.edit, plan, at)
        lines.append(Line((str(at + 1), name), edit, edit, plan_edits.remove_step(plan, at)))
    return Listing(lines, None, f"✗ {error}")


def _start_line(plan: Plan, cells: dict[str, str]) -> Line:
    cells["label"] = "Start" if "to_do" in cells else (plan.condition or Condition()).name
    edit = partial(step_forms.particulars, plan)
    return Line((), edit, edit, words=f"The start: {(plan.condition or Condition()).name}.")


def _step_line(ship: Ship, plan: Plan, at: int, path: StepPath, cells: dict[str, str]) -> Line:
    """The line of a step. It adds the step's own texts to `cells`."""
    step = plan.steps[at]
    (way, pours), text = plan_edits.pours_of(step), step_words.describe(step, path)
    others = step.model_dump(
        exclude={"name", "load", "discharge", "pump", "stowage_factor_m3_t", "grain", "density_t_m3", *SETTINGS},
        exclude_defaults=True,
    )
    simple = (pours or step.pump) and not others and not (step.load and step.discharge)
    cells["label"] = step.name or ((way if pours else "pump").capitalize() if simple else text)
    cells["tanks"] = plan_edits.levels_text(ship, step_words.levels(path, [*step.pump]))
    typed: dict[str, Callable[[str], Document]] = {"tanks": partial(_with_tanks, ship, plan, at)}
    if not (step.load and step.discharge):
        cells["spaces"] = "+".join(pours)
        cells["tonnes"] = "+".join(
            each if isinstance(each, str) else f"{round(each, 1):.8g}" for each in pours.values()
        )
        typed |= {
            "spaces": partial(plan_edits.change_spaces, ship, plan, at),
            "tonnes": partial(plan_edits.change_tonnes, plan, at),
        }
    if simple and not pours and (cargo_t := sum(each.change_t for each in path.pours)):  # cargo tanks, by their levels
        cells["label"], cells["tonnes"] = step.name or ("Load" if cargo_t > 0 else "Discharge"), number(abs(cargo_t), 0)
        del typed["tonnes"]
    edit = partial(step_forms.edit, plan, at)
    return Line(
        (), edit, edit, plan_edits.remove_step(plan, at), None, typed, partial(_moved, plan, at), words=f"{text}."
    )


def _with_tanks(ship: Ship, plan: Plan, at: int, text: str) -> Plan:
    return plan_edits.change_step(plan, at, pump=plan_edits.typed_levels(ship, text, plan.steps[at].pump))


def _moved(plan: Plan, at: int, way: int) -> tuple[Plan, int]:
    return plan_edits.move_step(plan, at, way), way


def _with_orders(plan: Plan, at: int, orders: Sequence[Step]) -> Plan:
    return plan_edits.with_steps(plan, at, at, *orders)


def _to_do_t(ship: Ship, plan: Plan, paths: Sequence[StepPath], conditions: Sequence[Condition]) -> list[float]:
    """The cargo that is still to be moved at each stage: to reach the final stow, or else by the later steps.

    It is negative if the final stow has been passed.
    """
    if not plan.final_t:
        moved_t = [sum(abs(each.change_t) for each in path.pours) for path in paths]
        return [sum(moved_t[at:]) for at in range(len(conditions))]
    short_t = [sum(step_words.still_to_do_t(ship, plan, each).values()) for each in conditions]
    return [each if short_t[0] >= 0 else -each for each in short_t]
