"""The compiled version of ``algorithm1``, ``fitness`` and ``variation``. Start at ``nimmo.py``.

For one seed it returns a population identical to the literal engine's. It draws the same random
numbers, and whatever decides a step is either computed with the literal arithmetic or separated
from its runner-up by a proven error bound.
"""
