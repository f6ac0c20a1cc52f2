"""Random conditions for the box, in the program's own axes."""

from hypothesis import strategies as st

from loadmaster import Condition, HoldCargo, TankFill, Weight
from tests import box

names = st.text(max_size=20)


def hundredths(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda count: count / 100)


@st.composite
def weights(draw):
    aft, length, share = draw(hundredths(0, 80)), draw(hundredths(0, 20)), draw(hundredths(0, 1))
    ends = {"aft_m": aft, "fore_m": aft + length} if draw(st.booleans()) else {}
    centre = {"lcg_m": aft + share * length, "tcg_m": draw(hundredths(-9, 9)), "vcg_m": draw(hundredths(0, 25))}
    return Weight(name=draw(names), mass_t=draw(hundredths(0, 900)), fsm_tm=draw(hundredths(0, 500)), **centre, **ends)


@st.composite
def fills(draw):
    tops = {"sounding_m": 2, "ullage_m": 2, "percent": 103, "volume_m3": 200, "mass_t": 160}
    measure = draw(st.sampled_from(list(tops)))
    more = {
        "density_t_m3": draw(st.none() | hundredths(0.8, 1.1)),
        "free_surface": draw(st.sampled_from(["actual", "max"])),
    }
    return TankFill(**{measure: draw(hundredths(0, tops[measure]))}, **more)


cargoes = st.builds(
    HoldCargo, mass_t=hundredths(600, 1500), stowage_factor_m3_t=hundredths(0.4, 2), grain=st.booleans()
)

conditions = st.builds(
    Condition,
    name=names,
    water_density_t_m3=hundredths(0.99, 1.03),
    service=st.sampled_from(["sea", "harbour"]),
    load_line=st.sampled_from(["summer", "winter", "tropical", "winter-north-atlantic"]),
    tanks=st.dictionaries(st.sampled_from(list(box.TANKS)), fills()),
    holds=st.fixed_dictionaries(dict.fromkeys(box.HOLDS, cargoes)),
    weights=st.lists(weights(), max_size=4).map(tuple),
)
