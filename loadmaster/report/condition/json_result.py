"""The JSON result."""

import json
from dataclasses import fields

from loadmaster.model.about import VERSION
from loadmaster.model.result import Check, Result
from loadmaster.report import methods

_CHECK_KEYS = ("id", "title", "rule", "status", "actual", "limit", "margin", "unit", "note")


def result_json(result: Result) -> str:
    """One line of ASCII, so that it survives any console or pipe."""
    return json.dumps(result_data(result), allow_nan=False)


def result_data(result: Result) -> dict[str, object]:
    data: dict[str, object] = {
        "ship": result.figures.ship.name,
        "condition": result.figures.condition.name,
        "version": VERSION,
        "verdict": result.verdict,
        "methods": methods.as_data(result.figures.ship),
    }
    data |= {field.name: getattr(result, field.name) for field in fields(result) if field.name != "figures"}
    lists = {
        "gz": [point._asdict() for point in result.gz],
        "strength": [
            point._asdict() | {"torsion_knm": point.torsion_knm, "torsion_limit_knm": point.torsion_limit_knm}
            for point in result.strength
        ],
        "checks": [check_data(check) for check in result.checks],
    }
    return data | lists | {"containers": result.containers._asdict()}


def check_data(check: Check) -> dict[str, object]:
    return {key: getattr(check, key) for key in _CHECK_KEYS}
