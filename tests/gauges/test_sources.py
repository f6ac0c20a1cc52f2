import contextlib
import json
import os
import select
import socket
import struct
import subprocess
import sys
import threading
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymodbus import FramerType
from pynmeagps import calc_checksum
from pytest import approx

from loadmaster import Condition, LoadmasterError, TankFill, load_condition, save_condition
from loadmaster.gauges.settings import Channel, load_settings
from loadmaster.gauges.sources import modbus, nmea, text_file
from tests import box

MM = {"tank": "DBP", "register": 0, "scale": 0.001}
FLOAT = {"tank": "DBP", "register": 0, "type": "float32"}
on_posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminals")


def words(value):
    return list(struct.unpack(">2H", struct.pack(">f", value)))


def sentence(text):
    return f"${text}*{calc_checksum(text)}\r\n".encode()


@pytest.mark.parametrize(
    ("keys", "registers", "number"),
    [
        ({"type": "float32"}, [0x4145, 0x851F], 12.345),
        ({"type": "float32", "word_order": "little", "byte_order": "little"}, [0x1F85, 0x4541], 12.345),
        ({"type": "int16"}, [65521], -15),
        ({"type": "int32", "word_order": "little"}, [0x86A0, 1], 100_000),
    ],
)
def test_registers(keys, registers, number):
    channel = Channel(source="a", tank="DBP", measure="percent", **keys)
    assert (modbus.decode(channel, registers), modbus.encode(channel, number)) == (approx(number), registers)


def test_a_server_that_is_killed_and_restarted(device, gauged, watch):
    device.registers[0] = 1200
    until = watch(gauged(device.start(), MM))
    until(("live", 1.2))
    device.kill()
    until(("stale", 1.2))
    device.registers[0] = 1210
    device.start()
    until(("live", 1.21))
    assert device.functions == {3}


@pytest.mark.parametrize(
    ("registers", "problem"),
    [
        ([*words(float("nan")), 0], "no number"),
        ([*words(1.25)[::-1], 0], "swapped"),
        ([*words(10.014)[::-1], 0], "swapped"),
        ([*words(-9999), 0], "fault code"),
        ([*words(2.5), 0], "outside"),
        ([*words(1.25), 4], "status is 0004"),
        ([0, 0, 0], "jumped from 62 % to 0 %"),
    ],
)
def test_a_bad_value_is_a_fault_and_the_last_good_one_is_held(device, gauged, watch, registers, problem):
    device.registers[:3] = good = [*words(1.25), 1]
    until = watch(gauged(device.start(), FLOAT | {"status_register": 2, "status_mask": 6}))
    until(("live", 1.25))
    device.registers[:3] = registers
    until(("fault", 1.25), problem=problem)
    device.registers[:3] = good
    until(("live", 1.25))


def test_a_zero_after_a_silence_is_not_believed_until_an_officer_says_so(device, gauged, watch):
    device.registers[0] = 1200
    until = watch(gauged(device.start(), MM, max_rate_percent_min=100_000))
    until(("live", 1.2))
    device.kill()
    until(("stale", 1.2))
    device.registers[0] = 0
    device.start()
    until(("fault", 1.2), problem="jumped")
    until.monitor.trust()
    until(("live", 0))


def test_a_frozen_value_is_stale_while_the_heartbeat_has_stopped(device, gauged, watch):
    device.registers[0] = 1200
    until = watch(gauged(device.start() | {"heartbeat_register": 9}, MM))
    until(("stale", None), problem="heartbeat")
    device.registers[9] = 1
    until(("live", 1.2))
    until(("stale", 1.2), problem="heartbeat")


def test_one_wrong_address_spoils_no_other_over_an_rtu_converter(device, gauged, watch):
    device.registers[19] = 500
    source = device.start(framer=FramerType.RTU) | {"protocol": "modbus-rtu", "table": "input"}
    until = watch(gauged(source, MM | {"register": 19}, MM | {"tank": "DBS", "register": 20}))
    until(("live", 0.5), ("fault", None), problem="refuses")
    assert device.functions == {4}


