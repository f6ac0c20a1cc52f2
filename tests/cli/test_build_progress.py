import threading

from loadmaster.cli import build_progress
from loadmaster.cli.build_progress import BuildProgress


def test_a_short_build_prints_only_its_finished_tables(capsys):
    with BuildProgress() as progress:
        for share in (0.0, 0.5, 1.0):
            progress.show("bonjean", share)
    assert capsys.readouterr().err == "bonjean: done\n"


def test_a_long_step_keeps_reporting_though_it_says_nothing_itself(monkeypatch):
    lines, printed = [], threading.Condition()

    def echo(line, **_):
        with printed:
            lines.append(line.partition(" (")[0])
            printed.notify()

    monkeypatch.setattr(build_progress, "INTERVAL_S", 0.002)
    monkeypatch.setattr(build_progress.click, "echo", echo)
    with BuildProgress() as progress, printed:
        assert printed.wait_for(lambda: lines.count("hull: reading") > 1, timeout=10)
        progress.show("cross_curves", 0.4)
        assert printed.wait_for(lambda: lines.count("cross_curves: 40 %") > 1, timeout=10)
