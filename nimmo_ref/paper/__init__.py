"""The NIMMO paper: its five studies, its tables, its claims and its discrepancies."""
