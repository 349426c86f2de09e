"""A correct NIMMO in small methods, and single faults to plant in it."""

import math
import random
from typing import NamedTuple

import numpy as np


class Nimmo:
    kappa, eta_c, eta_m, p_c, p_variable = 0.05, 20, 20, 1.0, 0.5

    def optimize(self, evaluate, xl, xu, n_obj, mu, T, max_evals, seed):
        self.rng, self.xl, self.xu = self.generator(seed), xl.tolist(), xu.tolist()
        X = np.array([self.first_point() for _ in range(mu)] + [self.xl])
        F = np.vstack([evaluate(X[:mu]), np.zeros(n_obj)])
        self.initial, self.newest = X[:mu].copy(), 0
        for step in range(self.steps(mu, max_evals)):
            self.step = step
            X[mu] = self.child(*self.parents(X[:mu], F[:mu]))
            F[mu] = evaluate(X[mu])
            row = self.discard(X, F, xl, xu, T, self.kappa)
            X[row], F[row] = X[mu], F[mu]
            self.newest = row if row < mu else self.newest
        return self.result(X[:mu])

    def generator(self, seed):
        return random.Random(seed)

    def steps(self, mu, max_evals):
        return max_evals - mu

    def result(self, X):
        return X

    def first_point(self):
        return [self.rng.uniform(low, high) for low, high in zip(self.xl, self.xu, strict=True)]

    def parents(self, X, F):
        return X[self.rng.sample(range(len(X)), 2)]

    def child(self, a, b):
        return self.mutation(self.sbx(a, b))

    def sbx(self, a, b):
        child = a.tolist()
        if self.rng.random() < self.p_c:
            for j, other in enumerate(b.tolist()):
                if self.rng.random() < self.p_variable and abs(child[j] - other) > 1e-14:
                    low, high = sorted([child[j], other])
                    side = self.side(child[j], other)
                    alpha = 2 - (1 + 2 * self.room(side, low, high, j) / (high - low)) ** -(
                        self.eta_c + 1
                    )
                    r = self.rng.random() * alpha
                    beta = (r if r <= 1 else 1 / (2 - r)) ** (1 / (self.eta_c + 1))
                    child[j] = self.clip((low + high + side * beta * (high - low)) / 2, j)
        return child

    def side(self, own, other):
        return self.rng.choice([-1, 1])

    def room(self, side, low, high, j):
        return max(0, self.xu[j] - high if side > 0 else low - self.xl[j])

    def clip(self, value, j):
        return min(max(value, self.xl[j]), self.xu[j])

    def mutation(self, x):
        for j in self.mutating(len(x)):
            if width := self.xu[j] - self.xl[j]:
                side, r, e = self.rng.choice([-1, 1]), self.rng.random(), self.eta_m + 1
                behind = self.behind(
                    (x[j] - self.xl[j]) / width if side > 0 else (self.xu[j] - x[j]) / width
                )
                x[j] = self.clip(
                    x[j] + side * width * (1 - (r + (1 - r) * behind**e) ** (1 / e)), j
                )
        return x

    def mutating(self, n_var):
        return [j for j in range(n_var) if self.rng.random() < 1 / n_var]

    def behind(self, share):
        return share

    def discard(self, X, F, xl, xu, T, kappa):
        R = np.append(
            self.neighbours(self.distances(X, F, np.where(xu > xl, xu - xl, 1)), T), len(X) - 1
        )
        return int(R[self.worst(self.fitness_of(F[R], self.scaled_over(F, R), kappa))])

    def distances(self, X, F, widths):
        return np.square((X[:-1] - X[-1]) / widths).sum(axis=1)

    def neighbours(self, d, T):
        return np.argsort(d)[:T]

    def scaled_over(self, F, R):
        return F[R]

    def ranges(self, over):
        return np.where(np.ptp(over, axis=0) > 0, np.ptp(over, axis=0), 1)

    def fitness_of(self, F, over, kappa):
        scaled = F / self.ranges(over)
        indicator = self.indicator(scaled[:, None] - scaled)
        terms = np.exp(-indicator / (kappa * self.i_max(indicator)))
        return (terms * (1 - np.eye(len(F)))).sum(axis=0)

    def indicator(self, gaps):
        return gaps.max(axis=2)

    def i_max(self, indicator):
        return np.abs(indicator).max() or 1

    def worst(self, fitness):
        return fitness.argmax()

    def parts(self):
        """Return the single functions of the interface, made of the same methods."""

        def operator(method):
            def call(*arguments):
                *parents, xl, xu, seed = arguments
                self.rng, self.xl, self.xu = self.generator(seed), xl.tolist(), xu.tolist()
                return method(*(parent.copy() for parent in parents))

            return call

        return {
            "select": self.discard,
            "fitness": lambda F, kappa: self.fitness_of(F, F, kappa),
            "epsilon": lambda a, b: self.indicator((a - b)[None, None])[0, 0],
            "crossover": operator(self.sbx),
            "mutate": operator(self.mutation),
        }


