"""The paper's eight figures: ``python -m figures.fig2``, or all with ``python -m figures``."""

from nimmo_ref.core.lazy import require_our_packages

require_our_packages()
