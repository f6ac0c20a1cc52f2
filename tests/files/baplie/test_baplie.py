import warnings
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydifact.parser import Parser
from pytest import approx

from loadmaster import Condition, Container, LoadmasterError, load_condition, load_ship
from loadmaster.files.baplie.read import read_baplie
from loadmaster.files.baplie.write import baplie_bytes
from loadmaster.formats import edifact
from loadmaster.model.containers.sizes import has_wrong_check_digit, size_of
from tests.containers import baplie, group

PATH, TIME = Path("plan.edi"), datetime(2026, 1, 1)
WORDS = st.text("AB7 +:'?*|~!", min_size=1, max_size=8).map(str.strip).filter(lambda text: text.strip("*"))


def boxes_in(text):
    return [Container(**each.keys) for each in read_baplie(PATH, text).boxes]


def written(ship, boxes):
    return baplie_bytes(ship, Condition(containers=tuple(boxes)), TIME).decode()


def test_each_version_gives_the_same_box():
    old = "LOC+147+0020082::5'MEA+WT++KGM:03900'DIM+9+CM:::40'LOC+6+NLRTM'LOC+12+SNDKR'EQD+CN+CSQU 3054383+42U1+++5'"
    usual = group(mass="MEA+VGM++KGM'MEA+WT++KGM:3900.0'DIM+9+CMT:::40'", size="42U1")
    new = (
        "UNS+D'LOC+147+0020082:9711:5'EQD+CN+CSQU3054383:6346:5+42U1:6346:5+++5'MEA+AAE+AET+KGM:3900'DIM+13+CMT:::40'"
        "LOC+9+NLRTM'LOC+11+SNDKR'CNT+8:1'LOC+147+0020084:9711:5'FTX+AGW++LOST:STOWLOC:306'CNT+8:0'"
    )
    texts = baplie(old, version="1:911:UN:SMDG15"), baplie(usual), baplie(new, version="D:13B:UN:SMDG31")
    ports = {"load_port": "NLRTM", "discharge_port": "SNDKR"}
    expected = Container(cell="0020082", size_type="42U1", mass_t=3.9, number="CSQU3054383", over_height_m=0.4, **ports)
    assert [boxes_in(text) for text in texts] == [[expected]] * 3


def test_units_and_the_mass_of_dangerous_goods():
    cell = (
        "LOC+147+0010082:9711:5'EQD+CN+A+22R1+++5'MEA+AAE+VGM+LBR:22046.226'TMP+2+-00.4:FAH'"
        "DGS+IMD+8::40-20+2922+077:FAH+2+++++6.1'ATT+26+PSN:DGATT:306+:::ACID'MEA+AAE+AAA+KGM:700'"
        "EQD+CN+B+22P1+++4'MEA+AAE+AET+KGM:2500'DIM+19+CMT:::50'CNT+8:2'"
    )
    first, second = boxes_in(baplie(cell, version="D:13B:UN:SMDG31"))
    assert (first.mass_t, first.verified, first.temperature_c) == (approx(10), True, -18)
    assert first.dangerous == "8(6.1) UN2922 II 25C ACID"
    assert (second.cell, second.mass_t, second.height_m, second.empty) == ("0010082", 2.5, 0.5, True)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: "\ufeff" + text.replace("'", "'\r\n\r\n"),
        lambda text: "\n".join(text[at : at + 80] for at in range(0, len(text), 80)),
        lambda text: "UNA|*,! ~" + text.translate(str.maketrans(":+'", "|*~")),
    ],
)
def test_line_breaks_and_other_marks_change_nothing(spoil):
    text = baplie(group(), group("0020084"))
    assert boxes_in(spoil(text)) == boxes_in(text) != []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (baplie(group(), bgm="BGM++1+4'"), "only a part"),
        (baplie(group(), bgm="BGM++1+3'"), "only a part"),
        (baplie(group()) * 2, "2 messages"),
        (baplie(group("")), "a load list"),
        (baplie(group()).replace("BAPLIE", "COPRAR"), '"COPRAR" message'),
        (baplie(*[group()] * 9).replace(group() * 8, ""), "a part of it is missing"),
        (baplie(group()) + group(), "outside its message"),
        (baplie("LOC+147+1'" * 50_001), "past the limit"),
    ],
    ids=range(8),
)
def test_what_is_not_one_whole_plan_is_refused(text, said):
    with pytest.raises(LoadmasterError, match=said):
        read_baplie(PATH, text)


def test_a_file_that_is_cut_anywhere_is_refused_or_has_every_box():
    text = baplie(group(), group("0020084"))
    for end in range(len(text)):
        if end < text.index("UNT+") + 4:
            with pytest.raises(LoadmasterError):
                read_baplie(PATH, text[:end])
        else:
            assert boxes_in(text[:end]) == boxes_in(text)


@given(
    st.lists(st.lists(st.lists(WORDS, min_size=1, max_size=3), min_size=1, max_size=3), min_size=1, max_size=4),
    st.sampled_from([":+?'", "|*!~", "+:'?"]),
)
def test_segments_split_as_pydifact_splits_them(segments, marks):
    component, element, release, end = marks

    def escaped(word):
        return "".join(release * (char in marks) + char for char in word)

    body = (element.join(["FTX", *(component.join(map(escaped, each)) for each in own)]) + end for own in segments)
    text = f"UNA{component}{element}.{release} {end}" + "".join(body)
    with warnings.catch_warnings(action="ignore"):
        theirs = [each.elements for each in Parser().parse(text) if each.tag == "FTX"]
    ours = [
        [[edifact.value(own, at, part) for part in range(own[at].count(":") + 1)] for at in range(1, len(own))]
        for own in (each.split("+") for each in edifact.split_segments(PATH, text))
    ]
    assert ours == [[[each] if isinstance(each, str) else each for each in own] for own in theirs] == segments


