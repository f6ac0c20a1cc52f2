"""Asking for ballast or cargo advice, reading it and applying it."""

from collections.abc import Sequence
from typing import get_args

from textual.content import Content

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.cargo import cargo_t
from loadmaster.evaluation import evaluate
from loadmaster.model.condition import Condition, Zone
from loadmaster.model.errors import EntryError, some
from loadmaster.model.plan import Plan, Step
from loadmaster.model.result import Result
from loadmaster.model.validation import validate
from loadmaster.planning.advice import ballast as ballast_advice
from loadmaster.planning.advice import cargo as cargo_advice
from loadmaster.planning.advice.targets import Target
from loadmaster.planning.time_limit import DEFAULT_SECONDS, TimeLimit
from loadmaster.report.advice.ballast_and_cargo import ballast_report, cargo_report
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.basic import Choose, Review
from loadmaster.tui.dialogs.form import Field, Form, field_ids, optional_number
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.dialogs.waiting import wait_for
from loadmaster.tui.flows import printing
from loadmaster.tui.flows.gauges import apply_advice
from loadmaster.tui.flows.water_and_port import zones_for
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan import sequence
from loadmaster.tui.pages.plan.documents import open_saved
from loadmaster.tui.pages.plan.view import PlanView
from loadmaster.tui.widgets.report_text import READER_WIDTH, body_content, headline_content

APPLY, NEXT, STEPS, SEQUENCE = "Apply", "Next choice", "Steps", "Sequence"


async def ballast(page: PlanView, screen: ConsoleScreen) -> None:
    """Advice for the open condition. Its orders can be applied to that, or become a new plan."""
    before = await screen.whole_result()
    if orders := await _ballast_orders(page, screen, before, may_apply=True):
        start = tank_edits.without_observations(before.figures)
        plan = Plan(
            name=f"{start.name[:180]}: pump orders", ship=screen.session.ship.name, condition=start, steps=orders
        )
        open_saved(page, screen.session.ship, plan)


async def ballast_for_stage(page: PlanView, screen: ConsoleScreen) -> None:
    """Advice for the selected stage of the open plan, which takes its orders."""
    if not await page.is_calculated():
        return
    line = page.line
    if line.condition is None or line.with_orders is None:
        raise EntryError("", "This key is for a stage of a plan. Move to one first.")
    line.with_orders(())  # it raises if nothing can be pumped there
    if orders := await _ballast_orders(page, screen, evaluate(screen.session.ship, line.condition), may_apply=False):
        page.save(line.with_orders(orders))


async def _ballast_orders(page: PlanView, screen: ConsoleScreen, before: Result, may_apply: bool) -> tuple[Step, ...]:
    """Asks for a target and shows the advice. Returns its orders if they are wanted as steps."""
    session, wanted = screen.session, list[Target]()
    locked = sorted(session.locked & session.ship.tanks.keys())
    names = (
        some([session.ship.tanks[each].name for each in locked])
        if locked
        else "none. To lock one, press l on the Tanks page"
    )
    note = f"Leave all blank to make her pass with a margin.\nLocked tanks: {names}."
    form = record_form(
        "Ballast advice",
        page.target or Target,
        lambda values: wanted.append(validate(Target, values)),
        note,
    )
    if not await screen.dialog(form):
        return ()
    page.target = wanted[-1]
    side: ballast_advice.Side | None = None
    if before.loll:
        sides = get_args(ballast_advice.Side)[:: 1 if before.tcg_m < 0 else -1]
        at = await screen.dialog(
            Choose(
                "She is in a loll",
                "Look at the clinometer. To which side is she heeled?",
                [f"To {each}" for each in sides],
            )
        )
        if at is None:
            return ()
        side = sides[at]
    time_limit = TimeLimit(DEFAULT_SECONDS)
    advice = await wait_for(
        screen,
        "Ballast advice",
        time_limit,
        lambda: ballast_advice.advise(before, wanted[-1], time_limit, locked, side),
    )
    while advice:
        count = len(advice.choices)
        answers = [*[APPLY] * (may_apply and advice.after is not None), STEPS] if advice.orders else []
        answer = await _offer(screen, ballast_report(advice), advice.after, answers, count > 1)
        if answer == STEPS:
            return tuple(order.stage.step for order in advice.orders)
        if answer != NEXT:
            break
        advice = advice.with_choice((advice.choice + 1) % count + 1)
    return ()


