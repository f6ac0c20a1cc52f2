"""The answer to a search for a loading or discharging sequence."""

from loadmaster.model.errors import some
from loadmaster.model.result import Verdict
from loadmaster.model.spaces import CONSUMABLES
from loadmaster.planning.sequence.sequence import Sequence, not_stripped
from loadmaster.planning.voyage.check_plan import Voyage
from loadmaster.report import words
from loadmaster.report.report import Report
from loadmaster.report.voyage import step_words
from loadmaster.report.voyage.plan_report import voyage_data, voyage_report

TITLE = "Sequence"


def sequence_report(found: Sequence, plotted: bool = True) -> Report:
    if found.voyage is None:
        subject = f"{found.start.figures.condition.name} to {found.end.figures.condition.name}"
        verdict: Verdict = "incomplete" if found.outcome == "out-of-time" else "fail"
        return Report(TITLE, found.start.figures.ship, subject, verdict, no_answer(found), ())
    report = voyage_report(found.voyage, plotted)
    return report._replace(
        title=TITLE,
        headline=f"{summary(found.voyage)} {report.headline}",
        warnings=[*cautions(found), *report.warnings],
    )


def sequence_data(found: Sequence) -> dict[str, object]:
    nothing: dict[str, object] = {"plan": None, "worst": None, "moments": [], "ports": []}
    return (voyage_data(found.voyage) if found.voyage else nothing) | {"outcome": found.outcome}


def summary(voyage: Voyage) -> str:
    """The number of pours, the time that they take, and how much of that is pauses."""
    count = sum(len(stage.step_path.holds) or bool(stage.step_path.pours) for stage in voyage.stages)
    text = f"{count} pour{'s' * (count != 1)}"
    needed = [step_words.hours(stage.step_path, voyage.plan.terminal) for stage in voyage.stages]
    if len(timed := [each for each in needed if each is not None]) < len(needed):
        return f"{text}."
    waits = sum(each.waiting for each in timed)
    paused = f", with {step_words.clock(waits)} h of pauses for the ballast" * bool(waits)
    return f"{text} in {step_words.clock(sum(map(max, timed)))} h{paused}."


def cautions(found: Sequence) -> list[str]:
    """What the sequence does less well than was wanted."""
    voyage, texts = found.voyage, []
    if voyage is None:
        return []
    if tanks := not_stripped(voyage):
        texts.append(
            f"She has too little trim by the stern to strip {some(tanks, 8)}. No sequence was found that gives it."
        )
    paths = [path for stage in voyage.stages for path in stage.step_path.tanks]
    if (used_t := -sum(each.change_t for each in paths if each.start.space.contents in CONSUMABLES)) >= 0.5:
        texts.append(
            f"It pumps out {used_t:.0f} t of fuel, oil or fresh water, because the end condition has less."
            " If that stays on board, put it in the end condition and ask again."
        )
    terminal = voyage.plan.terminal
    if not (terminal and terminal.cargo_rate_t_h and terminal.ballast_rate_t_h):
        texts.append("The rates are not given. Each pour is safe only if its ballast is pumped in the same time.")
    last = voyage.stages[-1].end
    gap_t, gap_m = last.displacement_t - found.end.displacement_t, last.kg_m - found.end.kg_m
    if abs(gap_t) >= 0.5 or abs(gap_m) >= 0.005:
        why = " No step may overfill a hold." * any(each.free_m3 < 0 for each in found.end.figures.loading.holds)
        texts.append(f"Its last stage differs from the end condition by {gap_t:+.0f} t, and {gap_m:+.2f} m in KG.{why}")
    return texts


def no_answer(found: Sequence) -> str:
    if found.outcome in ("start-fails", "end-fails"):
        which, result = ("start", found.start) if found.outcome == "start-fails" else ("end", found.end)
        return f"There is no sequence, because the {which} condition does not pass: {words.reason(result)}."
    if found.outcome == "out-of-time":
        return "The search reached its time limit with no sequence. One may still exist."
    limits = f" In the way: {some([f'“{title}”' for title in found.obstacles], 4)}." * bool(found.obstacles)
    return f"No sequence was found that keeps her within every limit, but one may exist.{limits}"
