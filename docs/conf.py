"""Sphinx's settings. Build the site with ``python -m sphinx -W docs site``."""

import nimmo_ref

project = "nimmo-ref"
author = "The nimmo-ref developers"
release = nimmo_ref.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["examples"]
myst_heading_anchors = 4  # so that a link to a heading works on the site as in the repository

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings say in words what each parameter takes
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_title = f"nimmo-ref {release}"
html_show_copyright = False
