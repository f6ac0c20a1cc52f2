"""A stowage plan, from a BAPLIE file or a list of boxes, entered into a condition."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.containers.box_list import listed_boxes
from loadmaster.booklet.importing.find_tables.cell_grids import MAX_FILE_BYTES, Files
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.specs import CONTAINER_LIST
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.files.baplie.boxes import ReadBox
from loadmaster.files.baplie.read import Baplie, read_baplie
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.formats.edifact import is_edifact
from loadmaster.formats.text_files import WORKBOOK_SIGNATURES, decode, detect_encoding, read_bytes
from loadmaster.model import parse
from loadmaster.model.condition import Condition
from loadmaster.model.containers.container import MAX_CONTAINERS, Container
from loadmaster.model.containers.sizes import has_wrong_check_digit
from loadmaster.model.errors import EntryError, LoadmasterError, some
from loadmaster.model.ship import Ship
from loadmaster.model.validation import validate

_ASKED = {"mass_t": "mass in tonnes", "size_type": "ISO size code", "dangerous": "IMDG class and UN number"}


def with_plan(
    ship: Ship, condition: Condition, paths: Sequence[Path], choices: Choices, summary: ImportSummary
) -> tuple[Condition, tuple[Container, ...]]:
    """The condition with the plan's boxes in place of its own, or with `--add` as well as them; and those boxes."""
    plan, adds = _baplie(paths, choices, summary), bool(choices.one("add"))
    if plan:
        boxes = _checked(paths[0], plan.boxes, choices, summary)
        if plan.is_partial and not adds:
            size = f"{len(boxes):,} box{'es' * (len(boxes) != 1)}, {sum(box.mass_t for box in boxes):,.2f} t"
            raise QuestionError(
                f"{paths[0]}: says that it is only a part of a plan ({size}). Ask for the whole plan, or add it.",
                Answer("Add its boxes to those that are aboard", "add", "yes"),
            )
        summary.warnings |= dict.fromkeys([*_another_ship(ship, plan), *plan.warnings])
        summary.warnings |= (
            {"It is only a part of a plan. Check that her other boxes are entered.": None} if plan.is_partial else {}
        )
    else:
        job = ImportJob(CONTAINER_LIST, Files(paths), read_ship_file(ship.folder), {}, choices, summary=summary)
        boxes = listed_boxes(job)
    aboard = (*condition.containers, *boxes) if adds else boxes
    if len(aboard) > MAX_CONTAINERS:
        raise LoadmasterError(f"A condition can have at most {MAX_CONTAINERS:,} containers.")
    if condition.containers and not adds:
        summary.warn(f"These take the place of the {len(condition.containers):,} boxes that were entered.")
    _warn_of_numbers(aboard, summary)
    voyage = condition.voyage
    if plan and not (adds and voyage):
        ports = voyage.ports if voyage else ()
        following = ports[ports.index(plan.voyage.ports[0]) :] if set(plan.voyage.ports) & set(ports) else ()
        voyage = plan.voyage.model_copy(update={"ports": following or plan.voyage.ports})
    return condition.model_copy(update={"containers": aboard, "voyage": voyage}), boxes


def _baplie(paths: Sequence[Path], choices: Choices, summary: ImportSummary) -> Baplie | None:
    for path in paths:
        data = read_bytes(path, MAX_FILE_BYTES)
        if data.startswith((*WORKBOOK_SIGNATURES, b"%PDF")):
            continue
        text = decode(path, data, choices.one("encoding") or detect_encoding(data))
        if not is_edifact(text) and "LOC+147+" not in text[:100_000]:
            continue
        if len(paths) > 1:
            raise LoadmasterError(f"{path}: is a BAPLIE file, which holds a whole plan. Give it by itself.")
        plan = read_baplie(path, text)
        voyage = plan.voyage
        about = (
            plan.ship_name,
            voyage.number and f"voyage {voyage.number}",
            voyage.departure_port and f"from {voyage.departure_port}",
        )
        summary.files.append(", ".join(filter(None, [f"{path.name}: BAPLIE {plan.version}", *about])))
        return plan
    return None


