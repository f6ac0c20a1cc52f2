"""Polling every source, each in a thread of its own, so that one that is silent delays nothing else."""

import contextlib
import threading
import time
from datetime import datetime
from typing import NamedTuple

from loadmaster.gauges.channel_state import ChannelState
from loadmaster.gauges.settings import Channel, Settings, Source, load_settings
from loadmaster.gauges.sources.poll import TIMEOUT_S, Poll, Reader
from loadmaster.model.gauges import GaugeReading
from loadmaster.model.ship import Ship


class Status(NamedTuple):
    """A channel at one moment."""

    channel: Channel
    reading: GaugeReading
    age_s: float | None
    rate_m3_h: float
    raw: str
    number: float | None
    """The last sample, decoded but not scaled, whether it was good or not."""


class Monitor:
    """A reading's state follows from its age when it is asked for, so it goes stale even if its thread is stuck."""

    def __init__(self, ship: Ship, settings: Settings) -> None:
        self.ship, self.settings = ship, settings
        self._states = [ChannelState(ship, channel, settings) for channel in settings.channels]
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self.polls = dict.fromkeys((source.id for source in settings.sources if settings.channels_of(source)), 0)
        self._heartbeats: dict[str, object] = {}
        self._unreached: set[str] = set()

    def start(self) -> None:
        for source in (each for each in self.settings.sources if each.id in self.polls):
            threading.Thread(target=self._follow, args=(source, self.reader(source)), daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def carry_on_from(self, other: "Monitor") -> None:
        """Keeps what is known of each channel that is set up as before, so that a jump is still a fault."""
        with other._lock:
            for state in self._states:
                for old in (each for each in other._states if each.channel == state.channel):
                    state.carry_on_from(old)

    def statuses(self) -> list[Status]:
        with self._lock:
            now = time.monotonic()
            return [
                Status(
                    each.channel, each.reading(now), each.age_s(now), each.rate_m3_h(), *(each.sample or ("", None))[:2]
                )
                for each in self._states
            ]

    def trust(self, key: object = None) -> None:
        """Believes one gauge again after a jump, or all of them."""
        with self._lock:
            for state in (each for each in self._states if key in (None, each.channel.key)):
                state.trust()

    def wait_for_readings(self) -> None:
        """Waits until each channel has given a value or a fault, or has had its time to."""
        end = time.monotonic() + self.settings.stale_after_s + TIMEOUT_S
        while time.monotonic() < end and not self._stopped.is_set():
            waiting = (each for each in self.statuses() if each.channel.source not in self._unreached)
            if not any(
                each.reading.state == "stale" or (each.reading.problem and not each.raw and self._may_come(each))
                for each in waiting
            ):
                return
            time.sleep(0.02)

    def _may_come(self, status: Status) -> bool:
        """Modbus answers all at once, but a sentence or a line comes in its own time."""
        return status.channel.name is not None or not self.polls[status.channel.source]

    def reader(self, source: Source) -> Reader:
        channels = self.settings.channels_of(source)
        if source.is_modbus:
            from loadmaster.gauges.sources.modbus import ModbusReader

            return ModbusReader(source, channels)
        from loadmaster.gauges.sources import nmea, text_file

        if source.protocol == "nmea":
            return nmea.NmeaReader(source, channels, self.settings.poll_s)
        return text_file.FileReader(source, channels, self.ship.folder)

    def poll(self, source: Source, reader: Reader) -> None:
        try:
            poll = reader.poll()
        except Exception:  # whatever a device sends, it is asked again
            poll = Poll(problem="its answer cannot be read")
            with contextlib.suppress(Exception):
                reader.close()
        last = self._heartbeats.get(source.id)
        is_beating = not reader.has_heartbeat or (None not in (last, poll.heartbeat) and poll.heartbeat != last)
        self._heartbeats[source.id] = last if poll.heartbeat is None else poll.heartbeat
        with self._lock:
            now, wall_time = time.monotonic(), datetime.now().astimezone().replace(microsecond=0)
            for at in self.settings.channels_of(source):
                if at in poll.samples:
                    self._states[at].take(poll.samples[at], is_beating, now, wall_time)
                else:
                    self._states[at].miss(poll.problem or "it does not answer")
            self.polls[source.id] += 1
            self._unreached -= {source.id}
            self._unreached |= {source.id} if poll.problem.startswith("no connection") else set()

    def _follow(self, source: Source, reader: Reader) -> None:
        with contextlib.closing(reader):
            while not self._stopped.is_set():
                started = time.monotonic()
                self.poll(source, reader)
                self._stopped.wait(max(started + self.settings.poll_s - time.monotonic(), 0.01))


def read_once(ship: Ship) -> list[Status]:
    monitor = Monitor(ship, load_settings(ship))
    monitor.start()
    try:
        monitor.wait_for_readings()
        return monitor.statuses()
    finally:
        monitor.stop()
