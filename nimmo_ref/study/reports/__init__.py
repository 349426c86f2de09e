"""The report of a study folder: its tables, warnings, plots and methods paragraph."""
