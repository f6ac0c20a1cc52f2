"""The search for pours that keep her within every limit: depth first, with the most promising move first.

It is run with more and more freedom, so the first answer has few steps. It proves nothing when it finds none.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from loadmaster.evaluation import evaluate_intact
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown
from loadmaster.planning.advice.trimming_pours import POUR_SHARES
from loadmaster.planning.sequence import moves
from loadmaster.planning.sequence.job import Job
from loadmaster.planning.sequence.moves import Left, Move, Rates
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.check_plan import instants_in
from loadmaster.planning.voyage.steps import step_path

STRIPPING_TRIM = 0.002
"""The least trim by the stern, as a share of Lpp, at which a ballast tank is stripped."""
GOOD_TRIM = 0.004, 0.015
"""The range of trim by the stern that the search prefers, as shares of Lpp."""
USUAL_TRIM = -0.01, 0.03
"""The range that it keeps to where her booklet has no limits."""
TRIM_ERROR_M = 0.15
"""How far the trim by a quick estimate may be out."""
MAX_COMPARED = 12
"""So many moves are calculated for each step: those that promise the best trim."""


class Freedom(NamedTuple):
    extra: int
    """The steps that may be added to the fewest."""
    strips: bool
    """Whether each ballast tank must be emptied with trim by the stern."""
    calculations: int
    """When to give up. It is a count and not a time, so that every computer finds the same answer."""


USUAL_STEPS = 12
"""A sequence with more steps than this may have more calculations."""
FREEDOMS = (
    *(Freedom(0, True, 400), Freedom(1, True, 400), Freedom(3, True, 400), Freedom(6, True, 400)),
    *(Freedom(30, True, 500), Freedom(8, False, 500), Freedom(30, False, 700)),
)


class Route(NamedTuple):
    points: list[Left]
    """From her loaded condition to her light one."""
    trimming: int
    """How many of the steps at the loaded end are trimming pours."""


def trim_range_m(ship: Ship) -> tuple[float, float]:
    """The least and the greatest trim by the stern that a sequence may have."""
    limits, (low, high) = ship.data.limits, USUAL_TRIM
    by_head_m, by_stern_m = limits.max_trim_by_head_m, limits.max_trim_by_stern_m
    lpp_m = ship.particulars.lpp_m
    return low * lpp_m if by_head_m is None else -by_head_m, high * lpp_m if by_stern_m is None else by_stern_m


class Search:
    def __init__(self, job: Job, rates: Rates, time_limit: TimeLimit) -> None:
        self.job, self.rates, self.time_limit = job, rates, time_limit
        self.obstacles: Counter[str] = Counter()
        """How often each check stood in the way, by its title."""
        self._results: dict[Left, IntactResult | None] = {}
        self._safe: dict[tuple[Left, Left], bool] = {}
        self._spent, self._allowed = 0, 0.0
        self._dead: dict[Left, int] = {}
        self._freedom, self._loaded = FREEDOMS[0], Left(*job.all)
        ends = [self._calculate(each) for each in (self._loaded, Left(*job.nothing))]
        trims_m = [*trim_range_m(job.ship), *(each.trim_by_stern_m or 0.0 for each in ends)]
        self._trims_m = min(trims_m), max(trims_m)
        self._not_assessed = {check.id for end in ends for check in end.checks if check.status == "not-assessed"}

    def routes(self) -> Iterator[Route]:
        """Routes that pass, the best first."""
        if not all(map(self._result, (self._loaded, Left(*self.job.nothing)))):
            return
        last = self._trimming_pours()
        for number, self._freedom in enumerate(FREEDOMS, 1):
            steps = moves.fewest_steps(self._loaded, self.rates)
            self._allowed, self._dead = self._spent + self._freedom.calculations * max(steps / USUAL_STEPS, 1), {}
            if (rest := self._onwards(last[-1], self._freedom.extra, number)) is not None:
                yield Route([*last, *rest], len(last) - 1)

    def _trimming_pours(self) -> list[Left]:
        """The points of two small pours, as far apart as the limits allow. Else one amidships, or else none."""
        job, loaded = self.job, self._loaded
        order = sorted(range(len(job.cargo)), key=lambda at: job.cargo[at].x_m)
        pairs = sorted(combinations(order, 2), key=lambda pair: job.cargo[pair[0]].x_m - job.cargo[pair[1]].x_m)[:10]
        choices: list[tuple[float, Sequence[int]]] = [
            (share, each) for pair in pairs for share in POUR_SHARES for each in permutations(pair)
        ]
        middle = sorted(order, key=lambda at: abs(job.cargo[at].x_m - job.ship.particulars.lpp_m / 2))
        choices += [(share, [at]) for at in middle[:2] for share in POUR_SHARES] if pairs else []
        for share, holds in choices if job.is_loading else ():
            pour_t, points = (
                min(max(round(share * sum(loaded.cargo_t), -1), moves.ROUND_T), *self.rates.pours_t),
                [loaded],
            )
            for at in holds:
                cargo_t = list(points[-1].cargo_t)
                cargo_t[at] = max(cargo_t[at] - pour_t, 0.0)
                points.append(loaded._replace(cargo_t=tuple(cargo_t)))
            if all(map(self._result, points[1:])) and all(map(self._is_safe, points, points[1:])):
                return points
        return [loaded]

    def _onwards(self, left: Left, extra: int, attempt: int) -> list[Left] | None:
        """The points after this one, with at most so many extra steps. None if none were found."""
        if not any(left.cargo_t) and not any(left.ballast_t):
            return []
        if self._dead.get(left, -1) >= extra:
            return None
        share = 1 - sum(left.cargo_t) / sum(self._loaded.cargo_t)
        self.time_limit.progress = f"Try {attempt} of {len(FREEDOMS)}: {100 * share:.0f} % of the cargo is planned"
        for move in self._moves(left, extra):
            if (
                self._is_safe(left, move.to)
                and (rest := self._onwards(move.to, extra - move.extra, attempt)) is not None
            ):
                return [move.to, *rest]
            if self._is_spent():
                return None
        self._dead[left] = extra
        return None

    def _moves(self, left: Left, extra: int) -> Iterator[Move]:
        """The moves that end within her limits, the best first. Those that add steps come last."""
        job, rates, now = self.job, self.rates, self._result(left) or self._calculate(left)
        pauses = list(moves.pauses(job, left, rates))
        kinds = [[*moves.pours(job, left, rates, 0), *(each for each in pauses if not each.extra)]]
        kinds += [[*moves.pours(job, left, rates, 1), *pauses], list(moves.pours(job, left, rates, 3))] if extra else []
        seen, (low_m, high_m) = {left}, self._trims_m
        for kind in kinds:
            trims_m = {each: self._likely_trim_m(now, left, each.to) for each in kind if each.extra <= extra}
            allowed = [
                each
                for each, trim_m in trims_m.items()
                if each.to not in seen
                and low_m - TRIM_ERROR_M < trim_m < high_m + TRIM_ERROR_M
                and self._strips(now, left, each.to, trim_m)
            ]
            likely = sorted(
                allowed, key=lambda each: (each.extra, self._trim_cost(trims_m[each]) + self._work_cost(left, each.to))
            )
            costs = []
            for move in likely[:MAX_COMPARED]:
                seen.add(move.to)
                if self._is_spent():
                    return
                if result := self._result(move.to):
                    costs.append((move.extra, self._cost(left, move.to, result), move))
            yield from (move for *_, move in sorted(costs))

    def _strips(self, now: IntactResult, left: Left, to: Left, likely_trim_m: float) -> bool:
        """Whether she is trimmed by the stern at the end of this step, if it empties a ballast tank."""
        job, levels = self.job, zip(self.job.ballast, self._loaded.ballast_t, left.ballast_t, to.ballast_t, strict=True)
        finished = (
            work
            for work, whole_t, left_t, to_t in levels
            if left_t > to_t and (left_t == whole_t if job.is_loading else not to_t)
        )
        if not self._freedom.strips or not any(work.is_stripped for work in finished):
            return True
        trim_m = (now.trim_by_stern_m or 0.0) if job.is_loading else likely_trim_m - TRIM_ERROR_M
        return trim_m >= STRIPPING_TRIM * job.ship.particulars.lpp_m

    def _likely_trim_m(self, now: IntactResult, left: Left, to: Left) -> float:
        position = now.figures.position
        if isinstance(position, Unknown):
            return 0.0
        works, row = (*self.job.cargo, *self.job.ballast), position.hydrostatics
        moved_t = (
            was - left for was, left in zip((*left.cargo_t, *left.ballast_t), (*to.cargo_t, *to.ballast_t), strict=True)
        )
        way = -1 if self.job.is_loading else 1
        moment_tm = sum(
            way * math.copysign(each, work.change_t) * (row.lcf_m - work.x_m)
            for work, each in zip(works, moved_t, strict=True)
        )
        return position.trim_by_stern_m + moment_tm / (100 * row.mct_tm_cm)

    def _trim_cost(self, trim_m: float) -> float:
        """0 within the good range, and 0.4 for each hundredth of Lpp outside it. By the head costs more."""
        share = trim_m / self.job.ship.particulars.lpp_m
        return 40 * max(2 * (GOOD_TRIM[0] - share), share - GOOD_TRIM[1], 0.0)

    def _cost(self, left: Left, to: Left, result: IntactResult) -> float:
        """How much the search dislikes a point: for its stress, its trim and the work that it leaves."""
        stress = max((getattr(result.check(key), "actual", None) or 0.0) / 100 for key in ("shear", "bending"))
        return (
            stress
            + 5 * max(stress - 0.9, 0.0)
            + self._trim_cost(result.trim_by_stern_m or 0.0)
            + self._work_cost(left, to)
        )

    def _work_cost(self, left: Left, to: Left) -> float:
        """Slack tanks, pumps that are behind, ballast that is moved sooner than it need be, and work at her ends.

        When she is light, a pour at one end changes her trim the most. So those are best done while she is deep.
        """
        whole, lpp_m = self._loaded, self.job.ship.particulars.lpp_m
        slack = sum(0 < left_t < whole_t for left_t, whole_t in zip(to.ballast_t, whole.ballast_t, strict=True))
        behind_t, early_t = moves.behind_t(to, self.rates), sum(left.ballast_t) - sum(to.ballast_t)
        shares = [left_t / whole_t for left_t, whole_t in zip(to.cargo_t, whole.cargo_t, strict=True)]
        mean = sum(to.cargo_t) / sum(whole.cargo_t)
        at_ends = sum(
            (share - mean) * abs(work.x_m / lpp_m - 0.5) for share, work in zip(shares, self.job.cargo, strict=True)
        )
        return (
            0.05 * slack
            + (2 * behind_t + 0.3 * early_t) / max(sum(whole.ballast_t), 1.0)
            + 0.3 * (max(shares) - mean)
            + 0.5 * at_ends
        )

    def _result(self, left: Left) -> IntactResult | None:
        """Her result at a point, or None if she breaks a limit there."""
        if left not in self._results:
            result = self._calculate(left)
            self._results[left] = result if self._passes([result]) else None
        return self._results[left]

    def _calculate(self, left: Left) -> IntactResult:
        self._spent += 1
        return evaluate_intact(self.job.ship, self.job.condition_at(left.as_done(self.job)), working_cargo=True)

    def _is_safe(self, left: Left, to: Left) -> bool:
        """Whether she passes at every moment of the step between two points."""
        if (left, to) not in self._safe:
            job = self.job
            before, after = (each.as_done(job) for each in ((to, left) if job.is_loading else (left, to)))
            path = step_path(job.ship, job.condition_at(before), job.step(before, after), job.plan(()))
            results = [each.result for each in instants_in(job.ship, path, None, self.time_limit, "whole")]
            self._spent += len(results)
            self._safe[left, to] = self._passes(results)
        return self._safe[left, to]

    def _passes(self, results: Sequence[IntactResult]) -> bool:
        """No check may fail, nor be left unassessed if it is assessed at both ends of the job."""
        broken = {
            check.title
            for result in results
            for check in result.checks
            if check.status == "fail" or (check.status == "not-assessed" and check.id not in self._not_assessed)
        }
        self.obstacles.update(sorted(broken))
        return not broken

    def _is_spent(self) -> bool:
        return self._spent >= self._allowed or not self.time_limit.left_s
