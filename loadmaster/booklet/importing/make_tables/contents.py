"""What a tank holds, and its density: as the file states them, or else guessed and marked as unconfirmed."""

import re
from typing import Any

from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.files.ship.ship_file import TankEntry
from loadmaster.model.spaces import Contents

USUAL_DENSITIES: dict[Contents, float] = {
    "ballast": 1.025, "fuel": 0.98, "diesel": 0.85, "lube": 0.9, "fresh-water": 1.0, "cargo": 1.025, "other": 1.025,
}  # fmt: skip
"""For a liquid that is not known it is a heavy one, which has the greater free-surface moment."""

_CONTENTS: dict[Contents, str] = {
    "cargo": r"\b(cot?k?|ctk?|cargo(es)?|slops?|products?|crude|chemicals?)(?![a-z])|货油|груз",
    "other": r"\b(sludge|bilge|drain|sewage|waste|dirty|overflow|leak|gr[ae]y|misc\w*|other)|污|渣|шлам|льял|сточ|гряз",
    "fresh-water": r"\b(fwt?k?|fresh|potable|drink\w*|distill\w*|dwt)(?![a-z])|淡水|пресн",
    "diesel": r"\b(m?[dg]ot?k?|mdf|diesel|gas ?oil)(?![a-z])|柴油|газойл|дизел",
    "fuel": r"\b((v?ls|h|i)?fot?k?|fuel|bunker|combustible)(?![a-z])|燃油|燃料|топлив",
    "lube": r"\b(lot?|lub\w*|cyl\w*)(?![a-z])|滑油|смаз",
    "ballast": r"\b((db|ts|w|s)?wbt?k?|bwt?|sbt|ballast|lastre|[fa]pt?k?|peak|tst?|heeling)(?![a-z])"
    r"|压载|балласт|пик\b",
}


def liquid(stated: str, names: str, density_t_m3: float | None, listed: TankEntry | None) -> dict[str, Any]:
    """The keys `contents`, `density_t_m3` and `unconfirmed` for a tank, from what the file states and its names.

    A guess never replaces a value that is confirmed in ship.toml.
    """
    kinds = _kinds_in(stated)
    sea_water = density_t_m3 and abs(density_t_m3 - 1.025) < 0.002
    contents: Contents = next(iter(kinds or _kinds_in(names)), "ballast" if sea_water else "other")
    # "Diesel fuel" is one thing. "Fuel or ballast" is not.
    sure = {
        "contents": len(kinds) == 1 or bool(kinds and not {"cargo", "ballast"} & {*kinds}),
        "density_t_m3": bool(density_t_m3),
    }
    open_keys = [key for key in sure if listed is None or key in listed.unconfirmed]
    if listed and not sure["contents"] and ("contents" not in open_keys or contents == "other"):
        contents = listed.contents
    values = {"contents": contents, "density_t_m3": density_t_m3 or USUAL_DENSITIES[contents]}
    guessed = [key for key in open_keys if not sure[key]]
    return {key: value for key, value in values.items() if sure[key] or key in guessed} | {"unconfirmed": guessed}


def is_unknown(tank: TankEntry) -> bool:
    """Whether a tank is "other" only because nothing says what it holds, not even its name."""
    return "contents" in tank.unconfirmed and tank.contents == "other" and not _kinds_in(f"{tank.name} / {tank.id}")


def _kinds_in(text: str) -> list[Contents]:
    return [contents for contents, words in _CONTENTS.items() if re.search(words, normalised(text))]
