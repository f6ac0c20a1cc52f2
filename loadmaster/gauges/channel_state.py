"""One channel over time: whether to believe each sample, its last good value, and how fast its tank is moving."""

import math
from collections import deque
from datetime import datetime

from loadmaster.engine.loading.gauges import volume_m3
from loadmaster.gauges.settings import Channel, Settings
from loadmaster.gauges.sources.poll import Sample
from loadmaster.model.gauges import LEVELS, GaugeReading, State
from loadmaster.model.ship import Ship

NOISE = 0.03
"""The share of a tank by which a reading may move with no pumping, as the liquid sloshes."""
STILL = 0.002
RATE_S = 20.0
FAULT_VALUE = -9999


class ChannelState:
    """Times are in seconds on a clock that is never put back."""

    def __init__(self, ship: Ship, channel: Channel, settings: Settings) -> None:
        self.channel, self._settings, self._limits = channel, settings, channel.limits(ship)
        self.tank = ship.tanks[channel.tank] if channel.tank and channel.measure in LEVELS else None
        self.sample: Sample | None = None
        self._value: float | None = None
        self._time: datetime | None = None
        self._good_at, self._fault, self._silence = -math.inf, "", "it has not answered yet"
        self._allowed: float | None = None
        """Set by a jump. The gauge must come back within this share of the tank, however long that takes."""
        self._shares: deque[tuple[float, float]] = deque(maxlen=1000)

    def take(self, sample: Sample, is_beating: bool, now: float, time: datetime) -> None:
        """While its source's heartbeat has stopped, only a value that changes is new."""
        changed, self.sample = self.sample is not None and sample.raw != self.sample.raw, sample
        value = (sample.number or 0.0) * self.channel.scale + self.channel.offset
        self._fault = sample.problem or self._implausible(sample, value)
        if not (self._fault or is_beating or changed):
            self._silence = "its source's heartbeat has stopped"
        elif not self._fault:
            self._fault = self._jump(value, now)
            if not self._fault:
                self._value, self._time, self._good_at = round(value, 6) + 0.0, time, now

    def carry_on_from(self, old: "ChannelState") -> None:
        self._value, self._time, self._good_at, self._fault = old._value, old._time, old._good_at, old._fault
        self._allowed, self._shares = old._allowed, old._shares.copy()

    def miss(self, why: str) -> None:
        self._silence = why

    def trust(self) -> None:
        """Believes the next sample, however far it is from the last."""
        self._allowed = None
        self._shares.clear()

    def age_s(self, now: float) -> float | None:
        return None if self._value is None else now - self._good_at

    def reading(self, now: float) -> GaugeReading:
        state: State = "live"
        problem = None
        if self._fault or now - self._good_at > self._settings.stale_after_s:
            is_stale = not self._fault and (self._value is not None or self.sample is not None)
            state, problem = "stale" if is_stale else "fault", (self._fault or self._silence)[:200]
        own = self.channel
        return GaugeReading.model_construct(
            tank=own.tank,
            measure=own.measure,
            corrected=own.corrected,
            value=self._value,
            time=self._time,
            state=state,
            problem=problem,
        )

    def rate_m3_h(self) -> float:
        """Over the last few seconds. It is 0 for a tank that is not moving."""
        if not self.tank or len(self._shares) < 3:
            return 0.0
        (start, first), (end, last) = self._shares[0], self._shares[-1]
        lately = self._shares[-max(len(self._shares) // 3, 3)][1]
        is_moving = abs(last - first) > STILL * (end - start) / RATE_S and last != lately
        return 3600 * (last - first) * self.tank.capacity_m3 / (end - start) if is_moving and end > start else 0.0

    def _implausible(self, sample: Sample, value: float) -> str:
        channel, (low, high) = self.channel, self._limits
        if sample.number is None or not math.isfinite(value):
            return "it sends no number"
        if any(math.isclose(sample.number, code, rel_tol=1e-7) for code in (FAULT_VALUE, *channel.fault_values)):
            return "it sends a fault code"
        if low <= value <= high:
            return ""
        swapped = sample.swapped is not None and low <= sample.swapped * channel.scale + channel.offset <= high
        return f"{value:.4g} is outside {low:.4g} to {high:.4g}" + ": check word_order" * swapped

    def _jump(self, value: float, now: float) -> str:
        """A change that no pump could make. After a silence, a reading of exactly empty is one: gateways send it."""
        if self.tank is None:
            return ""
        share = volume_m3(self.tank, self.channel, value) / self.tank.capacity_m3
        if self._shares:
            then, last = self._shares[-1]
            allowed = NOISE + self._settings.max_rate_percent_min / 100 * (now - then) / 60
            is_zero = self.sample is not None and self.sample.number == 0 and now - then > self._settings.stale_after_s
            if abs(share - last) > (allowed := self._allowed or (NOISE if is_zero else allowed)):
                self._allowed = allowed
                return f"it jumped from {100 * last:.0f} % to {100 * share:.0f} %"
        self._allowed = None
        self._shares.append((now, share))
        while len(self._shares) > 3 and now - self._shares[0][0] > RATE_S:
            self._shares.popleft()
        return ""
