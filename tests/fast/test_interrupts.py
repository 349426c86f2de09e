"""Real signals, sent to a process that runs every registered algorithm."""

import json
import signal
import sys

import pytest

import nimmo_ref
from nimmo_ref.core.interrupts import Interrupts
from tests.support import process

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

# The timer's handler is that of Ctrl-C. A timer fires anywhere, even while compiled code is
# entered, where a signal from a thread seldom does. Small populations enter it most often.
INTERRUPT_MANY_TIMES = """
import collections, json, os, random, signal, sys, threading
import nimmo_ref

def by_timer(delay):
    signal.setitimer(signal.ITIMER_REAL, delay)

def by_ctrl_c(delay):
    threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGALRM, signal.default_int_handler)
endings, rng = collections.Counter(), random.Random(0)
for name in nimmo_ref.ALGORITHMS:
    nimmo_ref.minimize("MMF1", name, mu=8, max_evals=100)
    for k in range(int(sys.argv[1])):
        try:
            (by_ctrl_c if k % 2 else by_timer)(rng.uniform(0.001, 0.004))
            nimmo_ref.minimize("MMF1", name, mu=8, max_evals=10**9)
        except BaseException as error:
            endings[type(error).__name__] += 1
print(json.dumps(endings))
"""


@pytest.mark.parametrize("times", [40, pytest.param(400, marks=pytest.mark.slow)])
def test_every_interrupt_of_every_algorithm_is_a_clean_keyboard_interrupt(times):
    status, out, err = process(sys.executable, "-c", INTERRUPT_MANY_TIMES, times)
    assert status == 0, err
    assert json.loads(out) == {"KeyboardInterrupt": times * len(nimmo_ref.ALGORITHMS)}


def test_a_signal_waits_for_a_safe_point_and_reaches_the_users_own_handler():
    events = []
    before = signal.signal(signal.SIGTERM, handler := lambda *_: events.append("handled"))
    try:
        with (interrupts := Interrupts()):
            signal.raise_signal(signal.SIGTERM)
            events.append("unsafe")
            with interrupts.allowed():
                events.append("safe")
            signal.raise_signal(signal.SIGTERM)
            events.append("unsafe")
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, before)
    assert events == ["unsafe", "handled", "safe", "unsafe", "handled"]


def test_a_slow_python_function_is_interrupted_at_once():
    def function(x):
        signal.raise_signal(signal.SIGINT)
        pytest.fail("the function went on")

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            nimmo_ref.minimize(nimmo_ref.Problem(function, [0], [1]))
    finally:
        signal.signal(signal.SIGINT, before)
