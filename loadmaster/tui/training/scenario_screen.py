"""A scenario, played on the console's own screen. Nothing on it is saved, remembered or printed."""

from datetime import datetime
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Static

from loadmaster.editing.session import Change, Session
from loadmaster.report.words import printable
from loadmaster.training import progress
from loadmaster.training.scenario import Scenario
from loadmaster.training.scenario_marking import GoalStatus, ScenarioRun, checklist, is_solved
from loadmaster.tui.dialogs.basic import Review
from loadmaster.tui.flows import water_and_port, working
from loadmaster.tui.interface import ConsoleScreen, Flow
from loadmaster.tui.main_screen import MainScreen
from loadmaster.tui.widgets.painted import Span
from loadmaster.tui.widgets.report_text import plain
from loadmaster.tui.widgets.results_strip import ResultsStrip

_LOOKS = {"met": ("✓", "$good"), "open": ("○", "$ink"), "broken": ("✗", "bold $bad")}


class ScenarioScreen(MainScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+g", "brief", "Task"),
        *(Binding(key, "refuse", show=False) for key in ("ctrl+s", "ctrl+o")),
    ]

    def __init__(self, scenario: Scenario, trainee: str) -> None:
        super().__init__(Session(scenario.ship, scenario.start))
        self._scenario, self._trainee = scenario, trainee
        self._play, self._statuses, self._hints, self._recorded = ScenarioRun(scenario), list[GoalStatus](), 0, False
        self.add_class("-scenario")

    def compose(self) -> ComposeResult:
        for widget in super().compose():
            yield widget
            if isinstance(widget, ResultsStrip):
                yield Static(id="goals")

    def begin(self) -> None:
        self.start(self.session, "This is an exercise. Press Ctrl+G for the task, a hint, or to leave.")
        self.action_brief()

    def show(self, message: Change | str | None = None) -> None:
        was_solved, self._statuses = (
            bool(self._statuses) and is_solved(self._statuses),
            self._play.goal_statuses(self.session.history),
        )
        lines = [
            Content.styled(
                f"{_LOOKS[status.state][0]} {printable(status.text)}" + " · Ctrl+Z" * (status.state == "broken"),
                _LOOKS[status.state][1],
            )
            for status in checklist(self._scenario.file.goals, self._statuses)
        ]
        self.query_one("#goals", Static).update(Content("\n").join(lines))
        super().show(message)
        if is_solved(self._statuses) and not was_solved and not self._recorded:
            self.call_later(self.action_brief)

    def run_flow(self, flow: Flow) -> None:
        """Runs only the flows listed here, so that no later feature can save an exercise or solve it."""
        allowed = self._brief, working.explain, water_and_port.water, water_and_port.port_and_weather
        if flow in allowed:
            super().run_flow(flow)
        else:
            self.action_refuse()

    def action_refuse(self) -> None:
        self.show("You cannot use that during an exercise. Ctrl+Q leaves the exercise.")

    def action_brief(self) -> None:
        self.run_flow(self._brief)

    def action_leave(self) -> None:
        super().run_flow(self._leave)

    async def _leave(self, _: ConsoleScreen) -> None:
        if len(self.session.history) > 1 or self._play.broken_goals:
            self._record()
        self.dismiss()

    def save_state(self) -> Span:
        return "EXERCISE", "bold caution"

    def back_up(self) -> None:
        """Does nothing: an exercise is never recovered."""

    async def _brief(self, _: ConsoleScreen) -> None:
        file = self._scenario.file
        if is_solved(self._statuses):
            broken_goals = "".join(
                f"\nYou broke this rule, and then undid it: {text}." for text in self._play.broken_goals
            )
            review = Review(
                f"✓ Solved: {file.title}", plain(f"{file.debrief.strip()}\n{broken_goals}"), "Leave", "Stay"
            )
            self._record()
            if await self.dialog(review) == "Leave":
                self.dismiss()
            return
        while True:
            hints = "".join(f"\n\nHint: {text.strip()}" for text in file.hints[: self._hints])
            answers = ["Continue", *["Hint"] * (self._hints < len(file.hints)), "Leave"]
            answer = await self.dialog(Review(f"EXERCISE: {file.title}", plain(file.brief.strip() + hints), *answers))
            if answer != "Hint":
                break
            self._hints += 1
        if answer == "Leave":
            await self._leave(self)

    def _record(self) -> None:
        """Records the attempt. A goal that was broken gets no mark; one that is only kept needs all to be met."""
        if self._recorded:
            return
        self._recorded, goals, solved = True, self._scenario.file.goals, is_solved(self._statuses)
        fair = len(self._statuses) == len(goals)
        marks = sum(
            fair
            and status.state == "met"
            and status.text not in self._play.broken_goals
            and (solved or not (goal.rule or goal.when == "always"))
            for status, goal in zip(self._statuses, goals, strict=False)
        )
        attempt = progress.Attempt(
            time=datetime.now().astimezone().replace(microsecond=0),
            what="scenario",
            name=self._scenario.file.title,
            ship=self._scenario.ship.name,
            marks=marks,
            out_of=len(goals),
            hints=self._hints,
            mistakes=tuple(self._play.broken_goals),
        )
        progress.record(self._trainee, attempt)
