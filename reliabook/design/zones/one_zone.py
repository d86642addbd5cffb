"""One service zone: its base, its travel times, and the vans that it needs."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from reliabook import _checks

from ..service_queue import MOST_SERVERS, ServiceQueue

MOST_BUSY_VANS = 100_000


@dataclass(frozen=True)
class District:
    """A piece of territory that a zone takes whole.

    Its calls arise at `call_rate`, evenly over a square of the given `area` centred on `position`
    (east, north). It is enough for one of two districts to list the other among its `neighbours`.

    >>> District("Mill", area=400, call_rate=0.02, position=(0, 0), neighbours=["Port"]).neighbours
    ('Port',)
    """

    name: str
    area: float
    call_rate: float
    position: tuple[float, float]
    neighbours: Sequence[str] = ()

    def __post_init__(self) -> None:
        of = f"of district {self.name!r}"
        point = _checks.numbers(f"position {of}", self.position, "two finite numbers", np.isfinite)
        if point.shape != (2,):
            raise ValueError(f"position {of} must be two finite numbers, not {self.position!r}")
        east, north = point.tolist()
        _checks.store(
            self,
            area=_checks.scalar(f"area {of}", self.area, _checks.positive),
            call_rate=_checks.scalar(f"call_rate {of}", self.call_rate, _checks.non_negative),
            position=(east, north),
            neighbours=tuple(_checks.names(f"neighbours {of}", self.neighbours, "names")),
        )


@dataclass(frozen=True, kw_only=True)
class ServiceRules:
    """How vans work and what they must achieve.

    A call keeps a van busy for `repair_time` and `legs` trips: 2 if it returns to its base after
    each call, 1 if only the trip out counts. The mean wait for a free van may not exceed
    `wait_limit`, nor the mean trip to any one district `travel_limit`.

    `repair_cv` is the coefficient of variation of the time on site: 0 if it is fixed, 1 if it is
    exponential. With the spread of the trips it gives the coefficient c of a whole job, and the
    M/M/n wait is multiplied by (1 + c²)/2. For one van that is the exact Pollaczek-Khinchine
    formula, and for more an approximation. Left as None, the whole job, trips included, is taken
    as exponential (M/M/n), which overstates the wait wherever c < 1.

    >>> ServiceRules(speed=40, repair_time=2, wait_limit=2, travel_limit=3).legs
    2
    """

    speed: float
    repair_time: float
    wait_limit: float
    travel_limit: float
    legs: int = 2
    repair_cv: float | None = None

    def __post_init__(self) -> None:
        for field in ("speed", "repair_time", "wait_limit", "travel_limit"):
            value = _checks.scalar(field, getattr(self, field), _checks.positive)
            _checks.store(self, **{field: value})
        _checks.one_of("legs", self.legs, (1, 2))
        if self.repair_cv is not None:
            spread = _checks.scalar("repair_cv", self.repair_cv, _checks.non_negative)
            _checks.store(self, repair_cv=spread)


@dataclass(frozen=True)
class _Job:
    """The `mean` time for which a call holds a van, and its wait as a multiple of M/M/n's."""

    mean: float
    wait_factor: float

    @classmethod
    def of(cls, rules: ServiceRules, trip: float, trip_variance: float) -> "_Job":
        mean = rules.repair_time + rules.legs * trip
        if rules.repair_cv is None:
            return cls(mean, 1.0)
        # The way back is as long as the way out, so their deviations add, not their variances.
        on_road = rules.legs * math.sqrt(trip_variance)
        cv = math.hypot(rules.repair_cv * rules.repair_time, on_road) / mean
        return cls(mean, (1 + cv * cv) / 2)

    def mean_wait(self, call_rate: float, vans: int) -> float:
        """Infinite if the vans cannot keep up."""
        service_rate = 1 / self.mean
        if call_rate / service_rate >= vans:
            return math.inf
        queue = ServiceQueue(arrival_rate=call_rate, service_rate=service_rate, servers=vans)
        return self.wait_factor * queue.mean_wait


@dataclass(frozen=True)
class Zone:
    """Districts served by a number of `vans` from the centre of the district `base`.

    `mean_travel` is the one-way trip averaged over calls, and `longest_travel` the mean trip to
    the remotest district. `load` is the mean number of busy vans, and `mean_wait` is infinite if
    the vans cannot keep up. `acceptable` says whether both limits are met.
    """

    districts: tuple[str, ...]
    base: str
    vans: int
    call_rate: float
    area: float
    mean_travel: float
    longest_travel: float
    load: float
    mean_wait: float
    acceptable: bool

    @property
    def radius(self) -> float:
        """The radius of a circle with the zone's area."""
        return math.sqrt(self.area / math.pi)


def service_zone(
    districts: Iterable[District],
    rules: ServiceRules,
    *,
    vans: int | None = None,
    base: str | None = None,
) -> Zone:
    """Serve all the `districts` from one base, with Manhattan travel.

    Calls are a Poisson process and share one queue, first come, first served. It is M/M/n, or
    M/G/n if the rules give `repair_cv`.

    By default the base is the district with the least mean travel among those that meet the
    travel limit (failing that, the one nearest to meeting it), and `vans` is the fewest that meet
    the waiting limit.

    >>> rules = ServiceRules(speed=40, repair_time=2, wait_limit=2, travel_limit=3)
    >>> zone = service_zone([District("Mill", 1600, 0.1, (0, 0))], rules)
    >>> zone.vans, zone.mean_travel, round(zone.mean_wait, 3)
    (1, 0.5, 1.286)
    >>> from dataclasses import replace
    >>> steady = replace(rules, repair_cv=0)
    >>> round(service_zone([District("Mill", 1600, 0.1, (0, 0))], steady).mean_wait, 3)
    0.655
    """
    territory = Territory(districts, rules)
    if vans is not None:
        vans = _checks.whole("vans", vans, least=1, most=MOST_SERVERS)
    return territory.zone(
        range(len(territory.names)),
        vans=vans,
        base=None if base is None else territory.index("base", base),
    )


