"""The list from which a ship's conditions are opened."""

from pathlib import Path
from typing import NamedTuple

from textual import work
from textual.app import ComposeResult
from textual.content import Content
from textual.message import Message
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from loadmaster.files.library import saved_conditions, ship_conditions
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Ship
from loadmaster.report import words
from loadmaster.tui.dialogs import Dialog
from loadmaster.tui.editing.session import Session
from loadmaster.tui.themes import STATUS_COLOURS
from loadmaster.tui.widgets.painted import fit


class Choice(NamedTuple):
    action: str
    path: Path | None


class ConditionList(Dialog[Choice]):
    def __init__(self, ship: Ship) -> None:
        super().__init__(f"Conditions of {ship.name}")
        self._ship = ship
        self._groups = {
            "Saved": list(saved_conditions(ship.folder).values()),
            "The ship's own, which cannot be changed": list(ship_conditions(ship.folder).values()),
        }

    def contents(self) -> ComposeResult:
        options = []
        for heading, paths in self._groups.items():
            options += [Option(Content.styled(heading, "bold"), disabled=True)] if paths else []
            options += [Option(Content(f" {fit(path.stem, 44)}"), id=str(path)) for path in paths]
        yield OptionList(*options or [Option("There are none yet.", disabled=True)], compact=True)
        yield Static("Enter opens · Esc goes back", classes="keys")

    def on_mount(self) -> None:
        self.query_one(OptionList).action_first()
        self._add_verdicts()

    @work(thread=True)
    def _add_verdicts(self) -> None:
        for path in (path for paths in self._groups.values() for path in paths):
            if not self.is_attached:
                return
            self.post_message(self.Described(str(path), self._describe(path)))

    class Described(Message):
        def __init__(self, option_id: str, prompt: Content) -> None:
            super().__init__()
            self.option_id, self.prompt = option_id, prompt

    def on_condition_list_described(self, message: Described) -> None:
        for options in self.query(OptionList):
            options.replace_option_prompt(message.option_id, message.prompt)

    def _describe(self, path: Path) -> Content:
        try:
            result = Session.open(self._ship, path).result
        except LoadmasterError:
            return Content.assemble(f" {fit(path.stem, 44)} ", ("✗ cannot be read", "$bad"))
        name, tonnes = result.figures.condition.name, words.quantity(result.displacement_t, "t", 0)
        verdict = words.VERDICT_WORDS[result.verdict], f"${STATUS_COLOURS[result.verdict]}"
        return Content.assemble(f" {fit(name, 44)} {tonnes:>9}  ", verdict)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(Choice("open", Path(event.option_id or "")))
