"""Lines 6-13 with everything that the paper leaves open, and under each known misreading."""

import itertools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fitness import KAPPA

# Values this close, relatively or absolutely, may come in either order under other arithmetic.
FITNESS_TIE = 1e-6, 1e-12
SQUARED_DISTANCE_TIE = 1e-9, 1e-14
MOST_NEIGHBOURHOODS = 200


class TooManyTies(Exception):
    """The legal choices are too many to try."""


@dataclass(frozen=True)
class Reading:
    """A way to read the paper. The defaults are the right one; None means as given."""

    name: str = "the paper's"
    distance: Literal["box", "raw", "population", "manhattan", "objectives", "farthest"] = "box"
    more_neighbours: int = 0
    share_of_mu: float | None = None
    scaling: Literal["R", "P", "neighbours", "none"] = "R"
    indicator: Literal["epsilon", "swapped", "clipped", "unsigned", "minimum"] = "epsilon"
    i_max: Literal["all", "column", "none"] = "all"
    kappa: float | None = None
    own_term: bool = False
    sign: int = 1
    spares_child: bool = False


PAPER = Reading()
OF_FITNESS = (
    Reading("the indicator's arguments are swapped: I(x, y) for I(y, x)", indicator="swapped"),
    Reading("the objectives are not scaled over R", scaling="none"),
    Reading(
        "there is no scaling at all, neither of the objectives nor by I_max",
        scaling="none",
        i_max="none",
    ),
    Reading("I_max is taken for each member (per column), not over all pairs", i_max="column"),
    Reading("the indicator is clipped at 0", indicator="clipped"),
    Reading("the indicator is unsigned", indicator="unsigned"),
    Reading("the indicator takes the minimum over the objectives", indicator="minimum"),
    Reading("the sign of the fitness is reversed, so that the best member is discarded", sign=-1),
    Reading("the sum includes the member's term with itself", own_term=True),
    *(
        Reading(f"another kappa, {kappa}, is used", kappa=kappa)
        for kappa in (
            KAPPA,
            0.1,
            0.5,
            1,
            0.01,
            0.005,
            0.02,
            0.025,
            0.03,
            0.04,
            0.06,
            0.07,
            0.08,
            0.2,
        )
    ),
)
OF_SELECTION = (
    Reading("the objectives are scaled over the whole population P, not over R", scaling="P"),
    Reading(
        "the objectives are scaled over the neighbours, without the child", scaling="neighbours"
    ),
    Reading("the distances are unscaled: not normalised by the bounds", distance="raw"),
    Reading(
        "the distances are scaled by the population's range, not the bounds", distance="population"
    ),
    Reading("the distances are Manhattan distances", distance="manhattan"),
    Reading("the neighbours are chosen in objective space", distance="objectives"),
    Reading("the T farthest members are chosen", distance="farthest"),
    Reading("the child is counted in T, which leaves T - 1 neighbours", more_neighbours=-1),
    Reading("R has T + 1 neighbours", more_neighbours=1),
    Reading("T is ignored and R is the whole population, as in IBEA", share_of_mu=1),
    Reading("T is ignored and always 0.1 mu", share_of_mu=0.1),
    Reading("the child is never discarded", spares_child=True),
    *OF_FITNESS,
)


def fitness(F: Array, kappa: float, reading: Reading = PAPER, over: Array | None = None) -> Array:
    """Equations (2) and (3) for the rows of F, scaled over the rows of ``over``."""
    over = F if over is None else over
    ranges = (
        over.max(axis=0) - over.min(axis=0) if reading.scaling != "none" else np.ones(F.shape[1])
    )
    scaled = ((F - over.min(axis=0)) / np.where(ranges > 0, ranges, 1)).T
    gaps = scaled[:, :, None] - scaled[:, None, :]  # objective, y, x
    if reading.indicator == "unsigned":
        gaps = np.abs(gaps)
    indicator = gaps.min(axis=0) if reading.indicator == "minimum" else gaps.max(axis=0)
    if reading.indicator == "swapped":
        indicator = indicator.T
    elif reading.indicator == "clipped":
        indicator = indicator.clip(min=0)
    i_max = (
        1.0
        if reading.i_max == "none"
        else np.abs(indicator).max(axis=0 if reading.i_max == "column" else None)
    )
    exponents = -indicator / ((reading.kappa or kappa) * np.where(i_max > 0, i_max, 1))
    terms = np.exp(np.minimum(exponents, 700))
    if not reading.own_term:
        np.fill_diagonal(terms, 0)
    return np.asarray(reading.sign * terms.sum(axis=0))


