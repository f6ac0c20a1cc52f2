"""Rerunning a ship's test conditions before the console trusts her (IACS UR L5 8 and 9, and Rec. 48).

Every ship that the console opens goes through `tested`.
"""

import logging
from dataclasses import replace

from loadmaster.files.store.rerun_records import RerunRecord, Tested, keep_record, latest_record, now, what_is_tested
from loadmaster.model.errors import EntryError, LoadmasterError, some
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.interface import ConsoleScreen

NOT_TRUSTED = Unknown("Her test conditions give wrong results. Press Ctrl+P, and choose Verify.")


def tested(ship: Ship) -> tuple[Ship, str]:
    """The ship as far as she may be trusted, and the result if her test conditions had to be run now.

    If they differ, no check passes until an officer accepts that. From then on it is a warning on every report.
    """
    subject = what_is_tested(ship)
    if record := latest_record(ship.folder, subject):
        return _marked(ship, record), ""
    record = _rerun(ship, subject)
    return _marked(ship, record), _result(record)


async def ask_about_differences(screen: ConsoleScreen) -> bool:
    """If she is not trusted, says so and offers to accept the differences. Returns whether to show them first."""
    ship = screen.session.ship
    if ship.outdated is not NOT_TRUSTED:
        return False
    ship = replace(ship, outdated=None)
    subject = what_is_tested(ship)
    record = latest_record(ship.folder, subject) or _rerun(ship, subject)
    text = f"{_result(record)}\nNo check can pass until her data is corrected, or an officer accepts the differences."
    answer = await ask(screen, f"✗ {ship.name} is not verified", text, "Later", "Show them", "Accept them")

    def submit(texts: dict[str, str]) -> None:
        if not (name := texts["by"].strip()[:200]):
            raise EntryError("by", "Give your name or your rank.")
        accepted = record.model_copy(update={"accepted_by": name, "time": now()})
        _keep(ship, accepted, None)
        screen.session.use(_marked(ship, accepted))

    note = "Accept them only if you know their cause. Every report will say that you did."
    if answer == "Accept them":
        form = Form("Accept the differences", [Field("by", "Accepted by")], submit, note, "Accept")
        accepted = await screen.dialog(form)
        screen.start(screen.session, "Accepted, and recorded." if accepted else "Not accepted.")
    return answer == "Show them"


def _rerun(ship: Ship, subject: Tested) -> RerunRecord:
    from loadmaster.booklet.audit.reruns import rerun  # most starts need none of this
    from loadmaster.report.render.text import report_bytes
    from loadmaster.report.ship.verification import verification_report

    record, printout = RerunRecord(time=now(), tested=subject), None
    try:
        reruns = rerun(replace(ship, outdated=None))
    except LoadmasterError as error:
        record = record.model_copy(update={"error": str(error)})
    else:
        agree = tuple(each.name for each in reruns.tests if each.verification.agrees)
        record = record.model_copy(update={"agree": agree, "differ": tuple(reruns.outside)})
        printout = report_bytes(verification_report(reruns, ()), record.time) if reruns.tests else None
    _keep(ship, record, printout)
    return record


def _keep(ship: Ship, record: RerunRecord, printout: bytes | None) -> None:
    try:
        keep_record(ship.folder, record, printout)
    except LoadmasterError as error:
        logging.getLogger("loadmaster").warning("The record of her test conditions was not kept. %s", error)


def _marked(ship: Ship, record: RerunRecord) -> Ship:
    if not record.has_failed:
        return ship
    if record.accepted_by is None:
        return replace(ship, outdated=ship.outdated or NOT_TRUSTED)
    accepted = f"{_result(record)[2:]} {record.accepted_by} accepted that on {record.time:%Y-%m-%d}."
    return replace(ship, unconfirmed=(*ship.unconfirmed, accepted))


def _result(record: RerunRecord) -> str:
    count = len(record.agree) + len(record.differ)
    if record.error:
        return f"✗ Her test conditions could not be run: {record.error}"
    if record.differ:
        return f"✗ {len(record.differ)} of her {count} test conditions are outside tolerance: {some(record.differ)}."
    if count:
        return f"✓ Her test conditions were run again: {count} of {count} agree."
    return "? She has no test conditions, so nothing proves her results."
