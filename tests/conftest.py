import os

import hypothesis
import pytest

IN_CI = bool(os.environ.get("CI"))

hypothesis.settings.register_profile(
    "ours",
    deadline=None,
    derandomize=IN_CI,
    max_examples=int(os.environ.get("NIMMO_EXAMPLES", "50")),
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("ours")


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """A bare `pytest` uses up to four cores. In pyproject.toml, that would require xdist."""
    options = config.option
    is_bare = config.args_source != config.ArgsSource.ARGS and not options.usepdb
    is_validation = options.nimmo_impl or options.nimmo_command
    is_free = getattr(options, "numprocesses", 0) is None and not hasattr(config, "workerinput")
    if is_bare and is_free and not is_validation:
        options.numprocesses, options.dist = min(4, os.cpu_count() or 1), "worksteal"
    return (yield)


@pytest.fixture
def in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path
