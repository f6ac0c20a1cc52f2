"""Forms that are made from a record's keys, so that a new key needs no new dialog."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from loadmaster.model import parse
from loadmaster.model.errors import EntryError
from loadmaster.model.fields import Record
from loadmaster.model.validation import Model, validate
from loadmaster.tui.dialogs.form import Field, Form, field_named

MAX_FIGURES = 14

_FLAGS = {"no": False, "yes": True}


def record_form(
    title: str,
    record: Record | type[Record],
    submit: Callable[[dict[str, object]], None],
    note: str = "",
) -> Form:
    """A form for the keys that have titles. A blank, or the first of a list of choices, gives the key's default."""
    model = record if isinstance(record, type) else type(record)
    keys = {key: about for key, about in model.model_fields.items() if about.title}
    fields = []
    for key, about in keys.items():
        value, choices = None if isinstance(record, type) else getattr(record, key), _choices(about)
        text = next((name for name, each in choices.items() if each == value), "") or _text(value)
        labels = {name: name.capitalize() for name in choices} or None
        fields.append(Field(key, about.title or key, text, about.description or "", labels))

    def read(texts: dict[str, str]) -> None:
        values: dict[str, object] = {}
        for key, text in texts.items():
            about = keys[key]
            with field_named(key):
                if choices := _choices(about):
                    values[key] = choices[text]
                elif not text.strip() and not about.is_required():
                    values[key] = about.default
                else:
                    values[key] = text.strip() if _holds_text(about.annotation) else parse.for_key(key, text)
        submit(values)

    return Form(title, fields, read, note)


def figures_form(title: str, record: Model, submit: Callable[[Model], None], note: str = "") -> Form:
    """A form for a record's name and every number in it, at any depth."""
    data = record.model_dump(mode="json", exclude_defaults=True)
    leaves = {f"figure{at}": leaf for at, leaf in enumerate(_leaves(data, ""))}
    if len(leaves) > MAX_FIGURES:
        raise EntryError("", f"It has more than {MAX_FIGURES} figures. Remove it and add it again, or edit its file.")
    fields = [Field("name", "Name", data.get("name", ""))] * ("name" in type(record).model_fields)
    for key, (holder, at, label) in leaves.items():
        name, unit = parse.split_unit(label)
        words = name.replace("_", " ")
        fields.append(Field(key, words[:1].upper() + words[1:], _text(holder[at]), unit))

    def read(texts: dict[str, str]) -> None:
        for key, (holder, at, label) in leaves.items():
            if texts[key] != _text(holder[at]):
                with field_named(key):
                    holder[at] = parse.for_key(
                        "mass_t" if label.startswith(("load", "discharge")) else label, texts[key]
                    )
        submit(validate(type(record), data | {key: text.strip() for key, text in texts.items() if key == "name"}))

    return Form(title, fields, read, note)


def _leaves(holder: Any, label: str) -> Iterator[tuple[Any, str | int, str]]:
    for at, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        name = f"{label} {at}".strip() if isinstance(at, str) else f"{at + 1}: {label}"
        if isinstance(value, dict | list):
            yield from _leaves(value, name)
        elif type(value) in (int, float):
            yield holder, at, name


def _holds_text(annotation: object) -> bool:
    return annotation is str or any(map(_holds_text, get_args(annotation)))


def _text(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else f"{value:.10g}"


def _choices(about: FieldInfo) -> Mapping[str, object]:
    if about.annotation is bool:
        return _FLAGS
    names = next((get_args(each) for each in get_args(about.annotation) if get_origin(each) is Literal), ())
    return {name: name for name in names}
