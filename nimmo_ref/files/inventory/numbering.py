"""Deciding which numbers in the paths count runs, and which belong to an algorithm's name.

Paths with the same words form a family, and the k-th number of each is one slot. How a slot varies
among the runs on one problem says what it is.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from nimmo_ref.files.inventory.sightings import Sighting
from nimmo_ref.files.inventory.tokens import NUMBER_KINDS, Kind, Token

FEW = 3  # so many different numbers may be settings of an algorithm; more are runs
LEAST_LIKELY = 3  # the likelihoods up to this one rest on no plain counter


@dataclass(frozen=True, eq=False)
class Numbered:
    """A run with its number, its generation if its name gives one, and its remaining tokens."""

    sighting: Sighting
    run: str | None
    time: float | None
    tokens: tuple[Token, ...]


@dataclass(frozen=True, eq=False)
class _Slot:
    """``values`` has the slot's numbers among the runs on each problem."""

    index: int
    token: Token
    values: list[list[str]]

    @cached_property
    def varies(self) -> bool:
        return any(len(set(values)) > 1 for values in self.values)

    @cached_property
    def has_many_values(self) -> bool:
        return any(len(set(values)) > FEW for values in self.values)

    @cached_property
    def is_unique(self) -> bool:
        return self.varies and all(len(set(values)) == len(values) for values in self.values)

    @cached_property
    def is_whole(self) -> bool:
        return all(value.isdecimal() for values in self.values for value in values)

    @cached_property
    def counts(self) -> bool:
        """Whether it counts from 0 or 1, perhaps with some numbers missing."""
        numbers = (
            {int(value) for values in self.values for value in values} if self.is_whole else {2}
        )
        return min(numbers) <= 1 and max(numbers) <= 2 * len(numbers)

    @cached_property
    def likelihood(self) -> int:
        """How likely it is the run's number. 0 means that it is not."""
        kind, follows = self.token.kind, self.token.follows_problem
        is_bare = kind == Kind.BARE and self.is_whole
        in_falling_order = (
            kind == Kind.RUN and self.varies,
            is_bare and follows and self.varies and self.counts,
            kind == Kind.RUN,
            is_bare and follows and self.has_many_values,
            is_bare and self.counts and self.has_many_values and self.varies,
            is_bare and follows and self.counts,
            is_bare and self.varies,
            kind in (Kind.GLUED, Kind.SIZE) and follows and self.varies and self.counts,
            kind == Kind.STAMP and self.varies,
            is_bare,
        )
        return len(in_falling_order) - (*in_falling_order, True).index(True)


def numbered(sightings: Sequence[Sighting]) -> list[Numbered]:
    """Return each run with its number. Raise ``ValueError`` where two readings remain."""
    families: dict[tuple[object, ...], list[Sighting]] = defaultdict(list)
    for one in sightings:
        shape = [
            t.text if t.kind == Kind.WORD else t.kind for t in one.tokens if t.kind != Kind.PLAIN
        ]
        families[
            one.population.algorithm, one.source.match and one.source.match.algorithm, *shape
        ].append(one)
    results = {one.sighting: one for family in families.values() for one in _of_family(family)}
    return [results[one] for one in sightings]


def _of_family(family: list[Sighting], settings: tuple[int, ...] = ()) -> list[Numbered]:
    """``settings`` lists the slots that are already known to tell algorithms apart."""
    numbers = {one: [t for t in one.tokens if t.kind in NUMBER_KINDS] for one in family}
    slots = [slot for slot in _slots(family, numbers) if slot.index not in settings]
    if (index := _setting(slots)) is not None:
        parts = defaultdict(list)
        for one in family:
            parts[numbers[one][index].text].append(one)
        return [run for part in parts.values() for run in _of_family(part, (*settings, index))]
    run_slots = _run_slots(slots, family)
    dropped = [slot for slot in slots if slot in run_slots or _follows_from_problem(slot)]
    results = []
    for one, tokens in numbers.items():
        match = one.source.match
        texts = [match.run if match else None, *(tokens[slot.index].text for slot in run_slots)]
        times = [token for token in tokens if token.kind == Kind.TIME]
        gone = {*times, *(tokens[slot.index] for slot in dropped)}
        rest = tuple(token for token in one.tokens if token not in gone)
        time = float(times[-1].text.rstrip("+*'")) if times else None
        results.append(Numbered(one, "-".join(filter(None, texts)) or None, time, rest))
    return results


def _setting(slots: list[_Slot]) -> int | None:
    """Find a slot such as that of T10 and T20, where another slot plainly counts the runs."""
    if max((slot.likelihood for slot in slots), default=0) <= LEAST_LIKELY:
        return None
    glued = (slot for slot in slots if slot.token.kind in (Kind.GLUED, Kind.SIZE))
    return next((slot.index for slot in glued if slot.varies), None)


def _slots(family: list[Sighting], numbers: dict[Sighting, list[Token]]) -> list[_Slot]:
    """Snapshots of one run, and its copies in other formats, count once."""
    rows: dict[str, dict[tuple[str, ...], None]] = defaultdict(dict)
    for one in family:
        row = tuple("" if token.kind == Kind.TIME else token.text for token in numbers[one])
        rows[one.problem][row] = None
    return [
        _Slot(k, token, [[row[k] for row in some] for some in rows.values()])
        for k, token in enumerate(numbers[family[0]])
        if token.kind != Kind.TIME
    ]


def _follows_from_problem(slot: _Slot) -> bool:
    """A size such as N200, or the 01 of 01_MMF1, differs only from problem to problem."""
    differs = len({value for values in slot.values for value in values}) > 1
    is_bare = slot.token.kind == Kind.BARE and slot.is_whole
    return not slot.varies and (slot.token.kind in (Kind.SIZE, Kind.STAMP) or (is_bare and differs))


def _run_slots(slots: list[_Slot], family: list[Sighting]) -> list[_Slot]:
    """Return the most likely slot, and those that only add to it, such as a seed or a date."""
    best = max(reversed(slots), key=lambda slot: slot.likelihood, default=None)
    if best is None or best.likelihood == 0:
        for slot in slots:
            if slot.token.kind == Kind.GLUED and slot.varies and slot.counts:
                raise _two_readings(family, slot)
        return []
    chosen = []
    for slot in slots:
        kind = slot.token.kind
        is_rival = kind == Kind.BARE and slot.varies and slot.token.follows_problem
        may_be_detail = (
            kind == Kind.STAMP or is_rival or (kind == Kind.BARE and slot.has_many_values)
        )
        is_detail = best.varies and slot.is_unique and may_be_detail
        is_batch = best.is_unique and (kind == Kind.STAMP or (is_rival and slot.counts))
        if slot is best or kind == Kind.RUN or is_detail or is_batch:
            chosen.append(slot)
        elif is_rival and best.varies and (slot.counts or slot.likelihood == best.likelihood):
            raise _two_readings(family, slot)
    return chosen


def _two_readings(family: list[Sighting], slot: _Slot) -> ValueError:
    first = family[0]
    name = first.names[slot.token.part]
    if slot.token.part > first.file_part:
        advice = "Choose the runs of one algorithm with --sheet"
    else:
        advice = "Say which with --pattern, as in '{algorithm}/{problem}_{run}.csv'"
    return ValueError(
        f"the layout is ambiguous: in {'/'.join(first.names)}, the number {slot.token.text} in "
        f"{name!r} may count runs or tell algorithms apart. {advice}"
    )