@pytest.mark.parametrize(
    ("reply", "problem"),
    [
        (lambda asked: b"", "not answer"),
        (lambda asked: bytes(range(200, 240)), "cannot be read"),
        (lambda asked: asked[:4] + b"\x00\x05\x01\x03\x02\x3f\xa0", "1 registers for 2"),
        (lambda asked: asked[:4] + b"\x00\x07\x01\x04\x04\x3f\xa0\x00\x00", "another kind"),
    ],
    ids=["silent", "rubbish", "short", "another function"],
)
def test_a_device_that_answers_wrongly_gives_no_value(listener, gauged, watch, reply, problem):
    def talk(connection):
        while asked := connection.recv(100):
            connection.sendall(reply(asked))

    watch(gauged({"protocol": "modbus-tcp"} | listener(talk), FLOAT))(("fault", None), problem=problem)


@pytest.fixture
def cable():
    """The names of two serial ports that are joined."""
    import tty

    (one, one_end), (other, other_end), done = os.openpty(), os.openpty(), threading.Event()
    for each in one_end, other_end:
        tty.setraw(each)

    def carry():
        while not done.is_set():
            for ready in select.select([one, other], [], [], 0.05)[0]:
                os.write(other if ready == one else one, os.read(ready, 1000))

    threading.Thread(target=carry, daemon=True).start()
    yield os.ttyname(one_end), os.ttyname(other_end)
    done.set()


@on_posix
def test_rtu_on_a_serial_line(device, cable, gauged, watch):
    device.registers[:2] = words(1.25)
    device.start(cable[0])
    watch(gauged({"protocol": "modbus-rtu", "serial_port": cable[1], "parity": "none"}, FLOAT))(("live", 1.25))


@on_posix
def test_xdr_on_a_serial_line_in_pieces(cable, gauged, watch):
    until = watch(
        gauged({"protocol": "nmea", "serial_port": cable[1]}, {"tank": "DBP", "name": "WB1P"}, stale_after_s=5)
    )
    with open(cable[0], "wb", buffering=0) as line:  # noqa: PTH123
        for byte in sentence("IIXDR,D,1.250,M,WB1P") * 3:
            line.write(bytes([byte]))
            time.sleep(0.01)
    until(("live", 1.25))


def test_xdr_is_matched_by_name_type_and_unit(listener, gauged, watch):
    def talk(connection):
        while True:
            connection.sendall(b"\xff\x00noise" + sentence("IIXDR,D,1.250,M,A,C,30,C,A,D,3.5,F,B,A,-0.8,D,HEEL,D,,M,C"))
            time.sleep(0.02)

    channels = [{"tank": tank, "name": name} for tank, name in (("DBP", "A"), ("DBS", "B"), ("FP", "C"))]
    until = watch(gauged({"protocol": "nmea"} | listener(talk), *channels, {"measure": "heel_deg", "name": "HEEL"}))
    until(("live", 1.25), ("fault", None), ("fault", None), ("live", -0.8), problem="sent as D,F")


@given(st.data())
def test_a_spoilt_sentence_gives_nothing_or_the_same(data):
    whole = b"$IIXDR,D,3.250,M,WB1P,V,412.5,M,FO2S,A,-0.8,D,HEEL*4C"
    groups = [("D", "3.250", "M", "WB1P"), ("V", "412.5", "M", "FO2S"), ("A", "-0.8", "D", "HEEL")]
    at = data.draw(st.integers(0, len(whole) - 1))
    assert nmea.groups_in(whole) == groups
    assert nmea.groups_in(whole[:at]) == []
    assert nmea.groups_in(whole[:at] + data.draw(st.binary(min_size=1, max_size=1)) + whole[at + 1 :]) in ([], groups)


def test_a_file_that_is_caught_half_written_or_is_no_longer_written(gauged, watch, folder):
    until = watch(gauged({"protocol": "file", "path": "levels.txt"}, {"tank": "DBP", "name": "No 1 P"}))
    until(("fault", None), problem="cannot be read")
    for text in "No 1 P;1,25\r\n", "No 1 P;1", "", "No 1 P;1,2":
        for _ in range(5):
            with contextlib.suppress(PermissionError):
                (folder / "levels.txt").write_bytes(text.encode())
            time.sleep(0.08)
        assert until.monitor.statuses()[0].reading.value == 1.25
    (folder / "levels.txt").write_text("No 1 P 1.26\n")
    until(("live", 1.26))
    until(("stale", 1.26), problem="heartbeat")


def test_lines_of_a_file():
    lines = "A 1.5", "B,1.5", "C\t1,5", "D = 1.5", "E 1,5", '"F";"1.5";', "G,1,5", "H;1.5;BAD", "I,,0", ""
    values = [each[0] for each in text_file.values_in("\n".join(lines)).values()]
    assert values == ["1.5"] * 6 + ["1,5", "1.5;BAD", ",0"]


