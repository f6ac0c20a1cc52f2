"""The steps of the departure check."""

from datetime import datetime
from pathlib import Path

from loadmaster.editing.session import Session
from loadmaster.evaluation import add_damage_cases
from loadmaster.files.store.signed_records import save_signed_record
from loadmaster.model.condition import Condition, Observed
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Ship
from loadmaster.model.signing import signed
from loadmaster.model.validation import validate


def observe(condition: Condition, **values: float | None) -> Condition:
    """The condition with these observations. The dock water's density also becomes the condition's own."""
    observed = validate(Observed, (condition.observed.model_dump() if condition.observed else {}) | values)
    density_t_m3 = values.get("water_density_t_m3") or condition.water_density_t_m3
    kept = observed if observed.model_dump(exclude_none=True) else None
    return condition.model_copy(update={"observed": kept, "water_density_t_m3": density_t_m3})


def require_ready_to_sign(ship: Ship, condition: Condition) -> None:
    if ship.outdated:  # the record keeps her tables but not her geometry, so a rerun would trust them
        raise EntryError("", ship.outdated.reason)
    if condition.observed is None or condition.observed.draft_aft_m is None:
        raise EntryError("", "Enter the observed drafts first: press d. They are the test of your entries.")
    if condition.service != "sea":
        raise EntryError(
            "", "The condition uses harbour limits. Before you sign, press w and set Service to sea limits."
        )


def sign(session: Session, voyage: str, port: str, officer: str, master: str, time: datetime) -> Path:
    """Signs the open condition, which takes its name from the voyage and the port, and returns its record.

    That is written first, so no signature lacks a record.
    """
    require_ready_to_sign(session.ship, session.condition)
    names = {"voyage": voyage.strip(), "port": port.strip(), "officer": officer.strip(), "master": master.strip()}
    for key in (key for key, name in names.items() if not name):
        raise EntryError(key, "Give its number." if key == "voyage" else "Give a name.")
    name = f"Voyage {names['voyage'][:60]}, departure from {names['port'][:100]}"
    own = {"name": name, "approved": None, "regression": None, "ship": session.condition.ship or session.ship.name}
    verdict = add_damage_cases(session.result).verdict
    condition = signed(session.ship, session.condition.model_copy(update=own), verdict, time=time, **names)
    assert condition.signature is not None
    record = save_signed_record(session.ship, condition, condition.signature)
    session.apply(condition, "the signature")
    if session.path is None or session.protected:
        session.path, session.stored = record, condition
    return record
