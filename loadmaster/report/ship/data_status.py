"""The status of a ship's data: her tables, the checks that they allow, and what is unconfirmed."""

from loadmaster.booklet.data_status import TABLE_USES, DataStatus
from loadmaster.files.ship.schemas import SCHEMAS
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.model.errors import some
from loadmaster.model.spaces import CONTENTS_NAMES
from loadmaster.report.section import Section

_NEEDS = {"km_m": "KM in hydrostatics", "lcb_m": "LCB in hydrostatics", "bonjean": "bonjean or buoyancy"}


def data_status_sections(state: DataStatus) -> list[Section]:
    """Which tables the ship has, and which checks they allow."""
    tables = []
    for name in SCHEMAS:
        checks = [each.id for each, needs in state.lacking.items() if name in needs and name != "hydrostatics"]
        adds = "; ".join(filter(None, [TABLE_USES.get(name), f"needed for {', '.join(checks)}" if checks else ""]))
        if name in state.faults:
            tables.append((f"✗ {name}", state.faults[name].replace(f"{state.folder / name}.csv", "", 1).lstrip(":, ")))
        elif name in state.rows:
            tables.append((f"✓ {name}", f"{state.rows[name]} rows"))
        else:
            tables.append((f"{'?' if checks or name == 'hydrostatics' else '-'} {name}", adds or "no check needs it"))
    labels = {
        need: _NEEDS.get(need, need if need in SCHEMAS else f"{need} in ship.toml")
        for needs in state.lacking.values()
        for need in needs
    }
    checks_rows = [
        (
            f"{'?' if needs else '✓'} {each.title}",
            f"needs {some([labels[need] for need in needs])}" if needs else "ready",
        )
        for each, needs in state.lacking.items()
    ]
    problem = "She cannot be opened yet." if "hydrostatics" not in state.rows else state.problem
    ready = f"{sum(not needs for needs in state.lacking.values())} of {len(state.lacking)} checks can be made."
    summary = [("Folder", str(state.folder)), ("Status", f"{ready} {state.seal.words if state.seal else problem}")]
    return [
        Section("", "ll", (), summary),
        *unconfirmed_sections(state.file),
        Section("Tables", "ll", (), tables),
        Section("Checks", "ll", (), checks_rows),
    ]


def unconfirmed_sections(ship: ShipFile) -> list[Section]:
    """What imports have guessed. A guessed value has a question mark."""
    tanks = [
        (
            tank.id,
            tank.name if tank.name != tank.id else "",
            CONTENTS_NAMES[tank.contents] + " ?" * ("contents" in tank.unconfirmed),
            f"{tank.density_t_m3:g}" + " ?" * ("density_t_m3" in tank.unconfirmed),
        )
        for tank in ship.tanks
        if tank.unconfirmed
    ]
    tables = [(f"? {table}", text) for table, texts in ship.unconfirmed.items() for text in texts]
    how = "Compare with the booklet. Then use Confirm in the console, or loadmaster confirm."
    return [
        Section("Unconfirmed", "ll", (), tables, "" if tanks else how),
        Section("Unconfirmed tanks", "llll", ("Id", "Name", "Contents", "t/m³"), tanks, how),
    ]
