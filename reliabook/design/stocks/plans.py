"""Kits for every stock of a tree: evaluated, sized level by level, or optimised together."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from reliabook import _checks
from reliabook._checks import Floats, Progress

from ..dominating_sequences import ROUNDING, tidy
from ..redundancy.problem import loss_of
from . import order_counts
from .kits import (
    CostCurve,
    Kit,
    allocate,
    check_aim,
    check_target,
    descent_curve,
    kit_line,
    kit_of,
    part_group,
)
from .placement import Placement
from .site_guarantees import cheapest_levels
from .supply_tree import RepairShop, Stock, SupplyTree

if TYPE_CHECKING:
    import pandas as pd

# The joint search ignores shortages that add up to about this share of the unavailability at stake.
RESOLUTION = 1e-8


@dataclass(frozen=True)
class StockPlan:
    """The `kits` of all stocks by name, and their total `cost`.

    `availability` is the geometric mean over the sites. A plan from `optimal_stocks` also has the
    `curve` of cost and unavailability that leads up to it.
    """

    kits: Mapping[str, Kit] = field(repr=False, hash=False)
    cost: float
    availability: float
    unavailability: float
    curve: CostCurve | None = field(default=None, repr=False, compare=False)

    @property
    def spares(self) -> dict[str, dict[str, int]]:
        """The count of each part at each stock."""
        return {name: dict(kit.spares) for name, kit in self.kits.items()}

    def table(self) -> "pd.DataFrame":
        """One row for each stock: its spares of each part, their cost, and its unavailability."""
        import pandas as pd

        spares = pd.DataFrame(list(self.spares.values()), index=list(self.kits))
        totals = pd.DataFrame(
            [(kit.cost, kit.unavailability) for kit in self.kits.values()],
            index=list(self.kits),
            columns=["cost", "unavailability"],
        )
        return pd.concat([spares.fillna(0).astype(int), totals], axis=1).rename_axis("stock")


def evaluate_stocks(
    stocks: Iterable[Stock],
    spares: Mapping[str, Mapping[str, int]],
    *,
    shop: RepairShop | None = None,
) -> StockPlan:
    """What the given `spares`, as {stock: {part: count}}, cost and achieve.

    Every stock follows a base-stock policy with Poisson demand, backorders and a fixed lead time.
    This is METRIC's multi-echelon model, with the whole distribution of the number on order in
    place of its Poisson approximation. Each part's shortage at each stock is exact, delays from
    its suppliers' shortages included, when demands are met in order of the failures that caused
    them and timetables are unrelated.
    A stock's availability is the product over its parts. That is exact too with supply on demand
    and no queue at the shop; otherwise the parts run short together, which the product ignores.

    >>> from reliabook.design import Part
    >>> stocks = [Stock("depot", delivery_time=20),
    ...           Stock("site", supplier="depot", delivery_time=2, parts=[Part("fan", 1, 0.1, 30)])]
    >>> round(evaluate_stocks(stocks, {"depot": {"fan": 3}, "site": {"fan": 1}}).availability, 4)
    0.916
    """
    tree = SupplyTree(stocks, shop)
    counts = tree.checked_spares(spares)
    return _top_down(tree, lambda stock, _: counts[stock.name])


def cascade_stocks(
    stocks: Iterable[Stock],
    *,
    target: float | Mapping[str, float],
    share: float = 0.1,
    shop: RepairShop | None = None,
    method: str = "exact",
) -> StockPlan:
    """Give each stock its own requirement, and the cheapest kit that meets it (Ushakov's method).

    `target` is the availability required of every site, or a mapping that names each site and any
    other stocks. A stock without one may be unavailable for `share` times as long as its most
    demanding customer. Kits are chosen from the top down, each allowing for the delays that those
    above it cause. The model is that of `evaluate_stocks`, and `method` that of `spare_kit`.
    Each kit is the cheapest for its own requirement, but the plan as a whole seldom is: compare
    `optimal_stocks` with `each_site`.

    >>> from reliabook.design import Part
    >>> stocks = [Stock("depot", delivery_time=20),
    ...           Stock("site", supplier="depot", delivery_time=2, parts=[Part("fan", 1, 0.1, 30)])]
    >>> cascade_stocks(stocks, target=0.99).spares
    {'depot': {'fan': 8}, 'site': {'fan': 2}}
    """
    tree = SupplyTree(stocks, shop)
    allowed = _allowed(tree, target, _checks.scalar("share", share, _checks.positive))
    return _top_down(tree, lambda stock, laws: _kit_for(tree, laws, allowed[stock.name], method))


def _kit_for(
    tree: SupplyTree, laws: dict[str, Floats], allowed: float, method: str
) -> dict[str, int]:
    groups = [part_group(p, tree.costs[p], order_counts.tails(law)) for p, law in laws.items()]
    return dict(zip(laws, allocate(groups, method, target_unreliability=allowed), strict=True))


def optimal_stocks(
    stocks: Iterable[Stock],
    *,
    target: float | None = None,
    budget: float | None = None,
    shop: RepairShop | None = None,
    method: str = "exact",
    progress: Progress = None,
    each_site: bool = False,
) -> StockPlan:
    """The kits of all stocks chosen together, for the sites' geometric mean availability.

    The plan is the cheapest that reaches `target`, or the most available within `budget`. Only the
    sites count, and some may fall below their mean.

    For each type of part, dynamic programming over the tree finds the best places for 1, 2, 3, ...
    spares, ignoring about 1e-8 of the unavailability; `progress(done, total)` follows
    the types. `method` then shares the money among them, as in `spare_kit`. The model is that of
    `evaluate_stocks`. A part whose search would take over two billion sums is refused.

    With `each_site`, the plan is the cheapest in which every site reaches `target` by itself, to
    within a millionth of the unavailability. That is an integer programme, solved by branch and
    bound, and the plan has no `curve`. It suits a few sites and types of part: one of over 15,000
    variables or 2,000 branches is refused, and `cascade_stocks` then gives the same guarantee.

    >>> from reliabook.design import Part
    >>> stocks = [Stock("depot", delivery_time=20),
    ...           Stock("site", supplier="depot", delivery_time=2, parts=[Part("fan", 1, 0.1, 30)])]
    >>> optimal_stocks(stocks, target=0.99).spares
    {'depot': {'fan': 0}, 'site': {'fan': 6}}
    """
    tree = SupplyTree(stocks, shop)
    check_aim(target, budget)
    _checks.one_of("method", method, ("exact", "descent"))
    if _checks.flag("each_site", each_site):
        if target is None or method != "exact":
            raise ValueError('each_site=True needs a target, not a budget, and method="exact"')
        plan = _guaranteed_plan(tree, _checks.complement(target))
        _checks.reporter(progress)(len(tree.costs), len(tree.costs))
        return plan
    at_stake = 1e-4 if target is None else _checks.complement(target)
    while True:
        cuts = len(tree.costs) * len(tree.stocks)
        floor = max(RESOLUTION * at_stake / cuts, order_counts.FLOOR)
        plan = _joint_plan(tree, floor, method, target, budget, progress)
        # What was ignored can tip a plan over its target, or be all that a large budget leaves.
        if target is None:
            resolved = plan.unavailability >= at_stake
        else:
            resolved = plan.unavailability <= _checks.complement(target) * (1 + 10 * ROUNDING)
        if resolved or floor == order_counts.FLOOR:
            return plan
        at_stake *= min(at_stake, 1e-4)


def _guaranteed_plan(tree: SupplyTree, allowed: float) -> StockPlan:
    levels = cheapest_levels(tree, allowed)

    def choose(stock: Stock, laws: dict[str, Floats]) -> dict[str, int]:
        # Sizing the sites afresh makes the guarantee independent of the solver's tolerances.
        if stock.parts:
            return _kit_for(tree, laws, allowed, "exact")
        return {part: levels[stock.name, part] for part in laws}

    return _top_down(tree, choose)


def _joint_plan(
    tree: SupplyTree,
    floor: float,
    method: str,
    target: float | None,
    budget: float | None,
    progress: Progress,
) -> StockPlan:
    placements, groups, report = [], [], _checks.reporter(progress)
    for part, cost in tree.costs.items():
        placements.append(Placement(tree, part, floor))
        groups.append(part_group(part, cost, -np.expm1(-placements[-1].losses / len(tree.sites))))
        report(len(groups), len(tree.costs))
    totals = allocate(groups, method, target=target, budget=budget)
    spreads = {p.part: p.spread(total) for p, total in zip(placements, totals, strict=True)}
    return _top_down(
        tree,
        lambda stock, laws: {part: spreads[part].get(stock.name, 0) for part in laws},
        descent_curve(groups, target, budget),
    )


def _allowed(
    tree: SupplyTree, target: float | Mapping[str, float], share: float
) -> dict[str, float]:
    """The unavailability allowed to each stock."""
    if isinstance(target, Mapping):
        targets = {
            _checks.one_of("a stock in target", name, tree.customers): check_target(
                f"target for {name!r}", value
            )
            for name, value in target.items()
        }
    else:
        targets = dict.fromkeys([site.name for site in tree.sites], check_target("target", target))
    allowed = {name: _checks.complement(value) for name, value in targets.items()}
    for stock in reversed(tree.stocks):
        if stock.name not in allowed:
            if stock.parts:
                raise ValueError(f"target must name every site, and leaves out {stock.name!r}")
            strictest = min(allowed[customer.name] for customer in tree.customers[stock.name])
            allowed[stock.name] = min(share * strictest, 1.0)
    return allowed


def _top_down(
    tree: SupplyTree,
    choose: Callable[[Stock, dict[str, Floats]], dict[str, int]],
    curve: CostCurve | None = None,
) -> StockPlan:
    """Walk down the tree; `choose` sets a stock's spares from its distributions on order."""
    kits = {}
    owed: dict[tuple[str | None, str], Floats] = {}
    for stock in tree.stocks:
        laws = {
            part: tree.on_order(stock, part, owed.get((stock.supplier, part)), order_counts.FLOOR)
            for part in tree.demand[stock.name]
        }
        spares = choose(stock, laws)
        lines = []
        for part, law in laws.items():
            owed[stock.name, part] = order_counts.backorders(law, spares[part])
            lines.append(
                kit_line(part, tree.rate(stock, part), tree.costs[part], law, spares[part])
            )
        kits[stock.name] = kit_of(lines)
    site_lines = [line for site in tree.sites for line in kits[site.name].lines]
    loss = math.fsum(loss_of(line.shortage) for line in site_lines) / len(tree.sites)
    cost = tidy(math.fsum(kit.cost for kit in kits.values()))
    return StockPlan(kits, cost, math.exp(-loss), -math.expm1(-loss), curve)
