"""The M/M/n queue: a repair shop with several crews, or a zone with several vans."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliabook import _checks

MOST_SERVERS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class ServiceQueue:
    """Poisson arrivals served in order by a number of `servers`, with exponential service times.

    All results are for the steady state. They come from Erlang's recursion, which forms no
    power or factorial and so stays accurate with thousands of servers.

    >>> queue = ServiceQueue(arrival_rate=1, service_rate=1, servers=2)
    >>> round(queue.probability_of_waiting, 4), round(queue.mean_wait, 4)
    (0.3333, 0.3333)
    """

    arrival_rate: float
    service_rate: float
    servers: int = 1

    def __post_init__(self) -> None:
        _checks.store(
            self,
            arrival_rate=_checks.scalar("arrival_rate", self.arrival_rate, _checks.non_negative),
            service_rate=_checks.scalar("service_rate", self.service_rate, _checks.positive),
            servers=_checks.whole("servers", self.servers, least=1, most=MOST_SERVERS),
        )
        if self.load >= self.servers:
            raise ValueError(
                f"servers must exceed the load arrival_rate / service_rate = {self.load:.6g}, "
                f"or the queue grows without end; {self.servers} is too few"
            )

    @property
    def load(self) -> float:
        """The mean number of busy servers: arrival rate times mean service time."""
        return self.arrival_rate / self.service_rate

    @property
    def utilisation(self) -> float:
        """The share of its time that one server is busy."""
        return self.load / self.servers

    @cached_property
    def probability_of_waiting(self) -> float:
        """The probability that an arrival finds every server busy (Erlang's C formula)."""
        load, blocked = self.load, 1.0
        for servers in range(1, self.servers + 1):
            blocked = load * blocked / (servers + load * blocked)
        return self.servers * blocked / (self.servers - load + load * blocked)

    @property
    def mean_wait(self) -> float:
        """The mean time from arrival to the start of service, over all arrivals."""
        return self.probability_of_waiting / (self.service_rate * (self.servers - self.load))

    def wait_exceeds(self, t: ArrayLike) -> Any:
        """The probability that an arrival waits longer than `t` for service to start."""
        drain_rate = self.service_rate * (self.servers - self.load)
        t = _checks.non_negative("t", t)
        return _checks.plain(self.probability_of_waiting * np.exp(-drain_rate * t))

    def probabilities(self, most: int) -> _checks.Floats:
        """The probabilities that 0, 1, ..., `most` jobs are present, waiting or in service."""
        most = _checks.whole("most", most, most=10 * MOST_SERVERS)
        if self.load == 0:
            return np.eye(1, most + 1)[0]
        busy = np.minimum(np.arange(1, max(most, self.servers) + 1), self.servers)
        logs = np.concatenate([[0.0], np.cumsum(math.log(self.load) - np.log(busy))])
        weights = np.exp(logs - logs.max())
        all_busy = weights[self.servers] * self.servers / (self.servers - self.load)
        return weights[: most + 1] / (weights[: self.servers].sum() + all_busy)
