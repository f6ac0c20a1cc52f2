"""Two conditions of one ship, side by side."""

from collections import defaultdict
from collections.abc import Callable

from loadmaster.engine.loading.weights import combine
from loadmaster.model.item import Item
from loadmaster.model.result import Check, Result
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity

_FIGURES = (
    ("Displacement", "displacement_t", "t"),
    ("Moulded draft aft", "draft_aft_m", "m"),
    ("Moulded draft forward", "draft_fore_m", "m"),
    ("KG, solid", "kg_m", "m"),
    ("GM, solid", "gm_solid_m", "m"),
    ("GM, fluid", "gm_fluid_m", "m"),
)
_IN_WORDS: dict[str, Callable[[Result], str]] = {
    "Verdict": lambda result: words.VERDICT_WORDS[result.verdict],
    "Water": lambda result: f"{result.figures.condition.water_density_t_m3:g} t/m³, {result.figures.condition.service}",
    "Load line": lambda result: words.marks(result).replace("the ", ""),
    "Trim": lambda result: words.trim(result.trim_by_stern_m).replace("the ", ""),
    "Heel": lambda result: words.heel(result).replace("to ", "").replace("starboard", "stbd"),
}


def comparison(one: Result, other: Result) -> Section:
    """A table of both conditions: results, then checks, then every entry that differs."""
    rows = [(label, describe(one), describe(other), "") for label, describe in _IN_WORDS.items()]
    for label, key, unit in _FIGURES:
        a, b = getattr(one, key), getattr(other, key)
        rows.append((label, quantity(a, unit), quantity(b, unit), _difference(a, b, unit)))
    for check_id, check in {check.id: check for check in (*one.checks, *other.checks)}.items():
        first, second = one.check(check_id), other.check(check_id)
        change = _difference(first.actual, second.actual, check.unit) if first and second else ""
        rows.append((check.title, _check_cell(first), _check_cell(second), change))
    entries_a, entries_b = _entries(one), _entries(other)
    for entry in entries_a | entries_b:
        was, now = combine(entry[1], entries_a.get(entry, ())), combine(entry[1], entries_b.get(entry, ()))
        if abs(was.mass_t - now.mass_t) >= 0.05:
            rows.append(
                (
                    was.name,
                    quantity(was.mass_t, "t"),
                    quantity(now.mass_t, "t"),
                    _difference(was.mass_t, now.mass_t, "t"),
                )
            )
        elif any(abs(a - b) >= 0.005 for a, b in zip(was[2:6], now[2:6], strict=True)):
            moved = "moved" if was[2:5] != now[2:5] else "surface"
            rows.append((was.name, quantity(was.mass_t, "t"), quantity(now.mass_t, "t"), moved))
    return Section("", "lrrr", ("", "A", "B", "B − A"), rows)


def _check_cell(check: Check | None) -> str:
    return "" if check is None else f"{quantity(check.actual, check.unit)} {words.STATUS_WORDS[check.status][0]}"


def _difference(a: float | None, b: float | None, unit: str) -> str:
    if a is None or b is None or not round(b - a, words.digits_for(unit)):
        return ""
    return ("+" if b > a else "") + number(b - a, words.digits_for(unit))


def _entries(result: Result) -> dict[tuple[str, str], list[Item]]:
    """The loaded items by id and name. Weights that share a name are grouped."""
    loading, items = result.figures.loading, defaultdict(list)
    for space, item in [(s.space, s.item) for s in loading.holds] + [(s.space, s.item) for s in loading.tanks]:
        items[space.id, space.name].append(item)
    for item in loading.weights:
        items["", item.name].append(item)
    return items
