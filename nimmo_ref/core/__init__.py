"""What the other layers share: the result of a run, its settings, and small helpers."""
