"""The compiled twin of ``algorithm1``, ``fitness`` and ``variation``. Start at ``nimmo.py``.

For one seed it returns the very same population as the literal engine. It draws the same random
numbers, and whatever decides a step is either computed with the literal arithmetic or separated
from its runner-up by a proven error bound.
"""
