"""Presenting results: tables in several formats, plots and HTML pages."""
