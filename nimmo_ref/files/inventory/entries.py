"""An inventory, and how it is put into words."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nimmo_ref.core.wording import counted
from nimmo_ref.files.types import Population

MOST_FAULTS_SHOWN = 10
HEADINGS = {
    "file": "File",
    "algorithm": "Algorithm",
    "problem": "Problem",
    "run": "Run",
    "read": "Read",
    "left_out": "Left out because",
}


@dataclass(frozen=True, eq=False)
class Entry:
    """One run that was found in a folder, or one file or part of a file that was left out.

    Attributes
    ----------
    files
        The file, or the two files with the run's variables and objectives.
    algorithm, problem, run
        What the entry belongs to, as far as that is known.
    population
        What was read. It is None if the entry was left out.
    left_out
        Why the entry was left out. It is None for a run.
    is_fault
        Whether the entry seems meant as a run, but cannot be used. The user is warned of each.
    """

    files: tuple[Path, ...]
    algorithm: str | None = None
    problem: str | None = None
    run: str | None = None
    population: Population | None = None
    left_out: str | None = None
    is_fault: bool = False


@dataclass(frozen=True, eq=False)
class Inventory:
    """What a folder of result files holds. Every file that is not hidden is in some entry.

    Attributes
    ----------
    folder
        The folder.
    suite
        The suite whose problems were looked for.
    entries
        The runs and what was left out, in the order of the files.
    suggested_suites
        Other suites to which the files plainly belong.
    doubts
        Choices about the layout that the user should check.
    """

    folder: Path
    suite: str
    entries: tuple[Entry, ...]
    suggested_suites: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def runs(self) -> list[Entry]:
        """The entries that will be scored."""
        return [entry for entry in self.entries if entry.population]

    def records(self) -> list[dict[str, str | None]]:
        """Return a dict for each entry, with the keys of ``HEADINGS`` and ``notes``."""
        return [
            {
                "file": " + ".join(self._short(file) for file in entry.files),
                "algorithm": entry.algorithm,
                "problem": entry.problem,
                "run": entry.run,
                "read": _contents(entry.population) if entry.population else None,
                "left_out": entry.left_out,
                "notes": "; ".join(entry.population.notes) if entry.population else None,
            }
            for entry in self.entries
        ]

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Return the header and the rows of the whole inventory, as text."""
        rows = [[record[key] or "" for key in HEADINGS] for record in self.records()]
        return list(HEADINGS.values()), rows

    def summary(self) -> list[str]:
        """Return a few lines that say what was read, and what was left out."""
        sizes: dict[str | None, Counter[str | None]] = defaultdict(Counter)
        for entry in self.runs:
            sizes[entry.algorithm][entry.problem] += 1
        n_files = len({file for entry in self.runs for file in entry.files})
        lines = [
            f"Read {counted(len(self.runs), 'run')} of {counted(len(sizes), 'algorithm')} "
            f"from {counted(n_files, 'file')} in {self.folder}."
        ]
        for algorithm, by_problem in sizes.items():
            least, most = min(by_problem.values()), max(by_problem.values())
            runs = ("" if least == most else f"{least} to ") + counted(most, "run")
            where = f"each of {len(by_problem)} problems" if len(by_problem) > 1 else None
            lines.append(f"  {algorithm}: {runs} on {where or next(iter(by_problem))}")
        return lines + self._left_out()

    def warnings(self) -> list[str]:
        """Return what may make the scores differ from what the user expects."""
        notes = defaultdict(list)
        for run in (entry.population for entry in self.entries if entry.population):
            for note in run.notes:
                notes[note.partition(":")[0]].append(f"{run.source}: {note}")
        return [
            *self._faults(),
            *self.doubts,
            *(f"{_first_of(alike)}." for alike in notes.values()),
            *self._suggestion(),
        ]

    def require_runs(self) -> None:
        """Raise ``ValueError`` with the causes if the folder holds no run that can be scored."""
        if self.runs:
            return
        whose = "the paper's problems" if self.suite == "paper" else f"the problems of {self.suite}"
        advice = self._faults() + self._suggestion() or [
            *self._left_out(),
            "The name of a file, or of a folder above it, must hold the problem, as in "
            "MMF1/run1.csv or MMF1_1.csv. Describe another layout with --pattern.",
        ]
        first = f"{self.folder} has no result file that can be used on one of {whose}."
        raise ValueError("\n".join([first, *advice]))

    def _short(self, file: Path) -> str:
        return file.relative_to(self.folder).as_posix()

    def _left_out(self) -> list[str]:
        files: dict[str, dict[str, None]] = defaultdict(dict)
        for entry in self.entries:
            if entry.left_out:
                reason = (
                    "it cannot be used (see the warnings)" if entry.is_fault else entry.left_out
                )
                files[reason] |= dict.fromkeys(map(self._short, entry.files))
        lines = [f"  {_first_of(list(names))}: {reason}" for reason, names in files.items()]
        return ["Left out (--dry-run lists every file):", *lines] if lines else []

    def _faults(self) -> list[str]:
        files: dict[str, list[str]] = defaultdict(list)
        for entry in self.entries:
            if entry.is_fault and entry.left_out:
                files[entry.left_out.rstrip(".")].append(self._short(entry.files[0]))
        faults = [f"Left out {_first_of(names)}: {reason}." for reason, names in files.items()]
        if (more := len(faults) - MOST_FAULTS_SHOWN) > 0:
            return [*faults[:-more], f"Left out files for {more} more reasons; see --dry-run."]
        return faults

    def _suggestion(self) -> list[str]:
        if not self.suggested_suites:
            return []
        flags = " or ".join(f"--suite {suite}" for suite in self.suggested_suites)
        return [f"These files seem to belong to another suite. If so, give {flags}."]


def _contents(run: Population) -> str:
    return ", ".join(
        f"{len(values)} x {values.shape[1]} {what}"
        for values, what in ((run.X, "variables"), (run.F, "objectives"))
        if values is not None
    )


def _first_of(alike: Sequence[str]) -> str:
    return f"{alike[0]}, and {len(alike) - 1} more like it" if len(alike) > 1 else alike[0]
