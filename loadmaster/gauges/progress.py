"""Where she is in a plan, judged from what is in her tanks."""

from typing import NamedTuple

import numpy as np

from loadmaster.model.plan import Plan
from loadmaster.model.result import IntactResult
from loadmaster.planning.voyage.check_plan import planned_steps

POINTS = 200


class Position(NamedTuple):
    step: int
    """Counted from 1."""
    name: str
    share: float
    off_t: dict[str, float]
    """How much more each tank has than the plan gives it at this point."""
    ends_m3: dict[str, float]
    """The tanks that this step changes, with their volumes at its end."""


class Progress:
    def __init__(self, start: IntactResult, plan: Plan) -> None:
        planned = planned_steps(start, plan)
        self.count, self._names = len(planned.steps), [step.name for step in planned.steps]
        self._paths = {number: path for number, path in enumerate(planned.paths, 1) if path.tanks}
        self._ids, self._shares = [each.space.id for each in start.figures.loading.tanks], np.linspace(0, 1, POINTS + 1)
        steps = []
        for path in self._paths.values():
            steps.append(own := np.tile([each.volume_m3 for each in path.loading.tanks], (POINTS + 1, 1)))
            for tank in path.tanks:
                own[:, self._ids.index(tank.start.space.id)] = np.interp(self._shares, tank.shares, tank.volumes_m3)
        self._volumes_m3 = np.array(steps)

    def position(self, now: IntactResult) -> Position | None:
        """The point of the plan whose tanks are nearest to hers. At the end of a step, that is the next one's start."""
        if not self._paths:
            return None
        tanks = now.figures.loading.tanks
        off_m3 = np.array([each.volume_m3 for each in tanks]) - self._volumes_m3
        distances = (off_m3**2).sum(axis=2).round(3)
        at, point = divmod(distances.size - 1 - int(distances.ravel()[::-1].argmin()), POINTS + 1)
        number, path = list(self._paths.items())[at]
        off_t = {
            each.space.id: float(off * each.density_t_m3) for each, off in zip(tanks, off_m3[at, point], strict=True)
        }
        ends_m3 = {tank.start.space.id: tank.volumes_m3[-1] for tank in path.tanks}
        return Position(number, self._names[number - 1], float(self._shares[point]), off_t, ends_m3)
