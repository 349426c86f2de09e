"""The paper's eight figures. ``python -m figures.fig2`` draws one, ``python -m figures`` all."""

from pathlib import Path
from pkgutil import extend_path

from nimmo_ref.core.lazy import require_our_packages

# Another project may have a folder of this name without an __init__.py. Keep its modules
# importable, and let them come first, because it may well have a fig1.py of its own.
__path__ = sorted(
    extend_path(__path__, __name__),
    key=lambda folder: Path(folder).resolve() == Path(__file__).resolve().parent,
)

require_our_packages()