async def cargo(page: PlanView, screen: ConsoleScreen) -> None:
    session, asked = screen.session, list[tuple[Condition, cargo_advice.CargoRequest]]()
    ship, condition, no_or_yes = session.ship, session.condition, {"no": "No", "yes": "Yes"}
    ids = [*ship.holds, *(tank.id for tank in ship.tanks.values() if tank.contents == "cargo")]
    draft_m = condition.port.max_draft_m if condition.port else None
    ballast_ids = tuple(each for each in cargo_advice.ballast_aboard(session.result) if each not in session.locked)
    in_ballast = not cargo_t(session.result.figures.loading)
    fields = [
        Field("stowage_factor_m3_t", "Stowage factor", hint="m³/t; blank for the cargo on board"),
        Field("density_t_m3", "Cargo density", hint="t/m³; blank for that in each tank"),
        Field("grain", "Grain", "yes" * bool(condition.grain_factors_m3_t), choices=no_or_yes),
        Field("max_draft_m", "Maximum draft", f"{draft_m:g}" if draft_m else "", "m, extreme"),
        Field("water_density_t_m3", "Water density", f"{condition.water_density_t_m3:g}", "t/m³"),
        Field("pump_out", "Pump out the ballast", "yes" * in_ballast, choices=no_or_yes),
        Field("mass_t", "Tonnes", hint="blank for the maximum"),
        Field("trim_by_stern_m", "Trim by the stern", hint="m; negative by the head"),
        Field("load_line", "Load line", condition.load_line, choices=zones_for(ship, condition)),
        Field("spaces", "Spaces", hint="blank for all"),
        Field("restow", "Empty them first", choices=no_or_yes),
    ]
    unused = ("stowage_factor_m3_t", "grain") * (not ship.holds) + ("density_t_m3",) * (len(ids) == len(ship.holds))
    unused += ("pump_out",) * (not ballast_ids)

    def submit(texts: dict[str, str]) -> None:
        values = {key: optional_number(texts, key) for key in texts if key.endswith(("_m", "_t", "_m3"))}
        zone = next(each for each in get_args(Zone) if each == texts["load_line"])
        port = cargo_advice.in_port(condition, zone, values.pop("water_density_t_m3"), values.pop("max_draft_m"))
        spaces = field_ids(texts["spaces"], ids)
        flags: dict[str, object] = {key: texts.get(key) == "yes" for key in ("grain", "restow")}
        flags["pump_out"] = ballast_ids if texts.get("pump_out") == "yes" else ()
        target = {"trim_by_stern_m": values.pop("trim_by_stern_m")}
        request = validate(cargo_advice.CargoRequest, {**values, **flags, "spaces": spaces, "target": target})
        cargo_advice.chosen_spaces(session.result, request)
        asked.append((port, request))

    note = f"This adds to the cargo on board. Her spaces: {some(ids, 16) if ids else 'none'}."
    shown = [field for field in fields if field.key not in unused]
    if await screen.dialog(Form("Cargo advice", shown, submit, note)):
        time_limit, (entered, request) = TimeLimit(DEFAULT_SECONDS), asked[-1]
        if advice := await wait_for(
            screen,
            "Cargo advice",
            time_limit,
            lambda: cargo_advice.advise(evaluate(ship, entered), request, time_limit),
        ):
            answer = await _offer(screen, cargo_report(advice), advice.after, [APPLY, SEQUENCE] if advice.after else [])
            if advice.after:
                page.advised = (
                    condition,
                    screen.session.condition if answer == APPLY else advice.after.figures.condition,
                )
            if page.advised and answer == SEQUENCE:
                await sequence.between(page, screen, *page.advised)


async def _offer(
    screen: ConsoleScreen, report: Report, after: Result | None, uses: Sequence[str], has_choices: bool = False
) -> str | None:
    """Shows advice, with a button for each of its `uses`. Returns the button that closed it."""
    urgent = [text for text in report.warnings if text.startswith("✗") or "loll" in text]
    blocks = [
        headline_content(report, READER_WIDTH),
        body_content(urgent, report.sections, READER_WIDTH),
        body_content([text for text in report.warnings if text not in urgent], (), READER_WIDTH),
    ]
    risky = report.verdict == "fail" or any(text.startswith("✗") for text in urgent)
    answers = ["Close", "Print", *uses] if risky or not uses else [*uses, "Print", "Close"]
    answers[1:1] = [NEXT] * has_choices
    content = Content("\n\n").join(blocks)
    while (answer := await screen.dialog(Review(report.title, content, *answers, at_keys=uses[-1:]))) == "Print":
        await printing.write(screen, report, report.title)
    if after and answer == APPLY:
        await apply_advice(screen, after.figures.condition, report.title)
    return answer
