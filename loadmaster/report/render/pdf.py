"""Reports as archival PDFs.

Typst does the typesetting, because it shapes and orders every script. All text reaches it as JSON data, never as
source, so a name cannot be markup.
"""

import json
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import typst

from loadmaster.model.about import NOT_APPROVED
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.figures import Figures
from loadmaster.model.result import Result
from loadmaster.model.unknown import known
from loadmaster.report import charts, words
from loadmaster.report.condition import basis, damage_cases, departure, margins, tables
from loadmaster.report.containers import tables as containers
from loadmaster.report.drawing import drawing, plans
from loadmaster.report.render import bay_svg, svg
from loadmaster.report.report import Report
from loadmaster.report.section import Section

HERE = Path(__file__).parent
PAGE_WIDTH_PT, LANDSCAPE_WIDTH_PT = 510, 756
CROWDED_COLUMNS, LONG_TEXT = 14, 8


def result_bytes(result: Result, time: datetime, annex: Sequence[Section] = ()) -> bytes:
    cover = Report("Loading report", result.figures.ship, result.figures.condition.name, result.verdict, "", ())
    return _typeset(
        "condition.typ",
        _page_data(cover, time) | _contents(result, time) | {"annex": [_table_with_layout(each) for each in annex]},
        time,
    )


def report_bytes(report: Report, time: datetime) -> bytes:
    width_pt, height_pt = (LANDSCAPE_WIDTH_PT, 160) if report.landscape else (PAGE_WIDTH_PT, 72)
    parts: list[dict[str, object]] = [
        {"svg": svg.drawing_svg(picture, view, width_pt, height_pt)} for view, picture in report.drawings
    ]
    parts += [{"svg": svg.key_svg(width_pt, picture.colours)} for _, picture in report.drawings[:1] if picture.colours]
    parts += [
        {"svg": svg.chart_svg(part, *((330, 340) if part.square else (PAGE_WIDTH_PT, 150)))}
        if isinstance(part, charts.Chart)
        else _table_with_layout(part)
        for part in report.parts
    ]
    texts = {
        "warnings": [*map(words.printable, report.all_warnings)],
        "signers": [*map(words.printable, report.signers)],
        "methods": words.printable(report.methods),
    }
    return _typeset(
        "report.typ", _page_data(report, time) | texts | {"parts": parts} | _bay_plans(report.bay_plans, width_pt), time
    )


def _bay_plans(figures: Figures | None, width_pt: float) -> dict[str, object]:
    return {"bay_plans": list(bay_svg.bay_svgs(figures, width_pt)) if figures else [], "bay_note": bay_svg.NOTE}


def _page_data(report: Report, time: datetime) -> dict[str, object]:
    """The data for the header and footer of every page."""
    return {
        **{key: words.printable(getattr(report, key)) for key in ("title", "subject", "headline", "seal_broken")},
        "ship": words.printable(report.ship.name),
        "verdict": report.verdict or "",
        "verdict_words": words.VERDICT_WORDS[report.verdict] if report.verdict else "",
        "basis": report.basis(time),
        "notice": NOT_APPROVED,
        "landscape": report.landscape,
    }


def _table_with_layout(section: Section) -> dict[str, object]:
    return _table(section) | {"wide": _wide_columns(section)}


def _wide_columns(section: Section) -> list[int]:
    """The text columns that share the spare width: the widest, and in a crowded table any other with long texts."""
    texts = [at for at, side in enumerate(section.align) if side == "l"] or [0]
    if len(texts) == len(section.align):
        return texts[-1:]
    widths = {at: max((len(row[at]) for row in section.rows), default=0) for at in texts}
    crowded = len(section.align) > CROWDED_COLUMNS
    return [max(texts, key=widths.__getitem__), *(at for at in texts if crowded and widths[at] > LONG_TEXT)]


