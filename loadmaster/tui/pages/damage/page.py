"""The Damage page's keys and help. Each flow is imported when it is first used, for a quick start."""

from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.damage.view import DamageView


class DamagePage(DamageView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "flood", "Flood", tooltip="Flooding: open spaces to the sea"),
        Binding("g", "ground", "Aground", tooltip="Grounding"),
        Binding("d", "dock", "Dock", tooltip="Dry-docking"),
        Binding("l", "floodable_length", "Lengths", tooltip="Floodable length"),
        Binding("enter", "details", show=False),
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
    ]

    def action_flood(self) -> None:
        from loadmaster.tui.pages.damage.flows import flood

        self.main.run_flow(partial(flood, self))

    def action_details(self) -> None:
        from loadmaster.tui.pages.damage.flows import show_details

        self.main.run_flow(partial(show_details, self))

    def action_ground(self, docking: bool = False) -> None:
        from loadmaster.tui.pages.damage.flows import ground

        self.main.run_flow(partial(ground, docking=docking))

    def action_dock(self) -> None:
        self.action_ground(docking=True)

    def action_floodable_length(self) -> None:
        from loadmaster.tui.pages.damage.flows import floodable_length

        self.main.run_flow(floodable_length)


HELP = [
    ("↑ ↓", "Chooses a case. The drawing shows its flooded spaces and waterline. PgDn shows its drafts and GZ curve."),
    ("Enter", "Shows the intermediate stages of the case, and every opening. You can print it."),
    ("f", "Floods any spaces that you choose. Your case stays at the top, and follows your edits."),
    ("g  d", "Grounding or dry-docking: the upthrust, the remaining GM, and how to refloat her."),
    ("l", "The floodable length curve, with her bulkheads."),
    ("The verdict", "Her stored cases are calculated after each edit. Until that is done, the verdict is incomplete."),
]
CSS = """
DamagePage OptionList { height: auto; max-height: 6; background: $paper; text-wrap: nowrap; }
.-tall DamagePage OptionList { max-height: 8; }
DamagePage FloodView { height: 6; }
.-tall DamagePage FloodView { height: 12; }
#residual-gz { height: 12; margin-top: 1; }
#damage-figures { margin-top: 1; }
"""
PAGE = PageSpec("damage", "f12", "A", DamagePage, HELP, always_in_palette=True, css=CSS)
