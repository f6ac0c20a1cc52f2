"""The questions that an import asks, each with its answers. An answer is an option, so a script can give it too."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from loadmaster.booklet.importing.choices import Choices, option_words
from loadmaster.formats.csv_file import MAX_ROWS
from loadmaster.model.errors import LoadmasterError, some

TYPED = "{}"
"""The placeholder in an answer's value for text that the user must type."""

Trial = Literal["never", "overrule", "offer", "if-proved", "adopt"]
"""What the importer may do with an answer by itself.

It tries all but `never`, and drops those that physics contradicts. If only one is left, it takes an `adopt`, and asks
about an `offer`. It takes an `if-proved` only if a law that no other column could meet has tested that column.
An `overrule` goes against what the file or the user states. It is an `offer`, and only if nothing else is left.
"""


class Answer(NamedTuple):
    """One possible answer to a `QuestionError`: its label, and the option that it sets."""

    label: str
    option: str
    value: str
    """The option's value. It contains `TYPED` where the user must type a word or a number."""
    also: tuple[tuple[str, str], ...] = ()
    """More options that belong to the same answer."""
    trial: Trial = "never"

    def completed(self, text: str) -> "Answer":
        return self._replace(value=self.value.replace(TYPED, text.strip(), 1))

    def added_to(self, choices: Choices) -> Choices:
        for option, value in ((self.option, self.value), *self.also):
            choices = choices.plus(option, value)
        return choices

    @property
    def words(self) -> str:
        """The answer as it is typed on the command line."""
        own = self.completed("VALUE")
        return " ".join(option_words(*each) for each in ((own.option, own.value), *self.also))


INSIST = Answer("The booklet has these figures: write them as they are", "insist", "yes")


class QuestionError(LoadmasterError):
    """Raised when a file has more than one possible meaning, or none. It carries the question and its answers."""

    def __init__(self, text: str, *answers: Answer, cause: str = "", stage: int = 0, otherwise: Answer | None = None):
        super().__init__(text)
        self.text, self.answers = text, answers
        self.cause = cause or text
        """What it is about. An answer after which the same cause comes up again has not worked."""
        self.stage = stage
        """Above 0 if physics contradicts the reading: the higher, the more laws it met first."""
        self.otherwise = otherwise
        """The answer to take if physics contradicts all those that are tried."""
        self.others: list[QuestionError] = []
        """The other problems that are already known."""

    def with_answers(self, answers: Iterable[Answer], more: str = "") -> "QuestionError":
        question = QuestionError(f"{self.text} {more}".strip(), *answers, cause=self.cause, stage=self.stage)
        question.others = self.others
        return question

    @property
    def texts(self) -> list[str]:
        """Its text, and then those of the other problems."""
        return [self.text, *["Also to settle:"] * bool(self.others), *(f"· {each.text}" for each in self.others)]

    @property
    def all_answers(self) -> list[Answer]:
        """Its answers; and one that settles every problem with rows, if there are several."""
        rows = [each.answers[-1] for each in (self, *self.others) if each.answers[-1].option == "skip-rows"]
        if len(rows) < 2 or rows[0] != self.answers[-1]:
            return list(self.answers)
        also = tuple(pair for each in rows[1:] for pair in ((each.option, each.value), *each.also))
        return [
            *self.answers,
            rows[0]._replace(label="Leave out all the rows that are listed", also=rows[0].also + also),
        ]

    @property
    def lines(self) -> list[str]:
        if not self.others:
            return [f"{self.text} Run it again with {self._ways()}."]
        problems = (f"{at}. {each.text} Give {each._ways()}." for at, each in enumerate([self, *self.others], 1))
        return [f"{len(self.others) + 1} things must be settled. Run it again with an option for each.", *problems]

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def _ways(self) -> str:
        ways = [answer.words for answer in self.answers]
        return " or ".join(ways if len(ways) <= 8 else [*ways[:6], "similar", ways[-1]])


def one_of(option: str, labels: Mapping[str, str], before: str = "", trial: Trial = "never") -> list[Answer]:
    """An answer for each value in `labels`, with `before` put in front of the value."""
    return [Answer(label, option, before + value, trial=trial) for value, label in labels.items()]


def leaving_out(lines: Mapping[str, Iterable[int]], label: str = "") -> Answer:
    """The answer that leaves out these rows of these sheets."""
    values = [f"{sheet}!{ranges(own, MAX_ROWS).replace(' ', '')}" for sheet, own in lines.items()]
    several = values[1:] or not values[0].rpartition("!")[2].isdigit()
    label = label or f"Leave out {'those rows' if several else 'that row'}"
    return Answer(label, "skip-rows", values[0], tuple(("skip-rows", value) for value in values[1:]))


@dataclass(slots=True)
class _Cause:
    example: str
    answers: Sequence[Answer]
    lines: dict[str, set[int]] = field(default_factory=dict)


class RowProblems:
    """The rows that cannot be read, gathered by cause so that all are reported at once."""

    def __init__(self) -> None:
        self._causes: dict[str, _Cause] = {}

    def add(self, cause: str, example: str, sheet: str, lines: Iterable[int], answers: Sequence[Answer] = ()) -> None:
        """Records some rows of one sheet. `example` and `answers` are kept from the first rows with this cause."""
        self._causes.setdefault(cause, _Cause(example, answers)).lines.setdefault(sheet, set()).update(lines)

    def questions(self) -> list[QuestionError]:
        found = []
        for name, cause in self._causes.items():
            count = sum(map(len, cause.lines.values()))
            places = [f"{sheet} " * (len(cause.lines) > 1) + ranges(lines) for sheet, lines in cause.lines.items()]
            also = f" It is so in {count} rows: {some(places)}." * (count > 1)
            found.append(QuestionError(cause.example + also, *cause.answers, leaving_out(cause.lines), cause=name))
        return found

    def require_none(self) -> None:
        if questions := self.questions():
            questions[0].others = questions[1:]
            raise questions[0]


def ranges(lines: Iterable[int], most: int = 8) -> str:
    """Line numbers as text, such as "1-3, 7". Ranges after the first `most` are only counted."""
    spans: list[list[int]] = []
    for line in sorted(set(lines)):
        if spans and line == spans[-1][1] + 1:
            spans[-1][1] = line
        else:
            spans.append([line, line])
    shown = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in spans[:most])
    return shown + (f" and {sum(last - first + 1 for first, last in spans[most:])} more" if spans[most:] else "")
