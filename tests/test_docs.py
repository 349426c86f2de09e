"""The manual's examples run, its links lead somewhere, and its tables are today's output."""

import importlib
import inspect
import re
import runpy
import shlex
import shutil
import sys

import pytest

import nimmo_ref
from nimmo_ref.conformance.checks.registry import BY_NAME
from tests.support import BIN, ROOT, nimmo, process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


EVERY_PAGE = pytest.mark.parametrize("page", PAGES, ids=name_of)
LONG_PAGES = (
    *("walks/validate.md", "walks/benchmark.md", "walks/reproduce.md"),
    *(
        "validate.md",
        "protocol.md",
        "reproduce.md",
        "discrepancies.md",
        "score.md",
        "rankings.md",
        "claims.md",
    ),
)


def blocks(page, language):
    """Blocks marked `sh` and `python` are run. `shell` marks what installs or takes very long.

    A Python block whose first line is a comment such as `# town.py` is saved as that file.
    """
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
        pytest.param(
            page, id=name_of(page), marks=[pytest.mark.medium] * (name_of(page) in LONG_PAGES)
        )
        for page in PAGES
        if blocks(page, "sh|python")
    ],
)
def test_the_examples_run_in_their_order(page, in_tmp, monkeypatch):
    monkeypatch.syspath_prepend(in_tmp)
    shutil.copytree(ROOT / "docs/examples", in_tmp / "docs/examples")
    names = {}
    for language, code in blocks(page, "sh|python"):
        if language == "python" and (file := re.match(r"# (\w+\.py)\n", code)):
            (in_tmp / file[1]).write_text(code)
        elif language == "python":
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


def test_the_page_of_commands_is_their_help():
    page = runpy.run_path(str(ROOT / "docs/write_commands.py"))["page"]()
    assert (ROOT / "docs/commands.md").read_text(encoding="utf-8") == page


def test_the_index_leads_to_every_page():
    index = (ROOT / "docs/index.md").read_text(encoding="utf-8")
    others = [name_of(page) for page in PAGES[1:] if page.name != "index.md"]
    assert [name for name in others if f"({name})" not in index] == []


@pytest.mark.parametrize(
    "module",
    [
        "nimmo_ref",
        "nimmo_ref.conformance",
        "nimmo_ref.files",
        "nimmo_ref.pymoo",
        "nimmo_ref.study",
        "golden",
        "metrics",
        "problems",
    ],
)
def test_every_public_function_documents_its_parameters_and_its_result(module):
    public = importlib.import_module(module)
    functions = filter(inspect.isfunction, (getattr(public, name) for name in public.__all__))
    missing = [
        (function.__name__, word)
        for function in functions
        for word in ["Returns", *inspect.signature(function).parameters]
        if not re.search(rf"^(.*, )?\**{word}\b", inspect.getdoc(function), re.M)
    ]
    assert missing == []


def test_the_version_is_the_same_everywhere():
    for name in ("pyproject.toml", "CITATION.cff", "docs/bibliography.md"):
        assert nimmo_ref.__version__ in (ROOT / name).read_text(encoding="utf-8"), name
