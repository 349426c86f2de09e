"""The manual's plot of speed: ``python -m figures.speed RATIOS.json FILE``.

``pytest tests/benchmarks`` writes the ratios to .benchmarks/ratios.json.
"""

import argparse
import json
from pathlib import Path

from matplotlib.figure import Figure

from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.core.plot_style import BLUE, as_text, styled

YARDSTICK = "pymoo's NSGA-II / "


def draw(ratios: dict[str, float]) -> Figure:
    """Draw a bar for each run, the fastest at the top."""
    names = sorted(ratios, key=ratios.__getitem__)
    figure = Figure(figsize=(6.5, 0.9 + 0.26 * len(names)))
    axes = figure.subplots()
    labels = [as_text(name.removeprefix("our ").replace("`", "")) for name in names]
    bars = axes.barh(labels, [ratios[name] for name in names], color=BLUE)
    axes.bar_label(bars, fmt="%.3g", padding=3)
    axes.set_xlabel("times as fast as one run of pymoo's NSGA-II")
    axes.margins(x=0.08, y=0.02)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m figures.speed", description=__doc__)
    parser.add_argument("ratios", type=Path, help="the file that the benchmarks have written")
    parser.add_argument("file", type=Path, help="the .png, .pdf or .svg file to write")
    arguments = parser.parse_args()
    with exit_on_bad_input(), styled():
        ratios = {
            record["what"].removeprefix(YARDSTICK): record["value"]
            for record in json.loads(arguments.ratios.read_bytes())
            if record["what"].startswith(YARDSTICK)
        }
        if not ratios:
            raise ValueError(f"{arguments.ratios} has no ratio against pymoo's NSGA-II")
        draw(ratios).savefig(arguments.file, dpi=130)


if __name__ == "__main__":
    main()
