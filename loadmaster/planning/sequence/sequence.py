"""A loading or discharging sequence between two conditions, proved by following it as any other plan."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from loadmaster.model.errors import EntryError
from loadmaster.model.plan import MAX_STEPS, SETTINGS, Plan, Step, Terminal
from loadmaster.model.result import Result
from loadmaster.model.unknown import need
from loadmaster.model.validation import validate
from loadmaster.planning.sequence.job import Job
from loadmaster.planning.sequence.moves import Left, Rates, fewest_steps
from loadmaster.planning.sequence.search import STRIPPING_TRIM, Route, Search, trim_range_m
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.check_plan import Voyage, follow, worst_checks
from loadmaster.planning.voyage.step_from_difference import as_step_setting

PAUSE = "Pause for the ballast"
SECONDS = 60.0
MAX_OBSTACLES = 4
BRISK_PUMPS = 1.7
"""Where no rates are given, the cargo is taken to need this many times as long as the ballast."""

Outcome = Literal["found", "start-fails", "end-fails", "not-found", "out-of-time"]


@dataclass(frozen=True, slots=True)
class Sequence:
    """The answer: a plan that has been followed and does not fail, or the reason why there is none."""

    outcome: Outcome
    start: Result
    end: Result
    voyage: Voyage | None = None
    obstacles: tuple[str, ...] = ()
    """Without an answer: the titles of the checks that most often stood in the way."""


def find_sequence(start: Result, end: Result, terminal: Terminal, time_limit: TimeLimit) -> Sequence:
    """The pours and the pumping that lead from one condition to the other, at the terminal's rates."""
    if terminal.loaders and terminal.loaders % 1:
        raise EntryError("loaders", "give a whole number.")
    job = Job.of(start, end)
    if _is_unfit(start) or _is_unfit(end):
        return Sequence("start-fails" if _is_unfit(start) else "end-fails", start, end)
    rates = _rates(job, terminal, end if job.is_loading else start)
    if (count := fewest_steps(Left(*job.all), rates)) > MAX_STEPS // 2:
        raise EntryError("pour_t", f"such small pours would make {count} steps. The limit is {MAX_STEPS // 2}.")
    search = Search(job, rates, time_limit)
    for route in search.routes():
        time_limit.progress = "Checking the sequence at every moment"
        voyage = follow(job.ship, _plan(job, route, terminal), job.start, time_limit)
        if voyage.verdict != "fail":
            return Sequence("found", start, end, voyage)
        search.obstacles.update(check.title for check in worst_checks(voyage.results) if check.status == "fail")
    obstacles = tuple(title for title, _ in search.obstacles.most_common(MAX_OBSTACLES))
    return Sequence("not-found" if time_limit.left_s else "out-of-time", start, end, None, obstacles)


def not_stripped(voyage: Voyage) -> list[str]:
    """The ballast tanks that a plan empties during cargo work without enough trim by the stern to strip them."""
    least_m = STRIPPING_TRIM * voyage.start.figures.ship.particulars.lpp_m
    return [
        path.start.space.id
        for stage in voyage.stages
        for path in stage.step_path.tanks
        if path.start.space.contents == "ballast" and path.volumes_m3[0] and not path.volumes_m3[-1]
        if (stage.instants[-1].result.trim_by_stern_m or 0.0) < least_m - 0.01
    ]


def _is_unfit(result: Result) -> bool:
    return result.fails or result.trim_by_stern_m is None


def _rates(job: Job, terminal: Terminal, loaded: Result) -> Rates:
    """With one loader, no pour is so large that it would sweep her whole range of trim."""
    cargo_t, ballast_t = map(sum, job.all)
    ratio = BRISK_PUMPS * ballast_t / cargo_t
    if terminal.cargo_rate_t_h and terminal.ballast_rate_t_h:
        ratio = terminal.ballast_rate_t_h / terminal.cargo_rate_t_h
    (low_m, high_m), row = trim_range_m(job.ship), need(loaded.figures.position).hydrostatics
    moment_tm = 100 * row.mct_tm_cm * (high_m - low_m)
    pours_t = (min(terminal.pour_t or math.inf, moment_tm / max(abs(each.x_m - row.lcf_m), 0.1)) for each in job.cargo)
    loaders = int(terminal.loaders or 1)
    return Rates(tuple(pours_t) if loaders == 1 else (terminal.pour_t or cargo_t,) * len(job.cargo), loaders, ratio)


def _plan(job: Job, route: Route, terminal: Terminal) -> Plan:
    points = [each.as_done(job) for each in route.points][:: -1 if job.is_loading else 1]
    others = [job.others] if job.others else []
    steps = others * job.is_loading
    for at, (before, after) in enumerate(pairwise(points), 1):
        to_go = len(points) - 1 - at
        name = "Trimming" if to_go < route.trimming else "Then read the drafts" * (0 < route.trimming == to_go)
        steps.append(job.step(before, after, PAUSE if before.cargo_t == after.cargo_t else name))
    steps += others * (not job.is_loading)
    steps[0] = steps[0].model_copy(update={key: getattr(job.settings, key) for key in SETTINGS})
    changed = (key for key in ("weather", "timber") if getattr(job.end, key) != getattr(job.start, key))
    last = {key: as_step_setting(getattr(job.end, key)) for key in changed}
    at_sea = job.end.service == "sea"
    steps.append(validate(Step, {"name": "To sea" if at_sea else "Finished", "service": job.end.service, **last}))
    name = f"{'Load' if job.is_loading else 'Discharge'} {sum(job.all.cargo_t):.0f} t"
    return job.plan(steps).model_copy(update={"name": name, "ship": job.ship.name, "terminal": terminal})
