"""A text file that a gauge system writes again and again, with a name and a value on each line."""

import re
from collections.abc import Mapping
from pathlib import Path

from loadmaster.formats.text_files import decode, detect_encoding, read_bytes
from loadmaster.gauges.settings import Channel, Source
from loadmaster.gauges.sources.poll import Poll, Sample, text_sample
from loadmaster.model.errors import LoadmasterError

MOST_BYTES = 1_000_000


def values_in(text: str) -> dict[str, list[str]]:
    """The values for each name. A last line with no line end may be only half written, so it is never used."""
    found: dict[str, list[str]] = {}
    for line in (each.strip() for each in text.split("\n")[:-1]):
        mark = next((each for each in "=;\t" if each in line), None)
        if mark is None and not re.fullmatch(r"[^,]+ [-+]?[0-9]+,[0-9]+", line):
            mark = "," if "," in line else None
        name, *rest = (each.strip().strip('"') for each in (line.split(mark) if mark else line.rsplit(None, 1) or [""]))
        # More than one field may be a status, or a decimal comma between commas. Neither is guessed at.
        value = mark.join(rest).rstrip(mark) if mark else "".join(rest)
        found.setdefault(name, []).append(value if mark == "," else value.replace(",", "."))
    return found


class FileReader:
    has_heartbeat = True
    """Unless a line is named as one, it is the time at which the file was written."""

    def __init__(self, source: Source, channels: Mapping[int, Channel], folder: Path) -> None:
        self._source, self._channels, self._path = source, channels, folder / (source.path or "")

    def poll(self) -> Poll:
        try:
            written = self._path.stat().st_mtime_ns
            data = read_bytes(self._path, MOST_BYTES)
            values = values_in(decode(self._path, data, detect_encoding(data)))
            if self._path.stat().st_mtime_ns != written:  # it could be partly old and partly new
                return Poll(problem="its file is being written")
        except (OSError, LoadmasterError):
            return Poll(problem=f"{self._path.name} cannot be read")
        poll = Poll(heartbeat=written, problem=f"{self._path.name} has no whole line for it")
        if self._source.heartbeat_name:
            poll.heartbeat = next(iter(values.get(self._source.heartbeat_name, ())), None)
        for at, channel in self._channels.items():
            if own := values.get(channel.name or ""):
                poll.samples[at] = (
                    text_sample(own[0]) if len({*own}) == 1 else Sample("", None, "it is in the file twice")
                )
        return poll

    def close(self) -> None:
        """The file is not kept open, since Windows would then stop the gauge system from replacing it."""
