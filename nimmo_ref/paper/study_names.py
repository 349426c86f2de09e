"""The names of the paper's studies. ``nimmo list`` needs them without the plans."""

STUDIES = {
    "nimmo": "NIMMO alone: the first column of Tables 1-3",
    "comparison": "nine algorithms: Tables 1-4, Figures 4 and 7",
    "neighbourhood": "11 values of T: Tables 5 and S.1-S.3, Figure 8",
    "population": "10 values of mu, thinned to 100: Tables 6 and S.4-S.6",
    "fitness": "four fitness schemes: Tables 7 and S.7-S.9",
    "all": "all five, each shared run made once",
}
"""The names that ``reproduce`` takes, and what each study gives."""
