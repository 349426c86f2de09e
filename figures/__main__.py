"""``python -m figures`` draws all eight figures, and writes an HTML report."""

from pathlib import Path

import figures

if __name__ == "__main__":  # the report must not run a user's own figures/fig1.py in place of ours
    figures.__path__[:] = [str(Path(__file__).parent)]

from figures._report import PLATES, main, write_report

__all__ = ["PLATES", "main", "write_report"]

if __name__ == "__main__":
    main()
