"""The Plan page's keys and help. Each flow is imported when it is first used, for a quick start."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from loadmaster.tui.interface import ConsoleScreen, PageSpec
from loadmaster.tui.pages.plan.view import PlanView


class PlanPage(PlanView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("b", "ballast", "Ballast", tooltip="Ballast advice"),
        Binding("c", "cargo", "Cargo", tooltip="Cargo advice: the maximum cargo"),
        Binding("B", "ballast_for_stage", show=False),
        Binding("s", "sequence", "Sequence", tooltip="Loading or discharging sequence"),
        Binding("t", "port_rotation", "Ports", tooltip="Port rotation: each arrival and departure"),
        Binding("r", "arrival", "Arrival", show=False, tooltip="Arrival condition, with 10 % of consumables"),
        Binding("n", "new", "New", show=False, tooltip="New voyage plan, draft survey or inclining test"),
        Binding("o", "browse", "Open", show=False, tooltip="Open a voyage plan, draft survey or inclining test"),
        Binding("enter", "enter", show=False),
        Binding("a", "add", show=False),
        Binding("e", "edit", show=False),
        Binding("delete", "remove", show=False),
        Binding("p", "print", show=False),
        Binding("u", "undo", show=False),
        Binding("ctrl+z", "undo_the_latest", "Undo"),
        Binding("x", "close", show=False),
        Binding("escape", "cancel", show=False),
        Binding("ctrl+up", "move(-1)", show=False),
        Binding("ctrl+down", "move(1)", show=False),
    ]

    def action_ballast(self) -> None:
        from loadmaster.tui.pages.plan.advice import ballast

        self._run(ballast)

    def action_cargo(self) -> None:
        from loadmaster.tui.pages.plan.advice import cargo

        self._run(cargo)

    def action_ballast_for_stage(self) -> None:
        from loadmaster.tui.pages.plan.advice import ballast_for_stage

        self._run(ballast_for_stage, self.opened is not None)

    def action_sequence(self) -> None:
        from loadmaster.tui.pages.plan.sequence import sequence

        self._run(sequence)

    def action_port_rotation(self) -> None:
        from loadmaster.tui.pages.plan.documents import port_rotation

        self._run(port_rotation)

    def action_move(self, way: int) -> None:
        from loadmaster.tui.pages.plan.documents import move

        self._run(partial(move, way), self.opened is not None)

    def action_arrival(self) -> None:
        from loadmaster.tui.pages.plan.documents import arrival

        self._run(arrival)

    def action_new(self) -> None:
        from loadmaster.tui.pages.plan.documents import new

        self._run(new)

    def action_browse(self) -> None:
        from loadmaster.tui.pages.plan.documents import browse

        self._run(browse)

    def action_add(self) -> None:
        from loadmaster.tui.pages.plan.documents import add

        self._run(add, self.opened is not None)

    def action_edit(self) -> None:
        from loadmaster.tui.pages.plan.documents import edit

        self._run(edit, self.opened is not None)

    def action_remove(self) -> None:
        from loadmaster.tui.pages.plan.documents import remove

        self._run(remove, self.opened is not None)

    def action_print(self) -> None:
        from loadmaster.tui.pages.plan.documents import print_document

        self._run(print_document, self.opened is not None)

    def action_undo(self) -> None:
        from loadmaster.tui.pages.plan.documents import undo

        self._run(undo, self.opened is not None)

    def action_enter(self) -> None:
        from loadmaster.tui.pages.plan.documents import enter

        self._run(enter, self.listing is not None)

    def action_undo_the_latest(self) -> None:
        """Undoes the last change to the document, unless the condition has been edited since."""
        if self.opened and self.opened.can_undo and self.condition_at_last_edit is self.main.session.condition:
            self.action_undo()
        else:
            self.main.show_undone(self.main.session.undo())

    def _run(self, flow: Callable[[PlanView, ConsoleScreen], Awaitable[None]], possible: bool = True) -> None:
        if possible:
            self.main.run_flow(partial(flow, self))


HELP = [
    ("b  c", "Ballast advice; cargo advice. Apply enters the advice. There, s makes steps or a sequence of it."),
    ("s", "Finds the pours and the ballast that lead from the open condition to another."),
    ("t", "Starts a port rotation from the open condition and the ports of its parcels."),
    ("r", "Opens the arrival condition, with 10 % of the consumables."),
    ("n  o  x", "Starts, opens or closes a voyage plan, a draft survey or an inclining test."),
    ("Enter", "In a plan, opens that stage as a condition. In a survey or a test, fills in that line."),
    ("Typing", "Move to a step's hold, tonnes or tanks, or a port's figures, and type over them."),
    ("Tanks", "Type their ids and the percentage to leave, like DB3P DB3S 0%; FP 40%. DB3 stands for the pair."),
    ("a  e  Del", "Adds after this line, edits it or removes it. Each change is saved at once. Ctrl+Z undoes it."),
    ("Ctrl+↑ ↓", "Moves a step or a port up or down."),
    ("Shift+B", "Ballast advice for this stage. Its pump orders are added to the plan."),
    ("e on line 0", "Edits the plan's name, its start, or the heading for the terminal."),
    ("Other steps", "Open a stage and change it on F2 and F3. Come back, press a, and choose the last line."),
    ("p  PgDn", "Prints the report; scrolls through it."),
    ("The verdict", "The verdict at the top is for the open condition. A plan has its own verdict, on this page."),
]
CSS = """
#plan-plots { height: 11; margin-top: 1; }
.-tall #plan-plots { height: 15; }
#plan-body { margin-top: 1; text-wrap: nowrap; text-overflow: ellipsis; }
"""
PAGE = PageSpec("plan", "f10", "P", PlanPage, HELP, always_in_palette=True, css=CSS)
