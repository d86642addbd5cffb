"""A tree of stocks: sites, the stocks that supply them, and a repair shop behind the top."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from reliabook import _checks
from reliabook._checks import Floats

from ..service_queue import MOST_SERVERS, ServiceQueue
from . import order_counts
from .parts import Part, warn_of_own_supply

MOST_LEVELS = 20


@dataclass(frozen=True)
class Stock:
    """A place that holds spares and orders one part from its `supplier` for each that it issues.

    Orders are dispatched at once, or every `period` if that is above 0, and take `delivery_time`.
    A site lists the `parts` of its equipment, of which it has `installations` copies. A stock that
    supplies others lists none. The one stock with no supplier is the top of the tree: it is fed by
    the repair shop, or by a vendor who is never short.

    >>> Stock("Oslo", supplier="North", delivery_time=5, parts=[Part("fan", 4, 0.01, 30)]).period
    0.0
    """

    name: str
    _: KW_ONLY
    delivery_time: float
    supplier: str | None = None
    period: float = 0.0
    parts: Sequence[Part] = ()
    installations: int = 1

    def __post_init__(self) -> None:
        of = f"of stock {self.name!r}"
        for field in ("delivery_time", "period"):
            value = _checks.scalar(f"{field} {of}", getattr(self, field), _checks.non_negative)
            _checks.store(self, **{field: value})
        _checks.store(self, parts=_checks.named_items(f"parts {of}", self.parts, Part, least=0))
        warn_of_own_supply(self.parts, "a tree takes each stock's delivery_time, and starts empty")
        installations = _checks.whole(f"installations {of}", self.installations, least=1)
        _checks.store(self, installations=installations)


@dataclass(frozen=True, kw_only=True)
class RepairShop:
    """A shop whose `crews` mend parts of all types in order of arrival, at `repair_rate` each.

    >>> RepairShop(crews=3, repair_rate=0.5).crews
    3
    """

    crews: int
    repair_rate: float

    def __post_init__(self) -> None:
        crews = _checks.whole("crews", self.crews, least=1, most=MOST_SERVERS)
        repair_rate = _checks.scalar("repair_rate", self.repair_rate, _checks.positive)
        _checks.store(self, crews=crews, repair_rate=repair_rate)


class SupplyTree:
    """Checked stocks, suppliers first, with the demand for each type of part at each."""

    def __init__(self, stocks: Iterable[Stock], shop: RepairShop | None) -> None:
        self.stocks = list(_suppliers_first(stocks))
        self.top = self.stocks[0]
        self.customers = {
            stock.name: [other for other in self.stocks if other.supplier == stock.name]
            for stock in self.stocks
        }
        self.sites = [stock for stock in self.stocks if stock.parts]
        self.costs: dict[str, float] = {}
        self.demand: dict[str, dict[str, float]] = {}
        for stock in reversed(self.stocks):
            self.demand[stock.name] = self._demand_at(stock)
        self.demand_rate = sum(self.demand[self.top.name].values())
        self.queue = (
            None if shop is None else self._queue_at(_checks.instance("shop", shop, RepairShop))
        )

    def _demand_at(self, stock: Stock) -> dict[str, float]:
        customers = self.customers[stock.name]
        if bool(stock.parts) == bool(customers):
            raise ValueError(
                f"stock {stock.name!r} must either list parts or supply other stocks, and it does "
                + ("both; make its equipment a site of its own" if customers else "neither")
            )
        demand = {part.name: stock.installations * part.demand_rate for part in stock.parts}
        for part in stock.parts:
            if self.costs.setdefault(part.name, part.cost) != part.cost:
                raise ValueError(
                    f"part {part.name!r} costs {part.cost:g} at {stock.name!r} "
                    f"but {self.costs[part.name]:g} elsewhere; give it one cost"
                )
        for customer in customers:
            for name, rate in self.demand[customer.name].items():
                demand[name] = demand.get(name, 0.0) + rate
        return demand

    def _queue_at(self, shop: RepairShop) -> ServiceQueue:
        load = self.demand_rate / shop.repair_rate
        if load >= shop.crews:
            raise ValueError(
                f"the repair shop cannot keep up: the failures are work for {load:.4g} crews and "
                f"it has {shop.crews}; it needs at least {load // 1 + 1:.0f}"
            )
        return ServiceQueue(
            arrival_rate=self.demand_rate, service_rate=shop.repair_rate, servers=shop.crews
        )

    def rate(self, stock: Stock, part: str) -> float:
        return self.demand[stock.name].get(part, 0.0)

    def on_order(self, stock: Stock, part: str, owed: Floats | None, floor: float) -> Floats:
        """The distribution of what a stock has on order, from its supplier's backorders.

        For the top stock `owed` is None: what the shop holds takes its place.
        """
        rate = self.rate(stock, part)
        travelling = order_counts.in_transit(rate, stock.delivery_time, stock.period, floor)
        if stock.supplier is not None and owed is not None:
            share = rate / self.demand[stock.supplier][part] if rate else 0.0
            return order_counts.add(order_counts.thin(owed, share, floor), travelling, floor)
        if self.queue is None or rate == 0:
            return travelling
        in_shop = order_counts.in_shop(self.queue, rate / self.demand_rate, floor)
        return order_counts.add(in_shop, travelling, floor)

    def checked_spares(self, spares: Mapping[str, Mapping[str, int]]) -> dict[str, dict[str, int]]:
        """Counts for every stock and part; those left out are 0."""
        counts = {stock.name: dict.fromkeys(self.demand[stock.name], 0) for stock in self.stocks}
        if not isinstance(spares, Mapping) or not all(
            isinstance(kit, Mapping) for kit in spares.values()
        ):
            raise ValueError(f"spares must map each stock to {{part: count}}, not {spares!r}")
        for stock, kit in spares.items():
            _checks.one_of("a stock in spares", stock, counts)
            for part, count in kit.items():
                _checks.one_of(f"a part held at {stock!r}", part, counts[stock])
                counts[stock][part] = _checks.whole(f"spares of {part!r} at {stock!r}", count)
        return counts


def _suppliers_first(given: Iterable[Stock]) -> Iterator[Stock]:
    stocks = _checks.named_items("stocks", given, Stock)
    names = [stock.name for stock in stocks]
    for stock in stocks:
        if stock.supplier is not None:
            _checks.one_of(f"the supplier of {stock.name!r}", stock.supplier, names)
    level = [stock for stock in stocks if stock.supplier is None]
    if len(level) != 1:
        raise ValueError(
            f"exactly one stock must have no supplier, not {[stock.name for stock in level]}"
        )
    for _ in range(MOST_LEVELS):
        yield from level
        reached = {stock.name for stock in level}
        names = [name for name in names if name not in reached]
        level = [stock for stock in stocks if stock.supplier in reached]
    if level:
        raise ValueError(f"a tree of stocks may have at most {MOST_LEVELS} levels")
    if names:
        raise ValueError(f"stocks {names} are cut off from the top: their suppliers form a circle")
