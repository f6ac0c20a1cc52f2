"""The pages, in the order of their tabs. A new page is one module or folder here, and one line in this list."""

from loadmaster.tui.pages import checks, departure, gauges, margins, ship, stability, strength, tanks
from loadmaster.tui.pages.bays import page as bays
from loadmaster.tui.pages.cargo import page as cargo
from loadmaster.tui.pages.damage import page as damage
from loadmaster.tui.pages.plan import page as plan

PAGES = (
    cargo.PAGE,
    bays.PAGE,
    tanks.PAGE,
    gauges.PAGE,
    ship.PAGE,
    stability.PAGE,
    strength.PAGE,
    checks.PAGE,
    departure.PAGE,
    margins.PAGE,
    plan.PAGE,
    damage.PAGE,
)
