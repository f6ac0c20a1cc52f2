"""Trying each meaning that a file could have, and keeping the one that physics allows.

A question's answers are tried one by one, and so are those of each question that follows. If all the readings that
hold give the same figures, that is the result. If none holds, or several do, the question goes to the user.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.proving.reading import Reading
from loadmaster.booklet.importing.questions import INSIST, TYPED, Answer, QuestionError
from loadmaster.model.errors import LoadmasterError

MAX_TRIALS, MIN_TRIALS, ROWS_TO_TRY = 150, 8, 150_000
"""The number of readings that are tried is these rows over the files' own, within those limits."""
MAX_QUESTIONS_AHEAD = 3
CLEARLY_WORSE = 1 / 3
"""A reading that this share of rows disagree with gives way to one that they all agree with."""

Step = tuple[QuestionError, Answer]


class _End(NamedTuple):
    """Where a series of answers leads: to a reading that holds, to a question for the user, or to a contradiction."""

    steps: tuple[Step, ...]
    reading: Reading | None = None
    question: QuestionError | None = None
    stage: int | None = None
    """How many laws it met before one contradicted it. None if none did."""


class Search:
    def __init__(self, read: Callable[[Choices], Reading], count_rows: Callable[[], int]) -> None:
        self._read, self._count_rows, self._trials = read, count_rows, 0

    def settle(self, choices: Choices) -> tuple[Reading, list[Answer]]:
        """The one reading that holds, and the answers that physics chose. Otherwise it raises a question."""
        try:
            return self._settle(choices)
        except QuestionError as question:
            question.others = self._ahead(question, choices)
            raise

    def _settle(self, choices: Choices) -> tuple[Reading, list[Answer]]:
        try:
            return self._read(choices), []
        except QuestionError as question:
            ends = list(self._answered(question, choices, ()))
        alive = [end for end in ends if end.stage is None]
        if not alive:
            raise _when_none_holds(ends)
        # A reading that overrules the file, or holds only by doing without a column, gives way to one that does not.
        least = min((_liberties(end) for end in alive if end.reading), default=(MAX_TRIALS, 0))
        overruling = [end for end in alive if end.reading and _liberties(end)[0] > least[0]]
        alive = [end for end in alive if _liberties(end) <= least]
        if any(end.reading and not _worst_share(end.reading) for end in alive):
            alive = [end for end in alive if not end.reading or _worst_share(end.reading) < CLEARLY_WORSE]
        if len({end.question and end.question.text for end in alive}) == 1 and alive[0].question:
            raise alive[0].question  # whichever reading is right, this comes up; physics may then decide the rest
        if len({end.reading and end.reading.digest for end in alive}) == 1:
            for end in sorted(alive, key=lambda end: len(end.steps)):
                if end.reading and all(_may_take(step, end.reading) for step in end.steps):
                    return end.reading, [answer for _, answer in end.steps]
        raise _when_several_hold(alive, overruling)

    def _answered(self, question: QuestionError, choices: Choices, steps: tuple[Step, ...]) -> Iterator[_End]:
        settled = {_subject(answer) for _, answer in steps}
        tried = [each for each in question.answers if each.trial != "never" and _subject(each) not in settled]
        if not tried:
            yield _End(steps, None, question, question.stage or None)
            return
        ends = [end for answer in tried for end in self._try(choices, (*steps, (question, answer)))]
        if question.otherwise and all(end.stage is not None for end in ends):
            ends = list(self._try(choices, (*steps, (question, question.otherwise))))
        yield from ends

    def _try(self, choices: Choices, steps: tuple[Step, ...]) -> Iterator[_End]:
        self._trials += 1
        if self._is_spent():
            yield _End(steps)
            return
        choices = steps[-1][1].added_to(choices)
        try:
            reading = self._read(choices)
        except QuestionError as question:
            earlier = [each for each, _ in steps]
            if any(question.cause == each.cause or 0 < question.stage < each.stage for each in earlier):
                yield _End(steps, stage=0)  # the answer has not helped
            else:
                # A column that is itself contradicted is no step forward.
                own = steps[-1][1].trial == "if-proved" and steps[-1][1].value.rpartition("=")[2] in question.text
                yield from (
                    end if end.stage is None else end._replace(stage=0 if own else max(end.stage, question.stage))
                    for end in self._answered(question, choices, steps)
                )
        except LoadmasterError:
            yield _End(steps, stage=0)
        else:
            # An answer that only leaves a law with nothing to compare has not met it.
            broken, met = (
                {each.cause for each, _ in steps if each.stage > 1},
                {each.title for each in reading.comparisons},
            )
            yield _End(steps, reading) if broken <= met else _End(steps, stage=0)

    def _is_spent(self) -> bool:
        return self._trials > min(max(ROWS_TO_TRY // max(self._count_rows(), 1), MIN_TRIALS), MAX_TRIALS)

    def _ahead(self, question: QuestionError, choices: Choices) -> list[QuestionError]:
        """The other problems that are known, and the questions that come next whichever answers are given."""
        if self._count_rows() * MAX_TRIALS // 4 > ROWS_TO_TRY:
            return question.others
        first, second = (self._following(question, choices, at) for at in (0, 1))
        return [each for each in first if each in question.others or each.cause in (other.cause for other in second)]

    def _following(self, question: QuestionError, choices: Choices, at: int) -> list[QuestionError]:
        """The questions that come up when each is given its answer at this place, or else its last."""
        known = [question, *question.others]
        for _ in range(MAX_QUESTIONS_AHEAD):
            ahead = choices
            for asked in known:
                answers = [each for each in asked.answers if TYPED not in each.value and each != INSIST]
                if not answers:
                    return known[1:]
                ahead = answers[: at + 1][-1].added_to(ahead)
            try:
                self._settle(ahead)
            except QuestionError as later:
                if later.stage or self._is_spent():
                    break  # it may come only of the answers that were given here
                if new := [each for each in (later, *later.others) if each.cause not in (old.cause for old in known)]:
                    known += new
                    continue
            except LoadmasterError:
                pass
            break
        return known[1:]


def _liberties(end: _End) -> tuple[int, int]:
    return sum(each.trial == "overrule" for _, each in end.steps), sum(
        each == asked.otherwise for asked, each in end.steps
    )


def _worst_share(reading: Reading) -> float:
    """The greatest share of its rows that disagree with one law, not counting a single row."""
    return max((len(each.wrong) / each.compared for each in reading.comparisons if len(each.wrong) > 1), default=0.0)


def _subject(answer: Answer) -> tuple[str, str]:
    """What an answer settles. One series of answers settles each thing once."""
    return answer.option, answer.value.rpartition("=")[0]


def _may_take(step: Step, reading: Reading) -> bool:
    question, answer = step
    if answer.trial == "if-proved":
        name = answer.value.rpartition("=")[2]
        return any(each.proves and name in each.columns[:2] for each in reading.comparisons)
    return answer.trial == "adopt" or answer == question.otherwise


def _when_none_holds(ends: list[_End]) -> LoadmasterError:
    """The first question, with those answers that at least get furthest."""
    if not ends[0].steps:
        assert ends[0].question
        return ends[0].question
    question = ends[0].steps[0][0]
    furthest = max(end.stage or 0 for end in ends)
    best = {end.steps[0][1] for end in ends if end.stage == furthest >= max(question.stage, 1)}
    kept = [answer for answer in question.answers if answer in best or answer.trial == "never"]
    more = (
        "" if best else "No other way of reading it agrees with physics." if question.stage else "Physics allows none."
    )
    if not kept:
        return LoadmasterError(
            f"{question.text} {more} To use one all the same, give --{question.answers[0].option} and --insist."
        )
    return question.with_answers(kept, more)


def _when_several_hold(alive: list[_End], overruling: list[_End]) -> QuestionError:
    """The first question on which the readings that may hold differ, or whose one answer needs consent.

    If they differ, the answers that hold by overruling the file are offered too.
    """
    for depth in range(min(len(end.steps) for end in alive)):
        question, answers = alive[0].steps[depth][0], {end.steps[depth][1] for end in alive}
        (first, *others) = answers
        readings = [end.reading for end in alive if end.reading]
        if (
            others
            or not all(_may_take((question, first), each) for each in readings)
            or first.trial in ("offer", "overrule")
        ):
            break
    if others:
        answers |= {answer for end in overruling for asked, answer in end.steps if asked is question}
    kept = [answer for answer in question.answers if answer in answers or answer.trial == "never"]
    held = "" if not question.stage else "Which is right?" if others else "The first answer would agree with physics."
    return question.with_answers(sorted(kept, key=lambda answer: answer not in answers), held)
