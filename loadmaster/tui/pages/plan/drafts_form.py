"""What a draft survey and an inclining test share on the Plan page: the six drafts."""

from collections.abc import Callable

from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.fields import Record
from loadmaster.model.survey import Inclining, Reading, Survey, SurveyReading
from loadmaster.model.validation import validate
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan.listing import Line, Listing, Save


def listing_with_report(lines: list[Line], report: Callable[[], Report], first: str) -> Listing:
    """The lines with their report, or with the reason why there is none. `first` is shown if no drafts are read."""
    if first:
        return Listing(lines, None, first)
    try:
        return Listing(lines, report())
    except LoadmasterError as error:
        return Listing(lines, None, f"✗ {error}")


def drafts_summary(reading: Reading | None, more: str) -> str:
    if reading is None:
        return "Not read yet"
    return f"{reading.mid_port_m:g} and {reading.mid_starboard_m:g} m amidships · tanks: {len(reading.tanks)}{more}"


async def read_drafts(document: Survey | Inclining, key: str, screen: ConsoleScreen, save: Save) -> None:
    """Asks for the six drafts. What is on board is taken from the open condition."""
    old, ship, condition = getattr(document, key), screen.session.ship, screen.session.condition
    is_test, take = isinstance(document, Inclining), old is None
    what = "tanks and the weights to remove" if is_test else "tanks"
    if is_test and any(cargo.mass_t for cargo in condition.holds.values()) and take:
        raise EntryError("", "The open condition has cargo in its holds. First enter what is really on board.")
    if old:
        text = f"Her {what} were copied from the condition that was open at that time."
        if (answer := await ask(screen, "Copy them again?", text, "Keep them", "Copy from the open condition")) is None:
            return
        take = answer != "Keep them"
    model: type[Record] = Reading if is_test else SurveyReading
    tanks = {each: fill for each, fill in condition.tanks.items() if is_test or ship.tanks[each].contents != "cargo"}

    def submit(values: dict[str, object]) -> None:
        reading = validate(model, dict(old or {}) | values | ({"tanks": tanks} if take else {}))
        save(
            document.model_copy(update={key: reading} | ({"to_remove": condition.weights} if take and is_test else {}))
        )

    note = f"Her {what} are copied from the open condition." * take
    form = record_form(f"The six drafts: {key}".removesuffix(": drafts"), old or model, submit, note)
    await screen.dialog(form)
