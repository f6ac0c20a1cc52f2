"""Entering the grades of oil, giving them to tanks, and printing the ullage report."""

from collections.abc import Callable, Sequence

from loadmaster.editing import grade_edits
from loadmaster.model.cargo import Grade
from loadmaster.model.condition import Condition
from loadmaster.model.errors import some
from loadmaster.model.spaces import Tank
from loadmaster.model.validation import validate
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.form import Field, Form, field_named, optional_number
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.flows import printing
from loadmaster.tui.interface import ConsoleScreen

_SHORE_FIGURES = {"bill_of_lading_t": "bill of lading", "before_t": "on board before"}


async def choose(screen: ConsoleScreen, tanks: Sequence[Tank], apply: Callable[[Condition, str], None]) -> None:
    """Gives these tanks a grade that she has, a new one, or none."""
    condition, ids = screen.session.condition, [tank.id for tank in tanks]
    names, title = [each.name for each in condition.grades], f"Grade in {some(ids, 6)}"
    labels = [*names, "A new grade…", "No grade", *(f"Change {name}…" for name in names)]
    if (at := await screen.dialog(Choose(title, "", labels)) if names else 0) is None:
        return

    def add(values: dict[str, object]) -> None:
        added = grade_edits.set_grade(condition, None, **values)
        apply(grade_edits.give_grade(added, ids, added.grades[-1].name), f", {added.grades[-1].name}")

    if at < len(names):
        apply(grade_edits.give_grade(condition, ids, names[at]), f", {names[at]}")
    elif at == len(names):
        blank = Grade.model_construct(name="", temperature_c=None, colour=grade_edits.free_colour(condition))  # type: ignore[arg-type]
        await screen.dialog(
            record_form(f"A new grade, for {some(ids, 6)}", blank, add, "Give one of the two densities.")
        )
    elif at == len(names) + 1:
        apply(grade_edits.give_grade(condition, ids, None), ", no grade")
    else:
        await change(screen, condition.grades[at - len(names) - 2])


async def change(screen: ConsoleScreen, grade: Grade) -> None:
    def submit(values: dict[str, object]) -> None:
        screen.show(screen.session.apply(grade_edits.set_grade(screen.session.condition, grade, **values), grade.name))

    await screen.dialog(record_form(grade.name, grade, submit, "This changes every tank that holds it."))


async def ullage_report(screen: ConsoleScreen) -> None:
    """Asks for the shore's figures, which are kept with the condition, and prints the report."""
    from loadmaster.report.surveys import ullage  # it would slow every start

    session, condition = screen.session, screen.session.condition
    ullage.ullage_report(session.result)  # raises if she has no cargo tanks

    def text(value: float | None) -> str:
        return "" if value is None else f"{value:.10g}"

    keys = {f"grade{at}_{key}": (grade, key) for at, grade in enumerate(condition.grades) for key in _SHORE_FIGURES}
    fields = [
        Field(name, f"{grade.name[:20]}: {_SHORE_FIGURES[key]}", text(getattr(grade, key)), "t in air")
        for name, (grade, key) in keys.items()
    ]
    fields.append(
        Field("experience_factor", "Experience factor (VEF)", text(condition.experience_factor), "ship over shore")
    )

    def submit(texts: dict[str, str]) -> None:
        factor = {"experience_factor": optional_number(texts, "experience_factor")}
        validate(Condition, factor)
        changed = condition.model_copy(update=factor)
        for name, (grade, key) in keys.items():
            with field_named(name):
                changed = grade_edits.set_grade(
                    changed, changed.grade(grade.name), **{key: optional_number(texts, name)}
                )
        screen.show(session.apply(changed, "The shore's figures"))

    form = Form("Ullage report", fields, submit, "Any of these may be blank.", "Print")
    printed = await screen.dialog(form) if condition.grades else True
    if printed:
        await printing.write(screen, ullage.ullage_report(session.result), f"{condition.name} ullage report")
