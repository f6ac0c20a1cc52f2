"""An examination paper, and its separate key."""

from collections.abc import Sequence
from itertools import cycle, islice

from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Ship
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import quantity
from loadmaster.report.working.lines import sections
from loadmaster.training.exercise import Exercise, RandomSource
from loadmaster.training.exercises.kinds import KINDS, make_exercise

MAX_QUESTIONS, USUAL_QUESTIONS = 100, 6
ONLY_BY_NAME = "china-k", "wave", "encounter", "fuel"
"""Every new kind belongs here, so that a seed gives the paper and the key that it gave in earlier releases."""
NOTICE = "EXERCISE: for training only. These figures are not from a real condition."


def make_exam_paper(
    ship: Ship, seed: int, kinds: Sequence[str] = (), count: int | None = None
) -> tuple[Report, Report]:
    """An examination paper and its answer key.

    With no `kinds`, the seed picks them from those that her data allows. A kind that is repeated uses the next seed.
    """
    chosen = list(kinds) or _possible_kinds(ship, seed)
    chosen = list(islice(cycle(chosen), count or (len(kinds) or USUAL_QUESTIONS)))
    if not kinds:
        chosen.sort(key=list(KINDS).index)
    questions, answers, marks = list[Section](), list[Section](), 0
    for number, kind in enumerate(chosen, 1):
        own_seed = seed + chosen[: number - 1].count(kind)
        exercise = make_exercise(ship, kind, own_seed)
        title, marks = f"{number}. {KINDS[kind].title}", marks + len(exercise.subquestions)
        blanks = [
            (
                subquestion.label,
                f"{'_' * 16} {subquestion.unit}" + (f"  {' or '.join(subquestion.sides)}" if subquestion.sides else ""),
            )
            for subquestion in exercise.subquestions
        ]
        questions += [Section(title, "l", (), [(exercise.question,)]), *exercise.tables, Section("", "ll", (), blanks)]
        answers += [
            key_section(exercise)._replace(title=f"{title} ({kind}, question number {own_seed})"),
            *sections(exercise.working),
        ]
    subject = f"EXERCISE · paper number {seed} · {len(chosen)} question{'s' * (len(chosen) > 1)} · {marks} marks"
    paper = Report("Exercise paper", ship, subject, None, NOTICE, questions, signers=("Trainee",))
    return paper, Report("Answer key", ship, subject, None, NOTICE, answers)


def key_section(exercise: Exercise) -> Section:
    """The answer key for one exercise: each answer, its tolerance and the usual mistakes."""
    rows = []
    for subquestion in exercise.subquestions:
        tolerance = quantity(subquestion.tolerance, subquestion.unit, subquestion.digits + 1)
        rows.append((subquestion.label, f"{subquestion.answer}, within {tolerance}"))
        rows += [("", f"If {subquestion.written(value)}: {words}") for words, value in subquestion.mistakes.items()]
    return Section("", "ll", (), rows)


def _possible_kinds(ship: Ship, seed: int) -> list[str]:
    """The kinds of exercise that this ship's data allows, shuffled by the seed."""
    rng, allowed = RandomSource(f"paper {seed}"), []
    for _, kind in sorted((rng.between(0, 1), kind) for kind in KINDS if kind not in ONLY_BY_NAME):
        try:
            make_exercise(ship, kind, seed)
        except EntryError:
            continue
        allowed.append(kind)
    if not allowed:
        raise EntryError("", f"No exercise can be made for {ship.name}. Choose another ship.")
    return allowed
