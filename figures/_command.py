"""The command line that the paper's figures share."""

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
    """One numbered figure of the paper.

    A figure that shows runs names the ``study`` and the ``problems`` that it needs, and its
    ``draw`` takes the results. Any other ``draw`` takes no argument.
    """

    number: int
    caption: str
    draw: Callable[..., Figure]
    study: str | None = None
    problems: Sequence[str] | None = None

    def save(self, folder: Path, results: Results | None) -> Path:
        """Write the figure as PNG and as PDF, and return the path of the PNG."""
        with styled():
            figure = self.draw(results) if self.study else self.draw()
            folder.mkdir(parents=True, exist_ok=True)
            path = folder / f"fig{self.number}.png"
            figure.savefig(path)
            figure.savefig(path.with_suffix(".pdf"), metadata={"CreationDate": None})
        return path

    def main(self) -> None:
        """Run the figure's command."""
        with exit_on_bad_input():
            arguments = parse(f"figures.fig{self.number}", self.caption)
            results = results_for(arguments, self.study, self.problems) if self.study else None
            path = self.save(arguments.out, results)
            print(path, path.with_suffix(".pdf"), sep="\n")


def parse(module: str, description: str) -> argparse.Namespace:
    """Read the arguments of ``python -m MODULE``."""
    parser = argparse.ArgumentParser(prog=f"python -m {module}", description=description)
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("nimmo-figures"),
        metavar="DIR",
        help="The folder to write to. By default, %(default)s.",
    )
    runs = parser.add_argument_group(
        "for Figures 4, 7 and 8, which by default show our stored runs"
    )
    runs.add_argument(
        "--results", type=Path, metavar="DIR", help="Show the runs in this study folder."
    )
    runs.add_argument(
        "--recompute",
        action="store_true",
        help="Make the runs first. They go to the folder of --results, or under nimmo-results.",
    )
    runs.add_argument(
        "--runs",
        type=int,
        default=PAPER_RUNS,
        help="With --recompute: the runs of each algorithm on each problem. By default, 31.",
    )
    runs.add_argument(
        "--jobs",
        type=int,
        help="With --recompute: the number of processes. By default, one for each core.",
    )
    return parser.parse_args()


def results_for(
    arguments: argparse.Namespace, study: str, problems: Sequence[str] | None
) -> Results:
    """Read the runs that the arguments name, or make them if ``--recompute`` is given."""
    if not arguments.recompute:
        return load(arguments.results)
    with progress_bar(study) as progress:
        try:
            return reproduce(
                study,
                out=arguments.results,
                problems=problems,
                runs=arguments.runs,
                jobs=arguments.jobs,
                progress=progress,
            )
        except RunsFailed as error:
            raise ValueError(error) from None
