"""What tests of several packages use."""

import contextlib
import io
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
import psutil
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from nimmo_ref import cli

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
NIMMO = str(BIN / "nimmo")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def nimmo(*arguments):
    """Run the command in this process. An exception that would be a traceback fails the test."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["nimmo", *map(str, arguments)]),
        mock.patch.object(sys, "path", list(sys.path)),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            cli.main()
        except SystemExit as end:
            return Outcome(end.code or 0, out.getvalue(), err.getvalue())
    raise AssertionError("the command returned without a status")


def process(*command, cwd=None, **environment):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)


def wait_until(condition, what):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.02)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def grids(rows, columns, most=6):
    """Small whole numbers, so that ties, copies and constant columns are common."""
    shapes = st.tuples(
        *(st.just(n) if isinstance(n, int) else st.integers(*n) for n in (rows, columns))
    )
    return arrays(float, shapes, elements=st.integers(0, most), fill=st.nothing())


def dominates(a, b):
    return bool(np.all(np.less_equal(a, b)) and np.any(np.less(a, b)))


def generator(seed=0):
    return np.random.Generator(np.random.PCG64(seed))
