"""The Departure page: enter what is observed, compare it with the entries, and sign."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Static

from loadmaster.editing import departure_edits
from loadmaster.editing.cargo_edits import book_difference
from loadmaster.files.store.signed_records import signed_ship_folder
from loadmaster.model.condition import Observed
from loadmaster.model.result import Result
from loadmaster.report import words
from loadmaster.report.condition import departure
from loadmaster.report.section import Section
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.dialogs.form import Field, Form, field_number
from loadmaster.tui.flows import gauges, saving
from loadmaster.tui.interface import ConsoleScreen, PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.report_text import section_content

_STEPS: dict[Callable[[Result], Section], str] = {
    departure.drafts: "d to enter · b to add the difference",
    departure.observed_gm: "r for a roll test · h for a heel test",
    departure.entries: "b on Cargo or Tanks marks an entry",
    departure.signature: "s signs · Ctrl+R prints",
}


class DeparturePage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("d", "drafts", "Drafts", tooltip="Enter the observed drafts"),
        Binding("r", "roll", "Roll", tooltip="GM from the rolling period"),
        Binding("h", "heel", "Heel", tooltip="GM from a heel test"),
        Binding("b", "add_difference", "Add", tooltip="Add the unexplained mass as a weight"),
        Binding("g", "gauges", "Gauges", show=False, tooltip="Compare the entries with her gauges"),
        Binding("s", "sign", "Sign", tooltip="Sign the departure check"),
    ]

    def compose(self) -> ComposeResult:
        yield Static()

    def show(self, result: Result) -> None:
        blocks, signature = [], result.figures.condition.signature
        for number, (part, keys) in enumerate(_STEPS.items(), 1):
            section = part(result)
            keys += " · g reads the gauges" * (part is departure.entries and result.figures.ship.has_gauges)
            heading = Content.assemble((f"{number} {section.title}", "bold"), (f"   {keys}", "$cursor"))
            rows = [(f"  {label:10}", text) for label, text in section.rows]
            table = section_content(section._replace(title="", rows=rows), self.app.size.width - 4)
            blocks.append(Content("\n").join([heading, table]))
        if signature and signature.ship_sha256 != result.figures.ship.sha256:
            kept = signed_ship_folder(result.figures.ship.folder, signature)
            blocks.append(Content(words.printable(f"To check it as it was signed, open this copy of the ship: {kept}")))
        self.query_one(Static).update(Content("\n\n" if self.app.size.height >= 30 else "\n").join(blocks))

    def action_drafts(self) -> None:
        where = "at the marks" if self.main.session.ship.draft_marks_x_m else "at the perpendiculars"
        self._observe(
            "Observed drafts",
            f"Give the drafts {where}. Use the mean of port and starboard.",
            Field("draft_aft_m", "Aft", hint="m"),
            Field("draft_mid_m", "Amidships", hint="m; blank if it was not read"),
            Field("draft_fore_m", "Forward", hint="m"),
            Field("water_density_t_m3", "Dock water", hint="t/m³, by hydrometer"),
        )

    def action_roll(self) -> None:
        note = (
            "Slacken the mooring lines and time several rolls."
            " Give the mean time for one full roll: port, starboard and back to port."
        )
        self._observe(
            "GM from the rolling period", note, Field("roll_period_s", "Period", hint="seconds; blank clears it")
        )

    def action_heel(self) -> None:
        self._observe(
            "GM from a heel test",
            "Slacken the mooring lines. Move a known weight across the ship, and read the change of heel.",
            Field("heeling_moment_tm", "Moment", hint="t·m: tonnes moved × metres across"),
            Field("heel_deg", "Heel", hint="degrees; 2 to 3 is best"),
        )

    def action_add_difference(self) -> None:
        self.main.run_flow(_add_difference)

    def action_sign(self) -> None:
        self.main.run_flow(partial(gauges.on_a_copy, _sign))

    def action_gauges(self) -> None:
        self.main.run_flow(gauges.compare)

    def _observe(self, title: str, note: str, *fields: Field) -> None:
        session = self.main.session
        seen = session.condition.observed or Observed()

        def submit(texts: dict[str, str]) -> None:
            values: dict[str, float | None] = dict.fromkeys(texts)
            needed = [key for key in texts if key != "draft_mid_m"] if "".join(texts.values()).strip() else []
            for key in (key for key, text in texts.items() if text.strip() or key in needed):
                values[key] = field_number(texts, key)
            self.main.show(session.apply(departure_edits.observe(session.condition, **values), title))

        filled = [
            field._replace(value="" if (old := getattr(seen, field.key)) is None else f"{old:g}") for field in fields
        ]
        self.app.push_screen(Form(title, filled, submit, note))


async def _add_difference(screen: ConsoleScreen) -> None:
    session = screen.session
    booked = book_difference(session.result)
    weight = booked.weights[-1]
    text = (
        f"This {'takes off' if weight.missing else 'adds'} {words.quantity(weight.mass_t, 't')} at"
        f" {session.ship.place(session.ship.axes.x_in(weight.lcg_m))}, {weight.vcg_m:.1f} m above the keel. That is the"
        " worst likely height. It is marked as estimated. If you can, find and correct the wrong entry instead."
    )
    if await ask(screen, "Add the difference as a weight?", text, "Add it", "Cancel") == "Add it":
        screen.show(session.apply(booked, "Difference added"))


async def _sign(screen: ConsoleScreen) -> None:
    session = screen.session
    if session.ship.has_gauges and session.condition.observed:
        await gauges.compare(screen)
    result = await screen.whole_result()
    departure_edits.require_ready_to_sign(session.ship, session.condition)
    verdict = words.VERDICT_WORDS[result.verdict]
    if result.verdict != "pass":
        text = f"{words.reason(result)}.\nThe record will say {verdict}. Signing does not make her safe to sail."
        if await ask(screen, f"{verdict}: sign anyway?", text, "Cancel", "Sign anyway") != "Sign anyway":
            return

    def submit(texts: dict[str, str]) -> None:
        departure_edits.sign(session, **texts, time=datetime.now().astimezone())

    warnings = "".join(f"\n! {text}" for text in result.warnings[:3]) + "\n! More warnings are on F7" * (
        len(result.warnings) > 3
    )
    note = f"{verdict}. A copy is kept that cannot be changed. Any later edit cancels the signature.{warnings}"
    fields = [
        Field("voyage", "Voyage number"),
        Field("port", "Port"),
        Field("officer", "Officer"),
        Field("master", "Master"),
    ]
    if await screen.dialog(Form("Sign the departure check", fields, submit, note, "Sign")):
        screen.show()
        if not session.unsaved or await saving.save(screen):
            screen.show("Signed. Ctrl+R prints the report. Ctrl+O lists the signed records.")


HELP = [
    ("d", "Enter the observed drafts and the dock water density. They show any mass that was not entered."),
    ("b", "Adds that mass as a weight, at the worst likely height."),
    ("r  h", "Drafts cannot show a wrong KG. A rolling period test or a heel test can."),
    ("g", "If she has gauges: reads them, and lists the entries that differ. Signing does that too."),
    ("s", "Signs, and keeps a record under the voyage and the port. Any later edit cancels the signature."),
]
PAGE = PageSpec("departure", "f8", "D", DeparturePage, HELP, lambda _: "drafts")
