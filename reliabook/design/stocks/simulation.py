"""Following every failed part and every order through a tree of stocks."""

import heapq
from collections.abc import Iterable, Mapping

import numpy as np

from reliabook import _checks
from reliabook._checks import Floats, Progress, Seed
from reliabook.lifetimes.estimate import Estimate, from_count, from_samples

from ..service_queue import ServiceQueue
from .supply_tree import RepairShop, Stock, SupplyTree

MOST_FAILURES_IN_A_RUN = 5_000_000
MOST_RUNS = 1_000_000
WARM_UP = 0.1


def simulate_stocks(
    stocks: Iterable[Stock],
    spares: Mapping[str, Mapping[str, int]],
    *,
    horizon: float,
    shop: RepairShop | None = None,
    runs: int = 20,
    confidence: float = 0.95,
    rng: Seed = None,
    progress: Progress = None,
) -> dict[str, Estimate]:
    """Estimate the share of time that each stock is short of at least one part.

    Each run starts with full stocks, warms up for horizon/10 and is then watched for `horizon`,
    which should be many times the longest delay. Demands are met in order of the failures that
    caused them, and each stock's timetable has its own random phase. The interval is Student's,
    over the runs, so it needs shortages in most of them: a stock that is never seen short gets 0,
    with a wide interval.

    >>> from reliabook.design import Part
    >>> site = Stock("site", delivery_time=5, parts=[Part("fan", 1, 0.1, 30)])
    >>> 0.01439 in simulate_stocks([site], {"site": {"fan": 2}}, horizon=1e5, rng=1)["site"]
    True
    """
    tree = SupplyTree(stocks, shop)
    counts = tree.checked_spares(spares)
    horizon = _checks.scalar("horizon", horizon, _checks.positive)
    runs = _checks.whole("runs", runs, least=2, most=MOST_RUNS)
    report = _checks.reporter(progress)
    _checks.open_probability("confidence", confidence)
    if tree.demand_rate * horizon > MOST_FAILURES_IN_A_RUN:
        raise ValueError(
            f"a horizon of {horizon:g} holds {tree.demand_rate * horizon:.3g} failures, over the "
            f"limit of {MOST_FAILURES_IN_A_RUN:,}; shorten horizon and raise runs"
        )
    generator = _checks.generator(rng)
    shares = []
    for done in range(1, runs + 1):
        shares.append(_run(tree, counts, horizon, generator))
        report(done, runs)
    estimates = {}
    for name in counts:
        mean = from_samples([share[name] for share in shares], confidence)
        found = Estimate(mean.value, max(mean.low, 0.0), min(mean.high, 1.0), confidence)
        # A share of time never seen is at most the chance that a run shows it at all.
        estimates[name] = found if mean.value else from_count(0, runs, confidence)
    return estimates


def _run(
    tree: SupplyTree, spares: dict[str, dict[str, int]], horizon: float, rng: np.random.Generator
) -> dict[str, float]:
    start, end = WARM_UP * horizon, (1 + WARM_UP) * horizon
    sources = [(site.name, part) for site in tree.sites for part in tree.demand[site.name]]
    failures = rng.poisson([tree.demand[site][part] * end for site, part in sources])
    source = rng.permutation(np.repeat(np.arange(len(sources)), failures.astype(np.intp)))
    failed = np.sort(rng.uniform(0, end, len(source)))
    part_numbers = {part: number for number, part in enumerate(tree.costs)}
    part_of = np.array([part_numbers[part] for _, part in sources])[source]
    site_of = np.array([list(spares).index(site) for site, _ in sources])[source]

    def below(stock: Stock) -> list[int]:
        lower = [number for customer in tree.customers[stock.name] for number in below(customer)]
        return [tree.stocks.index(stock), *lower]

    # For each failure, when the stock last handled set a part aside for it.
    met = failed.copy() if tree.queue is None else _repaired(failed, tree.queue, rng)
    shares = {}
    for stock in tree.stocks:
        served = np.flatnonzero(np.isin(site_of, below(stock)))
        sent = met[served]
        if stock.period:
            phase = rng.uniform(0, stock.period)
            sent = phase + stock.period * np.ceil((sent - phase) / stock.period)
        for part, count in spares[stock.name].items():
            of_part = part_of[served] == part_numbers[part]
            demands = served[of_part]
            arrivals = np.sort(sent[of_part]) + stock.delivery_time
            on_shelf = np.concatenate([np.zeros(min(count, len(demands))), arrivals])
            met[demands] = np.maximum(failed[demands], on_shelf[: len(demands)])
        waits = np.clip([failed[served], met[served]], start, end)
        shares[stock.name] = _length_of_union(*waits) / horizon
    return shares


def _repaired(arrivals: Floats, queue: ServiceQueue, rng: np.random.Generator) -> Floats:
    free_at = [0.0] * queue.servers
    durations = rng.exponential(1 / queue.service_rate, len(arrivals))
    finished = []
    for arrival, duration in zip(arrivals.tolist(), durations.tolist(), strict=True):
        finished.append(max(arrival, free_at[0]) + duration)
        heapq.heapreplace(free_at, finished[-1])
    return np.array(finished)


def _length_of_union(starts: Floats, ends: Floats) -> float:
    """The length covered by intervals that are sorted by their starts."""
    covered_to = np.maximum.accumulate(np.concatenate([[0.0], ends]))[:-1]
    return float(np.maximum(ends - np.maximum(starts, covered_to), 0).sum())
