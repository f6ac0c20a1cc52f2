"""The departure check as tables, for the console and the reports alike."""

from loadmaster.engine.loading.gauges import differences
from loadmaster.model.condition import Observed
from loadmaster.model.errors import some
from loadmaster.model.result import Result
from loadmaster.model.signing import cancellation
from loadmaster.model.unknown import Unknown
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity
from loadmaster.rules.departure import tonnes_by_basis, unexplained_words
from loadmaster.rules.gauges import difference_words
from loadmaster.rules.rule_sets import least_observed_gm_m

Rows = list[tuple[str, str]]


def drafts(result: Result) -> Section:
    """The observed drafts against the calculated ones."""
    figures, draft_check = result.figures, result.figures.draft_check
    observed = figures.condition.observed or Observed()
    if observed.draft_aft_m is None:
        return Section("Drafts", "ll", (), [("Observed", "? not read yet, so the entries are not confirmed")])
    read = words.drafts(observed.draft_aft_m, observed.draft_mid_m, observed.draft_fore_m)
    where = "at the marks" if figures.ship.draft_marks_x_m else "extreme, at the perpendiculars"
    rows = [("Observed", f"{read}, in water of {observed.water_density_t_m3:.4g} t/m³")]
    if not isinstance(draft_check, Unknown):
        keel_m = figures.ship.particulars.keel_thickness_m
        aft_m, mid_m, fore_m = (draft_check.expected.draft_at(x_m) + keel_m for x_m in figures.ship.drafts_read_x_m)
        rows.append(("Calculated", f"{words.drafts(aft_m, mid_m, fore_m)}, {where}"))
    rows += _check_rows(result, "observed-mass", "Tonnes")
    if isinstance(draft_check, Unknown):
        return Section("Drafts", "ll", (), rows)
    rows += [("", unexplained_words(figures, draft_check)), *_check_rows(result, "observed-trim", "Trim")]
    rows += _check_rows(result, "observed-load-line", "Load line")
    if abs(draft_check.unexplained_t) >= 0.5:
        verb = "lies" if draft_check.unexplained_t > 0 else "is missing"
        where = f"{verb} {draft_check.worst_height_m:.1f} m above the keel"
        least_m = least_observed_gm_m(result.figures)
        short = f". ! She needs {least_m:.3f} m." if draft_check.worst_gm_m < least_m else ""
        rows.append(("Worst GM", f"{quantity(draft_check.worst_gm_m, 'm')} fluid, if that mass {where}{short}"))
    return Section("Drafts", "ll", (), [*rows, ("Hog or sag", _hog_or_sag(draft_check.sag_m))])


def observed_gm(result: Result) -> Section:
    """The GM from a roll test or a heel test, against the calculated GM."""
    observed = result.figures.condition.observed or Observed()
    rows: Rows = []
    if observed.roll_period_s:
        rows += _check_rows(result, "observed-gm-roll", f"Roll of {observed.roll_period_s:g} s", "GM ")
    if observed.heel_deg:
        rows += _check_rows(
            result, "observed-gm-heel", f"{observed.heeling_moment_tm:g} t·m, {observed.heel_deg:g}°", "GM "
        )
    if not rows:
        return Section("GM", "ll", (), [("Observed", "not tested; drafts cannot show a wrong KG")])
    return Section("GM", "ll", (), [*rows, ("Calculated", f"{quantity(result.gm_fluid_m, 'm')} fluid")])


def entries(result: Result) -> Section:
    """The deadweight, split into measured, declared and estimated tonnes."""
    shown = {
        basis: mass_t for basis, mass_t in tonnes_by_basis(result.figures).items() if mass_t or basis == "estimated"
    }
    tonnes = [f"{number(mass_t, 0)} t {basis or 'not marked'}" for basis, mass_t in shown.items()]
    return Section("Entries", "ll", (), [("Deadweight", ", ".join(tonnes)), *_gauge_rows(result)])


def _gauge_rows(result: Result) -> Rows:
    """Each entry that differs from its gauge, and each sensor that differs from the calculation."""
    readings = result.figures.condition.gauges
    if not readings:
        return [("Gauges", "? not read yet")] * result.figures.ship.has_gauges
    times = [each.time for each in readings if each.time and not each.problem]
    texts = [f"! {difference_words(each)}" for each in differences(result.figures)]
    agree = f"{len(times) - len(texts)} of {len(readings)} agree" + (
        f", read at {words.timestamp(min(times))}" if times else ""
    )
    texts += (
        [f"? no good reading from {some(unread, 6)}"]
        if (unread := [each.label for each in readings if each.problem])
        else []
    )
    return [("Gauges", agree), *(("", text) for text in texts)]


def signature(result: Result) -> Section:
    ship, condition = result.figures.ship, result.figures.condition
    signed = condition.signature
    if signed is None:
        return Section("Signature", "ll", (), [("State", "not signed")])
    state = (
        f"✗ CANCELLED: {why}"
        if (why := cancellation(ship, condition))
        else f"signed as {words.VERDICT_WORDS[signed.verdict]}"
    )
    if words.verdict_changed_notice(result):
        state += f", with {signed.program}. This version finds {words.VERDICT_WORDS[result.verdict]}: "
        state += words.reason(result)
    rows = [
        ("State", state),
        ("Officer", signed.officer),
        ("Master", signed.master),
        ("Time", words.timestamp(signed.time)),
        *([("Voyage", f"{signed.voyage}, from {signed.port}")] if signed.port else []),
    ]
    checksums = f"condition {signed.condition_sha256[:16]}, ship {signed.ship_sha256[:16]}"
    return Section("Signature", "ll", (), [*rows, ("Checksums", checksums)])


SECTIONS = (drafts, observed_gm, entries, signature)


def _check_rows(result: Result, check_id: str, label: str, prefix: str = "") -> Rows:
    check = result.check(check_id)
    if check is None:
        return []
    if check.actual is None:
        return [(label, f"{words.STATUS_WORDS[check.status]}: {check.note}")]
    figure = words.check_summary(check).removeprefix(check.title).strip()
    unexplained = "unexplained " if check.id in ("observed-mass", "observed-trim") else ""
    return [(label, f"{words.STATUS_WORDS[check.status]}: {unexplained}{prefix}{figure}")]


def _hog_or_sag(sag_m: float | None) -> str:
    if sag_m is None:
        return "? read the draft amidships to find it"
    return f"{'sagged' if sag_m > 0 else 'hogged'} {abs(100 * sag_m):.0f} cm" if abs(sag_m) >= 0.005 else "straight"
