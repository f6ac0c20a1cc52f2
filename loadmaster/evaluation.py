"""Evaluates a condition: the engine calculates the figures, then the rules check them."""

import math
from collections.abc import Collection, Iterator
from dataclasses import fields, replace
from itertools import repeat

from loadmaster.engine import states
from loadmaster.engine.calculation import calculate
from loadmaster.model.about import PROGRAM
from loadmaster.model.condition import Condition
from loadmaster.model.container_stow import NO_CONTAINERS
from loadmaster.model.cross_curves import STEPS_PER_DEGREE
from loadmaster.model.damage import Case, Damage
from loadmaster.model.figures import Figures, Righting
from loadmaster.model.result import Check, GzPoint, IntactResult, Result, verdict_of
from loadmaster.model.ship import Ship
from loadmaster.model.signing import cancellation
from loadmaster.model.unknown import Unknown, attempt, known
from loadmaster.rules.departure import tonnes_by_basis
from loadmaster.rules.rule_sets import judge
from loadmaster.rules.stability import damage
from loadmaster.rules.strength.shear_and_bending import read_outs
from loadmaster.rules.warnings import warnings

PENDING = Unknown("The damage cases are still being calculated.")


def evaluate(ship: Ship, condition: Condition) -> Result:
    """Drafts, stability, strength and every check, for one condition of one ship.

    An overload or a capsize is a result. `LoadmasterError` is raised only where the condition does not fit the
    ship: a tank that she does not have, or a sounding outside its table.
    """
    return add_damage_cases(evaluate_intact(ship, condition))


def evaluate_intact(ship: Ship, condition: Condition, working_cargo: bool = False) -> IntactResult:
    """The result without the damage cases, which take seconds. `add_damage_cases` gives the verdict.

    `working_cargo` is for a moment between the first pour and the last, which the Grain Code does not judge.
    """
    figures = calculate(ship, condition)
    return _judged(replace(figures, working_cargo=True) if working_cargo else figures)


def add_damage_cases(result: IntactResult, only: Collection[Case] = ()) -> Result:
    """The complete result, with any damage cases that she needs. A complete result is returned unchanged.

    A search may give `only` some cases. A failure then stands, but a pass must be proved with them all.
    """
    figures, subdivision = result.figures, result.figures.ship.subdivision
    if not (figures.damage is None or is_pending(result)) or not has_damage_cases(figures):
        return _with_verdict(result)
    from loadmaster.engine.damage.flooding import (  # a ship with only tables needs no geometry
        IntactLoading,
        stored_cases,
    )

    if subdivision is None or not subdivision.cases:
        return with_damage(result, Unknown("The ship has no cases in damage.toml."))
    cases = tuple(case for case in subdivision.cases if not only or case in only)
    return with_damage(result, attempt(lambda: stored_cases(subdivision, IntactLoading.of(figures), cases)))


def evaluate_deferring_damage(ship: Ship, condition: Condition) -> Result:
    """A result that can be shown at once. Damage cases are not assessed until `add_damage_cases` is called."""
    figures = calculate(ship, condition)
    return _with_verdict(_judged(states.with_damage(figures, PENDING) if has_damage_cases(figures) else figures))


def with_damage(result: IntactResult, damage: Damage | Unknown) -> Result:
    """The result with damage cases that were calculated elsewhere."""
    return _with_verdict(_judged(states.with_damage(result.figures, damage)))


def is_pending(result: IntactResult) -> bool:
    """Whether the damage cases were deferred, and are still to be calculated."""
    return result.figures.damage is PENDING


def has_damage_cases(figures: Figures) -> bool:
    """Whether this condition needs damage cases for its verdict."""
    ship = figures.ship
    return bool("damage" in ship.rules or (ship.subdivision and ship.subdivision.cases)) and damage.is_checked(figures)


def _with_verdict(result: IntactResult) -> Result:
    if isinstance(result, Result):
        return result
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    return Result(**values, verdict=verdict_of(result.checks))


