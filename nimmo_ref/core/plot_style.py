"""The look that all our figures share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.ticker import MaxNLocator

# Okabe and Ito's colours, which readers with any kind of colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")


BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = COLOURS


GREY = "#C4C4C4"


MARKERS = "o^sDvP"


STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(STYLE):
        yield


def as_text(name: str) -> str:
    """Keep matplotlib from reading a user's name as mathematics."""
    return name.replace("$", r"\$")


def face_the_front(axes: Any) -> None:
    """Look at three axes from where all values are large, and keep their labels apart."""
    axes.view_init(elev=22, azim=35)
    axes.set_box_aspect((1, 1, 1), zoom=0.85)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_major_locator(MaxNLocator(3))
        axis.set_rotate_label(False)
        axis.labelpad = 6
