"""Matching the names of tanks or holds in a file to the ship's own."""

import re

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.read_columns.space_names import space_ids, space_key, spaces_of
from loadmaster.booklet.importing.records import Records, blanks, text_column
from loadmaster.model.errors import some


def chosen_ids(job: ImportJob) -> dict[str, str]:
    """The id that `--space` gives for each name, by its `space_key`."""
    return {space_key(name): space_id for name, space_id in job.choices.pairs("space").items()}


def identify_spaces(records: Records, kind: str, job: ImportJob, may_add: bool) -> Records:
    """The records with each tank or hold name replaced by its id. It asks about the names that it cannot match."""
    names = records.get(kind, text=True)
    if (nameless := blanks(names)).any():
        grid, lines = records.grid_and_lines(nameless)
        assert grid
        where = "" if nameless.all() and len(set(records.grids)) == 1 else f"@{grid.rows_named(lines)}"
        raise QuestionError(
            f"{grid.place(lines[0])}: the file does not say which {kind} this is.",
            Answer("Its name or id is", "fill", f"{kind}={TYPED}{where}"),
            *([grid.leaving_out(lines)] if where else []),
        )
    chosen, known, ids = chosen_ids(job), space_ids(job.ship, kind), {}
    for name in dict.fromkeys(names):
        own_id = chosen.get(space_key(name)) or known.get(name) or known.get(space_key(name))
        ids[name] = own_id or known.get(space_key(job.particulars.get(name, {}).get("name", "")))
        ids[name] = "ignore" if chosen.get(space_key(ids[name] or "")) == "ignore" else ids[name]
    tabled = set(rows.texts[kind]) if may_add and (rows := job.tables.get(f"{kind}_tables")) else set()
    unmatched = [space for space in spaces_of(job.ship, kind) if space.id not in {*tabled, *ids.values()}]
    unknown = [name for name, space_id in ids.items() if space_id is None]
    if unknown and (unmatched or not may_add):
        raise _ask(records, kind, unknown, {space.id: space.name for space in unmatched}, may_add)
    new: dict[str, str] = {}
    for name in unknown:
        if re.search(r"(?i)\bp(ort)? ?(&|/|\+|and) ?s(tbd?|tarboard)?\b", name):
            job.summary.warn(
                f'"{name}" is taken as one {kind}. If it is a port and starboard pair, give each side its own table.'
            )
        ids[name] = new.setdefault(space_key(name), name.lstrip("=+-@ ") or "unnamed")
    job.particulars.update(
        {space_id or "": job.particulars[name] for name, space_id in ids.items() if name in job.particulars}
    )
    records.columns[kind] = text_column([ids[name] for name in names])
    records.leave_out(records[kind] == "ignore", "as you asked", job.summary)
    return records.take(records[kind] != "ignore")


def for_each(names: list[str], label: str, value: str) -> Answer:
    """One answer that gives `--space` for all these names. In `value`, {} stands for the name."""
    first, *rest = (f"{name}={value.format(name)}" for name in names)
    return Answer(label, "space", first, tuple(("space", each) for each in rest))


def _ask(records: Records, kind: str, unknown: list[str], unmatched: dict[str, str], may_add: bool) -> QuestionError:
    name, others = unknown[0], unknown[1:]
    place = records.place((records[kind] == name).argmax())
    also = f" Nor has it {some(others, 8)}." if others else ""
    return QuestionError(
        f'{place}: ship.toml has no {kind} "{name}".{also} Which is "{name}"?',
        *(Answer(f"{space_id}: {own}", "space", f"{name}={space_id}") for space_id, own in unmatched.items()),
        *([for_each([name], f"A new {kind}", "{}")] if may_add else []),
        *([for_each(unknown, f"All {len(unknown)} are new {kind}s", "{}")] if may_add and others else []),
        for_each([name], "Leave it out", "ignore"),
        *([for_each(unknown, f"Leave out all {len(unknown)}", "ignore")] if others else []),
    )
