"""Runs whose variables are in one file and whose objectives are in another."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from nimmo_ref.files.containers.assembly import joined
from nimmo_ref.files.types import Found
from nimmo_ref.files.words import ROLE_WORDS, WEAK_ROLE_WORDS, Role, role_in_path, texts_in

Pair = tuple[Path, Path]  # the file of variables, and the file of objectives

JMETAL_NAME = re.compile(r"(VAR|FUN)(?![a-z])(.*)", re.I)
FORMAT_SUFFIX = re.compile(r"\.(csv|tsv|txt|dat|data|out|mat|npy|npz|xlsx|jsonl?|asc)$", re.I)
_ROLE_WORDS = frozenset().union(*ROLE_WORDS.values(), *WEAK_ROLE_WORDS.values())


def names_of(path: Path, top: Path) -> list[str]:
    """Return the folders between ``top`` and a file, and its name without the format's ending."""
    return [*path.relative_to(top).parts[:-1], FORMAT_SUFFIX.sub("", path.name)]


def role_of_file(path: Path) -> Role | None:
    """Return the role that the name of a file gives, or else a folder such as PS or PF."""
    folder = path.parent.name
    is_telling = _ROLE_WORDS.issuperset(texts_in(folder))
    return role_in_path(*[folder] * is_telling, FORMAT_SUFFIX.sub("", path.name))


def file_pairs(paths: Iterable[Path], top: Path) -> dict[Path, Path]:
    """Return the file of objectives for each file of variables that has one.

    Two files are a pair if their paths below ``top`` differ only in the words that give a role,
    as VAR3 and FUN3 do, or MMF1_PS_1 and MMF1_PF_1, or x/1.csv and f/1.csv.
    """
    alike: dict[tuple[str, ...], dict[str, list[Path]]] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        names = names_of(path, top)
        if role := role_in_path(*names):
            alike[_key(names)][role.symbol].append(path)
    pairs: dict[Path, Path] = {}
    taken: set[Path] = set()
    for files in alike.values():
        options = [(x, f) for x in files["x"] for f in files["f"]]
        for x, f in sorted(options, key=lambda pair: _distance(pair, top)):
            if taken.isdisjoint((x, f)):
                pairs[x] = f
                taken.update((x, f))
    return pairs


def _distance(pair: Pair, top: Path) -> tuple[int, ...]:
    """Prefer a partner in the same folder, of the same format, and with a strong name."""
    x, f = pair
    weak = sum(bool((role := role_in_path(*names_of(p, top))) and role.is_weak) for p in pair)
    return x.parent != f.parent, x.suffix.lower() != f.suffix.lower(), weak


def pair_in_folder(path: Path) -> Pair | None:
    """Return the pair to which a file belongs, if its partner lies in the same folder."""
    folder = path.parent
    if not (path.is_file() and role_in_path(*names_of(path, folder))):
        return None
    key = _key(names_of(path, folder))
    alike = sorted(f for f in folder.iterdir() if _key([FORMAT_SUFFIX.sub("", f.name)]) == key)
    pairs = file_pairs(filter(Path.is_file, alike), folder)
    return next((pair for pair in pairs.items() if path in pair), None)


def _key(names: list[str]) -> tuple[str, ...]:
    return tuple(word for word in texts_in(*names) if word not in _ROLE_WORDS)


def joined_runs(
    variables: list[Found], objectives: list[Found], path: Path, sizes: dict[str, int]
) -> list[Found] | None:
    """Join the runs of two files, the first of which is ``path``. None means no pair."""
    for role, runs in (("x", variables), ("f", objectives)):
        for run in runs:
            other = run.F if role == "x" else None if run.header_may_be_default else run.X
            if other or (len(sizes) == 2 and run.blocks[0].width >= sum(sizes.values())):
                return None
    by_label = {run.label: run for run in objectives}
    if len(variables) != len(objectives):
        raise ValueError(
            f"{path} has {len(variables)} runs, but its file of objectives has {len(objectives)}"
        )
    if all(run.label in by_label for run in variables):
        objectives = [by_label[run.label] for run in variables]
    # The CEC kits sample the set and the front apart, so their rows need not correspond.
    paired = "ps" not in texts_in(path.name)
    return [joined(x, f, paired=paired) for x, f in zip(variables, objectives, strict=True)]
