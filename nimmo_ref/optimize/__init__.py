"""The ways to make one run: ``minimize``, ``AskTell``, and ``select`` for a single step."""

from nimmo_ref.optimize.warm_up import compile_ahead

__all__ = ["compile_ahead"]
