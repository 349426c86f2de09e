"""The benchmark suites, each with its protocol: population, budget, runs and indicators."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from problems import names
from problems.benchmark import CORRECTED
from problems.registry import OTHER_NAMES, get


@dataclass(frozen=True, eq=False)
class Suite:
    """A list of problems, and the rules by which algorithms are compared on them.

    :func:`problems.suite` returns these.

    Attributes
    ----------
    name
        One of ``SUITES``.
    title
        The name as it is written in a paper.
    problems
        The names of the problems in their official order, as :func:`problems.get` takes them.
    runs
        The number of runs on each problem.
    indicators
        The indicators to report, by their column names in ``runs.csv``.
    nondominated
        Whether the dominated solutions are removed from a result before it is scored.
    source
        Where the problems and the protocol come from.
    """

    name: str
    title: str
    problems: tuple[str, ...] = field(repr=False)
    runs: int
    indicators: tuple[str, ...]
    nondominated: bool
    source: str = field(repr=False)
    _mu_and_max_evals: Callable[[str], tuple[int, int]] = field(repr=False)
    _own_spellings: Mapping[str, str] = field(default_factory=dict, repr=False)

    def mu(self, name: str) -> int:
        """Return the population size.

        Parameters
        ----------
        name
            A problem of this suite, as :meth:`resolve` takes it.

        Returns
        -------
        int
            The size that the protocol sets for this problem.
        """
        return self._mu_and_max_evals(self.resolve(name).removesuffix(CORRECTED))[0]

    def max_evals(self, name: str) -> int:
        """Return the budget of one run.

        Parameters
        ----------
        name
            A problem of this suite, as :meth:`resolve` takes it.

        Returns
        -------
        int
            The number of evaluations that the protocol allows on this problem.
        """
        return self._mu_and_max_evals(self.resolve(name).removesuffix(CORRECTED))[1]

    def resolve(self, name: str) -> str:
        """Translate the suite's own name of a problem into ours.

        Parameters
        ----------
        name
            A problem of this suite, in its own spelling or in ours, with or without the ending
            ``-corrected``. Case and punctuation do not matter.

        Returns
        -------
        str
            The name that :func:`problems.get` takes.

        Examples
        --------
        >>> suite("cec2019").resolve("mmf11"), suite("cec2020").resolve("mmf11")
        ('MMF11_l', 'MMF11')
        """
        meanings = self.spellings()
        simple = {names.simplify(spelling): ours for spelling, ours in meanings.items()}
        if isinstance(name, str) and names.simplify(name) in simple:
            return simple[names.simplify(name)]
        raise ValueError(
            f"{name!r} is not a problem of the suite {self.name}, "
            f"which has {', '.join(self.problems)}"
        )

    def spellings(self) -> dict[str, str]:
        """List every name that :meth:`resolve` accepts.

        Returns
        -------
        dict
            Our name of the problem, for each accepted name.
        """
        plain = {**{name: name for name in self.problems}, **self._own_spellings}
        corrected = {name + CORRECTED: ours + CORRECTED for name, ours in plain.items()}
        return plain | {name: ours for name, ours in corrected.items() if ours in OTHER_NAMES}


def _mmf(endings: str) -> tuple[str, ...]:
    return tuple(f"MMF{ending}" for ending in endings.split())


_PAPER_MU = {2: 200, 3: 210, 5: 210, 8: 156, 10: 230, 15: 135}  # by the number of objectives

PAPER: tuple[str, ...] = (
    *("Two-On-One", "Omni-test", "SYM-PART1", "SYM-PART2", "SYM-PART3"),
    *_mmf("1 2 3 4 5 6 7 8"),
    *(f"{n_obj}-{family}" for family in ("Polygon", "RPolygon") for n_obj in (3, 5, 8, 10, 15)),
)
"""The 23 problems of the NIMMO paper, spelt and ordered as in its tables."""

# In 2019 the reference sets of these problems included the local set. In 2020 they do not.
_TWO_MEANINGS = _mmf("10 11 12 13 15 15_a")
_CEC_2019_SPELLINGS = {
    **{name: f"{name}_l" for name in _TWO_MEANINGS},
    "SYM-PART1": "SYM-PART-simple",
    "SYM-PART2": "SYM-PART-rotated",
    "Omni-test": "Omni-test-CEC",
    "Omni-test-D3": "Omni-test-CEC",
}
# N_ops, the number of sets to be found, is 2 unless it is listed here.
_N_OPS = {**dict.fromkeys(_TWO_MEANINGS, 1), "MMF16_l1": 3, "MMF16_l2": 3, "MMF16_l3": 4}


def _paper_sizes(name: str) -> tuple[int, int]:
    return _PAPER_MU[get(name).n_obj], 10_000


def _cec_2019_sizes(name: str) -> tuple[int, int]:
    n_var = get(name).n_var
    return 100 * n_var, 5_000 * n_var


def _cec_2020_sizes(name: str) -> tuple[int, int]:
    n_ops = _N_OPS.get(name, 2)
    return 200 * n_ops, 10_000 * n_ops


_CEC_RUNS = 21
_USUAL = ("igdx", "igd", "rpsp", "rhv")

_SUITES = (
    Suite(
        "paper",
        "the NIMMO paper",
        PAPER,
        runs=31,
        indicators=("igd", "igdx", "psp", "psp_noroot"),
        nondominated=True,
        source="Tanabe and Ishibuchi (2019)",
        _mu_and_max_evals=_paper_sizes,
    ),
    Suite(
        "cec2019",
        "CEC 2019",
        (
            *_mmf("1 2 3 4 5 6 7 8 9 10_l 11_l 12_l 13_l 14 15_l 1_z 1_e 14_a 15_a_l"),
            *("SYM-PART-simple", "SYM-PART-rotated", "Omni-test-CEC"),
        ),
        runs=_CEC_RUNS,
        indicators=(*_USUAL, "rhv_cec"),
        nondominated=False,
        source="the organisers' programs, as used by Yue, Suganthan, Liang and others (2021)",
        _mu_and_max_evals=_cec_2019_sizes,
        _own_spellings=_CEC_2019_SPELLINGS,
    ),
    Suite(
        "cec2020",
        "CEC 2020",
        (
            *_mmf("1 2 4 5 7 8 10 11 12 13 14 15 1_e 14_a 15_a"),
            *_mmf("10_l 11_l 12_l 13_l 15_l 15_a_l 16_l1 16_l2 16_l3"),
        ),
        runs=_CEC_RUNS,
        indicators=(*_USUAL, "rhv_cec"),
        nondominated=False,
        source="Liang, Suganthan, Qu, Gong and Yue (2020)",
        _mu_and_max_evals=_cec_2020_sizes,
    ),
    Suite(
        "idmp",
        "IDMP",
        tuple(f"IDMPM{n_obj}T{kind}" for n_obj in (2, 3, 4) for kind in (1, 2, 3, 4)),
        runs=_CEC_RUNS,
        indicators=(*_USUAL, "igdm"),
        nondominated=False,
        source="Liu, Ishibuchi, Yen, Nojima and Masuyama (2020), with the protocol of CEC 2019",
        _mu_and_max_evals=_cec_2019_sizes,
    ),
    Suite(
        "idmp_e",
        "IDMP_e",
        tuple(f"IDMPM{n_obj}T{kind}_e" for n_obj in (2, 3) for kind in (1, 2, 3, 4)),
        runs=_CEC_RUNS,
        indicators=_USUAL,
        nondominated=False,
        source="Li, Yao, Zhang, Wang and Wang (2023), with the protocol of CEC 2019",
        _mu_and_max_evals=_cec_2019_sizes,
    ),
    Suite(
        "mmmop",
        "MMMOP",
        tuple(f"MMMOP{k}{form}" for k in range(1, 7) for form in ("AB" if k < 3 else "ABCD")),
        runs=_CEC_RUNS,
        indicators=(*_USUAL, "igdm"),
        nondominated=False,
        source="Liu, Yen and Gong (2019), with the protocol of CEC 2019",
        _mu_and_max_evals=_cec_2019_sizes,
    ),
)
_BY_NAME = {entry.name: entry for entry in _SUITES}

SUITES: tuple[str, ...] = tuple(_BY_NAME)
"""The names of the suites."""


def suite(name: str) -> Suite:
    """Return a benchmark suite.

    Parameters
    ----------
    name
        One of ``SUITES``. Case and punctuation do not matter.

    Returns
    -------
    Suite
        Its problems and its protocol.

    Examples
    --------
    >>> cec = suite("CEC 2020")
    >>> len(cec.problems), cec.runs, cec.mu("MMF16_l3"), cec.max_evals("MMF16_l3")
    (24, 21, 800, 40000)
    """
    return _BY_NAME[names.resolve(name, _BY_NAME, "suite")]


def suites_of(name: str) -> tuple[str, ...]:
    """Return the names of the suites that contain a problem, given by its exact name."""
    return tuple(entry.name for entry in _SUITES if name in entry.problems)
