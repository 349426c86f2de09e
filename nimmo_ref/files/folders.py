"""Finding out which algorithm and problem each file of a folder belongs to."""

import re
from collections import defaultdict
from pathlib import Path

import problems
from nimmo_ref.files.reading import JMETAL_NAME
from problems.names import simplify

KNOWN = {simplify(name): name for name in problems.PAPER}
KNOWN |= {"sympartsimple": "SYM-PART1", "sympartrotated": "SYM-PART2"}  # as the CEC kits call them
OTHER_PROBLEMS = ("e", "z")  # MMF1_e and MMF1_z are not MMF1
PLATEMO_NAME = re.compile(r"(.+?)_(.+)_M\d+_D\d+_\d+\.mat", re.I)
SUFFIXES = re.compile(r"|\.(csv|tsv|txt|dat|data|out|set|mat|npy|npz|xlsx|f|\d+)", re.I)
MAX_FILES = 100_000

# algorithm, if the layout names one: problem: files
Files = dict[str | None, dict[str, list[Path]]]


def sort_out(folder: Path) -> tuple[Files, list[Path]]:
    """Return the result files, and the other files."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; `nimmo score` reads single files")
    files: list[Path] = []
    for path in folder.rglob("*"):
        if path.is_file() and not any(
            part.startswith((".", "~$")) for part in path.relative_to(folder).parts
        ):
            files.append(path)
        if len(files) > MAX_FILES:
            raise ValueError(f"{folder} has more than {MAX_FILES:,} files, which is the limit")
    of_jmetal = {path.parent for path in files if JMETAL_NAME.match(path.name)}
    sorted_out: Files = defaultdict(lambda: defaultdict(list))
    others = []
    for path in sorted(files, key=_naturally):
        is_result = (
            JMETAL_NAME.match(path.name)
            if path.parent in of_jmetal
            else SUFFIXES.fullmatch(path.suffix)
        )
        algorithm, problem = _origin(path, folder)
        if is_result and problem:
            sorted_out[algorithm][problem].append(path)
        else:
            others.append(path)
    return sorted_out, others


def _naturally(path: Path) -> list[str]:
    """Run 2 comes before run 10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]


def _origin(path: Path, folder: Path) -> tuple[str | None, str | None]:
    if platemo := PLATEMO_NAME.fullmatch(path.name):
        return platemo[1], KNOWN.get(simplify(platemo[2]))
    parents = path.relative_to(folder).parts[:-1]
    for depth, name in enumerate((folder.resolve().name, *parents)):
        if problem := KNOWN.get(simplify(name)):
            return (parents[depth - 2] if depth > 1 else None), problem
    return (parents[-1] if parents else None), _problem_in(path.name)


def _problem_in(name: str) -> str | None:
    """Return the problem that some consecutive words of a file's name spell."""
    words = re.split(r"[\W_]+", name.casefold())
    for start in range(len(words)):
        for end in range(min(start + 3, len(words)), start, -1):
            problem = KNOWN.get(simplify("-".join(words[start:end])))
            if problem and not set(words[end : end + 1]) & set(OTHER_PROBLEMS):
                return problem
    return None
