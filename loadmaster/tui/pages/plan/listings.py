"""The lines of each kind of document, and the list of all her documents."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from loadmaster.editing.open_document import OpenDocument
from loadmaster.evaluation import evaluate_intact
from loadmaster.files.store import documents
from loadmaster.files.store.documents import Document
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.plan import Plan
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.survey import Inclining, Survey
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.check_plan import Voyage, follow, planned_steps
from loadmaster.surveys import draft_survey, inclining_test
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan import draft_survey_forms, inclining_test_forms, port_lines, step_lines
from loadmaster.tui.pages.plan.listing import Line, Listing, Save

KINDS: dict[type[Document], str] = {Plan: "Plan", Survey: "Draft survey", Inclining: "Inclining test"}


def at_once(ship: Ship, document: Document) -> Listing:
    """A document's lines. A plan's results take a while, so `calculated` adds them."""
    if isinstance(document, Survey):
        return draft_survey_forms.listing(ship, document)
    if isinstance(document, Inclining):
        return inclining_test_forms.listing(ship, document)
    try:
        start = evaluate_intact(ship, document.condition or Condition())
        return _of_plan(start, document, None)
    except LoadmasterError as error:
        return _with_error(ship, document, error)


def calculated(ship: Ship, plan: Document, time_limit: TimeLimit) -> Listing:
    assert isinstance(plan, Plan)
    try:
        voyage = follow(ship, plan, plan.condition or Condition(), time_limit)
    except LoadmasterError as error:
        return _with_error(ship, plan, error)
    return _of_plan(voyage.start, plan, voyage)


def _of_plan(start: IntactResult, plan: Plan, voyage: Voyage | None) -> Listing:
    return (port_lines.listing if plan.ports else step_lines.listing)(start, plan, planned_steps(start, plan), voyage)


def _with_error(ship: Ship, plan: Plan, error: LoadmasterError) -> Listing:
    return port_lines.with_error(ship, plan, error) if plan.ports else step_lines.with_error(plan, error)


def require_calculable(ship: Ship, document: Document) -> None:
    """Raises if the document cannot be calculated. A survey or a test may have no drafts yet."""
    if isinstance(document, Plan):
        ship.require_name(document.ship)
        planned_steps(evaluate_intact(ship, document.condition or Condition()), document)
    elif isinstance(document, Survey):
        if document.initial or document.final:
            draft_survey.calculate_survey(ship, document)
    elif document.drafts:
        inclining_test.calculate_inclining(ship, document)


def her_documents(ship: Ship) -> list[tuple[type[Document], Path]]:
    return [(kind, path) for kind in KINDS for home in documents.listed(kind, ship.folder) for path in home.values()]


def of_documents(ship: Ship, show: Callable[[OpenDocument], None]) -> Listing | None:
    """A line that opens each of her documents; None if she has none."""

    async def open_one(kind: type[Document], path: Path, _screen: ConsoleScreen, _save: Save) -> None:
        show(OpenDocument.open(ship, kind, path))

    lines = [
        Line((KINDS[kind], path.stem), opener := partial(open_one, kind, path), opener)
        for kind, path in her_documents(ship)
    ]
    return Listing(lines, None) if lines else None
