"""The tables of her containers: by port, by bay, what is wrong, and the dangerous goods."""

from collections import defaultdict
from collections.abc import Sequence

from loadmaster.engine.loading.weights import combine
from loadmaster.model.containers.container import Container
from loadmaster.model.result import IntactResult
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.rules.containers import stowage
from loadmaster.rules.containers.segregation import conflicts

MOST_FAULTS = 200


def by_port(boxes: Sequence[Container], title: str = "Containers by discharge port") -> Section:
    ports: defaultdict[str, list[Container]] = defaultdict(list)
    for box in boxes:
        ports[box.discharge_port or "Not given"].append(box)

    def row(name: str, own: Sequence[Container]) -> tuple[str, ...]:
        short, empty = sum(box.size.length_ft < 30 for box in own), sum(bool(box.empty) for box in own)
        reefers, dangerous = sum(box.temperature_c is not None for box in own), sum(bool(box.dangerous) for box in own)
        counts = len(own), short, len(own) - short, sum(box.size.teu for box in own), empty, reefers, dangerous
        return name, *(number(each, 0) for each in counts), number(sum(box.mass_t for box in own), 2)

    rows = [row(name, own) for name, own in sorted(ports.items())] + [row("Total", boxes)] * bool(boxes)
    header = "Port", "Boxes", "20 ft", "Longer", "TEU", "Empty", "Reefers", "Dangerous", "Tonnes"
    return Section(title, "l" + "r" * 8, header, rows, totals=frozenset({len(rows) - 1}))


def ports(result: IntactResult) -> Section:
    return by_port(result.figures.condition.containers)


def bays(result: IntactResult) -> Section:
    axes, stow, rows = result.figures.ship.axes, result.figures.loading.stow, []
    for group, bay in stow.bays.items() if stow else ():
        item = combine("", (item for _, item in bay.lines))
        on_deck_t = sum(item.mass_t for weight, item in bay.lines if weight.level == "deck")
        worst = max((load for load in bay.loads if load.limit_t), key=lambda load: load.share, default=None)
        rows.append(
            (
                group_name(group),
                str(len(bay.stowed) + len(bay.unplaced)),
                *(number(mass_t, 1) for mass_t in (on_deck_t, item.mass_t)),
                *(
                    "" if bay.unplaced else number(at_m, 2)
                    for at_m in (axes.x_out(item.lcg_m), axes.y(item.tcg_m), item.vcg_m)
                ),
                "✗ " * stowage.is_overloaded(worst) + number(100 * worst.share, 1) if worst else "",
            )
        )
    header = "Bays", "Boxes", "On deck t", "Mass t", "LCG m", "TCG m", "VCG m", "Stack %"
    return Section("Containers by bay", "l" + "r" * 7, header, rows, "Stack % is of the stack nearest to its limit.")


def group_name(group: tuple[int, ...]) -> str:
    return "-".join(f"{bay:02}" for bay in dict.fromkeys(group[:1] + group[-1:])) or "Other"


def wrong_cells(result: IntactResult) -> list[tuple[str, str]]:
    """Each cell that fails a check, with the reason, from the bow."""
    stow = result.figures.loading.stow
    heavy = {
        load.cell: f"tops a stack of {load.mass_t:.1f} t, and the limit is {load.limit_t:g} t"
        for load in sorted(filter(stowage.is_overloaded, stow.loads if stow else ()), key=lambda load: load.share)
    }
    return sorted([*(stow.faults if stow else ()), *heavy.items()])


def faults(result: IntactResult) -> Section:
    rows = [(f"✗ {cell}", f"It {problem}.") for cell, problem in wrong_cells(result)]
    more = f"And {len(rows) - MOST_FAULTS} more." * (len(rows) > MOST_FAULTS)
    return Section("Cells that fail", "ll", (), rows[:MOST_FAULTS], more)


def dangerous_goods(result: IntactResult) -> Section:
    boxes = sorted((box for box in result.figures.condition.containers if box.dangerous), key=lambda box: box.cell)
    rows = [
        (
            *((box.cell, box.number or "", box.discharge_port or "") if not at else ("",) * 3),
            *(goods.hazards, goods.un_number, goods.packing_group),
            "" if goods.flashpoint_c is None else f"{goods.flashpoint_c:g}",
            goods.name,
        )
        for box in boxes
        for at, goods in enumerate(box.goods)
    ]
    header = "Cell", "Container", "Port", "Class", "UN", "Group", "Flash °C", "Name"
    return Section("Dangerous goods", "llllllrl", header, rows, f"{stowage.NOT_JUDGED}.")


def segregation(result: IntactResult) -> Section:
    stow = result.figures.loading.stow
    rows = [("!", f"{each.words}.") for each in (conflicts(stow.dangerous) if stow else ())]
    note = "By the class table alone. The IMDG Code may allow these, and may forbid others."
    return Section("Dangerous goods that may be too close", "ll", (), rows, note)


SECTIONS = ports, bays, faults, dangerous_goods, segregation


def container_doubts(result: IntactResult) -> list[str]:
    """What a preview says of the boxes that were just read."""
    checks = (check for check in result.checks if check.id in ("stowage", "stack-weight") and check.status != "pass")
    return [*(f"{words.check_summary(check).rstrip('.')}." for check in checks), *stowage.warnings(result.figures)]
