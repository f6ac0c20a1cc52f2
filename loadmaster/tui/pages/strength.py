"""The Strength page: shear force and bending moment against their limits."""

from textual.app import ComposeResult
from textual.containers import Horizontal

from loadmaster.model.result import Result
from loadmaster.model.unknown import known
from loadmaster.report import charts
from loadmaster.report.condition import tables
from loadmaster.report.section import Section
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.report_text import SectionView


def _read_outs(result: Result) -> Section:
    """The read-out table. To fit 80 columns, the corrected shear replaces x; the frame still names the place."""
    table, girder = tables.strength(result), known(result.figures.girder)
    if girder is None or girder.corrected_shear_kn is None:
        return table
    header, *rows = ((row[0], *row[2:]) for row in (table.header, *table.rows))
    return table._replace(align=table.align[0] + table.align[2:], header=header, rows=rows)


class StrengthPage(Page):
    def compose(self) -> ComposeResult:
        with Horizontal(id="girder-row"):
            yield ChartView(charts.shear_chart)
            yield ChartView(charts.bending_chart)
        yield SectionView(_read_outs)
        yield ChartView(charts.torsion_chart, id="torsion")
        yield SectionView(tables.torsion)
        yield ChartView(charts.load_chart, id="loads")

    def show(self, result: Result) -> None:
        """If the loads are not known, only the first plot is shown, and it says why."""
        for view in list(self.query(ChartView))[1:]:
            view.display = known(result.figures.girder) is not None
        for own in self.query_one("#torsion", ChartView), self.query(SectionView).last():
            own.display = result.figures.ship.has_torsion_limits
        super().show(result)


HELP = [
    ("The curves", "They must stay between the dashed limits. The bow is on the right."),
    ("Hogging", "Her ends are too heavy. Move weight towards amidships."),
    ("Sagging", "Her middle is too heavy. Move weight towards the ends."),
    ("Limits", "Harbour limits are higher than sea limits. Press w to choose."),
    ("↓", "Scrolls to the read-out table, to any torsion, and to the weight and buoyancy curves."),
]
CSS = """
#girder-row { height: 12; }
.-tall #girder-row { height: 45%; }
#girder-row ChartView { margin-right: 1; }
#loads, #torsion { height: 14; }
"""
PAGE = PageSpec("strength", "f6", "R", StrengthPage, HELP, lambda _: "strength", css=CSS)
