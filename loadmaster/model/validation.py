"""Turns pydantic's validation errors into messages that name the key and the fix."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from loadmaster.model.errors import EntryError, suggest

Model = TypeVar("Model", bound=BaseModel)

_HINTS = {
    "roll_period_s": " Give the seconds of one full roll, over and back.",
    "water_density_t_m3": " Give 0.95 to 1.10 t/m³: sea water is 1.025.",
    "table_density_t_m3": " Give 0.95 to 1.10 t/m³: sea water is 1.025.",
    "density_t_m3": " Give it in t/m³, such as 0.98.",
    "density_15_t_m3": " Give it in t/m³, such as 0.85.",
    "experience_factor": " Give the ratio of her figures to those of the shore, such as 1.0012.",
    "deck_modulus_m3": " Give it in m³; divide cm³ by a million.",
    "keel_modulus_m3": " Give it in m³; divide cm³ by a million.",
    "stowage_factor_m3_t": " Give it in m³/t; divide ft³ per long ton by 35.88.",
}
_WANTED = {
    "float_type": "a number, without quotes or units",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text, in quotes",
    "bool_type": "true or false, without quotes",
    "dict_type": "a table of keys and values",
    "model_type": "a table of keys and values, in { }",
    "timezone_aware": "a time with its offset from UTC",
    "tuple_type": "a list, in [ ]",
}


def validate(model: type[Model], data: Mapping[str, object]) -> Model:
    """The model made from `data`. Raises `EntryError` for the first fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # A misspelt key also shows as a missing one, and the spelling is the cause.
    fault = next((fault for fault in faults if fault["type"] == "extra_forbidden"), faults[0])
    raise EntryError(_key(fault["loc"], data), _problem(model, fault))


def _problem(model: type[BaseModel], fault: Mapping[str, Any]) -> str:
    kind, place, context = fault["type"], fault["loc"], fault.get("ctx", {})
    name, given = str(place[-1]) if place else "", _shown(fault["input"])
    if kind == "extra_forbidden" and len(place) > 1 and name in model.model_fields:
        return "unknown key here. If it is for the whole file, move it above the first [heading]."
    if kind == "tuple_type" and isinstance(fault["input"], dict):
        return f"is a single table, but a list is needed. Start each entry with double brackets: [[{name}]]."
    if kind == "extra_forbidden":
        return f"unknown key. {suggest(name, _model_at(model, place[:-1]).model_fields)}"
    if kind == "missing":
        return "is missing. Add it: a blank is never taken as zero."
    if kind == "value_error":
        return str(context["error"]) + ("" if str(context["error"]).endswith("?") else ".")
    if kind == "literal_error":
        return f"{given} is not a choice. Give {context['expected']}.".replace("'", '"')
    if kind == "greater_than_equal" and context["ge"] == 0:
        return f"{given} is negative. Give zero or more."
    if kind == "greater_than_equal":
        return f"{given} is below the minimum, {context['ge']:g}.{_HINTS.get(name, ' Check the figure.')}"
    if kind == "less_than_equal":
        return f"{given} is above the maximum, {context['le']:,}.{_HINTS.get(name, ' Check the unit.')}"
    if kind in ("string_too_long", "too_long"):
        return f"is longer than the limit of {context['max_length']:,}. Shorten it."
    if kind == "string_pattern_mismatch":
        return "is blank. Give a name."
    if kind in _WANTED:
        return f"{given} cannot be used. Give {_WANTED[kind]}."
    return f"{given} cannot be used. {fault['msg']}."


def _shown(value: object) -> str:
    if isinstance(value, int) and abs(value) > 1e30:
        return "a huge number"
    text = f'"{value}"' if isinstance(value, str) else str(value).lower()
    return text if len(text) <= 40 else text[:39] + "…"


def _key(place: tuple[int | str, ...], data: Any) -> str:
    """Like `weights[2] "Crane".mass_t`: an entry of a list is counted from 1, and named where it has a name."""
    key = ""
    for step in place:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
            name = data.get("id", data.get("name")) if isinstance(data, dict) else None
            key += f"[{step + 1}]" + (f" {_shown(name)}" if name else "")
        else:
            data = data.get(step) if isinstance(data, dict) else None
            key += f".{step}" if key else step
    return key


def _model_at(model: type[BaseModel], place: tuple[int | str, ...]) -> type[BaseModel]:
    steps = iter(place)
    for step in steps:
        if isinstance(step, str) and step in model.model_fields:
            annotation = model.model_fields[step].annotation
            model = next(_models_in(annotation), model)
            if getattr(annotation, "__origin__", None) is dict:
                next(steps, None)
    return model


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _models_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
