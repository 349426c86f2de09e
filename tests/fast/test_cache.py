"""The cache of machine code, and surroundings in which the compiler behaves differently."""

import json
import math
import sys
import types

import numba
import numpy as np
import pytest

import nimmo_ref
from nimmo_ref.fast.compiler import compiled
from nimmo_ref.fast.dependencies import fingerprint
from tests.support import NIMMO, process


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    numba.config.reload_config()
    yield tmp_path
    monkeypatch.undo()
    numba.config.reload_config()


def double(x):
    return 2 * x


def was_compiled():
    function = compiled(double)
    assert function(21) == 42
    return bool(function.stats.cache_misses)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: data[:-900] + bytes(900)],
    ids=["emptied", "cut", "overwritten"],
)
def test_a_damaged_entry_is_compiled_again_and_replaced(folder, damage):
    assert [was_compiled(), was_compiled()] == [True, False]
    [entry] = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [was_compiled(), was_compiled()] == [True, False]


def test_an_entry_that_can_be_neither_read_nor_written_only_costs_time(folder):
    was_compiled()
    [entry] = folder.iterdir()
    entry.unlink()
    entry.mkdir()  # permissions would not stop root
    assert [was_compiled(), was_compiled()] == [True, True]
    assert list(folder.iterdir()) == [entry]


def test_the_path_is_short_enough_for_windows(folder):
    was_compiled()
    [entry] = folder.rglob("*")
    assert len(f"nimmo_ref/__pycache__/.{entry.name}.4194304.new") < 80


def test_code_made_with_and_without_svml_is_kept_apart(folder, monkeypatch):
    was_compiled()
    monkeypatch.setattr(numba.config, "USING_SVML", not numba.config.USING_SVML)
    assert was_compiled()


def formula_using(helper_source):
    helpers, main = types.ModuleType("deep.down.helpers"), types.ModuleType("main")
    exec(helper_source, vars(helpers))
    main.helpers = helpers
    exec("def formula(x): return helpers.outer(x)", vars(main))
    return main.formula


def test_a_change_in_any_function_or_constant_that_is_used_changes_the_key():
    source = (
        "K = (1, 2.0)\ndef inner(x, c=3): return x * K[1] + c\ndef outer(x): return inner(x) - 4\n"
    )
    edits = [("2.0", "2.5"), ("c=3", "c=5"), ("+ c", "- c"), ("- 4", "- 6")]
    keys = {fingerprint(formula_using(source.replace(*edit))) for edit in edits}
    original = fingerprint(formula_using(source))
    assert len(keys - {original}) == len(edits)
    assert fingerprint(formula_using(f"# a comment\nUNUSED = 7\n{source}")) == original


@pytest.mark.medium
def test_without_the_compiler_nimmo_runs_literally_and_the_others_say_why_not():
    command = NIMMO, "run", "MMF1", "--mu", 20, "--max-evals", 100, "--json"
    status, out, _ = process(*command, NUMBA_DISABLE_JIT="1")
    best = nimmo_ref.minimize("MMF1", mu=20, max_evals=100).nondominated()
    assert (status, json.loads(out)["n_nondominated"]) == (0, len(best.X))
    status, _, err = process(*command, "--algorithm", "NSGA-II", NUMBA_DISABLE_JIT="1")
    assert (status, "NUMBA_DISABLE_JIT" in err, "Traceback" in err) == (2, True, False)


@pytest.mark.parametrize("using_svml", [False, True])
def test_no_loop_is_vectorised_where_svml_would_change_its_last_bits(
    folder, monkeypatch, using_svml
):
    """numba hands only vectorised calls to SVML."""

    def take_roots(x):
        for k in range(len(x)):
            x[k] = math.sqrt(x[k])

    monkeypatch.setattr(numba.config, "USING_SVML", using_svml)
    function = compiled(take_roots)
    function(np.ones(99))
    assert (" x double>" in function.inspect_llvm(function.signatures[0])) != using_svml


KERNEL_SHARED_WITH_PLAIN_NUMBA = """
import numba, numpy as np
from nimmo_ref.fast import screening, workspace
from nimmo_ref.fast.compiler import compiled

def twice(work):
    return screening.worst_member(work) + screening.worst_member(work)

work = workspace.make_workspace(3, 2, 0.05)
work.scaled[:, 1] = 1
print(compiled(twice)(work), numba.njit(twice)(work))
"""


@pytest.mark.slow
def test_other_compiled_code_never_links_to_the_kernels_inside_ours(tmp_path):
    """LLVM drops their unused arguments, so such a link would crash."""
    outcome = process(
        sys.executable, "-c", KERNEL_SHARED_WITH_PLAIN_NUMBA, NUMBA_CACHE_DIR=str(tmp_path)
    )
    assert (outcome.status, outcome.out) == (0, "2 2\n")
