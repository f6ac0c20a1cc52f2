"""The Ship page: her profile and plans."""

from textual.app import ComposeResult

from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.ship_view import ShipView


class ShipPage(Page):
    def compose(self) -> ComposeResult:
        yield ShipView(whole=True)


HELP = [
    ("The drawing", "A sketch made from her tables. Heights are not to scale. The dotted line is the waterline."),
    ("Plans", "Port is at the top. The coloured length of a space shows how full it is."),
]
CSS = """
ShipPage ShipView { height: 100%; }
"""
PAGE = PageSpec("ship", "f4", "H", ShipPage, HELP, lambda _: "drafts", css=CSS)