def largest_zone_radius(
    call_density: float, rules: ServiceRules, *, vans: int = 1, metric: str = "manhattan"
) -> float:
    """How far the `vans` can reach when calls arise at `call_density` per unit of area and time.

    The zone is all that lies within distance r of the base: a diamond of area 2r² in the
    "manhattan" metric, a disc of area πr² in the "euclidean". In both the distance has mean 2r/3
    and variance r²/18, and the travel limit applies at the rim. The queue is as in `service_zone`.

    >>> rules = ServiceRules(speed=40, repair_time=2, wait_limit=2, travel_limit=3)
    >>> largest_zone_radius(1e-7, rules), round(largest_zone_radius(2e-5, rules), 1)
    (120.0, 49.3)
    """
    _checks.instance("rules", rules, ServiceRules)
    call_density = _checks.scalar("call_density", call_density, _checks.non_negative)
    vans = _checks.whole("vans", vans, least=1, most=MOST_SERVERS)
    area_factors = {"manhattan": 2.0, "euclidean": math.pi}
    area_factor = area_factors[_checks.one_of("metric", metric, area_factors)]

    def excess(radius: float) -> float:
        rim = radius / rules.speed
        job = _Job.of(rules, 2 * rim / 3, rim * rim / 18)
        wait = job.mean_wait(call_density * area_factor * radius**2, vans)
        # Capped, as the root finder cannot work with the infinite wait of an overloaded zone.
        return min(wait / rules.wait_limit - 1, 1.0)

    reach = rules.speed * rules.travel_limit
    return reach if excess(reach) <= 0 else float(brentq(excess, 0, reach, xtol=1e-14 * reach))


def _fewest_vans(call_rate: float, job: _Job, wait_limit: float) -> int:
    """By doubling and then halving, since each trial takes time in proportion to its vans."""
    load = call_rate * job.mean
    if not load <= MOST_BUSY_VANS:
        raise ValueError(
            f"these calls would keep {load:.3g} vans busy, over the limit of {MOST_BUSY_VANS:,}; "
            "check that call_rate, repair_time and speed use the same unit of time"
        )

    def suffice(vans: int) -> bool:
        return job.mean_wait(call_rate, vans) <= wait_limit

    too_few, step = math.floor(load), 1
    while not suffice(too_few + step):
        too_few, step = too_few + step, 2 * step
    return too_few + 1 + bisect_left(range(too_few + 1, too_few + step), True, key=suffice)


class Territory:
    """Checked districts, numbered, with the mean trip from the centre of each to every other."""

    def __init__(self, districts: Iterable[District], rules: ServiceRules) -> None:
        self.districts = _checks.named_items("districts", districts, District)
        self.rules = _checks.instance("rules", rules, ServiceRules)
        self.names = [district.name for district in self.districts]
        self.call_rates = np.array([district.call_rate for district in self.districts])
        self.areas = np.array([district.area for district in self.districts])
        centres = np.array([district.position for district in self.districts])
        offsets = np.abs(centres[:, None] - centres[None, :])
        half_sides = (np.sqrt(self.areas) / 2)[None, :, None]
        # The mean of |d + U|, with U uniform on (-h, h), along each of the two axes.
        inside = (offsets**2 + half_sides**2) / (2 * half_sides)
        along = np.where(offsets < half_sides, inside, offsets)
        self.trips = along.sum(axis=2) / rules.speed
        spread = half_sides**2 / 3 - (along - offsets) * (along + offsets)
        self.trip_variances = spread.sum(axis=2) / rules.speed / rules.speed

    def index(self, role: str, name: str) -> int:
        return self.names.index(_checks.one_of(role, name, self.names))

    def zone(
        self, members: Iterable[int], *, vans: int | None = None, base: int | None = None
    ) -> Zone:
        rules, chosen = self.rules, sorted(members)
        rates, areas = self.call_rates[chosen], self.areas[chosen]
        call_rate = float(rates.sum())
        weights = rates / call_rate if call_rate else areas / areas.sum()
        bases = chosen if base is None else [base]
        trips = self.trips[bases][:, chosen]
        means, longest = trips @ weights, trips.max(axis=1)
        best = np.lexsort([means, np.maximum(longest, rules.travel_limit)])[0]
        spread = self.trip_variances[bases[best], chosen] + (trips[best] - means[best]) ** 2
        job = _Job.of(rules, float(means[best]), float(spread @ weights))
        if vans is None:
            vans = _fewest_vans(call_rate, job, rules.wait_limit)
        wait = job.mean_wait(call_rate, vans)
        return Zone(
            districts=tuple(self.names[member] for member in chosen),
            base=self.names[bases[best]],
            vans=vans,
            call_rate=call_rate,
            area=float(areas.sum()),
            mean_travel=float(means[best]),
            longest_travel=float(longest[best]),
            load=call_rate * job.mean,
            mean_wait=wait,
            acceptable=bool(wait <= rules.wait_limit and longest[best] <= rules.travel_limit),
        )
