"""The best kit of spares for one stock."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from reliabook import _checks
from reliabook._checks import Floats

from ..dominating_sequences import TooManyDesigns, tidy
from ..redundancy.groups import Group
from ..redundancy.kettelle import evaluate_allocation, kettelle
from ..redundancy.problem import loss_of
from ..redundancy.steepest_descent import steepest_descent
from . import order_counts
from .parts import Part

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class KitLine:
    """One type of part in a kit: `shortage` is the share of time that it is lacking.

    Of its `spares`, `in_stock` were owned already.
    """

    part: str
    demand_rate: float
    mean_on_order: float
    unit_cost: float
    spares: int
    shortage: float
    in_stock: int = 0


@dataclass(frozen=True)
class Kit:
    """The spares that one stock holds, with their cost and the share of time that none is lacking.

    `availability` is the product over the types of part, each of which has one of the `lines`.
    `spares` includes any stock in hand, and `cost` is that of the rest, which are `to_buy`.
    """

    spares: Mapping[str, int] = field(hash=False)
    cost: float
    availability: float
    unavailability: float
    lines: tuple[KitLine, ...] = field(repr=False)

    @property
    def to_buy(self) -> dict[str, int]:
        """The spares of each type beyond those in hand."""
        return {line.part: line.spares - line.in_stock for line in self.lines}

    def table(self) -> "pd.DataFrame":
        """The stock report: one row for each type of part."""
        import pandas as pd

        rows = [
            {
                "part": line.part,
                "demand rate": line.demand_rate,
                "mean on order": line.mean_on_order,
                "unit cost": line.unit_cost,
                "spares": line.spares,
                "in stock": line.in_stock,
                "to buy": line.spares - line.in_stock,
                "cost": tidy((line.spares - line.in_stock) * line.unit_cost),
                "shortage": line.shortage,
            }
            for line in self.lines
        ]
        table = pd.DataFrame(rows).set_index("part")
        return table if table["in stock"].any() else table.drop(columns=["in stock", "to buy"])


@dataclass(frozen=True, eq=False)
class CostCurve:
    """Rising `costs`, each with the least of the `unavailabilities` that it can buy."""

    costs: Floats
    unavailabilities: Floats


def spare_kit(
    parts: Iterable[Part],
    *,
    delivery_time: float | None = None,
    period: float = 0,
    target: float | None = None,
    budget: float | None = None,
    least: int = 0,
    method: str = "exact",
) -> Kit:
    """The cheapest kit with availability `target`, or the most available within `budget`.

    Each part used is reordered, and supply is as in `shortage`. An order takes the part's own
    `lead_time`, or `delivery_time` if it has none. A part's `stock` is kept and costs nothing.
    Availability counts waits for spares alone, not the `repair_time` of fitting them.

    For a mission with no resupply, give its length as `delivery_time`, and parts with no
    `lead_time`: availability is then the probability that the kit lasts.
    With a `period` all types run low together, and the true availability is higher than
    the product reported. The kit holds no fewer than `least` of every type. `method` is "exact"
    (`kettelle`) or "descent" (`steepest_descent`).

    >>> parts = [Part("fan", 4, 0.02, cost=30), Part("modem", 1, 0.01, cost=900)]
    >>> kit = spare_kit(parts, delivery_time=5, target=0.995)
    >>> kit.spares, kit.cost, round(kit.availability, 5)
    ({'fan': 3, 'modem': 1}, 990.0, 0.99802)
    """
    parts, laws = _on_order(parts, delivery_time, period)
    least = _checks.whole("least", least)
    check_aim(target, budget)
    held = [max(least, part.stock) for part in parts]
    if budget is not None:
        fixed = tidy(math.fsum(max(least - part.stock, 0) * part.cost for part in parts))
        if budget < fixed:
            raise ValueError(
                f"budget of {budget:g} is too small: {least} of every part costs {fixed:g}"
            )
        budget = float(Decimal(repr(float(budget))) - Decimal(repr(fixed)))
    extra = allocate(_groups(parts, laws, held), method, target=target, budget=budget)
    return kit_of(
        kit_line(part.name, part.demand_rate, part.cost, law, start + count, part.stock)
        for part, law, start, count in zip(parts, laws, held, extra, strict=True)
    )


def kit_curve(
    parts: Iterable[Part],
    *,
    delivery_time: float | None = None,
    period: float = 0,
    target: float | None = None,
    budget: float | None = None,
) -> CostCurve:
    """Unavailability against cost, from the stock in hand up to `target` or `budget`.

    The points are the steps of steepest descent, each optimal for its own cost. `spare_kit` finds
    the optima between them, and says how lead times and stock are used.

    >>> kit_curve([Part("fan", 4, 0.02, cost=30)], delivery_time=5, target=0.99).costs.tolist()
    [0.0, 30.0, 60.0]
    """
    parts, laws = _on_order(parts, delivery_time, period)
    check_aim(target, budget)
    return descent_curve(_groups(parts, laws, [part.stock for part in parts]), target, budget)


def _groups(parts: Sequence[Part], laws: Sequence[Floats], held: Sequence[int]) -> list[Group]:
    return [
        part_group(part.name, part.cost, order_counts.tails(order_counts.backorders(law, spares)))
        for part, law, spares in zip(parts, laws, held, strict=True)
    ]


def _on_order(
    parts: Iterable[Part], delivery_time: float | None, period: float
) -> tuple[tuple[Part, ...], list[Floats]]:
    listed = _checks.named_items("parts", parts, Part)
    if delivery_time is not None:
        delivery_time = _checks.scalar("delivery_time", delivery_time, _checks.non_negative)
    period = _checks.scalar("period", period, _checks.non_negative)
    laws = []
    for part in listed:
        wait = delivery_time if part.lead_time is None else part.lead_time
        if wait is None:
            raise ValueError(f"delivery_time must be given: part {part.name!r} has no lead_time")
        laws.append(order_counts.in_transit(part.demand_rate, wait, period, order_counts.FLOOR))
    return listed, laws


def check_aim(target: float | None, budget: float | None) -> None:
    """Refuse anything but one reachable target or one budget."""
    if budget is not None and target is None:
        _checks.scalar("budget", budget, _checks.non_negative)
    elif target is not None and budget is None:
        check_target("target", target)
    else:
        raise ValueError("give exactly one of target (an availability) and budget")


def check_target(name: str, target: float) -> float:
    """An availability that some finite stock reaches."""
    checked = _checks.scalar(name, target, _checks.probability)
    if checked == 1:
        raise ValueError(
            f"{name} of 1 is out of reach for any finite stock; any below 1 can be met"
        )
    return checked


def part_group(name: str, cost: float, shortages: Floats) -> Group:
    """A type of part as a redundant group, from its shortage with 0, 1, 2, ... spares."""
    if cost == 0 and len(shortages) > 1:
        raise ValueError(f"part {name!r} costs 0, so no stock of it is too large; give it a price")
    return Group(cost, shortages, name=name)  # type: ignore[arg-type]


def allocate(groups: Sequence[Group], method: str, **aim: float | None) -> tuple[int, ...]:
    """Spares for each group, for the budget, target or target_unreliability given."""
    if _checks.one_of("method", method, ("exact", "descent")) == "descent":
        return steepest_descent(groups, fill=True, **aim).spares
    try:
        return kettelle(groups, bound=True, **aim).spares
    except TooManyDesigns as refusal:
        raise TooManyDesigns(
            f"{len(groups):,} types of part are too many to solve exactly at these prices; "
            'method="descent" gives a near-optimal answer'
        ) from refusal


def descent_curve(groups: Sequence[Group], target: float | None, budget: float | None) -> CostCurve:
    """The curve through the steps of steepest descent."""
    empty = evaluate_allocation(groups, [0] * len(groups))
    points = [empty, *steepest_descent(groups, target=target, budget=budget).steps]
    return CostCurve(
        np.array([point.cost for point in points]),
        np.array([point.unreliability for point in points]),
    )


def kit_line(
    name: str, demand_rate: float, cost: float, on_order: Floats, spares: int, in_stock: int = 0
) -> KitLine:
    """The line of a part, from the distribution of its number on order."""
    tails = order_counts.tails(on_order)
    lacking = float(tails[min(spares, len(tails) - 1)])
    return KitLine(name, demand_rate, float(tails.sum()), cost, spares, lacking, in_stock)


def kit_of(lines: Iterable[KitLine]) -> Kit:
    """The kit with these lines."""
    listed = tuple(lines)
    loss = math.fsum(loss_of(line.shortage) for line in listed)
    cost = tidy(math.fsum((line.spares - line.in_stock) * line.unit_cost for line in listed))
    spares = {line.part: line.spares for line in listed}
    return Kit(spares, cost, math.exp(-loss), -math.expm1(-loss), listed)
