"""The ways to make one run: ``minimize``, ``AskTell``, and ``select`` for a single step."""
