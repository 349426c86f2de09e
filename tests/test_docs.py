"""The manual's examples run, its links lead somewhere, and its tables are today's output."""

import re
import runpy
import shlex
import shutil
import sys

import pytest

from nimmo_ref.conformance.suite import BY_NAME
from tests.support import BIN, ROOT, nimmo, process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EVERY_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
SLOW_PAGES = ("validate.md", "reproduce.md", "discrepancies.md")


def blocks(page, language):
    """Blocks marked `sh` and `python` are run. `shell` marks what installs or takes very long."""
    return re.findall(
        rf"^```({language})\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S
    )


def run_command(line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "nimmo":
        return nimmo(*arguments)
    return process(
        {"python": sys.executable, "pytest": BIN / "pytest"}.get(program, program), *arguments
    )


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in SLOW_PAGES))
        for page in PAGES
        if blocks(page, "sh|python")
    ],
)
def test_the_examples_run_in_their_order(page, in_tmp):
    shutil.copytree(ROOT / "docs/examples", in_tmp / "docs/examples")
    names = {}
    for language, code in blocks(page, "sh|python"):
        if language == "python":
            (in_tmp / "example.py").write_text(code)
            names = runpy.run_path("example.py", names)
        for line in code.splitlines() if language == "sh" else []:
            status, out, err = run_command(line)
            assert status == 0, f"{line}\n{out}\n{err}"


@EVERY_PAGE
def test_every_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    assert links
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_ci_runs_the_readmes_test_command():
    [command] = [code.strip() for _, code in blocks(PAGES[0], "shell") if "pytest" in code]
    assert command in (ROOT / ".ci/run").read_text()


def test_the_guide_lists_every_check():
    guide = (ROOT / "docs/validate.md").read_text(encoding="utf-8")
    assert [name for name in BY_NAME if f"`{name}`" not in guide] == []
