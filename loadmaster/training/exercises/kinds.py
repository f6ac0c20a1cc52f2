"""The kinds of exercise, and making one from a seed."""

from collections.abc import Callable
from typing import NamedTuple

from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import UnknownError
from loadmaster.training.exercise import Exercise, RandomSource, SampleCondition, Subquestion
from loadmaster.training.exercises import (
    at_sea,
    bilging_and_docking,
    centre_of_gravity,
    gz_and_grain,
    hull_form,
    trim_and_strength,
)

MAX_SEED = 999_999_999
MAX_TRIES = 25
MIN_SEPARATION = 2.5
"""How many tolerances must separate a mistake from the answer and from other mistakes, and the answer from zero."""


class Kind(NamedTuple):
    title: str
    generate: Callable[[SampleCondition, RandomSource], Exercise]


KINDS = {
    "form": Kind("Coefficients of form", hull_form.random_coefficients),
    "trapezoidal": Kind("Area and centre: the trapezoidal rule", hull_form.random_trapezoidal),
    "simpson-1": Kind("Area and centre: Simpson's first rule", hull_form.random_simpson_first),
    "simpson-2": Kind("Area and centre: Simpson's second rule", hull_form.random_simpson_second),
    "five-eight": Kind("Area and centre: 5-8-minus-1", hull_form.random_five_eight),
    "tchebycheff": Kind("Area and centre: Tchebycheff's rule", hull_form.random_tchebycheff),
    "dock-water": Kind("TPC and the dock water allowance", hull_form.random_dock_water),
    "kg": Kind("KG after loading", centre_of_gravity.random_kg_after),
    "free-surface": Kind("Free surface", centre_of_gravity.random_free_surface),
    "list": Kind("List", centre_of_gravity.random_angle_of_list),
    "loll": Kind("Loll", centre_of_gravity.random_loll),
    "hanging": Kind("A suspended load", centre_of_gravity.random_suspended_load),
    "trim": Kind("Trim", trim_and_strength.random_trim),
    "gz": Kind("The GZ curve and its criteria", gz_and_grain.random_gz_curve),
    "grain": Kind("Grain heel", gz_and_grain.random_grain_heel),
    "barge": Kind("Shear and bending of a barge", trim_and_strength.random_barge),
    "survey": Kind("A draft survey", trim_and_strength.random_survey),
    "bilging": Kind("Bilging a box", bilging_and_docking.random_bilging),
    "docking": Kind("Dry-docking", bilging_and_docking.random_docking),
    "china-k": Kind("China's criterion K", at_sea.random_criterion_k),
    "wave": Kind("A box on a wave", at_sea.random_wave_bending),
    "encounter": Kind("The period of encounter", at_sea.random_encounter),
    "fuel": Kind("Speed and fuel", at_sea.random_slow_steaming),
}


def make_exercise(ship: Ship, kind: str, seed: int) -> Exercise:
    """The exercise that this ship, kind and seed always give.

    New figures are tried until every usual mistake gives a distinct value. If some never do on this ship, they are left
    out.
    """
    if kind not in KINDS:
        raise EntryError("kind", f'there is no exercise "{kind}". {suggest(kind, KINDS)}')
    rng, candidates, reason = RandomSource(f"{kind} {seed}"), [], "Her data does not suit this exercise."
    for _ in range(MAX_TRIES):
        try:
            exercise = KINDS[kind].generate(SampleCondition.at_random(ship, rng), rng)
        except UnknownError as error:
            reason = error.unknown.reason
            continue
        if all(
            abs(subquestion.value) > MIN_SEPARATION * subquestion.tolerance for subquestion in exercise.subquestions
        ):
            subquestions = [_with_a_wrong_side(subquestion) for subquestion in exercise.subquestions]
            distinct = [_with_distinct_mistakes(subquestion) for subquestion in subquestions]
            candidates.append(exercise._replace(subquestions=distinct))
            if distinct == subquestions:
                break
    if not candidates:
        raise EntryError("", f"“{KINDS[kind].title}” cannot be made for {ship.name}. {reason} Choose another ship.")
    return max(candidates, key=lambda each: sum(len(subquestion.mistakes) for subquestion in each.subquestions))


def _with_a_wrong_side(subquestion: Subquestion) -> Subquestion:
    if subquestion.sides is None:
        return subquestion
    return subquestion._replace(
        mistakes={"The size is right, but it is the wrong way.": -subquestion.value, **subquestion.mistakes}
    )


def _with_distinct_mistakes(subquestion: Subquestion) -> Subquestion:
    kept: dict[str, float] = {}
    for words, value in subquestion.mistakes.items():
        if all(
            abs(value - other) > MIN_SEPARATION * subquestion.tolerance for other in (subquestion.value, *kept.values())
        ):
            kept[words] = value
    return subquestion._replace(mistakes=kept)