def legal_discards(
    X: Array,
    F: Array,
    widths: Array,
    T: int,
    kappa: float,
    reading: Reading = PAPER,
    errors: tuple[Array, Array] | None = None,
) -> list[int]:
    """Return every row that lines 6-13 may discard, the likeliest first. The last is the child.

    ``errors`` says how far each value of X and of F may be off.
    """
    mu = len(X) - 1
    if reading.share_of_mu is not None:
        T = int(reading.share_of_mu * mu)
    T = min(max(T + reading.more_neighbours, 1), mu)
    legal: list[int] = []
    blur = (
        0.0
        if errors is None
        else math.hypot(*errors[0].max(axis=0) / np.where(widths > 0, widths, np.inf))
    )
    for R in _neighbourhoods(X, _squared_distances(X, F, widths, reading), T, blur):
        of_R = F[R]
        over = {"P": F, "neighbours": of_R[:-1]}.get(reading.scaling)
        conventions = [fitness(of_R, kappa, reading, over)]
        varies = (of_R != of_R[0]).any(axis=0)
        if reading is PAPER and varies.any() and not varies.all():
            conventions.append(fitness(of_R[:, varies], kappa))  # leaving a constant objective out
        doubt = FITNESS_TIE[0]
        if errors is not None and varies.any():  # two exponents, each a difference of two values
            doubt += (
                4 * (errors[1][R].max(axis=0)[varies] / np.ptp(of_R, axis=0)[varies]).max() / kappa
            )
        for values in conventions:
            values = values[:-1] if reading.spares_child else values
            worst = values.argmax()
            close = values >= values[worst] - doubt * abs(values[worst]) - FITNESS_TIE[1]
            legal += [int(R[worst]), *R[: len(values)][close].tolist()]
    return list(dict.fromkeys(legal))


def _squared_distances(X: Array, F: Array, widths: Array, reading: Reading) -> Array:
    if reading.distance in ("population", "objectives"):
        X = F if reading.distance == "objectives" else X
        widths = np.ptp(X[:-1], axis=0) if reading.distance == "population" else np.ones(X.shape[1])
    offsets = X[:-1] - X[-1]
    if reading.distance != "raw":
        offsets /= np.where(widths > 0, widths, np.inf)
    if reading.distance == "manhattan":
        return np.asarray(np.abs(offsets).sum(axis=1) ** 2)
    squares: Array = np.einsum("ij,ij->i", offsets, offsets)
    return squares.max() - squares if reading.distance == "farthest" else squares


def _neighbourhoods(X: Array, squares: Array, T: int, blur: float) -> list[Indices]:
    """Return each R that can be had by breaking a tie at the T-th distance.

    Each point may be off by ``blur``.
    """
    rim = np.partition(squares, T - 1)[T - 1]
    slack = SQUARED_DISTANCE_TIE[0] * rim + SQUARED_DISTANCE_TIE[1] + 8 * blur * math.sqrt(rim)
    within = np.flatnonzero(squares <= rim + slack)
    if len(within) == T:
        return [np.append(within, len(squares))]
    sure = within[squares[within] < rim - slack].tolist()
    tied = sorted(set(within.tolist()) - set(sure), key=lambda row: (squares[row], row))
    if len(np.unique(X[tied], axis=0)) == 1:  # copies: any of them will do
        return [np.array([*sure, *tied[: T - len(sure)], len(squares)])]
    if math.comb(len(tied), T - len(sure)) > MOST_NEIGHBOURHOODS:
        raise TooManyTies
    return [
        np.array([*sure, *some, len(squares)])
        for some in itertools.combinations(tied, T - len(sure))
    ]