@pytest.mark.parametrize(
    ("source", "channel", "key"),
    [
        ({"host": None}, {}, "sources.1.*needs host"),
        ({"protocol": "snmp"}, {}, "sources.1.*protocol"),
        ({}, {"tank": "DB"}, "channels.1..tank"),
        ({}, {"source": "b"}, "channels.1..source"),
        ({}, {"register": None}, "channels.1..register"),
        ({}, {"register": -1}, "channels.1..register"),
        ({}, {"type": "float"}, "channels.1..type"),
        ({}, {"scael": 2}, 'scael.*"scale"'),
        ({}, {"type": "int32"}, "channels.2..register"),
        ({}, {"tank": "DBS"}, "channels.2..measure"),
    ],
)
def test_a_wrong_file_names_the_key(gauged, source, channel, key):
    own = ({"protocol": "modbus-tcp", "host": "127.0.0.1"} | source, MM | channel, MM | {"tank": "DBS", "register": 1})
    with pytest.raises(LoadmasterError, match=f"gauges.toml: .*{key}"):
        load_settings(gauged(*({name: each for name, each in keys.items() if each is not None} for keys in own)))


def test_the_command_fills_a_condition_and_a_failed_gauge_keeps_its_entry(device, gauged, run, tmp_path):
    device.registers[:2] = 1000, 0xFFFF
    ship = gauged(device.start(), MM, MM | {"tank": "DBS", "register": 1})
    done = run("gauges", ship.folder, "--json")
    readings = [(each["tank"], each["value"], each["state"]) for each in json.loads(done.stdout)["readings"]]
    assert (done.exit_code, readings) == (3, [("DBP", 1, "live"), ("DBS", None, "fault")])
    save_condition(box.loaded(tanks={"DBS": TankFill(percent=50)}), start := tmp_path / "start.toml")
    assert run("gauges", ship.folder, "--into", start, "-o", tmp_path / "now.toml").exit_code == 3
    assert load_condition(tmp_path / "now.toml").tanks == {
        "DBS": TankFill(percent=50),
        "DBP": TankFill(sounding_m=1, basis="measured"),
    }
    assert run("check", ship.folder, tmp_path / "now.toml").exit_code == 3
    device.registers[1] = 1000
    assert run("gauges", ship.folder, "--into", tmp_path / "now.toml").exit_code == 0


def test_a_ship_with_no_gauges_imports_none_of_this(folder, tmp_path):
    save_condition(Condition(), tmp_path / "empty.toml")
    probe = (
        "import sys; from loadmaster.cli.main import cli; import loadmaster.tui.app;"
        f"cli(['check', {str(folder)!r}, {str(tmp_path / 'empty.toml')!r}], standalone_mode=False);"
        "print([each for each in sys.modules if each.startswith(('pymodbus', 'serial', 'loadmaster.gauges'))])"
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", probe], capture_output=True, encoding="utf-8")
    assert done.stdout.splitlines()[-1] == "[]"


def test_the_simulator_plays_a_plan_with_its_faults(gauged, watch, folder, run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        source = {"protocol": "modbus-tcp", "host": "127.0.0.1", "port": free.getsockname()[1], "heartbeat_register": 9}
    channels = FLOAT, MM | {"tank": "DBS", "register": 2}, {"measure": "draft_mid_m", "register": 3, "scale": 0.001}
    steps = "[[steps]]\npump = { DBP.percent = 50, DBS.percent = 50 }"
    save_condition(box.loaded(), tmp_path / "start.toml")
    (plan := tmp_path / "plan.toml").write_text(f'format = 1\nstart = "start.toml"\n{steps}\n')
    gauged(source, *channels)
    assert "never be taken for real" in run("simulate", folder, plan).stderr
    until = watch(gauged(source, *channels, simulated=True, max_rate_percent_min=100_000, stale_after_s=3))
    command = [
        sys.executable,
        "-m",
        "loadmaster",
        "simulate",
        folder,
        plan,
        "--step-seconds",
        "1",
        "--fault",
        "DBS=stuck",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as simulator:
        try:
            until(("live", 1), ("live", 0), ("live", 5.22))  # 410 t on 2,050 t a metre, and her keel
            simulator.stdin.write(b"DBP code\n")
            simulator.stdin.flush()
            until(("fault", 1), ("live", 0), ("live", 5.22))
        finally:
            simulator.kill()
