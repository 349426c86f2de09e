"""Slips made by editing the text of docs/examples/my_nimmo.py, one line after another."""

from typing import NamedTuple

from tests.support import ROOT

SOURCE = (ROOT / "docs/examples/my_nimmo.py").read_text(encoding="utf-8")
BOX = "selection_unequal_box"


class Slip(NamedTuple):
    """It must fail this check, with these words in the diagnosis. None stands for no name."""

    check: str
    words: str | None
    old: str
    new: str

    @property
    def implementation(self):
        assert SOURCE.count(self.old) == 1
        names = {}
        exec(SOURCE.replace(self.old, self.new), names)
        return {"optimize": names["optimize"]}


DISTANCE = "(((X - u) / scale) ** 2).sum(axis=1)"
WORST = "fitness(np.vstack([F[near], f])).argmax()"
REPLACE = "X[near[worst]], F[near[worst]] = u, f"
PARENTS = "X[rng.permutation(mu)[:2]]"
RANGE = "F.max(axis=0) - F.min(axis=0)"
BETA = "np.where(r <= 0.5, 2 * r, 1 / (2 - 2 * r)) ** (1 / 21)"
STEP = "np.where(r <= 0.5, (2 * r) ** (1 / 21) - 1, 1 - (2 - 2 * r) ** (1 / 21))"
MUTATES = "mutates < 1 / len(x)"

SLIPS = {
    "divides by the upper bound": Slip(BOX, "upper bound", "np.where(xu > xl, xu - xl, 1)", "xu"),
    "scales the members but not the child": Slip(
        BOX, "not the child", DISTANCE, "(((X - xl) / scale - u) ** 2).sum(axis=1)"
    ),
    "forgets the square": Slip(BOX, "signed", DISTANCE, "((X - u) / scale).sum(axis=1)"),
    "slices from 1": Slip(BOX, "skips the nearest", ")[:T]", ")[1 : T + 1]"),
    "takes ranks for rows": Slip(BOX, None, ")[:T]", ").argsort()[:T]"),
    "halves T": Slip(BOX, "not T neighbours", "    rng = ", "    T //= 2\n    rng = "),
    "sums along the wrong axis": Slip(BOX, "swapped", "terms.sum(axis=0)", "terms.sum(axis=1)"),
    "uses Zitzler's sign with argmax": Slip(
        BOX, "best member", "return terms.sum", "return -terms.sum"
    ),
    "multiplies by kappa": Slip(
        BOX, "kappa = 20", "-indicator / (kappa *", "-indicator * kappa / ("
    ),
    "takes base 2": Slip(BOX, "kappa = 0.072", "np.exp(", "np.exp2("),
    "scales all objectives alike": Slip(BOX, "one range", RANGE, "F.max() - F.min()"),
    "scales each row": Slip(
        BOX,
        "replaces the nearest",
        "F = (F - F.min(axis=0)) / np.where(span > 0, span, 1)",
        "F = (F - F.min(axis=1)[:, None]) / np.ptp(F, axis=1)[:, None]",
    ),
    "maximises": Slip(BOX, "swapped", "    span = ", "    F = -F\n    span = "),
    "has a guard of 1e-10": Slip(
        "selection_small_objectives", "1e-10", "np.where(span > 0, span, 1)", "(span + 1e-10)"
    ),
    "spares the farthest neighbour": Slip(
        BOX, "farthest neighbour", "if worst < T:", "if worst < T - 1:"
    ),
    "replaces the nearest": Slip(BOX, "nearest", REPLACE, "X[near[0]], F[near[0]] = u, f"),
    "forgets the variables": Slip(BOX, "never lets a child", REPLACE, "F[near[worst]] = f"),
    "forgets the objectives": Slip(BOX, "old objectives", REPLACE, "X[near[worst]] = u"),
    "puts the child first": Slip(BOX, "off by one", "[F[near], f]", "[f, F[near]]"),
    "draws with replacement": Slip("crossover", "itself", PARENTS, "X[rng.integers(mu, size=2)]"),
    "draws from the first T": Slip(
        "mating", "first T", PARENTS, "X[rng.permutation(max(T, 2))[:2]]"
    ),
    "has a tournament on f1": Slip(
        "mating",
        "tournament",
        PARENTS,
        "X[[min(k, key=lambda i: F[i, 0]) for k in rng.permutation(mu)[:4].reshape(2, 2)]]",
    ),
    "has the exponent 21": Slip(
        "crossover", "exponent", BETA, "np.where(r <= 0.5, 2 * r, 1 / (2 - 2 * r)) ** 21"
    ),
    "forgets the reciprocal": Slip("crossover", "spreads below 1", "1 / (2 - 2 * r)", "2 - 2 * r"),
    "crosses with 0.9": Slip("crossover", "about 0.9", "crosses < 0.5", "crosses < 0.9"),
    "forgets to halve the gap": Slip("crossover", "twice", "beta * (a - b) / 2", "beta * (a - b)"),
    "mutates at 1/M": Slip("mutation", "about 0.5, whatever", MUTATES, "mutates < 0.5"),
    "mutates at 0.1": Slip("mutation", "about 0.1, whatever", MUTATES, "mutates < 0.1"),
    "has eta_m 100": Slip("mutation", "eta_m of about 100", STEP, STEP.replace("21", "101")),
    "multiplies the step by x": Slip("mutation", "by the value", "step * width", "step * x"),
    "misplaces a bracket in the step": Slip(
        "mutation", "else 2 - r,", "1 - (2 - 2 * r)", "1 - (2 - r)"
    ),
    "forgets a 2 in the spread": Slip(
        "crossover", r"else 1 / \(1 - r\)", "1 / (2 - 2 * r)", "1 / (1 - r)"
    ),
    "mates as MOEA/D does": Slip(
        "mating",
        r"MOEA/D does, with a probability of about 0\.9\.",
        PARENTS,
        "(p := X[rng.integers(mu)]), X[np.argsort((((X - p) / scale) ** 2).sum(axis=1))"
        "[rng.integers(1, min(T + 1, mu) if rng.random() < 0.9 else mu)]]",
    ),
    "mates among the five nearest": Slip(
        "mating",
        "the 5 nearest",
        PARENTS,
        "(p := X[rng.integers(mu)]), X[np.argsort((((X - p) / scale) ** 2).sum(axis=1))"
        "[rng.integers(1, min(6, mu))]]",
    ),
    "counts dominators first": Slip(
        BOX,
        "first of the members of R that most others dominate",
        WORST,
        "(n if (n := (((G := np.vstack([F[near], f]))[:, None] <= G).all(2)"
        " & (G[:, None] < G).any(2)).sum(0)).any() else fitness(G)).argmax()",
    ),
    "takes the maximum of the population": Slip(
        BOX,
        "ideal point of R to the maximum of the population",
        WORST,
        "np.exp(-(I_ := ((G := (H := np.vstack([F[near], f]))"
        " / (np.vstack([F, f]).max(0) - H.min(0)))"
        "[:, None] - G).max(2)) / (0.05 * (abs(I_).max() or 1)))"
        ".sum(0, where=~np.eye(T + 1, dtype=bool)).argmax()",
    ),
}
