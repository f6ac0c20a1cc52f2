"""Real servers on this computer's loopback address, for the box's gauges."""

import asyncio
import contextlib
import socket
import threading
import time

import pytest
import tomli_w
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from loadmaster import load_ship
from loadmaster.gauges.monitor import Monitor
from loadmaster.gauges.settings import load_settings

QUICK = {"format": 1, "poll_s": 0.05, "stale_after_s": 1.0}


class Device:
    """A Modbus server whose registers a test can change."""

    def __init__(self):
        self.registers, self.port, self._server = [0] * 20, 0, None
        self.functions = set()
        self._loop = asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()

    def start(self, serial_port=None, **options):
        async def answer(function, first, address, count, registers, written):
            self.functions.add(function)
            registers[: len(self.registers)] = self.registers

        async def serve():
            device = SimDevice(1, [SimData(0, count=20, datatype=DataType.REGISTERS)], action=answer)
            if serial_port:
                self._server = ModbusSerialServer(device, port=serial_port)
            else:
                self._server = ModbusTcpServer(device, address=("127.0.0.1", self.port), **options)
            await self._server.serve_forever(background=True)
            self.port = self.port if serial_port else self._server.transport.sockets[0].getsockname()[1]

        asyncio.run_coroutine_threadsafe(serve(), self._loop).result(10)
        return {"protocol": "modbus-tcp", "host": "127.0.0.1", "port": self.port}

    def kill(self):
        if self._server:
            asyncio.run_coroutine_threadsafe(self._server.shutdown(), self._loop).result(10)
        self._server = None


@pytest.fixture
def device():
    yield (own := Device())
    own.kill()


@pytest.fixture
def listener():
    """Starts a plain TCP server, which gives each connection to a function. Returns its host and port."""
    server = socket.create_server(("127.0.0.1", 0))

    def start(talk):
        def serve():
            while server.fileno() >= 0:
                with contextlib.suppress(OSError), server.accept()[0] as connection:
                    talk(connection)

        threading.Thread(target=serve, daemon=True).start()
        return {"host": "127.0.0.1", "port": server.getsockname()[1]}

    yield start
    server.close()


@pytest.fixture
def gauged(folder):
    """Gives the box these gauges, and returns her."""

    def write(source, *channels, **keys):
        own = [{"source": "a", "measure": "sounding_m"} | each for each in channels]
        data = QUICK | keys | {"sources": [{"id": "a"} | source], "channels": own}
        (folder / "gauges.toml").write_text(tomli_w.dumps(data), "utf-8")
        return load_ship(folder)

    return write


@pytest.fixture
def watch():
    """Starts to poll a ship. Returns a function that waits until her readings have these states and values."""
    monitors = []

    def start(ship):
        monitors.append(monitor := Monitor(ship, load_settings(ship)))
        monitor.start()

        def until(*expected, problem=""):
            for _ in range(1000):
                readings = [each.reading for each in monitor.statuses()]
                if [(each.state, each.value) for each in readings] == list(expected) and problem in str(readings):
                    return readings
                time.sleep(0.02)
            return pytest.fail(str(readings))

        until.monitor = monitor
        return until

    yield start
    for monitor in monitors:
        monitor.stop()
