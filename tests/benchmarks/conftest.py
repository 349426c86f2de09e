"""`pytest tests/benchmarks` prints ratios, each measured side by side. No time fails a test."""

import json
import platform
import statistics
import time
from pathlib import Path

import pytest

LINES, RECORDS = pytest.StashKey[list](), pytest.StashKey[list]()


@pytest.fixture
def report(request):
    """Record a measured value beside its target, which is at least or at most some number."""

    def record(what, value, *, least=None, most=None, detail=""):
        target = (
            "" if least is most is None else f">= {least:g}" if most is None else f"<= {most:g}"
        )
        missed = (least is not None and value < least) or (most is not None and value > most)
        line = f"{what:68}{value:8.2f}  {target:8}{'MISSED' * missed:8}{detail}"
        request.config.stash.setdefault(LINES, []).append(line)
        entry = {"what": what, "value": value, "least": least, "most": most}
        request.config.stash.setdefault(RECORDS, []).append(entry)

    return record


@pytest.fixture
def ratio(benchmark, report):
    """Report the time of `over` divided by that of `under`, and return their results.

    The two take turns, so that a drift in the machine's speed cancels in each round's ratio.
    """

    def measure(what, over, under, *, rounds=7, warm_up=True, **target):
        times, results = [], {}

        def time_the_other():
            start = time.perf_counter()
            results["over"] = over()
            times.append(time.perf_counter() - start)

        results["under"] = benchmark.pedantic(
            under, setup=time_the_other, rounds=rounds, warmup_rounds=int(warm_up)
        )
        pairs = list(zip(times[-rounds:], benchmark.stats.stats.data, strict=True))
        medians = (
            f"{1000 * statistics.median(column):,.2f}" for column in zip(*pairs, strict=True)
        )
        report(
            what,
            statistics.median(a / b for a, b in pairs),
            detail=" / ".join(medians) + " ms",
            **target,
        )
        return results["over"], results["under"]

    return measure


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    info = Path("/proc/cpuinfo")
    names = (
        [line for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    terminalreporter.section(
        f"ratios on {names[0].partition(': ')[2] if names else platform.processor()}"
    )
    for line in config.stash.get(LINES, []):
        terminalreporter.write_line(line)
    saved = config.rootpath / ".benchmarks/ratios.json"  # for `python -m figures.speed`
    saved.parent.mkdir(exist_ok=True)
    saved.write_text(json.dumps(config.stash.get(RECORDS, []), indent=1))
