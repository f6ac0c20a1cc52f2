"""Live mode: a second session that follows her gauges, beside the one in which the officer plans."""

import asyncio
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING

from loadmaster.editing import gauge_edits
from loadmaster.editing.session import Session, as_a_copy
from loadmaster.evaluation import evaluate, evaluate_intact
from loadmaster.files.store.recovery import RecoveryFile
from loadmaster.gauges.alarms import Alarms
from loadmaster.gauges.monitor import Monitor, Status
from loadmaster.gauges.progress import Position, Progress
from loadmaster.gauges.settings import load_settings
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.gauges import GaugeReading
from loadmaster.model.plan import Plan
from loadmaster.report.words import number
from loadmaster.rules.rule_sets import required_gm

if TYPE_CHECKING:
    from loadmaster.model.result import Result


class Live:
    def __init__(self, planning: Session, planning_file: RecoveryFile, before: "Live | None" = None) -> None:
        ship, condition = planning.ship, planning.condition
        self.monitor, self.alarms = Monitor(ship, load_settings(ship)), Alarms()
        self.statuses: Sequence[Status] = self.monitor.statuses()
        own = condition.model_copy(
            update=as_a_copy(ship, condition, "From the gauges") | {"gauges": (), "observed": None}
        )
        if before and before.session.ship.folder == ship.folder:
            self.monitor.carry_on_from(before.monitor)
            own, self.statuses = before.session.condition, self.monitor.statuses()
        self.session: Session = Session(ship, gauge_edits.follow(ship, own, self.readings))
        self.session.is_live, self.recovery_file = True, RecoveryFile()
        self.planning, self.planning_file = planning, planning_file
        self.position: Position | None = None
        self._progress: tuple[Plan | None, Progress | None] = None, None
        self._lock = asyncio.Lock()
        self._settled_at = time.monotonic() + self.monitor.settings.stale_after_s
        """Until then, a gauge that has not answered yet is no alarm."""

    @property
    def readings(self) -> list[GaugeReading]:
        return [each.reading for each in self.statuses]

    def now(self) -> Condition:
        """The live condition, with the latest readings and their times."""
        self.statuses = self.monitor.statuses()
        return gauge_edits.follow(self.session.ship, self.session.condition, self.readings)

    async def refresh(self, plan: Plan | None) -> bool:
        """Takes the latest readings, calculating in another thread. Returns whether there is a new alarm."""
        async with self._lock:
            session, before, condition = self.session, self.session.result, self.now()
            if _without_times(condition) != _without_times(session.condition):
                result = await asyncio.to_thread(self._evaluate, condition)
                if session.result.figures.condition is before.figures.condition and session.ship is result.figures.ship:
                    session.follow(result)
            if plan is not self._progress[0]:
                self._progress = plan, await asyncio.to_thread(self._progress_of, plan)
            self.position = self._progress[1].position(session.result) if self._progress[1] else None
            if time.monotonic() < self._settled_at and any(each.has_failed for each in session.condition.gauges):
                return False
            live = (each for each in self.statuses if each.reading.state == "live" and each.rate_m3_h)
            rates_m3_h = {each.reading.tank or "": each.rate_m3_h for each in live}
            return self.alarms.update(session.result, rates_m3_h, self.position, session.locked)

    def close(self) -> None:
        self.monitor.stop()
        self.recovery_file.close()

    @property
    def summary(self) -> str:
        """One line: how many gauges work, and where she is in the open plan."""
        good = sum(each.reading.state == "live" for each in self.statuses)
        parts = ["SIMULATED"] * self.monitor.settings.simulated + [f"{good} of {len(self.statuses)} gauges live"]
        if self.position and (progress := self._progress[1]):
            tank, off_t = max(self.position.off_t.items(), key=lambda pair: abs(pair[1]))
            parts.append(f"step {self.position.step} of {progress.count}, {100 * self.position.share:.0f} %")
            parts.append(
                f"{tank} {number(abs(off_t), 0)} t {'over' if off_t > 0 else 'under'} plan"
                if abs(off_t) >= 10
                else "as planned"
            )
        return " · ".join(parts)

    def _evaluate(self, condition: Condition) -> "Result":
        ship = self.session.ship
        try:
            result = evaluate(ship, condition)
        except LoadmasterError as error:  # as when a level falls below the free water that was entered
            spoilt = [each.model_copy(update={"state": "fault", "problem": str(error)[:200]}) for each in self.readings]
            result = evaluate(ship, gauge_edits.follow(ship, self.session.condition, spoilt))
        required_gm(result.figures)  # which is remembered, and would hold up the repaint
        return result

    def _progress_of(self, plan: Plan | None) -> Progress | None:
        try:
            return (
                Progress(evaluate_intact(self.session.ship, plan.condition), plan) if plan and plan.condition else None
            )
        except LoadmasterError:
            return None


def _without_times(condition: Condition) -> tuple[object, ...]:
    return condition.tanks, [(each.value, each.state, each.problem) for each in condition.gauges]
