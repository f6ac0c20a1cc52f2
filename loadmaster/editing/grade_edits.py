"""Changes to the grades of oil. Each returns a new condition, or raises and changes nothing."""

from collections.abc import Iterable
from typing import get_args

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.oil import oil_in
from loadmaster.model.cargo import MAX_GRADES, Colour, Grade, same_name
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, some
from loadmaster.model.validation import validate


def free_colour(condition: Condition) -> Colour:
    """The colour that the fewest grades have."""
    colours: tuple[Colour, ...] = get_args(Colour)
    return min(colours, key=[grade.colour for grade in condition.grades].count)


def set_grade(condition: Condition, old: Grade | None, **values: object) -> Condition:
    """The condition with a new grade, or with `old` changed. Its tanks follow a change of its name."""
    grade = validate(Grade, (old.model_dump() if old else {"colour": free_colour(condition)}) | values)
    if condition.grade(grade.name) not in (None, old):
        raise EntryError("name", f'There is already a grade named "{grade.name}".')
    if old is None and len(condition.grades) >= MAX_GRADES:
        raise EntryError("", f"A condition can have at most {MAX_GRADES} grades.")
    grades = [grade if each == old else each for each in condition.grades] + [grade] * (old is None)
    tanks = {
        key: fill.model_copy(update={"grade": grade.name}) if old and same_name(fill.grade, old.name) else fill
        for key, fill in condition.tanks.items()
    }
    return condition.model_copy(update={"grades": tuple(grades), "tanks": tanks})


def remove_grade(condition: Condition, grade: Grade) -> Condition:
    if used := [key for key, fill in condition.tanks.items() if same_name(fill.grade, grade.name)]:
        raise EntryError("", f"{grade.name} is the grade of {some(used)}. Give those tanks another grade first.")
    return condition.model_copy(update={"grades": tuple(each for each in condition.grades if each != grade)})


def give_grade(condition: Condition, tank_ids: Iterable[str], name: str | None) -> Condition:
    """The condition with this grade in these tanks, at its usual temperature. With None, each keeps its oil."""
    for tank_id in tank_ids:
        fill = condition.tanks.get(tank_id, tank_edits.EMPTY)
        if name is not None or not fill.measure[1]:
            condition = tank_edits.change(condition, tank_id, grade=name)
        elif fill.grade and (oil := oil_in(fill, condition.grade(fill.grade))):
            own = {"density_15_t_m3": oil.density_15_t_m3, "temperature_c": oil.temperature_c, "oil": oil.kind}
            condition = tank_edits.change(condition, tank_id, **own)
    return condition