def _judged(figures: Figures) -> IntactResult:
    ship, condition, checks = figures.ship, figures.condition, judge(figures)
    loading, total = figures.loading, figures.loading.total
    position, stability, righting = known(figures.position), known(figures.stability), known(figures.righting)
    marks, girder, limits = known(figures.marks), known(figures.girder), known(figures.strength_limits)
    opening, drafts, cancelled = known(figures.downflooding), known(figures.draft_check), cancellation(ship, condition)
    if opening and math.isinf(opening.angle_deg):
        opening = None
    at_marks_m: list[float] | list[None] = [None] * 3
    if position and ship.draft_marks_x_m:
        at_marks_m = [position.draft_at(x_m) + ship.particulars.keel_thickness_m for x_m in ship.draft_marks_x_m]
    return IntactResult(
        displacement_t=total.mass_t,
        deadweight_t=loading.deadweight.mass_t,
        lcg_m=total.lcg_m,
        tcg_m=total.tcg_m,
        kg_m=total.vcg_m,
        km_m=stability.km_m if stability else None,
        free_surface_correction_m=loading.free_surface_correction_m,
        gm_solid_m=stability.gm_solid_m if stability else None,
        gm_fluid_m=stability.gm_fluid_m if stability else None,
        draft_aft_m=position.drafts_m.aft if position else None,
        draft_mid_m=position.draft_mid_m if position else None,
        draft_fore_m=position.drafts_m.fore if position else None,
        draft_aft_mark_m=at_marks_m[0],
        draft_mid_mark_m=at_marks_m[1],
        draft_fore_mark_m=at_marks_m[2],
        trim_by_stern_m=position.trim_by_stern_m if position else None,
        heel_to_starboard_deg=_heel_deg(righting) if righting else None,
        loll=stability.gm_fluid_m < 0 if stability else None,
        roll_period_s=stability.roll_period_s if stability else None,
        flooding_angle_deg=opening.angle_deg if opening else None,
        flooding_opening=opening.name or None if opening else None,
        tonnes_to_marks_t=marks.tonnes_to_marks_t if marks else None,
        estimated_t=tonnes_by_basis(figures)["estimated"],
        unexplained_t=drafts.unexplained_t if drafts else None,
        signature="unsigned" if condition.signature is None else "cancelled" if cancelled else "signed",
        seal=ship.seal.state,
        containers=loading.stow.totals if loading.stow else NO_CONTAINERS,
        warnings=(*_signature_warnings(figures, checks, cancelled), *warnings(figures, checks)),
        gz=_whole_degrees(righting) if righting else (),
        strength=read_outs(figures) if girder and limits else (),
        checks=checks,
        figures=figures,
    )


def _signature_warnings(figures: Figures, checks: tuple[Check, ...], cancelled: str | None) -> Iterator[str]:
    signature, verdict = figures.condition.signature, verdict_of(checks)
    if cancelled:
        yield f"The signature is cancelled: {cancelled}."
    elif signature and signature.verdict != verdict and (verdict == "fail" or figures.damage is not PENDING):
        status = {"fail": "fail", "incomplete": "not-assessed"}.get(verdict)
        why = [f"{check.title}. {check.note}".strip() for check in checks if check.status == status]
        yield (
            f"This was signed as {signature.verdict.upper()} with {signature.program}, and the signature is valid."
            f" {PROGRAM} finds {verdict.upper()}" + (f": {' '.join(why[:3])}" if why else ".")
        )


def _heel_deg(righting: Righting) -> float | None:
    heel_deg = righting.gz.equilibrium_deg
    return None if heel_deg is None else righting.side * heel_deg + 0.0


def _whole_degrees(righting: Righting) -> tuple[GzPoint, ...]:
    levers_m = righting.gz.lever_m
    return tuple(
        map(tuple.__new__, repeat(GzPoint), enumerate(levers_m[len(levers_m) // 2 :: STEPS_PER_DEGREE].tolist()))
    )
