"""What the plots of a report share: their labels, and how they are saved."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from nimmo_ref.core.plot_style import as_text, styled

LONGEST_NAME = 28
PAGE_WIDTH = 7.2  # inches across both columns of a journal's page


def label_of(name: str) -> str:
    """Return a user's name as a label: never too long, and never read as mathematics."""
    return as_text(name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…")


def save_plot(draw: Callable[[], Figure], folder: Path, stem: str) -> Path:
    """Write a figure as PDF for a paper and as PNG for the report. Return the PNG's path."""
    folder.mkdir(parents=True, exist_ok=True)
    with styled():
        figure = draw()
        figure.savefig(folder / f"{stem}.png")
        figure.set_layout_engine("none")  # it is laid out now, which is half of the work
        figure.savefig(folder / f"{stem}.pdf", metadata={"CreationDate": None})
    return folder / f"{stem}.png"
