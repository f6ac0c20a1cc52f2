"""What can be done on the Bays page, by key and by mouse."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, get_args

from textual import events
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from loadmaster.editing import container_edits as edits
from loadmaster.editing.session import Session
from loadmaster.model.condition import Condition
from loadmaster.model.containers.container import Container, cell_from, cell_name
from loadmaster.model.containers.slots import SlotPlan, odd_bays
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.result import Result
from loadmaster.report.containers.bay_plan import Colouring, bay_plan, cells_of
from loadmaster.report.containers.tables import wrong_cells
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.flows.printing import print_stowage_plan
from loadmaster.tui.interface import ConsoleScreen, PageSpec
from loadmaster.tui.pages.bays import forms
from loadmaster.tui.pages.bays.picture import Picture, Place
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.painted import Painted, Span

NO_SLOTS = "She has no slot plan. Press Ctrl+P, choose Ship's data, and import one."


class BayView(Painted):
    def __init__(self, page: "BaysPage") -> None:
        super().__init__()
        self._page, self.targets = page, dict[tuple[int, int], Place]()

    def paint(self, result: Result, width: int, height: int) -> list[list[Span]]:
        if (slots := result.figures.ship.slots) is None:
            return [[(NO_SLOTS, "faint")]]
        page = self._page
        picture = Picture(result.figures, slots, page.cursor, page.colouring, page.held)
        lines, self.targets = picture.lines(width, height), picture.targets
        return lines


class BaysPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(
            Binding(key, f"step{way}", show=False)
            for key, way in {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}.items()
        ),
        Binding("pagedown,comma", "bay(1)", "Aft", key_display=","),
        Binding("pageup,full_stop", "bay(-1)", "Fwd", key_display="."),
        Binding("enter,a,d,insert", "enter", "Box", key_display="a"),
        Binding("m", "move", "Move", tooltip="Move or swap this container"),
        Binding("escape", "put_back", show=False),
        Binding("delete", "remove", "Remove", show=False, tooltip="Remove this container"),
        Binding("f,slash", "find", "Find", tooltip="Find a container", key_display="f"),
        Binding("n", "next", "Next", show=False, tooltip="Go to the next cell that fails, or that was found"),
        Binding("c", "colour", "Colour", show=False, tooltip="Colour the containers by port, mass or kind"),
        Binding("x", "discharge", "Discharge", show=False, tooltip="Discharge the containers for her next port"),
        Binding("o", "voyage", "Ports", show=False, tooltip="Put her next ports in order"),
        Binding("i", "import_plan", "Import", show=False, tooltip="Import a BAPLIE file or a list of containers"),
        Binding("e", "export", "Export", show=False, tooltip="Write a BAPLIE file for the terminal"),
        Binding("s", "stowage_plan", "Print", show=False, tooltip="Print the bay plans and the dangerous goods list"),
    ]

    def __init__(self, main: ConsoleScreen, id: str) -> None:
        super().__init__(main, id)
        self.view, self.colouring = BayView(self), get_args(Colouring)[0]
        self.held: Container | None = None
        """The box that is being moved."""
        self._cursor: Place | None = None
        self._found: list[str] = []
        self._last: Container | None = None
        self._pressed: Place | None = None

    def compose(self) -> ComposeResult:
        yield self.view

    def show(self, result: Result) -> None:
        if self.held and not any(box is self.held for box in result.figures.condition.containers):
            self.held = None
        super().show(result)

    @property
    def slots(self) -> SlotPlan:
        if (slots := self.main.session.ship.slots) is None:
            raise EntryError("", NO_SLOTS)
        return slots

    @property
    def cursor(self) -> Place:
        """It is on a row and a tier of its bay, whatever ship or bay it came from."""
        slots = self.slots
        bay, row, tier = self._cursor or (slots.groups[len(slots.groups) // 2][0], 0, 82)
        bay = min((odd for group in slots.groups for odd in group), key=lambda each: abs(each - bay))
        cells = cells_of(slots, bay)
        tiers = (each for own in cells.tiers.values() for each in own)
        return Place(
            bay,
            min(cells.rows, key=lambda each: abs(each - row) + 1.5 * ((each - row) % 2)),
            min(tiers, key=lambda each: abs(each - tier)),
        )

    @property
    def box(self) -> Container | None:
        boxes = bay_plan(self.main.session.result.figures, self.slots, self.cursor.bay).boxes.get(self.cursor[1:])
        return boxes[-1] if boxes else None

    def attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except LoadmasterError as error:
            self.main.show(f"✗ {error.problem if isinstance(error, EntryError) else error}")

    def action_step(self, across: int, down: int) -> None:
        def step() -> None:
            (bay, row, tier), cells = self.cursor, cells_of(self.slots, self.cursor.bay)
            tiers = [each for own in cells.tiers.values() for each in own]
            self._go(Place(bay, _beside(cells.rows, row, across), _beside(tiers, tier, down)))

        self.attempt(step)

    def action_bay(self, aft: int) -> None:
        def step() -> None:
            bays = [odd for group in self.slots.groups for odd in group]
            self._go(self.cursor._replace(bay=_beside(bays, self.cursor.bay, aft)))

        self.attempt(step)

    def action_enter(self) -> None:
        self.attempt(self._put_down if self.held else lambda: self._edit(self.box))

    def action_move(self) -> None:
        def pick_up() -> None:
            self.held = self._needed_box()
            self.main.show("Go to the new cell, and press Enter. If a box is there, they change places. Esc cancels.")

        self.attempt(self._put_down if self.held else pick_up)

    def action_put_back(self) -> None:
        if self.held is None and not self._found:
            self.main.show("")
            raise SkipAction  # the key then acknowledges an alarm
        self.held, self._found = None, []
        self.main.show("")

    def action_remove(self) -> None:
        self.attempt(lambda: self._remove(self._needed_box()))

    def action_colour(self) -> None:
        ways = get_args(Colouring)
        self.colouring = ways[(ways.index(self.colouring) + 1) % len(ways)]
        self.main.show(f"Coloured by {self.colouring}.")

    def action_find(self) -> None:
        def find(texts: dict[str, str]) -> None:
            found = [box.cell for box in edits.find(self.main.session.condition, texts["text"])]
            cell = cell_from(texts["text"].strip())
            if not found and cell and self.slots.at(int(cell[:3]), int(cell[3:5]), int(cell[5:])):
                self._visit(cell, f"{cell} has no box of its own.")
                return
            if not found:
                raise EntryError("text", "She has no such box, and no such cell.")
            self._found = found
            self._visit(
                found[0], f"{len(found)} found." + " n goes to the next, and Esc ends the search." * (len(found) > 1)
            )

        note = "Give a part of its number, or its cell, port, size or UN number."
        self.attempt(
            lambda: self.slots and self.app.push_screen(Form("Find a box", [Field("text", "Find")], find, note, "Find"))
        )

    def action_next(self) -> None:
        def go() -> None:
            problems = dict(wrong_cells(self.main.session.result))
            if not (cells := self._found if self._found[1:] else list(problems)):
                raise EntryError("", "No cell fails.")
            here = self.box.cell if self.box else ""
            at = (cells.index(here) + 1) % len(cells) if here in cells else 0
            self._visit(cells[at], f"{at + 1} of {len(cells)}: {cells[at]} {problems.get(cells[at], '')}")

        self.attempt(go)

    def action_discharge(self) -> None:
        def discharge() -> None:
            condition = self.main.session.condition
            ports = [*(condition.voyage.ports if condition.voyage else ()), self.box and self.box.discharge_port]
            if not (port := ports[0]):
                raise EntryError("", "Her next port is not known. Press o to give it, or move to a box for that port.")
            after = edits.discharge(condition, port)
            self._apply(after, f"{len(condition.containers) - len(after.containers)} boxes off at {port}")

        self.attempt(discharge)

    def action_voyage(self) -> None:
        self.main.run_flow(forms.voyage)

    def action_import_plan(self) -> None:
        from loadmaster.tui.flows.importing.lists import import_list  # the importer would slow every start

        self.main.run_flow(partial(import_list, kind="containers"))

    def action_export(self) -> None:
        self.main.run_flow(forms.export)

    def action_stowage_plan(self) -> None:
        self.main.run_flow(print_stowage_plan)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._pressed = self._pointed_at(event)
        if self._pressed:
            self._go(self._pressed)

    def on_mouse_up(self, event: events.MouseUp) -> None:
        """A drag moves a box. So does a click, after m. The right button removes one."""
        start, end, self._pressed = self._pressed, self._pointed_at(event), None
        if start and end and self._is_on_a_cell(event):
            if event.button == 3:
                return self.action_remove()
            self.held = self.held or (self.box if end != start else None)
            self._go(end)
            if self.held:
                self.action_move()
        return None

    def on_click(self, event: events.Click) -> None:
        if event.chain == 2 and self._pointed_at(event) and self._is_on_a_cell(event):
            self.action_enter()

    def on_mouse_scroll_down(self) -> None:
        self.action_bay(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_bay(-1)

    def _pointed_at(self, event: events.MouseEvent) -> Place | None:
        region = self.view.region
        return self.view.targets.get((event.screen_x - region.x, event.screen_y - region.y))

    def _is_on_a_cell(self, event: events.MouseEvent) -> bool:
        """Rather than on a bay of the overview, which takes the first lines."""
        return event.screen_y - self.view.region.y >= 3

    def _go(self, place: Place) -> None:
        self._cursor = place
        self.view.repaint()

    def _visit(self, cell: str, message: str) -> None:
        """A box in a cell that she does not have is not drawn, so its form is opened."""
        bay, row, tier = int(cell[:3]), int(cell[3:5]), int(cell[5:])
        self._go(Place(odd_bays(bay)[0], row, tier))
        self.main.show(message)
        hidden = (box for box in self.main.session.condition.containers if box.cell == cell)
        if (not self.box or self.box.cell != cell) and (box := next(hidden, None)):
            self.call_after_refresh(self._edit, box)

    def _needed_box(self) -> Container:
        if (box := self.box) is None:
            raise EntryError("", "This cell is empty. Move to a box first.")
        return box

    def _edit(self, box: Container | None) -> None:
        def submit(values: dict[str, object]) -> None:
            condition = self.main.session.condition
            if box and not str(values["cell"]).strip():
                return self._remove(box)
            if box:
                return self._apply(edits.change(self.slots, condition, box, **values), box.cell)
            added = edits.add(self.slots, condition, **values)
            self._last = added.containers[-1]
            return self._apply(added, f"{self._last.cell} added")

        self.app.push_screen(forms.box_form(box.cell if box else cell_name(*self.cursor), box, self._last, submit))

    def _remove(self, box: Container) -> None:
        self._apply(edits.remove(self.main.session.condition, box), f"{box.cell} removed")

    def _put_down(self) -> None:
        assert self.held
        box, moved = self.held, edits.move(self.slots, self.main.session.condition, self.held, self.cursor)
        self.held = None
        self._apply(moved, f"{box.cell} {'swapped' if self.box not in (None, box) else 'moved'}")

    def _apply(self, condition: Condition, label: str) -> None:
        self.main.show(self.main.session.apply(condition, label))


def _beside(items: Sequence[int], item: int, step: int) -> int:
    return items[min(max(items.index(item) + step, 0), len(items) - 1)]


def _has_containers(session: Session) -> bool:
    return bool(session.ship.slots or session.condition.containers)


HELP = [
    (
        "The picture",
        "One bay, looking forward. A long box shows in both of its odd bays. Under each stack is its load.",
    ),
    ("Arrows  ,  .", "Move in the bay; go to the next bay aft or forward. PgDn and PgUp do that too."),
    ("a  Enter", "Adds a box, or shows all about this one to change. A blank cell there removes it."),
    ("m", "Moves this box: go to the new cell, and press Enter. If a box is there, they change places."),
    ("Del", "Removes this box."),
    ("f  n", "Finds a box; goes to the next that was found, or else to the next cell that fails."),
    ("c", "Colours the boxes by port, mass or kind."),
    ("o  x", "Puts her next ports in order; discharges all the boxes for the first of them."),
    ("i  e  s", "Imports a BAPLIE file or a list; writes one for the terminal; prints the bay plans."),
    (
        "Mouse",
        "Click a bay or a cell. Drag a box to move it. A double click opens it, and the right button removes it.",
    ),
]
CSS = "BaysPage { overflow-y: hidden; } BayView { height: 100%; }"
PAGE = PageSpec("bays", None, "Y", BaysPage, HELP, css=CSS, applies=_has_containers)