BOXES = st.builds(
    Container,
    cell=st.from_regex("0[0-9]{6}", fullmatch=True),
    size_type=st.sampled_from(["22G1", "4530", "L5G1"]),
    mass_t=st.integers(500, 40_000).map(lambda kg: kg / 1000),
    number=st.none() | WORDS.map(lambda text: text.replace(" ", "")),
    empty=st.sampled_from([None, True]),
    verified=st.sampled_from([None, True]),
    discharge_port=st.none() | WORDS | st.just("青岛"),
    operator=st.none() | WORDS,
    temperature_c=st.none() | st.integers(-300, 300).map(lambda tenths: tenths / 10),
    dangerous=st.sampled_from([None, "1.4G UN0336", "3(6.1,8) UN3286 I -20C IT'S HOT; 9"]),
    height_m=st.sampled_from([None, 1.3, 3.05]),
    **dict.fromkeys(
        ("over_height_m", "over_port_m", "over_starboard_m", "over_front_m", "over_back_m"),
        st.none() | st.integers(10, 200).map(lambda cm: cm / 100),
    ),
)


@given(st.lists(BOXES, min_size=1, max_size=4))
def test_writing_and_then_reading_changes_no_box(ship, boxes):
    read = boxes_in(text := written(ship, boxes))
    assert [each.model_copy(update={"segments": None}) for each in read] == boxes
    assert (boxes_in(written(ship, read)), read_baplie(PATH, text).warnings) == (read, [])


def test_what_the_program_does_not_use_is_written_again(ship):
    kept = "GDS+40'", "FTX+HAN+++KEEP ?+5'", "LOC+83+MLBKO'", "EQA+CN+BCDE 4425399'", "DGS+IMD+3+1263+23:CEL+3+F-ES-E'"
    (box,) = boxes_in(baplie(group(mass="MEA+WT++KGM:9000'" + "".join(kept[:3]), more="".join(kept[3:]))))
    assert [each for each in kept if each not in written(ship, [box])] == []
    changed = written(ship, [box.model_copy(update={"dangerous": "8 UN1789"})])
    assert ("DGS+IMD+8+1789'" in changed, "1263" in changed) == (True, False)


@given(st.data())
def test_a_spoilt_file_is_read_or_refused_and_never_crashes(data):
    text = baplie(group(more="DGS+IMD+3+1263+23:CEL'TMP+2+05.0:CEL'DIM+7+CMT::20'"))
    at = data.draw(st.integers(0, len(text)))
    spoilt = text[:at] + data.draw(st.text("+:'?9.A\0é", max_size=3)) + text[at + data.draw(st.integers(0, 5)) :]
    try:
        assert len(read_baplie(PATH, spoilt).boxes) <= 1
    except LoadmasterError as error:
        assert str(error).startswith("plan.edi: ")


def test_the_feeder_s_file_holds_the_boxes_of_her_departure():
    folder = load_ship("container-feeder").folder
    read = boxes_in((folder / "rotterdam-departure.edi").read_text("ascii"))
    own = load_condition(folder / "conditions" / "1-loaded-departure.toml").containers
    assert tuple(each.model_copy(update={"segments": None}) for each in read) == own


def test_sizes_and_check_digits_of_iso_6346():
    codes = "22G1", "45R1", "L5G1", "4530", "2200", "9500", "40HC", "45HC"
    high = 2.896
    sizes = [(20, 2.591), (40, high), (45, high), (40, high), (20, 2.591), (45, high), (40, high), (45, high)]
    assert [size_of(code)[:2] for code in codes] == sizes
    assert [size_of(code) for code in ("9999", "4999", "2999", "45GP", "40", "")] == [None] * 6
    assert [*map(has_wrong_check_digit, ("CSQU3054383", "SEGU4695760", "CSQU3054384"))] == [False, False, True]


@pytest.mark.parametrize(
    ("size", "segments", "sizes", "doubts"),
    [
        ("42P1", "DIM+9+CMT:::120'DIM+9+CMT:::0'", {"over_height_m": 1.2}, 0),
        ("42P1", "DIM+9+CMT:1200:244:50'", {"over_height_m": 0.5}, 0),
        ("42P1", "DIM+9+CMT:::1.200,5'", {}, 1),
        ("42P1", "DIM+9+CMT:::+120'", {}, 1),
        ("42P1", "DIM+1+CMT:1100:400:420'", {"over_height_m": 2.26, "over_port_m": 0.78, "over_starboard_m": 0.78}, 1),
        ("45G1", "DIM+10+CMT:1219:244:29'", {}, 1),
    ],
)
def test_no_size_is_lost_in_silence(size, segments, sizes, doubts):
    (box,) = read_baplie(PATH, baplie(group(size=size, more=segments))).boxes
    assert ({key: each for key, each in box.keys.items() if key.endswith("_m") and each}, len(box.doubts)) == (
        sizes,
        doubts,
    )
