"""Signatures, and what cancels them.

The checksums show any change, by accident or by an editor. They hold no secret, so they are no proof against forgery.
"""

import hashlib
import json
from datetime import UTC, datetime

from pydantic import BaseModel

from loadmaster.model.about import PROGRAM
from loadmaster.model.condition import Condition, Signature
from loadmaster.model.ship import Ship
from loadmaster.model.validation import validate


def checksum(record: BaseModel, leaving_out: str = "") -> str:
    """The SHA-256 of a record. Default values are left out, so that a key added later changes no old checksum."""
    data = record.model_dump(exclude={leaving_out}, exclude_defaults=True)
    text = json.dumps(
        data, sort_keys=True, separators=(",", ":"), default=lambda time: time.astimezone(UTC).isoformat()
    )
    return hashlib.sha256(text.encode("ascii")).hexdigest()


def condition_checksum(condition: Condition) -> str:
    return checksum(condition, leaving_out="signature")


def signed(
    ship: Ship, condition: Condition, verdict: str, officer: str, master: str, time: datetime, **where: str
) -> Condition:
    """The condition with a signature added. `where` may give the `voyage` and the `port`."""
    fields = {"officer": officer, "master": master, "time": time.replace(microsecond=0), "program": PROGRAM, **where}
    checksums = {"condition_sha256": condition_checksum(condition), "ship_sha256": ship.sha256, "seal_sha256": ""}
    unsealed = validate(Signature, fields | checksums | {"verdict": verdict})
    signature = unsealed.model_copy(update={"seal_sha256": checksum(unsealed, leaving_out="seal_sha256")})
    return condition.model_copy(update={"signature": signature})


def cancellation(ship: Ship, condition: Condition) -> str | None:
    """Why the signature is no longer valid. None if it is valid, or if there is none."""
    signature = condition.signature
    if signature is None:
        return None
    if signature.seal_sha256 != checksum(signature, leaving_out="seal_sha256"):
        return "its names, time or verdict were changed"
    if signature.condition_sha256 != condition_checksum(condition):
        return "the condition was changed after it was signed"
    if signature.ship_sha256 != ship.sha256:
        return "the ship's data was changed after the condition was signed"
    return None
