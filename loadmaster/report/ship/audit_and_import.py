"""Tables about a ship's data: the audit's findings, and the preview of an import."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from loadmaster.booklet.audit.findings import AuditFinding
from loadmaster.booklet.importing.cargo_and_tank_lists import EnteredList
from loadmaster.booklet.importing.make_tables.tanks_and_holds import entry_cells
from loadmaster.booklet.importing.proposal import Proposal
from loadmaster.booklet.importing.questions import ranges
from loadmaster.booklet.importing.read_columns.look_ups import three_of
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.several_tables import Contents
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.model.errors import some
from loadmaster.report import words
from loadmaster.report.containers.tables import by_port, container_doubts
from loadmaster.report.render.text import verdict_line
from loadmaster.report.section import Section

LOOK_UP = "Look these up in the booklet"
MAX_LINES = 60
"""The most lines shown for any one list in a preview."""


def audit_section(found: Sequence[AuditFinding]) -> Section:
    places = (finding.file + (f", line {finding.line}" if finding.line else "") for finding in found)
    return _findings(list(zip(places, found, strict=True)), len(found))


def proposal_sections(proposal: Proposal) -> list[Section]:
    """The preview of an import of booklet tables."""
    entries = [entry_cells(space_id, entry) for space_id, entry in proposal.entries.items()]
    guessed = any(entry.get("unconfirmed") for entry in proposal.entries.values())
    guesses = (
        "Contents or a density with ? is a guess. It stays unconfirmed, on every report, until you confirm it."
        * guessed
    )
    return [
        *_summary_sections(proposal.summary),
        *(_sample(name, records) for name, records in proposal.tables.items()),
        Section(
            "In ship.toml", "llrrr", ("Id", "Contents", "t/m³", "Aft end", "Fore end"), _truncated(entries), guesses
        ),
        _notes_and_warnings(proposal.summary),
        _physics(proposal.comparisons),
        _findings(proposal.findings, MAX_LINES),
        Section(
            LOOK_UP,
            "ll",
            (),
            [
                (f"{at}.", f"{each.row}: {each.figure}. ({each.place})")
                for at, each in enumerate(three_of(proposal.summary), 1)
            ],
            "If one is not what the booklet means, the file was misread.",
        ),
    ]


def contents_sections(contents: Contents) -> list[Section]:
    """Which table each sheet or file seems to be."""
    tables = [(SPECS[found.table].title, some(found.sheets)) for found in contents.tables]
    others = [("-", f"{place}: {reason}.") for place, reason in contents.left_out]
    return [
        Section("Tables found, in the order of import", "ll", (), tables),
        Section("Left out", "ll", (), _truncated(others)),
    ]


def entered_sections(entered: EnteredList) -> list[Section]:
    """The preview of an import of a cargo list or a tank list."""
    entries, result = entered.entries, entered.result
    weights = [
        (
            each.name[:30],
            words.number(each.mass_t, 1),
            *(words.number(at_m, 2) for at_m in (each.lcg_m, each.tcg_m, each.vcg_m)),
        )
        for each in entries.weights
    ]
    loading = result.figures.loading
    spaces = [
        (state.space.name, words.number(state.item.mass_t, 1), words.number(state.percent, 1))
        for states, listed in ((loading.holds, entries.holds), (loading.tanks, entries.tanks))
        for state in states
        if state.space.id in listed
    ]
    total = (
        f"{len(weights)} weight{'s' * (len(weights) != 1)}, "
        f"{words.quantity(sum(each.mass_t for each in entries.weights), 't')}."
    )
    outcome = [
        ("Displacement", words.quantity(result.displacement_t, "t")),
        ("Fluid GM", words.quantity(result.gm_fluid_m, "m")),
        ("Verdict", verdict_line(result)),
    ]
    return [
        *_summary_sections(entered.summary),
        Section("Weights to add", "lrrrr", ("Name", "Mass t", "LCG m", "TCG m", "VCG m"), _truncated(weights), total),
        by_port(entries.containers, "Containers to enter"),
        Section("Tanks and holds to set", "lrr", ("Name", "Mass t", "% full"), _truncated(spaces)),
        _notes_and_warnings(entered.summary, container_doubts(result) if entries.containers else ()),
        Section("With this list", "ll", (), outcome),
    ]


def _summary_sections(summary: ImportSummary) -> list[Section]:
    columns = [
        (
            use.heading[:30],
            "; ".join(filter(None, [use.name + (f", read in {use.unit}" if use.unit else ""), use.remark])),
        )
        for use in summary.columns
        if use.name
    ]
    unused = [use.heading for use in summary.columns if not use.name]
    taken = [(name, sheet if sheet != name else "", str(count), span) for name, sheet, count, span in summary.taken]
    sheets: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for (sheet, reason), lines in summary.left_out.items():
        sheets[ranges(lines), reason].append(sheet)
    left = [
        (
            "-",
            f"{some(places, 2)}{f', rows {rows}' if rows else ''}: {reason}.".replace(
                f"rows {rows}:", f"row {rows}:", rows.isdigit()
            ),
        )
        for (rows, reason), places in sheets.items()
    ]
    return [
        Section("Files", "l", (), _truncated([(file,) for file in summary.files])),
        Section("Columns", "ll", (), _truncated(columns), f"Not used: {some(unused, 20)}." if unused else ""),
        Section("Rows read", "llrl", ("For", "From", "Rows", "Range"), _truncated(taken)),
        Section("Left out", "ll", (), _truncated(left)),
    ]


def _sample(name: str, records: Records) -> Section:
    rows = np.unique([0, len(records) // 2, len(records) - 1])
    cells = [
        (
            key,
            *(
                cell if isinstance(cell, str) else "" if np.isnan(cell) else f"{cell + 0.0:.7g}"
                for cell in column[rows]
            ),
        )
        for key, column in list(records.columns.items())[:12]
    ]
    more = f"The first 12 of its {len(records.columns)} columns." if len(records.columns) > 12 else ""
    header = ("", *("First row", "Middle row", "Last row")[: len(rows) - 1], "Last row")
    return Section(f"To be written in {name}.csv", "l" + "r" * len(rows), header, cells, more)


def _notes_and_warnings(summary: ImportSummary, more: Iterable[str] = ()) -> Section:
    rows = [*(("·", note) for note in summary.notes), *(("!", warning) for warning in (*summary.warnings, *more))]
    rows += [("?", f"Unconfirmed: {text}") for text in summary.unconfirmed]
    return Section(
        "Notes and warnings",
        "ll",
        (),
        [*_truncated(rows[: len(summary.notes)]), *_truncated(rows[len(summary.notes) :])],
    )


def _physics(comparisons: Sequence[Comparison]) -> Section:
    laws: defaultdict[str, list[Comparison]] = defaultdict(list)
    for each in comparisons:
        laws[each.title].append(each)
    rows = []
    for title, own in laws.items():
        compared, wrong = sum(each.compared for each in own), sum(len(each.wrong) for each in own)
        mark = "!" if any(each.problem for each in own) else "·" if wrong else "✓"
        example = next((each.example for each in own if each.example), "")
        rows.append((mark, title + f": {wrong} of {compared} rows disagree. For example, {example}" * bool(wrong)))
    return Section("Compared with physics", "ll", (), rows or [("?", "Nothing in this table can be proved.")])


def _findings(found: Sequence[tuple[str, AuditFinding]], most: int) -> Section:
    rows = [("✗", f"{place}: {finding.words}") for place, finding in found]
    count = f"{len(found)} finding{'s' * (len(found) != 1)}. Compare each with the booklet."
    return Section(
        "Audit", "ll", (), _truncated(rows, most) or [("✓", "No likely errors were found.")], count if found else ""
    )


def _truncated(rows: Iterable[Sequence[str]], most: int = MAX_LINES) -> list[Sequence[str]]:
    listed = list(rows)
    if len(listed) <= most:
        return listed
    return [*listed[:most], (*("" for _ in listed[0][1:]), f"and {len(listed) - most} more")]
