"""Every figure command ends cleanly, whatever its path and whatever the terminal can show."""

import io
import runpy
import sys
from unittest import mock

import pytest
from matplotlib.figure import Figure
from PIL import Image

from tests.golden.support import stored_runs
from tests.support import ROOT, process

MODULES = [
    path.stem
    for path in sorted((ROOT / "figures").glob("*.py"))
    if 'if __name__ == "__main__"' in path.read_text(encoding="utf-8")
]
SLOW_TO_DRAW = ("overview", "rankings")


def run_under_cp1252(module, *arguments):
    """Run a module as a Western Windows would when the output goes to a file."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for _ in range(2))
    status = 0
    with (
        mock.patch.multiple(sys, argv=[module, *map(str, arguments)], stdout=out, stderr=err),
        mock.patch("figures.__path__", [str(ROOT / "figures")]),
    ):
        try:
            runpy.run_path(str(ROOT / "figures" / f"{module}.py"), run_name="__main__")
        except SystemExit as end:
            status = end.code
    return status, *(stream.buffer.getvalue().decode("cp1252") for stream in (out, err))


def test_all_commands_are_found():
    assert {"__main__", *(f"fig{n}" for n in range(1, 9))} <= set(MODULES)


@pytest.mark.parametrize(
    "module",
    [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW_TO_DRAW)) for name in MODULES],
)
def test_a_path_that_the_code_page_lacks_is_printed_escaped(module, tmp_path, monkeypatch):
    """Rendering is slow and is tested elsewhere, so it is left out here."""

    def save_one_pixel(_figure, target, **_):
        Image.new("RGB", (1, 1)).save(target, "png")

    monkeypatch.setattr("figures._report.write_report", lambda _, folder: folder / "report.html")
    monkeypatch.setattr("figures._command.load", lambda _: stored_runs())
    monkeypatch.setattr(Figure, "savefig", save_one_pixel)
    folder = tmp_path / "\u03bc"
    # Two commands print a path only in an error, here because the folder does not exist.
    arguments, expected = {
        "gallery": (["--family", "two_on_one", "--out", folder], 0),
        "overview": ([folder / "picture.png"], 2),
        "speed": ([folder / "ratios.json", "picture.png"], 2),
    }.get(module, (["--out", folder], 0))
    status, out, err = run_under_cp1252(module, *arguments)
    assert (status, "\\u03bc" in (err if expected else out)) == (expected, True)


@pytest.mark.medium
def test_so_it_is_in_a_real_process_which_writes_a_png_and_a_pdf(tmp_path):
    command = sys.executable, "-m", "figures.fig5", "--out", tmp_path / "\u03bc"
    status, out, _ = process(*command, PYTHONIOENCODING="cp1252")
    assert (status, out.count("\\u03bc")) == (0, 2)
    assert {path.read_bytes()[:4] for path in tmp_path.glob("*/*")} == {b"\x89PNG", b"%PDF"}


def test_an_error_about_such_a_path_is_a_message_and_no_traceback(tmp_path):
    status, _, err = run_under_cp1252("fig8", "--results", tmp_path / "\u03bc")
    assert (status, "\\u03bc is not a study folder" in err) == (2, True)
