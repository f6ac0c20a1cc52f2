"""A step of a plan in words, and the time that it takes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from loadmaster.engine.loading.weights import fill_tank, weigh
from loadmaster.model.condition import Condition, TankFill
from loadmaster.model.errors import some
from loadmaster.model.plan import SETTINGS, Plan, Step, Terminal
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.planning.voyage.step_path import StepPath
from loadmaster.report import words
from loadmaster.report.words import number

LEAST_WAIT_H = 0.05


class Hours(NamedTuple):
    """The time that the cargo and the pumping of a step each need."""

    cargo: float
    pumping: float

    @property
    def waiting(self) -> float:
        """How long the cargo work must pause for the pumps."""
        return wait if (wait := self.pumping - self.cargo) >= LEAST_WAIT_H else 0.0


def hours(path: StepPath, terminal: Terminal | None) -> Hours | None:
    """None if a rate that it needs is not given."""
    terminal = terminal or Terminal()
    work = (
        (sum(abs(each.change_t) for each in path.pours), terminal.cargo_rate_t_h),
        (sum(each.moved_t for each in path.other_tanks), terminal.ballast_rate_t_h),
    )
    return None if any(t and not rate for t, rate in work) else Hours(*(t / (rate or 1.0) for t, rate in work))


def clock(time_h: float) -> str:
    """Hours as hours and minutes, such as 26:05."""
    return "{}:{:02}".format(*divmod(round(60 * time_h), 60))


def still_to_do_t(ship: Ship, plan: Plan, condition: Condition) -> dict[str, float]:
    """The tonnes by which each space is short of the plan's `final_t`; negative where it has more."""
    loading = weigh(ship, condition, Attitude())
    aboard_t = {state.space.id: state.item.mass_t for states in (loading.tanks, loading.holds) for state in states}
    return {key: mass_t - aboard_t.get(key, 0.0) for key, mass_t in plan.final_t.items()}


def remainder(short_t: Mapping[str, float]) -> str:
    """A sentence on what a plan leaves undone, or an empty string."""
    parts = [
        f"{verb} {', '.join(listed)}"
        for verb, sign in (("load", 1), ("discharge", -1))
        if (listed := [f"{key} {number(abs(mass_t), 0)} t" for key, mass_t in short_t.items() if sign * mass_t >= 0.5])
    ]
    return f"To reach the final stow, {', and '.join(parts)}." if parts else ""


def levels(path: StepPath, ids: Sequence[str]) -> dict[str, list[str]]:
    """These tanks of a step, by the percentage that each is left with."""
    found: dict[str, list[str]] = {}
    for tank in (tank for tank in path.tanks if tank.start.space.id in ids):
        found.setdefault(f"{100 * tank.volumes_m3[-1] / tank.start.space.capacity_m3:.0f}", []).append(
            tank.start.space.id
        )
    return found


def percent_levels(ship: Ship, condition: Condition, fills: Mapping[str, TankFill]) -> dict[str, list[str]]:
    """The same for fills that are not yet in a step. A tank that she does not have is left out."""
    found: dict[str, list[str]] = {}
    for key in (key for key in fills if key in ship.tanks):
        percent = fill_tank(ship.tanks[key], fills[key], Attitude(), condition).percent
        found.setdefault(f"{percent:.0f}", []).append(key)
    return found


def describe(step: Step, step_path: StepPath) -> str:
    """A step in words, such as "Load H1 500 t; pump WB1P to 0 %"."""
    parts = []
    changes = [(path.start.space.id, path.change_t) for paths in (step_path.holds, step_path.tanks) for path in paths]
    for verb, ids in ("load", step.load), ("discharge", step.discharge):
        if ids:
            parts.append(f"{verb} " + ", ".join(f"{each} {number(abs(t), 0)} t" for each, t in changes if each in ids))
    parts += [f"pump {', '.join(ids)} to {percent} %" for percent, ids in levels(step_path, [*step.pump]).items()]
    if move := step.transfer:
        parts.append(f"transfer {number(dict(changes)[move.target], 0)} t from {move.source} to {move.target}")
    parts += [f"exchange {', '.join(step.exchange)}"] * bool(step.exchange)
    if step.days:
        rates = ", ".join(f"{each} {rate:g} t" for each, rate in step.burn.items())
        parts.append(f"{step.days:g} day{'s' * (step.days != 1)}" + f" using {rates} a day" * bool(rates))
    if step.consumables_percent is not None:
        parts.append(f"consumables down to {step.consumables_percent:g} %")
    parts += [f"add {weight.name} {number(weight.mass_t, 0)} t" for weight in step.add]
    off = [step_path.start.weights[at].name for at in sorted(step_path.removed)]
    parts += [f"remove {name}" for name in dict.fromkeys(off)]
    for verb, parcels in (
        ("discharge", [step_path.start.parcels[at] for at in sorted(step_path.discharged)]),
        ("load", step.parcels),
    ):
        listed = [f"{each.label} {number(each.mass_t, 0)} t" for each in parcels]
        parts += [f"{verb} {some(listed, 12)}"] if listed else []
    for verb, boxes in ("discharge", step_path.boxes_off), ("load", step_path.boxes_on):
        count = some([box.cell for box in boxes]) if len(boxes) < 4 else f"{len(boxes)} boxes"
        parts += [f"{verb} {count} {number(sum(box.mass_t for box in boxes), 0)} t"] if boxes else []
    changed = [key for key in SETTINGS if getattr(step, key) is not None]
    parts += [words.setting(step_path.start)] * bool({*SETTINGS[:3]} & {*changed})
    parts += [_new_figures(key, step_path.start) for key in changed if key in SETTINGS[3:]]
    text = "; ".join(parts)
    return text[:1].upper() + text[1:]


def _new_figures(key: str, condition: Condition) -> str:
    if key == "port" and condition.port and condition.port.model_dump(exclude_none=True).keys() == {"max_draft_m"}:
        return f"maximum draft {condition.port.max_draft_m:g} m"
    return f"new {key} figures" if getattr(condition, key) else f"no {key} figures"
