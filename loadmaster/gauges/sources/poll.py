"""What one reading of a source gives."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

TIMEOUT_S = 1.0


class Sample(NamedTuple):
    raw: str
    """As it arrived, for the screen on which the gauges are set up."""
    number: float | None
    """Before its scale and offset."""
    problem: str = ""
    swapped: float | None = None
    """What it would be with its two registers in the other order."""


@dataclass(slots=True)
class Poll:
    samples: dict[int, Sample] = field(default_factory=dict)
    """By the index of the channel. One that gave nothing is left out."""
    heartbeat: object = None
    """It changes for as long as the source is at work. None if it was not read."""
    problem: str = ""
    """Why some channels gave nothing."""


class Reader(Protocol):
    has_heartbeat: bool

    def poll(self) -> Poll:
        """It may wait, and may raise anything. The next call tries again."""

    def close(self) -> None: ...


def text_sample(text: str) -> Sample:
    if re.fullmatch(r"[-+]?([0-9]{1,15}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?", text):
        return Sample(text[:30], float(text))
    return Sample(text[:30], None, "it sends no number")
