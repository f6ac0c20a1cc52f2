"""The pours and pauses that could come next, counted from her loaded condition towards her light one.

For a loading, that is backwards in time. It is done so because the limits are tightest when she is deep.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from loadmaster.planning.sequence.job import SLIGHT_T, Done, Job

ROUND_T = 10
"""A pour is a multiple of this, unless it finishes its hold."""
PUMPING_SHARE = 0.85
"""The ballast is planned to need this share of the time of the pours, where the pumps are fast enough."""


class Left(NamedTuple):
    """The tonnes between a point of the job and her light condition, for each `Work`."""

    cargo_t: tuple[float, ...]
    ballast_t: tuple[float, ...]

    def as_done(self, job: Job) -> Done:
        return Done(*self) if job.is_loading else Done(*map(_less, job.all, self))


class Rates(NamedTuple):
    pours_t: tuple[float, ...]
    """The largest pour for each hold."""
    loaders: int
    ballast_per_cargo: float
    """The tonnes of ballast that can be pumped while one tonne is poured."""


class Move(NamedTuple):
    to: Left
    extra: int
    """How many more steps it makes the sequence than the fewest that are possible."""


def fewest_steps(left: Left, rates: Rates) -> int:
    """The pours that are left, and one pause if the pumps cannot keep up with them."""
    counts = list(map(_count, left.cargo_t, rates.pours_t))
    return max([*counts, math.ceil(sum(counts) / rates.loaders)]) + (behind_t(left, rates) > SLIGHT_T)


def behind_t(left: Left, rates: Rates, share: float = 1.0) -> float:
    """The ballast that the pumps cannot move in the time of the pours that are left."""
    return max(sum(left.ballast_t) - share * rates.ballast_per_cargo * sum(left.cargo_t), 0.0)


def pours(job: Job, left: Left, rates: Rates, split: int) -> Iterator[Move]:
    """Each choice of holds, with each choice of ballast. With `split`, a hold gets so many more pours than it must."""
    open_ = [at for at, each in enumerate(left.cargo_t) if each]
    for count in range(min(rates.loaders, len(open_)), 0, -1):
        for chosen in combinations(open_, count):
            if len({job.kind_of(job.cargo[at]) for at in chosen}) > 1:
                continue
            poured = [_pour_t(each, rates.pours_t[at], split) * (at in chosen) for at, each in enumerate(left.cargo_t)]
            after = left._replace(cargo_t=_less(left.cargo_t, poured))
            most_t, least_t = rates.ballast_per_cargo * sum(poured), behind_t(after, rates, PUMPING_SHARE)
            x_m = sum(job.cargo[at].x_m for at in chosen) / count
            for ballast_t in *_ballast_choices(job, left, x_m, min(least_t, most_t), most_t), left.ballast_t:
                yield _move(left, after._replace(ballast_t=ballast_t), rates)


def pauses(job: Job, left: Left, rates: Rates) -> Iterator[Move]:
    """Pumping with the loaders stopped: as much as the pumps are behind, a part of that, or one more tank."""
    needed_t = behind_t(left, rates)
    for mass_t in (needed_t, needed_t / 2) if needed_t > SLIGHT_T else ():
        for ballast_t in _ballast_choices(job, left, job.ship.particulars.lpp_m / 2, mass_t, math.inf):
            yield _move(left, left._replace(ballast_t=ballast_t), rates)
    for at in (at for at, each in enumerate(left.ballast_t) if each):
        ballast_t = tuple(each * (other != at) for other, each in enumerate(left.ballast_t))
        yield _move(left, left._replace(ballast_t=ballast_t), rates)


def _move(left: Left, to: Left, rates: Rates) -> Move:
    return Move(to, 1 + fewest_steps(to, rates) - fewest_steps(left, rates))


def _count(left_t: float, most_t: float) -> int:
    return max(math.ceil(left_t / most_t - 1e-9), int(left_t > 0))


def _pour_t(left_t: float, most_t: float, split: int) -> float:
    """What is left for a hold is shared equally among its pours."""
    return min(ROUND_T * math.ceil(left_t / max(_count(left_t, most_t) + split, 1) / ROUND_T), left_t, most_t)


def _ballast_choices(job: Job, left: Left, x_m: float, least_t: float, most_t: float) -> list[tuple[float, ...]]:
    """The ballast that is left after pumping the least or the most: near this position, from aft, or from forward."""
    whole_t, works = job.all.ballast_t, [at for at, each in enumerate(left.ballast_t) if each]
    choices = []
    for near_m in x_m, 0.0, job.ship.particulars.lpp_m:
        # A tank that is begun is finished first, so that few are slack.
        order = sorted(works, key=lambda at: (left.ballast_t[at] == whole_t[at], abs(job.ballast[at].x_m - near_m)))
        choices.append(_pumped(left.ballast_t, order, least_t, most_t))
        if most_t < math.inf:
            choices.append(_pumped(left.ballast_t, order, least_t, most_t, eager=True))
    return list(dict.fromkeys(choices))


def _pumped(
    left_t: Sequence[float], order: Sequence[int], least_t: float, most_t: float, eager: bool = False
) -> tuple[float, ...]:
    """What is left after pumping whole tanks in this order while there is time, and then a part of the next."""
    after_t, pumped_t = list(left_t), 0.0
    for at in order:
        if pumped_t >= least_t - SLIGHT_T and not eager:
            break
        part_t = min(after_t[at], most_t - pumped_t)
        if part_t < after_t[at] and pumped_t and pumped_t >= least_t:
            break
        # A level is given to a tenth of a percent, which must not make the pumps late.
        part_t = part_t if part_t == after_t[at] else max(part_t - 0.002 * left_t[at], 0.0)
        after_t[at], pumped_t = after_t[at] - part_t, pumped_t + part_t
        if after_t[at]:
            break
    return tuple(after_t)


def _less(masses_t: Sequence[float], taken_t: Sequence[float]) -> tuple[float, ...]:
    return tuple(left if (left := mass - taken) > 1e-5 else 0.0 for mass, taken in zip(masses_t, taken_t, strict=True))
