"""Ctrl-C ends a study. It is never taken for a failed run, or for a finished one."""

import signal
from contextlib import suppress

import pytest

from nimmo_ref import study
from tests.study.support import TINY, sampling


def plain():
    signal.raise_signal(signal.SIGINT)


def swallowed():
    with suppress(KeyboardInterrupt):
        plain()


def wrapped():
    try:
        raise KeyboardInterrupt
    except KeyboardInterrupt as error:
        raise SystemError("a library returned a result with an exception set") from error


def replaced():
    swallowed()
    raise RuntimeError("the simulation was aborted")


@pytest.mark.parametrize("press", [plain, swallowed, wrapped, replaced])
def test_the_study_stops_and_stores_nothing_of_that_run(tmp_path, press):
    def optimizer(problem, mu, max_evals, seed):
        if seed == 1:
            press()
        return sampling(problem, mu, max_evals, seed)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            study.run(optimizer, "MMF1", out=tmp_path, **TINY | {"runs": 3})
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert [run.seed for run in study.load(tmp_path).rows] == [0]
