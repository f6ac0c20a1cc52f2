"""The other states in which she must also pass.

They are: without her ice, with her timber soaked, in sea water, with her consumables slack, and with the load lost from
her hook. Each change is applied to every state before it, so that they combine.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from loadmaster.engine.loading import allowances
from loadmaster.engine.loading.cargo import hanging_loads
from loadmaster.engine.loading.consumables import Slack, slack_at_sea
from loadmaster.engine.loading.free_surface import shift_of
from loadmaster.engine.loading.weights import with_allowances
from loadmaster.engine.stability import initial_stability, righting_levers
from loadmaster.model.damage import Damage
from loadmaster.model.errors import some
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.figures import Change, Figures, Loading, State
from loadmaster.model.item import Item
from loadmaster.model.shifting import GREATEST
from loadmaster.model.unknown import Unknown, attempt, need

Refloat = Callable[[Figures, list[Item]], Figures]
"""Gives her figures with more items aboard."""


def with_states(figures: Figures, in_port: Figures | None, refloat: Refloat) -> Figures:
    """The figures with their other states added.

    `in_port` is the figures without ice and trapped water, or None if `figures` include neither.
    """
    entered = State(frozenset(), "", figures)
    states = [entered]
    if in_port:
        states.append(_changed(entered, "no-ice", "with no ice or trapped water", in_port))
    now, most = allowances.timber_water_percent(figures.ship, figures.condition)
    if water := allowances.timber_water(figures.loading, most - now):
        states += [
            _changed(each, "timber-soaked", "with the timber soaked", refloat(each.figures, water)) for each in states
        ]
    if figures.condition.service == "sea" and figures.condition.water_density_t_m3 < SEA_WATER_T_M3:
        at_sea = figures.condition.model_copy(update={"water_density_t_m3": SEA_WATER_T_M3, "observed": None})
        words = f"in water of {SEA_WATER_T_M3:g} t/m³"
        states += [
            _changed(each, "sea-water", words, refloat(replace(each.figures, condition=at_sea), [])) for each in states
        ]
    states += [
        _changed(each, "consumables-slack", _slack_words(slack), _with_slack(each.figures, slack))
        for slack in (slack_at_sea(figures.loading) if figures.condition.service == "sea" else ())
        for each in states
    ]
    states += [
        _changed(each, "load-lost", words, replace(refloat(each.figures, lost), before_loss=each.figures))
        for words, lost in _losses(figures.loading)
        for each in states
    ]
    return replace(figures, states=tuple(states[1:])) if states[1:] else figures


def with_kg_raised(figures: Figures, rise_m: float) -> Figures:
    """The figures with G higher in every state, and all else unchanged."""
    return _with_moment(figures, rise_m * figures.loading.total.mass_t)


def with_damage(figures: Figures, damage: Damage | Unknown) -> Figures:
    """The figures with these damage cases, which are also checked with her consumables slack (MARPOL I/28.4.4)."""

    def with_cases(state: State) -> State:
        more_tm = state.figures.loading.total.fsm_tm - figures.loading.total.fsm_tm
        return state._replace(figures=replace(state.figures, damage=_raised(damage, more_tm)))

    states = (with_cases(each) if each.changes == {"consumables-slack"} else each for each in figures.states)
    return replace(figures, damage=damage, states=tuple(states))


def _changed(state: State, change: Change, words: str, figures: Figures) -> State:
    return State(state.changes | {change}, f"{state.words}, and {words}" if state.words else words, figures)


def _losses(loading: Loading) -> Iterator[tuple[str, list[Item]]]:
    """Each way to lose the hook load: all of it, or all on one side, which may have balanced the other."""
    loads = hanging_loads(loading)
    sides = (tuple(item for item in loads if side * item.tcg_m > 0) for side in (-1, 1))
    for group in filter(None, dict.fromkeys([tuple(loads), *sides])):
        lost = [item._replace(mass_t=-item.mass_t, fsm_tm=-item.fsm_tm) for item in group]
        yield f"with {some([item.name for item in group])} lost from the hook", lost


def _slack_words(slack: Slack) -> str:
    return f"with {some([state.space.name for state, _ in slack])} slack"


def _with_slack(figures: Figures, slack: Slack) -> Figures:
    """The figures with these tanks at their greatest free surface."""
    loading = with_allowances(figures.loading, [state.item._replace(mass_t=0.0, fsm_tm=more) for state, more in slack])
    if ids := {state.space.id for state, _ in slack if state.space.shifting}:
        tanks = (each._replace(surface_m3=GREATEST) if each.space.id in ids else each for each in loading.tanks)
        loading = replace(loading, shift=shift_of(tanks))
    return _with_loading(figures, loading)


def _with_moment(figures: Figures, moment_tm: float) -> Figures:
    total = figures.loading.total
    loading = replace(figures.loading, total=total._replace(vcg_m=total.vcg_m + moment_tm / total.mass_t))
    return _with_loading(
        figures,
        loading,
        damage=_raised(figures.damage, moment_tm),
        states=tuple(state._replace(figures=_with_moment(state.figures, moment_tm)) for state in figures.states),
        before_loss=figures.before_loss and _with_moment(figures.before_loss, moment_tm),
    )


def _with_loading(figures: Figures, loading: Loading, **others: object) -> Figures:
    """The figures with another loading that gives the same floating position."""
    position, curves = figures.position, figures.ship.cross_curves
    return replace(
        figures,
        loading=loading,
        stability=attempt(lambda: initial_stability(figures.ship, loading, need(position))),
        righting=attempt(lambda: righting_levers(need(curves), loading, need(position))),
        **others,  # type: ignore[arg-type]
    )


def _raised(damage: Damage | Unknown | None, moment_tm: float) -> Damage | Unknown | None:
    if not isinstance(damage, Damage):
        return damage
    return damage._replace(cases=tuple(each.with_kg_raised(moment_tm) for each in damage.cases))
