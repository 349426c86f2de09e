"""The command line that all figures share."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from nimmo_ref.cli.terminal import progress_bar
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.core.plot_style import styled
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.study import Results, RunsFailed, load, reproduce


@dataclass(frozen=True)
class Plate:
    """A figure. One that shows runs names their ``study`` and ``problems``, and is given them."""

    number: int
    caption: str
    draw: Callable[..., Figure]
    study: str | None = None
    problems: Sequence[str] | None = None

    def save(self, folder: Path, results: Results | None) -> Path:
        """Write a PNG and a PDF, and return the path of the PNG."""
        with styled():
            figure = self.draw(results) if self.study else self.draw()
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"fig{self.number}.png"
            figure.savefig(path)
            figure.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})
        return path

    def main(self) -> None:
        arguments = parse(f"figures.fig{self.number}", self.caption)
        with exit_on_bad_input():
            results = results_for(arguments, self.study, self.problems) if self.study else None
            path = self.save(arguments.out, results)
        print(path, path.with_suffix(".pdf"), sep="\n")


def parse(module: str, description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=f"python -m {module}", description=description)
    add = parser.add_argument
    add(
        "--out",
        type=Path,
        default=Path("nimmo-figures"),
        metavar="DIR",
        help="default: %(default)s",
    )
    runs = parser.add_argument_group(
        "for Figures 4, 7 and 8, which by default show our stored runs"
    )
    add = runs.add_argument
    add("--results", type=Path, metavar="DIR", help="a study folder of your own")
    add(
        "--recompute",
        action="store_true",
        help="make the runs, in that folder or under nimmo-results",
    )
    add("--runs", type=int, default=PAPER_RUNS, help="with --recompute: runs for each cell")
    add("--jobs", type=int, help="with --recompute: processes; by default one for each core")
    return parser.parse_args()


def results_for(
    arguments: argparse.Namespace, name: str, problems: Sequence[str] | None
) -> Results:
    if not arguments.recompute:
        return load(arguments.results)
    with progress_bar(name) as progress:
        try:
            return reproduce(
                name,
                out=arguments.results,
                problems=problems,
                runs=arguments.runs,
                jobs=arguments.jobs,
                progress=progress,
            )
        except RunsFailed as error:
            raise ValueError(error) from None