def having(**attributes):
    return type("Faulty", (Nimmo,), attributes)()


UNBOUNDED = {"room": lambda *_: math.inf, "behind": lambda *_: 0}


def sbx_of_platemo(self, a, b):
    """Unbounded, and an uncrossed variable goes through the formula, which changes last bits."""
    child, is_crossed = [], self.rng.random() < self.p_c
    for j, (p, q) in enumerate(zip(a.tolist(), b.tolist(), strict=True)):
        r, beta = self.rng.random(), 1
        if is_crossed and self.rng.random() < 0.5:
            size = (2 * r if r <= 0.5 else 1 / (2 - 2 * r)) ** (1 / (self.eta_c + 1))
            beta = size * self.rng.choice([-1, 1])
        child.append(self.clip((p + q) / 2 + beta * (p - q) / 2, j))
    return child


def PlatEMO(**attributes):
    return having(sbx=sbx_of_platemo, **attributes)


def tournament(self, X, F):
    rivals = np.reshape(self.rng.sample(range(len(X)), 4), (2, 2))
    return X[[min(pair, key=lambda k: F[k].sum()) for pair in rivals]]


def near_mate(self, X, F):
    a = self.rng.randrange(len(X))
    nearest = np.argsort(np.square((X - X[a]) / np.subtract(self.xu, self.xl)).sum(axis=1))
    return X[[a, self.rng.choice(nearest[1 : len(X) // 2 + 1])]]


def next_if_same(self, X, F):
    a, b = self.rng.randrange(len(X)), self.rng.randrange(len(X))
    return X[[a, b if a != b else (a + 1) % len(X)]]


def in_turn(self, X, F):
    return X[[self.step % len(X), (self.step + self.rng.randrange(1, len(X))) % len(X)]]


def newest_often(self, X, F):
    if self.newest and self.rng.random() < 0.2 and len(X) > 4:
        return X[[self.newest, (self.newest + self.rng.randrange(1, len(X))) % len(X)]]
    return Nimmo.parents(self, X, F)


def only_when(applies, **attributes):
    """Plant a fault in the selection of some steps only."""
    faulty = having(**attributes)

    def discard(self, X, F, *rest):
        return Nimmo.discard(faulty if applies(self, F, rest[2]) else self, X, F, *rest)

    return having(discard=discard)


class Fault(NamedTuple):
    """It must fail this check, with these words in the diagnosis or, without one, elsewhere."""

    check: str
    words: str
    implementation: object


ONE_FEWER = {"neighbours": lambda _, d, T: np.argsort(d)[: max(T - 1, 1)]}
PER_COLUMN = {"i_max": lambda _, indicator: np.abs(indicator).max(axis=0) + 1e-300}
BOX, SMALL = "selection_unequal_box", "selection_small_objectives"


def manhattan_late(self, X, F, widths):
    return (np.abs((X[:-1] - X[-1]) / widths) ** (1 if self.step > 6000 else 2)).sum(axis=1)


def guarded(guard):
    return having(ranges=lambda _, over: np.ptp(over, axis=0) + guard)


def stale_objectives(self, X, F, *rest):
    if self.step == 0:
        self.first_objectives = F[:-1].copy()
    return Nimmo.discard(self, X, np.vstack([self.first_objectives, F[-1]]), *rest)


def place_in_R(self, X, F, xl, xu, T, kappa):
    row = Nimmo.discard(self, X, F, xl, xu, T, kappa)
    order = np.argsort(self.distances(X, F, xu - xl), kind="stable").tolist()
    return order.index(row) if row in order else row


OF_OPTIMIZE = {
    "scaling over P": Fault(
        BOX, "over the whole population", having(scaled_over=lambda _, F, R: F)
    ),
    "no scaling": Fault(BOX, "does not scale the objectives", having(ranges=lambda *_: 1)),
    "unscaled distances": Fault(
        BOX, "unscaled", having(distances=lambda s, X, F, w: Nimmo.distances(s, X, F, 1))
    ),
    "neighbours by objectives": Fault(
        BOX, "objective space", having(distances=lambda s, X, F, w: Nimmo.distances(s, F, F, 1))
    ),
    "child counted in T": Fault(BOX, "counted in T", having(**ONE_FEWER)),
    "T ignored": Fault(
        BOX,
        "equals 0.1 mu",
        having(neighbours=lambda _, d, T: np.argsort(d)[: max(len(d) // 10, 1)]),
    ),
    "swapped indicator": Fault(
        BOX, "swapped", having(indicator=lambda _, gaps: (-gaps).max(axis=2))
    ),
    "clipped indicator": Fault(
        BOX, "clipped", having(indicator=lambda _, gaps: gaps.max(axis=2).clip(0))
    ),
    "I_max per column": Fault(BOX, "per column", having(**PER_COLUMN)),
    "I_max per column, PlatEMO": Fault(BOX, "per column", PlatEMO(**PER_COLUMN)),
    "Manhattan late, PlatEMO": Fault(
        "selection_many_objectives", "Manhattan", PlatEMO(distances=manhattan_late)
    ),
    "two faults": Fault(
        BOX, "counted in T, and it takes I_max for each x", having(**PER_COLUMN, **ONE_FEWER)
    ),
    "guard 1e-6": Fault(SMALL, "(max - min + 1e-06)", guarded(1e-6)),
    "guard 1e-12": Fault(SMALL, "(max - min + 1e-12)", guarded(1e-12)),
    "relative guard": Fault(
        "selection_large_objectives",
        "relatively close",
        having(
            ranges=lambda _, over: np.where(
                np.isclose(over.max(axis=0), over.min(axis=0), atol=0), np.inf, np.ptp(over, axis=0)
            )
        ),
    ),
    "stale objectives": Fault(BOX, "old objectives", having(discard=stale_objectives)),
    "place in R as row": Fault(BOX, "within R as its row", having(discard=place_in_R)),
    "kappa 0.055": Fault(BOX, "kappa = 0.055", having(kappa=0.055)),
    "kappa 0.3": Fault(BOX, "kappa = 0.3", having(kappa=0.3)),
    "best discarded": Fault(BOX, "best member", having(worst=lambda _, fitness: fitness.argmin())),
    "child always kept": Fault(
        BOX, "never discards the child", having(worst=lambda _, fitness: fitness[:-1].argmax())
    ),
    "wrong at T = mu": Fault(
        "selection_T_equals_mu",
        "counted in T",
        only_when(lambda _, F, T: len(F) - 1 == T, **ONE_FEWER),
    ),
    "three objectives at most": Fault(
        "selection_many_objectives",
        "first three objectives",
        having(indicator=lambda _, gaps: gaps[:, :, :3].max(axis=2)),
    ),
    "wrong late in a run": Fault(
        "selection_many_objectives",
        "counted in T",
        only_when(lambda s, *_: s.step > 6000, **ONE_FEWER),
    ),
    "NaN for a constant objective": Fault(
        "repeatability",
        "scale to 0",
        having(ranges=lambda _, over: [1 / (1 / r) for r in np.ptp(over, axis=0).tolist()]),
    ),
    "initial population uncounted": Fault(
        "budget", "not counted", having(steps=lambda _, mu, budget: budget)
    ),
    "one step short": Fault(
        "budget", "one step early", having(steps=lambda _, mu, budget: budget - mu - 1)
    ),
    "no end": Fault("size", "three times", having(steps=lambda *_: 10**9)),
    "a member lost": Fault("size", "shape", having(result=lambda _, X: X[1:])),
    "result rounded": Fault(BOX, "to 3 decimals", having(result=lambda _, X: X.round(3))),
    "no clipping": Fault(
        "bounds", "outside", having(clip=lambda _, value, j: value, behind=lambda *_: 0)
    ),
    "seed ignored": Fault(
        "repeatability", "seed is ignored", having(generator=lambda *_: random.Random(1))
    ),
    "seed 0 is none": Fault(
        "repeatability",
        "seed 0 may be taken",
        having(generator=lambda _, seed: random.Random(seed or None)),
    ),
    "unseeded ties": Fault(
        "repeatability",
        "second source",
        having(worst=lambda _, f: random.choice(np.flatnonzero(f == f.max()))),
    ),
    "start in the middle": Fault(
        "initial_population",
        "from 10% to 90%",
        having(
            first_point=lambda s: [
                (low + high + 8 * x) / 10
                for x, low, high in zip(Nimmo.first_point(s), s.xl, s.xu, strict=True)
            ]
        ),
    ),
    "no mutation": Fault("mutation", "does not mutate", having(mutating=lambda *_: [])),
    "only 90% of the children mutate": Fault(
        "mutation",
        "about 0.9 of the children",
        having(mutating=lambda s, D: Nimmo.mutating(s, D) * (s.rng.random() < 0.9)),
    ),
    "always one mutation": Fault(
        "mutation", "always mutates", having(mutating=lambda s, D: [s.rng.randrange(D)])
    ),
    "eta_m 15": Fault("mutation", "eta_m of about 15", having(eta_m=15)),
    "the parent is mutated": Fault(
        "mutation",
        "a parent before the crossover",
        having(child=lambda s, a, b: s.sbx(np.array(s.mutation(a.tolist())), b)),
    ),
    "eta_m 15, unbounded": Fault("mutation", "eta_m of about 15", having(**UNBOUNDED, eta_m=15)),
    "eta_c 15": Fault("crossover", "eta_c of about 15", having(eta_c=15)),
    "p_c 0.9": Fault("crossover", "a pair with a probability of about 0.9", having(p_c=0.9)),
    "every variable recombined": Fault(
        "crossover", "recombines every variable", having(p_variable=1)
    ),
    "eta_c 2": Fault("crossover", "eta_c of about 2.", having(eta_c=2)),
    "pymoo's settings": Fault(
        "crossover",
        "about 0.9, and it uses a distribution index eta_c of about 15",
        PlatEMO(p_c=0.9, eta_c=15),
    ),
    "SBX skips a > b": Fault(
        "crossover",
        "as Platypus does",
        having(sbx=lambda s, a, b: np.where(a > b, a, Nimmo.sbx(s, a, b)).tolist()),
    ),
    "one spread for both": Fault(
        "crossover",
        "one spread",
        having(room=lambda s, _, *pair: min(Nimmo.room(s, side, *pair) for side in (-1, 1))),
    ),
    "always the lower child": Fault(
        "crossover", "always keeps the lower", having(side=lambda *_: -1)
    ),
    "no coin": Fault(
        "crossover", "fair coin", having(side=lambda _, own, other: 1 if own > other else -1)
    ),
    "self-mating": Fault(
        "crossover", "itself", having(parents=lambda s, X, F: X[s.rng.choices(range(len(X)), k=2)])
    ),
    "tournament, PlatEMO": Fault("mating", "binary tournament", PlatEMO(parents=tournament)),
    "tournament": Fault("mating", "binary tournament", having(parents=tournament)),
    "reversed tournament": Fault(
        "mating", "less fit", having(parents=lambda s, X, F: tournament(s, X, -F))
    ),
    "mating with neighbours": Fault("mating", "nearer half", having(parents=near_mate)),
    "last member never mates": Fault(
        "mating", "last row", having(parents=lambda s, X, F: Nimmo.parents(s, X[:-1], F))
    ),
    "next member if the same": Fault("mating", "takes the next row", having(parents=next_if_same)),
    "parents in turn": Fault("mating", "in turn", having(parents=in_turn)),
    "newest mates often": Fault(
        "mating_over_time", "may depend on their age", having(parents=newest_often)
    ),
    "stale parents": Fault(
        "mating_over_time",
        "from the first population",
        having(parents=lambda s, X, F: Nimmo.parents(s, s.initial if len(X) > 4 else X, F)),
    ),
}


def gaps(A, R):
    return np.linalg.norm(R[:, None] - A, axis=2).min(axis=1)


def cover(A, R, power):
    spans = np.minimum(A.max(0), R.max(0)) - np.maximum(A.min(0), R.min(0))
    return (
        np.prod(
            [
                (max(s, 0) / w) ** 2 if w else 1
                for s, w in zip(spans, np.ptp(R, axis=0), strict=True)
            ]
        )
        ** power
    )


def filtered(A):
    return A[[not ((a >= A).all(1) & (a > A).any(1)).any() for a in A]]


def platemo_mmf6(name, x):
    if name != "MMF6":
        return None
    t = abs(x[0] - 2)
    return t, 1 - t**0.5 + 2 * (x[1] - (x[1] > 1) - math.sin(6 * math.pi * t + math.pi)) ** 2


def miscopied_mmf3(name, x):
    if name != "MMF3":
        return None
    shifted = x[1] >= 1 or (0.5 < x[1] < 1 and x[1] <= 0.25)
    y = x[1] - 0.5 * shifted - x[0] ** 0.5
    return x[0], 1 - x[0] ** 0.5 + 2 * (4 * y * y - 2 * math.cos(20 * math.pi * y / 2**0.5) + 2)


def pymoo_sym_part(name, x):
    from pymoo.problems.multi.sympart import SYMPART, SYMPARTRotated

    return {"SYM-PART1": SYMPART, "SYM-PART2": SYMPARTRotated}[name]().evaluate(x)


def part(function, check, name, words=None):
    fault = OF_OPTIMIZE[name]
    return Fault(check, words or fault.words, {function: fault.implementation.parts()[function]})


OF_FUNCTIONS = {
    "epsilon swapped": part("epsilon", "epsilon", "swapped indicator"),
    "epsilon clipped": part("epsilon", "epsilon", "clipped indicator"),
    "fitness per column": part("fitness", "fitness", "I_max per column"),
    "fitness unscaled": part("fitness", "fitness", "no scaling"),
    "fitness of a constant": part("fitness", "fitness", "NaN for a constant objective"),
    "fitness with a threshold": Fault(
        "fitness_invariance",
        "at least 0.005",
        {
            "fitness": having(
                ranges=lambda _, over: np.maximum(np.ptp(over, axis=0), 0.005)
            ).parts()["fitness"]
        },
    ),
    "select over P": part("select", "select", "scaling over P"),
    "select unscaled": part("select", "select", "unscaled distances"),
    "select T - 1": part("select", "select", "child counted in T"),
    "select fixes kappa": Fault(
        "select", "kappa = 0.05", {"select": lambda *case: Nimmo().discard(*case[:-1], 0.05)}
    ),
    "select from 1": Fault(
        "select", "from 1", {"select": lambda *case: Nimmo().discard(*case) + 1}
    ),
    "select with a guard": part("select", "select", "guard 1e-6"),
    "fitness with a guard": part("fitness", "fitness", "guard 1e-6"),
    "crossover biased": part("crossover", "crossover_alone", "always the lower child"),
    "mutate eta 15": part("mutate", "mutate_alone", "eta_m 15"),
    "jMetal's IGD": Fault(
        "igd", "jMetal", {"igd": lambda A, R: np.linalg.norm(gaps(A, R)) / len(R)}
    ),
    "GD for IGDX": Fault("igdx", "swapped", {"igdx": lambda A, R: gaps(R, A).mean()}),
    "IGD filters": Fault("igd", "filtering", {"igd": lambda A, R: gaps(filtered(A), R).mean()}),
    "IGD scales": Fault(
        "igd",
        "scaling",
        {
            "igd": lambda A, R: gaps(
                *(S / (np.ptp(R, axis=0) + 1e-300 + (np.ptp(R, axis=0) == 0)) for S in (A, R))
            ).mean()
        },
    ),
    "CR without root": Fault("cover_rate", "no root", {"cover_rate": lambda A, R: cover(A, R, 1)}),
    "PSP without root": Fault(
        "psp", "no root", {"psp": lambda A, R: cover(A, R, 1) / gaps(A, R).mean()}
    ),
    "PlatEMO's MMF6": Fault("problems", "PlatEMO's MMF6", {"evaluate": platemo_mmf6}),
    "miscopied MMF3": Fault("problems", "miscopied MMF3", {"evaluate": miscopied_mmf3}),
    "pymoo's SYM-PART": Fault("problems", "SYM-PART2 is pymoo's", {"evaluate": pymoo_sym_part}),
}
