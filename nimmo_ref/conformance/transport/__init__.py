"""Calling an implementation that runs in a process of its own, in any language."""
