"""The options that tell the importer how to read a file."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from loadmaster.model.errors import LoadmasterError


class Option(NamedTuple):
    form: str
    """The form of its value, as help shows it. Words between bars are the only values allowed."""
    help: str


OPTIONS = {
    "recipe": Option("NAME", "Read the files as this recipe says. Give its name or its file, or none."),
    "sheet": Option("NAME", "Read only this sheet."),
    "skip-sheet": Option("NAME", "Leave out this sheet."),
    "skip-rows": Option("[SHEET!]12-15", "Leave out these rows or lines."),
    "heading-rows": Option("[SHEET!]3-4", "The rows of the headings on one page, or 0. Like pages are read alike."),
    "name-cell": Option("[SHEET!]B2", "The cell that names the tank or trim on one page. Like pages are read alike."),
    "column": Option(
        "HEADING=NAME",
        "Say what a column is. Give its heading or its letter. Use ignore as NAME to leave it out."
        " Add the trim or angle of a column after @, as in D=kn_m@30.",
    ),
    "without": Option("NAME", "The file has no such column, as a surveyor's table has no km_m."),
    "unit": Option("NAME=UNIT", "The unit of a column, or of every length, mass or volume, as in length=ft."),
    "multiply": Option("NAME=FACTOR", "Multiply a column, as a note under the table may ask. -1 changes its sign."),
    "water": Option("NAME=DENSITY", "The water that a column is for, as in displacement_t=1.000."),
    "other-sign": Option(
        "NAME=[SHEET!]12-15", "These rows of a column are printed with the wrong sign, or without it."
    ),
    "fill": Option("NAME=VALUE[@PLACE]", "A value that is missing from the file, a sheet or some rows."),
    "space": Option("NAME=ID", "The tank or hold that a name in the file means, or ignore."),
    "across": Option("NAME", "What the numbers in the headings are, such as trim_m, heel_deg or frame."),
    "values": Option("NAME", "What the values under those headings are, such as max_kg_m or volume_m3."),
    "stations": Option("AP:FP", "The numbers of the stations at the perpendiculars, such as 0:20."),
    "frames": Option(
        "FRAME=X,FRAME=X", "Her frames, if she has no table of them: x at each end and change of spacing."
    ),
    "slices": Option("X:LENGTH", "The centre of the first slice of buoyancy, and the length of each, as in -4.3:1.39."),
    "repeats": Option("first|last|stricter", "Which row to keep when two have the same draft or sounding."),
    "decimal": Option("point|comma", "The decimal mark."),
    "encoding": Option("NAME", "The code page of a text file, such as cp1252, cp1251 or gbk."),
    "x-origin": Option("ap|midship|fp", "Where the file measures x from, if different from ship.toml."),
    "x-positive": Option("forward|aft", "The positive direction of x in the file, if different from ship.toml."),
    "y-positive": Option("starboard|port", "The positive direction of y and heel in the file."),
    "trim-positive": Option("stern|bow", "The positive direction of trim in the file."),
    "measured": Option("NAME=ORIGIN:WAY", "The origin and direction of one column, as in lcf_m=midship:aft."),
    "draft-at": Option("midship|lcf|ap|fp", "Where the file's drafts are measured."),
    "centre-from": Option(
        "baseline|waterline|half-draft|underwater-centre", "What the centre of the windage area is measured from."
    ),
    "assumed-kg": Option("METRES", "The KG that the file's cross curves assume. It is 0 for KN, and KM for MS."),
    "add": Option("", "Add these containers to those aboard. Without it, they take their place."),
    "insist": Option("", "Write the table even if physics contradicts it."),
}

_NUMBER = r"[-+]?[0-9]{1,6}(\.[0-9]{1,9})?"
_FORMS = {
    "stations": r"([0-9]{1,3}):(?!\1$)(0|[1-9][0-9]{0,2})",
    "name-cell": r"(.+!)?[A-Za-z]{1,2}[0-9]{1,9}",
    "water": r".+=(0\.9[0-9]*|1(\.0[0-9]*)?)",
    "frames": rf"{_NUMBER}={_NUMBER}(, ?{_NUMBER}={_NUMBER})+",
    "measured": r".+=(ap|midship|fp):(forward|aft)",
    "slices": rf"{_NUMBER}:(?![0.]*$)[0-9]{{1,3}}(\.[0-9]{{1,9}})?",
    "multiply": rf".+=(?![-+]?[0.]*$){_NUMBER}",
    "assumed-kg": f"{_NUMBER}|km|KM",
}
_ROWS = re.compile(r"(?:(?P<sheet>.+)!)?(?P<first>[0-9]{1,9})(?:-(?P<last>[0-9]{1,9}))?")


def option_words(option: str, value: str) -> str:
    """An option and its value, as typed on the command line."""
    if not OPTIONS[option].form:
        return f"--{option}"
    return f"--{option} {value}" if re.fullmatch(r"[\w.:=@+-]+", value) else f'--{option} "{value}"'


class RowRange(NamedTuple):
    """A range of rows on one sheet, or on every sheet."""

    sheet: str | None
    first: int
    last: int

    @classmethod
    def of(cls, text: str) -> "RowRange | None":
        found = _ROWS.fullmatch(text.strip())
        return found and cls(found["sheet"], int(found["first"]), int(found["last"] or found["first"]))

    @classmethod
    def all_in(cls, text: str) -> list["RowRange"]:
        return [place for place in map(cls.of, _listed(text)) if place]

    def covers(self, names: Iterable[str], line: int) -> bool:
        return self.first <= line <= self.last and (self.sheet is None or matches_name(self.sheet, names))


def matches_name(name: str, names: Iterable[str]) -> bool:
    """Whether `name` is one of `names`, ignoring case. Numbers are compared by value, so +0.5 finds the sheet 0.50."""
    return any(_key(name) == _key(each) for each in names)


def _key(name: str) -> str | float:
    name = name.strip().casefold().replace("−", "-")
    return float(name.replace(",", ".")) if re.fullmatch(r"[-+]?[0-9]+([.,][0-9]+)?", name) else name


@dataclass(frozen=True, slots=True)
class Choices:
    """Options with their values, in the order given. A later one overrules an earlier."""

    given: tuple[tuple[str, str], ...] = ()

    def plus(self, option: str, value: str) -> "Choices":
        """These choices with one more option. Raises if its value has the wrong form."""
        form = OPTIONS[option].form
        rows = value.partition("=")[2] if "=" in form else value
        wrong = (
            ("|" in form and value not in form.split("|"))
            or ("=" in form and not re.fullmatch(r".+=.+", value))
            or (form.endswith(("12-15", "3-4")) and not all(map(RowRange.of, _listed(rows))))
            or not re.fullmatch(_FORMS.get(option, ".*"), value.strip())
            or (option == "encoding" and not _is_encoding(value))
        )
        if wrong or not value.strip():
            raise LoadmasterError(f"{option_words(option, value)} cannot be used. Write it as --{option} {form}.")
        return Choices((*self.given, (option, value)))

    def only(self, *options: str) -> "Choices":
        return Choices(tuple(each for each in self.given if each[0] in options))

    def all(self, option: str) -> list[str]:
        return [value for name, value in self.given if name == option]

    def one(self, option: str) -> str | None:
        """The last value given for an option, if any."""
        return next(reversed(self.all(option)), None)

    def pairs(self, option: str) -> dict[str, str]:
        """The values of an option of the form A=B, as a mapping from A to B."""
        parts = (value.rpartition("=") for value in self.all(option))
        return {left.strip(): right.strip() for left, _, right in parts}

    @property
    def skipped(self) -> list[RowRange]:
        return [place for value in self.all("skip-rows") for place in RowRange.all_in(value)]

    def fills(self, name: str) -> list[tuple[str, str]]:
        """Each `--fill` value for a column, with where it applies: a sheet, some rows, or "" for everywhere."""
        parts = (text.partition("=") for text in self.all("fill"))
        values = (rest.partition("@") for own, _, rest in parts if own.strip() == name)
        return [(value.strip(), where.strip()) for value, _, where in values]


def _listed(value: str) -> list[str]:
    """The ranges in a list such as "Sheet1!2,5-7", each with the sheet's name."""
    sheet, mark, rows = value.rpartition("!")
    return [sheet + mark + each.strip() for each in rows.split(",")]


def _is_encoding(name: str) -> bool:
    try:
        return isinstance(b"a\0\0\0".decode(codecs.lookup(name).name), str)
    except (LookupError, ValueError):
        return False
