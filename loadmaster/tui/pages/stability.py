"""The Stability page: the GZ curve, GM, the limit curve and the floating position."""

from textual.app import ComposeResult
from textual.containers import Horizontal

from loadmaster.model.result import Result
from loadmaster.model.unknown import known
from loadmaster.report import charts
from loadmaster.report.condition import tables
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.report_text import SectionView


class StabilityPage(Page):
    def compose(self) -> ComposeResult:
        with Horizontal(id="gz-row"):
            yield ChartView(charts.gz_chart)
            yield SectionView(tables.stability, id="gm-figures")
        with Horizontal(id="limit-row"):
            yield ChartView(charts.limit_chart)
        yield SectionView(tables.righting_levers)
        yield SectionView(tables.floating)

    def show(self, result: Result) -> None:
        self.query_one("#limit-row").display = known(result.figures.ship.limit_curve) is not None
        super().show(result)


HELP = [
    ("GZ", "The righting lever. The criteria use the area under its curve, up to the downflooding angle."),
    ("Solid, fluid", "Fluid GM is solid GM minus the free surface correction. Every rule uses fluid GM."),
    ("GM required", "The least GM that passes every stability check. A + means that a check is not assessed."),
    ("List", "A heel caused by weight off the centreline."),
    ("Loll", "A heel caused by negative GM. Never pump to the high side of a loll."),
    ("↓", "Scrolls to the limit curve, the GZ table and the floating position."),
]
CSS = """
#gz-row { height: 16; }
.-tall #gz-row { height: 55%; }
#gm-figures { width: 35; margin-left: 1; }
.-wide #gm-figures { width: 56; margin-left: 3; }
#limit-row { height: 14; }
"""
PAGE = PageSpec("stability", "f5", "S", StabilityPage, HELP, lambda _: "gz", css=CSS)
