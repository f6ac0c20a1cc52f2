"""Changing between planning and live mode, and reading the gauges for the departure check."""

import asyncio
from datetime import datetime

from loadmaster.editing import gauge_edits
from loadmaster.editing.session import Session
from loadmaster.model.condition import Condition
from loadmaster.tui.flows.saving import confirm_leaving
from loadmaster.tui.interface import ConsoleScreen, Flow


async def change_mode(screen: ConsoleScreen) -> None:
    if screen.session.is_live:
        screen.set_live(False)
        screen.show("Planning. The gauges do not change this condition, but their alarms still sound.")
        return
    if screen.live is None:
        from loadmaster.tui.live import Live  # a ship with no gauges never imports them

        before, screen.stopped_live = screen.stopped_live, None
        live = Live(screen.session, screen.recovery_file, before)
        live.monitor.start()
        screen.live = live
        screen.go_to("gauges")
    screen.set_live(True)
    screen.show("Live. Ctrl+E goes back to planning, and Ctrl+D plans from this.")


async def plan_from_live(screen: ConsoleScreen) -> bool:
    """Opens a copy of the live condition, which the gauges no longer change. Returns whether it did."""
    if screen.live is None:
        screen.show("Press Ctrl+E first, to read the gauges.")
        return False
    live, was_live = screen.live, screen.session.is_live
    if not await confirm_leaving(screen):
        screen.set_live(was_live)
        return False
    condition = live.now().model_copy(update={"name": f"Gauges at {datetime.now():%Y-%m-%d %H.%M}"})
    session = Session(live.session.ship, condition.model_copy(update={"name": "New condition"}))
    session.apply(condition, "the copy")
    live.session.stored = live.session.condition  # the officer's own entries are now kept with the copy
    live.recovery_file.keep(None)
    screen.start(session, "This is a copy of the live condition, to plan from.")
    return True


async def on_a_copy(flow: Flow, screen: ConsoleScreen) -> None:
    """Runs a flow that needs a condition that stands still, as saving and signing do."""
    if not screen.session.is_live or await plan_from_live(screen):
        await flow(screen)


async def apply_advice(screen: ConsoleScreen, advised: Condition, label: str) -> None:
    """In live mode it goes into a copy, since nothing has been pumped yet."""
    if not screen.session.is_live or await plan_from_live(screen):
        now = screen.session.condition
        kept = {key: getattr(now, key) for key in ("name", "signature", "approved", "regression")}  # as any edit does
        screen.show(screen.session.apply(advised.model_copy(update=kept), label))


async def compare(screen: ConsoleScreen) -> None:
    """Puts the present readings beside the entries of the open condition. It changes no tank."""
    session = screen.session
    if session.is_live:
        return
    if screen.live:
        statuses = screen.live.monitor.statuses()
    else:
        from loadmaster.gauges.monitor import read_once

        screen.show("Reading the gauges…")
        statuses = await asyncio.to_thread(read_once, session.ship)
    condition = gauge_edits.beside_entries(session.condition, [each.reading for each in statuses])
    screen.show(session.apply(condition, "Gauges read"))
