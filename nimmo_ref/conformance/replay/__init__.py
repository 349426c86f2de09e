"""Repeating the selection of a finished run from the points that it evaluated."""
