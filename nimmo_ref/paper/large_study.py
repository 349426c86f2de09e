"""Our large study: all of the paper's studies once more, with 155 new seeds.

``python -m nimmo_ref.paper.large_study FOLDER --out DIR`` makes its files from a study folder.
"""

import argparse
import json
from pathlib import Path

import golden
from golden import large_study
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.paper.studies import load
from nimmo_ref.study.results import Results


class LargeStudy:
    """The stored large study. It gives its scores as ``Results`` does."""

    @property
    def studies(self) -> list[str]:
        """The four studies that have tables of their own."""
        return list(TABLE_NUMBERS)

    def is_whole(self, study: str) -> bool:
        """Say whether the study is there with all its entries and problems."""
        return study in self.studies

    def scores(self, study: str) -> golden.Scores:
        """Return the runs of one study."""
        return large_study.large_scores(study)


def store(results: Results, out: Path) -> None:
    """Write the scores of a finished ``nimmo reproduce all`` in the compact form."""
    if lacking := [study for study in TABLE_NUMBERS if not results.is_whole(study)]:
        raise ValueError(
            f"{results.folder} does not hold all runs of: {', '.join(lacking)}. "
            "`nimmo reproduce all` makes them."
        )
    out.mkdir(parents=True, exist_ok=True)
    for study in TABLE_NUMBERS:
        text = large_study.as_csv(results.scores(study), subsets=study == "comparison")
        replace_file(out / f"{study}.csv", text)
    replace_file(out / large_study.PROVENANCE, json.dumps(results.manifest, indent=2) + "\n")


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(
        prog="python -m nimmo_ref.paper.large_study",
        description="Store the scores of a finished `nimmo reproduce all` in compact form.",
    )
    parser.add_argument("folder", type=Path, help="The study folder to read.")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="The folder to write to."
    )
    with exit_on_bad_input():
        arguments = parser.parse_args()
        store(load(arguments.folder), arguments.out)
        print(arguments.out)


if __name__ == "__main__":
    main()