def _typeset(layout: str, contents: dict[str, object], time: datetime) -> bytes:
    """The PDF of a layout. A character that no font has is printed as its code point, never as a blank."""
    fonts = typst.Fonts(include_system_fonts=True, include_embedded_fonts=False, font_paths=[str(HERE / "fonts")])
    data = json.dumps(contents, ensure_ascii=False)
    source = (HERE / "style.typ").read_bytes() + (HERE / layout).read_bytes()
    try:
        return _compile(source, data, fonts, time)
    except typst.TypstError:
        substitutes = {ord(char): f"[U+{ord(char):04X}]" for char in set(data) if not _can_print(char, fonts, time)}
    try:
        return _compile(source, data.translate(substitutes), fonts, time)
    except typst.TypstError as error:
        raise LoadmasterError(f"The PDF could not be made: {error}. Write the report as .txt or .csv.") from None


def _compile(source: bytes, data: str, fonts: typst.Fonts, time: datetime) -> bytes:
    """Runs Typst. PDF/A does not allow a missing glyph, so one raises `TypstError`."""
    pdf = typst.compile(
        source, font_paths=fonts, sys_inputs={"data": data}, pdf_standards=["a-2b"], timestamp=int(time.timestamp())
    )
    assert isinstance(pdf, bytes)
    return pdf


def _can_print(char: str, fonts: typst.Fonts, time: datetime) -> bool:
    try:
        return char.isascii() or bool(_compile(b'#set text(font: "DejaVu Sans")\n#sys.inputs.data', char, fonts, time))
    except typst.TypstError:
        return False


def _contents(result: Result, time: datetime) -> dict[str, object]:
    ship, signature = result.figures.ship, result.figures.condition.signature
    half_pt, valid = PAGE_WIDTH_PT / 2 - 5, signature if result.signature == "signed" else None

    def picture(plotter: charts.Plotter, width_pt: float, height_pt: float) -> list[str]:
        chart = known(charts.plot(plotter, result))
        return [svg.chart_svg(chart, width_pt, height_pt)] if chart else []

    limit = picture(charts.limit_chart, half_pt - 30, 190)
    profile = drawing(result, "profile")
    views = [svg.drawing_svg(profile, "profile", PAGE_WIDTH_PT, 78)]
    views += [svg.drawing_svg(drawing(result, view), view, PAGE_WIDTH_PT, 62) for view in plans(ship)]
    parts = (
        *(tables.floating, tables.stability, tables.checks, tables.check_notes, tables.weights),
        *(tables.tanks, tables.oil_quantities, tables.righting_levers, tables.strength, basis.assumptions),
        *(tables.torsion, tables.gauge_readings, damage_cases.damage_cases),
    )
    return {
        "identity": {label: words.printable(text) for label, text in basis.identity(result, time).rows},
        "reason": words.printable(words.reason(result)),
        "not_passed": [
            words.printable(f"{words.STATUS_WORDS[c.status]}: {words.check_summary(c)}")
            for c in result.checks
            if c.status != "pass"
        ],
        "warnings": [words.printable(text) for text in (*result.warnings, words.not_checked(result)) if text],
        "signature": result.signature,
        "signers": [words.printable(name) for name in ((valid.officer, valid.master) if valid else ("", ""))],
        "tables": {part.__name__: _table(part(result)) for part in parts},
        "margins": [_table(part(result)) for part in margins.SECTIONS],
        "departure": [_table(part(result)) for part in departure.SECTIONS],
        "drawing": [*views, svg.key_svg(PAGE_WIDTH_PT, profile.colours)],
        "stability_plots": picture(charts.gz_chart, half_pt + 30 if limit else PAGE_WIDTH_PT, 190) + limit,
        "strength_plots": picture(charts.shear_chart, half_pt, 160) + picture(charts.bending_chart, half_pt, 160),
        "torsion_plot": picture(charts.torsion_chart, PAGE_WIDTH_PT, 120),
        "containers": [_table_with_layout(part(result)) for part in containers.SECTIONS],
        **_bay_plans(result.figures, PAGE_WIDTH_PT),
        "load_plot": picture(charts.load_chart, PAGE_WIDTH_PT, 120),
    }


def _table(section: Section) -> dict[str, object]:
    rows = [[words.printable(cell) for cell in row] for row in section.rows]
    header = [words.printable(cell) for cell in section.header]
    if len(header) > CROWDED_COLUMNS:
        header = ["\n".join(cell.rsplit(" ", 1)) for cell in header]
    return {
        "title": section.title,
        "align": section.align,
        "header": header,
        "note": words.printable(section.note),
        "rows": rows,
        "totals": sorted(section.totals),
    }
