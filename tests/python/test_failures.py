"""Bad input, limits and interruptions leave the interpreter as it was."""

import os
import signal
import threading
from pathlib import Path

import pytest

from odeseries import InputError, LimitError, Model

GROWTH = "y' = y; y(0) = 1"
PREDATION = "M' = a*M - b*M*N/(1 + h*M); N' = c*M*N/(1 + h*M) - k*N; M(0) = m; N(0) = n"


@pytest.mark.parametrize(
    "source",
    ["", "y' = ", "missing.model", Path("/"), "y' = \0", "y' = \ud800", "y' = __import__('os')", 5, [], [True]]
)
def test_bad_models(source):
    with pytest.raises(InputError):
        Model(source)


@pytest.mark.parametrize(
    "options",
    [{"order": -1}, {"order": 1.5}, {"order": []}, {"method": "\0"}, {"set": {"y(0)": 1j}}, {"help": True},
     {"hbar": object()}, {"order": True}, {"set": {"y(0)": float("nan")}}, {"format": "svg"}],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        Model(GROWTH).series(**options)


def test_the_message_is_the_programs():
    with pytest.raises(InputError, match="did you mean '--order'"):
        Model(GROWTH).series(ordr=2)
    with pytest.raises(AttributeError, match="no field 'roots' among"):
        Model(GROWTH).series().roots


def test_limits():
    with pytest.raises(LimitError):
        Model("y' = " + "(" * 100_000 + "y" + ")" * 100_000)
    with pytest.raises(LimitError, match="memory"):
        Model(PREDATION).series(order=60, max_memory="50M")


def test_ctrl_c_ends_the_program_and_leaves_no_file(tmp_path):
    model = Model(PREDATION)
    finished = threading.Event()

    def interrupt_once_writing():
        while not any(tmp_path.iterdir()) and not finished.wait(0.01):
            pass
        if not finished.is_set():
            os.kill(os.getpid(), signal.SIGINT)

    # A test run in the background inherits an ignored SIGINT.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_writing).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            model.series(order=26, method="hpm", output=tmp_path / "terms.txt")
    finally:
        finished.set()
        signal.signal(signal.SIGINT, previous)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