def _checked(path: Path, read: Sequence[ReadBox], choices: Choices, summary: ImportSummary) -> tuple[Container, ...]:
    """The boxes, with what the officer has filled in or left out. It asks about all that cannot be used."""
    boxes, skipped, left_out = [], choices.skipped, list[ReadBox]()
    fills = {name: {where.zfill(7 * bool(where)): text for text, where in choices.fills(name)} for name in _ASKED}
    wrong, doubts = defaultdict[str, list[tuple[str, str]]](list), defaultdict[str, list[str]](list)
    for box in read:
        cell = box.keys["cell"]
        if skipped and cell.isdecimal() and any(each.first <= int(cell[:9]) <= each.last for each in skipped):
            left_out.append(box)
            continue
        for doubt in box.doubts:
            doubts[doubt].append(cell)
        try:
            if box.is_break_bulk:
                raise EntryError("break-bulk", f"is a break-bulk piece of {box.keys.get('mass_t', 0):g} t, not a box.")
            boxes.append(_container(dict(box.keys), fills, doubts))
        except EntryError as error:
            wrong[error.key].append((cell, error.problem))
    if questions := [_question(path, key, own) for key, own in wrong.items()]:
        questions[0].others = questions[1:]
        raise questions[0]
    for doubt, cells in doubts.items():
        summary.warn(f"{doubt}: {some(cells, 6)}.")
    if left_out:
        cells, mass_t = [box.keys["cell"] for box in left_out], sum(box.keys.get("mass_t", 0) for box in left_out)
        summary.warn(f"Left out, with {mass_t:g} t: {some(cells, 6)}. Whatever is aboard must be entered as a weight.")
    if not boxes:
        summary.warn("The plan has no boxes.")
    return tuple(boxes)


def _container(keys: dict[str, Any], fills: dict[str, dict[str, str]], doubts: dict[str, list[str]]) -> Container:
    """A value that the officer gives is used only where the file's own cannot be."""
    filled = set()
    while True:
        try:
            return validate(Container, keys)
        except EntryError as error:
            own = fills.get(error.key, {})
            if error.key in filled or not (text := own.get(keys["cell"]) or own.get("")):
                raise
            filled.add(error.key)
            keys[error.key] = parse.number(text) if error.key == "mass_t" else text.upper()
            keys["verified"] = keys.get("verified") if error.key != "mass_t" else None
            doubts[f"The {_ASKED[error.key]} is yours, and not the file's"].append(keys["cell"])


def _question(path: Path, key: str, wrong: list[tuple[str, str]]) -> QuestionError:
    cells, (cell, problem) = [cell for cell, _ in wrong], wrong[0]
    what = {"break-bulk": "it", "cell": "its cell", "mass_t": "its mass", "size_type": "its size"}.get(key, key)
    text = f"{path}, cell {cell[:12] or 'blank'}: {what}{':' * problem.startswith(chr(34))} {problem}"
    text += f" It is so in {len(cells)} cells: {some(cells, 6)}." * (len(cells) > 1)
    text = text.replace("its mass is missing.", "its mass is missing, or is not clear.")
    if key == "cell":
        raise LoadmasterError(f"{text} Ask for a plan with a cell for every box.")
    answers = [Answer(f"In {cell}, the {_ASKED[key]} is", "fill", f"{key}={TYPED}@{cell}")] if key in _ASKED else []
    answers += (
        [Answer(f"In all those, the {_ASKED[key]} is", "fill", f"{key}={TYPED}")] if answers and cells[1:] else []
    )
    leave = Answer("Leave it out, and enter it as a weight", "skip-rows", ",".join(dict.fromkeys(cells)))
    return QuestionError(text, *answers, leave, cause=key)


def _another_ship(ship: Ship, plan: Baplie) -> list[str]:
    def plain(name: str) -> str:
        return re.sub(r"^m\W?[vs]\W+|[\W_]", "", name.casefold())

    data, said_id = ship.data.containers, plan.voyage.ship_id or ""
    own_id = data.imo_number if said_id.isdecimal() else data.call_sign
    if said_id and own_id:
        is_hers = plain(said_id) == plain(own_id)
    elif plan.ship_name:
        is_hers = plain(plan.ship_name) == plain(ship.name)
    else:
        return [f"The plan does not name its ship. Check that it is for {ship.name}."]
    named = " ".join(filter(None, [plan.ship_name, said_id and f"({said_id})"]))
    return [] if is_hers else [f"This plan is for another ship: {named}, and not {ship.name}."]


def _warn_of_numbers(boxes: Sequence[Container], summary: ImportSummary) -> None:
    counts = Counter(box.number for box in boxes if box.number and re.search("[0-9]{6}", box.number))
    if twice := [number for number, count in counts.items() if count > 1]:
        summary.warn(f"Entered twice, and counted twice: {some(twice, 6)}.")
    if mistyped := [*filter(has_wrong_check_digit, counts)]:
        summary.warn(f"The last digit does not go with the rest of the number: {some(mistyped, 6)}.")
    if heavy := [box.cell for box in boxes if box.mass_t > 40]:
        summary.warn(f"Over 40 t, which is more than a usual box may weigh: {some(heavy, 6)}.")
    if loaded := [box.cell for box in boxes if box.empty and box.mass_t > 2 * box.size.most_tare_t]:
        summary.warn(f"Marked as empty, but as heavy as a full box or a bundle: {some(loaded, 6)}.")
