"""What must be said at once while she follows her gauges."""

from collections.abc import Collection, Mapping

from loadmaster.engine.loading.gauges import TANK_TOLERANCE, differences
from loadmaster.gauges.progress import Position
from loadmaster.model.errors import some
from loadmaster.model.result import IntactResult
from loadmaster.model.spaces import CONSUMABLES
from loadmaster.rules.gauges import difference_words

NEAR_PERCENT, NEAR_MINUTES = 3.0, 5.0
"""A tank that is filling is near its limit within either of these."""


class Alarms:
    """An alarm sounds when its cause appears. It stays until it is acknowledged, even if the cause has gone."""

    def __init__(self) -> None:
        self.unacknowledged: dict[object, str] = {}
        self._active: set[object] = set()
        self._still_m3: dict[str, float] = {}
        """What each tank held when it was last allowed to change."""

    def update(
        self, result: IntactResult, rates_m3_h: Mapping[str, float], position: Position | None, locked: Collection[str]
    ) -> bool:
        """Returns whether there is a new one."""
        causes: dict[object, str] = {
            check.id: f"{check.title} fails" for check in result.checks if check.status == "fail"
        }
        for state in result.figures.loading.tanks:
            tank, rate = state.space, rates_m3_h.get(state.space.id, 0.0)
            room_m3 = (tank.filling_limit_percent - state.percent) / 100 * tank.capacity_m3
            stops_short = (
                position
                and position.ends_m3.get(tank.id, 0.0) > state.volume_m3
                and room_m3 > NEAR_PERCENT / 100 * tank.capacity_m3
            )
            if (
                rate > 0
                and not stops_short
                and room_m3 < max(NEAR_PERCENT / 100 * tank.capacity_m3, rate * NEAR_MINUTES / 60)
            ):
                causes["full", tank.id] = f"{tank.name} nears its filling limit"
            is_free = tank.id not in locked and (
                position is None or tank.id in position.ends_m3 or tank.contents in CONSUMABLES
            )
            if is_free or not any(
                each.key == (tank.id, "level") and each.state == "live" for each in result.figures.condition.gauges
            ):
                self._still_m3.pop(tank.id, None)
            elif (
                abs(state.volume_m3 - self._still_m3.setdefault(tank.id, state.volume_m3))
                > TANK_TOLERANCE * tank.capacity_m3
            ):
                causes["moved", tank.id] = (
                    f"{tank.name} is changing, but is {'locked' if tank.id in locked else 'not in this step'}"
                )
        sensed = [each for each in differences(result.figures) if not each.reading.tank]
        causes |= {"sensors": difference_words(sensed[0])} if sensed else {}
        failed = [each for each in result.figures.condition.gauges if each.has_failed]
        keys = {*causes, *(("gauge", each.key) for each in failed)}
        new = {key: text for key, text in causes.items() if key not in self._active}
        if fresh := [each.label for each in failed if ("gauge", each.key) not in self._active]:
            new["gauges"] = f"No good reading from {some(fresh)}"
        self._active = keys
        self.unacknowledged = {key: text for key, text in self.unacknowledged.items() if key not in new} | new
        return bool(new)
