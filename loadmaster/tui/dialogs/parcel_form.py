"""The form for a parcel, on the Cargo page and in a plan."""

import re
from collections.abc import Callable, Sequence

from loadmaster.engine.loading.parcels import places
from loadmaster.model import parse
from loadmaster.model.cargo import Parcel
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import Loading
from loadmaster.model.ship import Ship
from loadmaster.report.words import number
from loadmaster.tui.dialogs.form import Field, Form, field_named, field_number, optional_number

_KINDS = {"cargo": "Cargo", "grain": "Grain in bulk", "timber": "Timber on deck"}
_SIZE = "length_m", "breadth_m", "height_m"


def parcel_form(
    ship: Ship,
    loading: Loading | None,
    old: Parcel | None,
    submit: Callable[[dict[str, object]], None],
    *,
    place: str = "",
    ports: Sequence[str | None] = (None, None),
) -> Form:
    """A form to change `old`, or for a new parcel. `place` and `ports` are what a new one is offered."""
    free_m3 = {state.space.id: f": {number(state.free_m3, 0)} m³ left" for state in (loading.holds if loading else ())}
    labels = {key: each.name + free_m3.get(key, "") for key, each in places(ship).items()}
    if not labels:
        raise EntryError("", "A parcel needs a place, and her data has no hold table and no [[decks]]. Add a weight.")
    load_port, discharge_port = (old.load_port, old.discharge_port) if old else ports
    place = old.place if old else place
    fields = [
        Field("name", "Name", old.name if old else ""),
        Field("place", "Place", place if place in labels else "", choices=labels),
        Field("mass_t", "Mass", _text(old and old.mass_t), "tonnes"),
        Field(
            "stowage_factor_m3_t", "Stowage factor", _text(old and old.stowage_factor_m3_t), "m³/t: it is spread level"
        ),
        Field(
            "length_m",
            "Or its size",
            " x ".join(map(_text, old.size_m or ())) if old else "",
            "m: length x breadth x height",
        ),
        Field("load_port", "Load port", load_port or ""),
        Field("discharge_port", "Discharge port", discharge_port or ""),
        Field("kind", "Counts as", old.kind if old else "", choices=_KINDS),
    ]
    if old and old.size_m:
        fields.append(
            Field(
                "vcg_above_base_m", "Centre of gravity", _text(old.vcg_above_base_m), "m above its base; blank for half"
            )
        )

    def read(texts: dict[str, str]) -> None:
        values: dict[str, object] = {key: texts[key].strip() or None for key in ("load_port", "discharge_port")}
        values |= {"name": texts["name"].strip(), "place": texts["place"], "kind": texts["kind"]}
        values["mass_t"] = field_number(texts, "mass_t")
        values |= {key: optional_number(texts, key) for key in ("stowage_factor_m3_t", "vcg_above_base_m")}
        with field_named("length_m"):
            values |= dict(zip(_SIZE, _size_m(texts["length_m"]), strict=True))
        submit(values)

    return Form(old.label if old else "Add a parcel", fields, read, "Its place gives its position and its height.")


def _size_m(text: str) -> list[float] | list[None]:
    if not text.strip():
        return [None] * 3
    if len(parts := re.split(r"\s*[xX×*]\s*|\s+", text.strip())) != 3:
        raise EntryError("", "Give three figures, like 12 x 4 x 3.5.")
    return [parse.number(each) for each in parts]


def _text(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float | int) else ""
