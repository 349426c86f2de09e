"""``python -m nimmo_ref`` is the ``nimmo`` command."""

import sys
from pathlib import Path

from nimmo_ref.cli import main

if __name__ == "__main__":
    # As under the command, a problems.py in the current folder must not hide our package.
    if sys.path[0] == str(Path.cwd()):
        sys.path.append(sys.path.pop(0))
    main()
