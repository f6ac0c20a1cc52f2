"""The lines at the top of every page: the verdict, its reason and the main figures."""

from loadmaster.engine.loading.cargo import cargo_t
from loadmaster.model.result import Result, Status
from loadmaster.report import words
from loadmaster.rules.rule_sets import required_gm
from loadmaster.tui.themes import STATUS_COLOURS
from loadmaster.tui.widgets.painted import Painted, Span, fit, span_width

WIDE = 150
"""From this many columns the figures take two lines rather than three."""


class ResultsStrip(Painted):
    save_state: Span = ("", "")
    """Whether the condition is saved."""

    def paint(self, result: Result, width: int, height: int) -> list[list[Span]]:
        gap = [(" " * (4 if width >= 100 else 2), "")]
        drafts, trim, heel = _attitude(result, width >= 100)
        weights, marks = _weights(result, width >= 100), _marks(result)
        bar = 12 if width >= WIDE + 20 else 5 if width >= 100 else 0
        strength = [*_gauge("Shear", result, bar), *gap, *_gauge("Bending", result, bar)]
        if width >= WIDE:
            solid = [("GM solid ", "faint"), (words.quantity(result.gm_solid_m, "m"), "")]
            lines = [
                [*drafts, *gap, *trim, *gap, *heel, *gap, *weights],
                [*_gm(result), *gap, *solid, *gap, *marks, *gap, *strength],
            ]
        else:
            lines = [[*drafts, *gap, *trim, *gap, *heel], [*_gm(result), *gap, *weights], [*marks, *gap, *strength]]
        figures = [[(" ", ""), *line] for line in lines]
        notice = " An aid: not class-approved "
        notice = notice if span_width(figures[-1]) + len(notice) <= width else " Not class-approved"
        figures[-1].append((notice.rjust(width - span_width(figures[-1])), "faint"))
        return [self._title(result, width), _verdict(result, width), *figures]

    def _title(self, result: Result, width: int) -> list[Span]:
        ship, condition = result.figures.ship, result.figures.condition
        save_state, look = self.save_state
        setting = words.setting(condition).replace("Winter North Atlantic", "WNA")
        setting = setting if width >= 100 else setting.replace(" · ", " ").removesuffix(" t/m³")
        right = [(f" {save_state} ", f"{look} on band"), (f" {setting} ", "on band")]
        return [(fit(f" {ship.name} · {condition.name}", width - span_width(right)), "bold on band"), *right]


def _verdict(result: Result, width: int) -> list[Span]:
    look, count = f"paper on {STATUS_COLOURS[result.verdict]}", len(result.warnings)
    verdict = (f" {words.VERDICT_WORDS[result.verdict]}  ", f"bold {look}")
    label = "" if width < 100 else " warnings" if count > 1 else " warning"
    warned = (f" ! {count}{label} " if count else "", "bold paper on caution")
    seal = (f" {words.SEAL_BROKEN} " * (result.seal == "changed"), "bold bad on paper")
    return [verdict, (fit(words.reason(result), width - span_width([verdict, seal, warned])), look), seal, warned]


def _attitude(result: Result, roomy: bool) -> tuple[list[Span], list[Span], list[Span]]:
    kind, shown = words.draft_kind(result.figures.ship), words.shown_drafts(result)
    drafts: list[Span] = [(f"Draft {kind}" if roomy else kind.removeprefix("at the ").capitalize(), "faint")]
    for name, draft_m in zip("AMF", shown, strict=True):
        drafts += [(f" {name} ", "faint"), (words.number(draft_m, 2), "bold")]
    trim = words.trim(shown.trim_by_stern_m)
    heel: list[Span] = [
        ("Heel ", "faint"),
        (words.heel(result) if roomy else words.heel(result).replace("starboard", "stbd"), "bold"),
    ]
    if result.loll or words.capsizes(result):
        heel = [(f"✗ {words.heel(result)}", "bold bad")]
    return [*drafts, (" m", "faint")], [("Trim ", "faint"), (trim if roomy else trim.replace("the ", ""), "bold")], heel


def _weights(result: Result, roomy: bool) -> list[Span]:
    masses_t = result.displacement_t, result.deadweight_t, cargo_t(result.figures.loading)
    spans: list[Span] = []
    for name, mass_t in zip(("Displ.", "DWT", "Cargo"), masses_t, strict=True):
        spans += [(f"{' ' * bool(spans) * (1 + roomy)}{name} ", "faint"), (words.number(mass_t, 0), "bold")]
    return [*spans, (" t", "faint")]


def _gm(result: Result) -> list[Span]:
    spans = [("GM fluid ", "faint"), (words.quantity(result.gm_fluid_m, "m"), "bold")]
    gm_m, (required_m, set_by, complete) = result.gm_fluid_m, required_gm(result.figures)
    if gm_m is None or set_by is None:
        return spans
    if required_m is None:
        return [*spans, (", more is no cure", "faint"), _mark("fail")]
    status: Status = "fail" if gm_m < required_m else "pass" if complete else "not-assessed"
    return [*spans, (", needs ", "faint"), (words.number(required_m, 3) + "+" * (not complete), "bold"), _mark(status)]


def _marks(result: Result) -> list[Span]:
    check = result.check("load-line")
    return [(words.marks(result), "bold bad" if check and check.status == "fail" else "")] + (
        [_mark(check.status)] if check else []
    )


def _gauge(name: str, result: Result, length: int) -> list[Span]:
    check = result.check(name.lower())
    if check is None:
        return [(f"{name} not checked", "faint")]
    if check.actual is None:
        return [(f"{name} ", "faint"), ("? not assessed", "caution")]
    filled = min(round(check.actual / 100 * length), length)
    sense = next(
        (f" {word.lower()[: None if length else 3]}" for word in ("Hogging", "Sagging") if f"{word} at" in check.note),
        "",
    )
    return [
        (name + " " * bool(length), "faint"),
        ("█" * filled, STATUS_COLOURS[check.status]),
        ("░" * (length - filled), "rule"),
        (f" {words.number(check.actual, words.check_digits(check, 0))} %", "bold"),
        (sense, ""),
        _mark(check.status),
    ]


def _mark(status: Status) -> Span:
    return f" {words.STATUS_WORDS[status][0]}", f"bold {STATUS_COLOURS[status]}"
