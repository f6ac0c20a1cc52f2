"""The list of damage cases on the Damage page."""

from typing import NamedTuple

from loadmaster.engine.damage.flooding import IntactLoading, stored_cases
from loadmaster.files.ship.read_folder import subdivision_of
from loadmaster.model.damage import Case, Damage, Subdivision
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.result import Result
from loadmaster.model.unknown import UnknownError
from loadmaster.planning.flood_case import flood_spaces
from loadmaster.report.condition.damage_cases import CheckedCase, cases_section, worst_first
from loadmaster.report.section import Section

FROM_TABLES = "Grounding (g) and dry-docking (d) need only her tables."


class CaseList(NamedTuple):
    summary: str
    subdivision: Subdivision | None = None
    cases: tuple[CheckedCase, ...] = ()

    @property
    def table(self) -> Section:
        return cases_section(list(self.cases))


def list_cases(result: Result, own_case: tuple[Case, float | None] | None) -> CaseList:
    """The cases to show: the one that the officer opened, and then her stored cases, worst first."""
    figures = result.figures
    try:
        subdivision, cases = subdivision_of(figures.ship), []
        if own_case:
            flood_case = flood_spaces(result, subdivision, *own_case, in_stages=False)
            cases.append(CheckedCase(flood_case.final, flood_case.checks))
        summary = "Press f to flood spaces. Enter shows the stages and the openings."
        if subdivision.cases:
            counts = isinstance(figures.damage, Damage)
            cases += worst_first(figures, stored_cases(subdivision, IntactLoading.of(figures), subdivision.cases))
            why = "" if counts else " (not in the verdict in harbour or in ballast)"
            summary = f"{len(subdivision.cases)} stored cases{why}, worst first. Enter shows details."
    except LoadmasterError as error:
        return CaseList(f"{error} {FROM_TABLES}")
    except UnknownError as error:
        return CaseList(f"Flooding cannot be calculated. {error.unknown.reason}")
    return CaseList(summary, subdivision, tuple(cases))
