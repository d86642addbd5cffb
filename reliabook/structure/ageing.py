"""Bounds that hold for every life whose hazard never falls."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliabook import _checks
from reliabook._checks import Floats
from reliabook.lifetimes.estimate import Bracket, from_count

from .bounds.paths_and_cuts import Bounds, between, modular_bounds
from .gates import require_monotone
from .probabilities import per_element
from .system import System, check_system


def ageing_bounds_from_mean(t: ArrayLike, *, mttf: ArrayLike) -> Bounds:
    """Bounds on the reliability at `t` of an ageing unit of which only the mean life is known.

    Before the mean, reliability is at least exp(-t / mttf). After it, reliability is at most
    exp(-w t), where w > 0 solves 1 - w mttf = exp(-w t). Neither bound can be improved.

    >>> round(ageing_bounds_from_mean(100, mttf=1000).low, 4)
    0.9048
    >>> round(ageing_bounds_from_mean(2000, mttf=1000).high, 4)
    0.2032
    """
    x = _checks.non_negative("t", t) / _checks.positive("mttf", mttf)
    return _from_exponents(least=_least_exponent(x), most=np.where(x < 1, x, np.inf))


def ageing_bounds_from_quantile(t: ArrayLike, *, age: ArrayLike, q: ArrayLike) -> Bounds:
    """Bounds on the reliability at `t` of an ageing unit that fails by `age` with probability `q`.

    The exponential curve through that point, (1 - q) ** (t / age), is a lower bound up to `age`
    and an upper bound from `age` on.

    >>> round(ageing_bounds_from_quantile(2000, age=1000, q=0.1).high, 4)
    0.81
    """
    q = _checks.probability("q", q)
    return _through_point(t, _checks.positive("age", age), q_low=q, q_high=q)


def ageing_bounds_from_test(
    t: ArrayLike, *, n: int, failures: int, duration: float, confidence: float = 0.95
) -> Bounds:
    """Bounds on the reliability at `t` after `failures` of `n` new ageing units failed in a test.

    The test ran for `duration`. Its exact two-sided interval for the probability of failure is
    carried to other times as in `ageing_bounds_from_quantile`, so the whole reliability curve
    lies inside the bounds with probability `confidence` or more.

    >>> round(ageing_bounds_from_test(50, n=1000, failures=0, duration=100).low, 4)
    0.9982
    >>> ageing_bounds_from_test(5000, n=1000, failures=0, duration=100).low
    0.0
    """
    n = _checks.whole("n", n, least=1)
    share = from_count(_checks.whole("failures", failures, most=n), n, confidence)
    age = _checks.positive("duration", duration)
    return _through_point(t, age, q_low=np.asarray(share.low), q_high=np.asarray(share.high))


def ageing_interval_bounds(
    t: ArrayLike, *, mttf: ArrayLike, mean_down_time: ArrayLike = 0
) -> Bounds:
    """Bounds on the chance that an ageing unit, long in service, is up and stays up for `t`.

    Each repair makes the unit new. With A = mttf / (mttf + mean_down_time), the chance lies between
    A max(0, 1 - t / mttf) and A exp(-t / mttf). With `mean_down_time` 0 these bound the survival of
    the residual life seen at a random moment.

    >>> bounds = ageing_interval_bounds(10, mttf=990, mean_down_time=10)
    >>> round(bounds.low, 5), round(bounds.high, 5)
    (0.98, 0.98005)
    """
    mttf = _checks.positive("mttf", mttf)
    mean_down_time = _checks.non_negative("mean_down_time", mean_down_time)
    x = _checks.non_negative("t", t) / mttf
    up, down = mttf / (mttf + mean_down_time), mean_down_time / (mttf + mean_down_time)
    return between(
        (up * np.maximum(1 - x, 0), down + up * np.minimum(x, 1)),
        (up * np.exp(-x), down - up * np.expm1(-x)),
    )


def ageing_system_bounds(
    system: System, t: ArrayLike, *, mttf: float | Mapping[Any, float]
) -> Bounds:
    """Bounds on the reliability at `t` of a coherent system of independent ageing elements.

    `mttf` is one mean life for all elements, or a mapping. The system's reliability rises with
    that of each element, so it is evaluated at the bounds of `ageing_bounds_from_mean`.

    >>> from reliabook import series
    >>> round(ageing_system_bounds(series("a", "b"), 100, mttf={"a": 500, "b": 2000}).low, 4)
    0.7788
    """
    means = _means(system, mttf)
    return modular_bounds(system, {x: ageing_bounds_from_mean(t, mttf=means[x]) for x in means})


def ageing_mttf_bounds(system: System, *, mttf: float | Mapping[Any, float]) -> Bracket:
    """The lower and upper bound on the MTTF of a coherent system of independent ageing elements.

    A series system lasts at least as long on average as one of exponential elements with the same
    means, and a parallel system at most as long. Any system outlives each of its minimal path sets
    and is outlived by each of its minimal cut sets, so the best path and the worst cut give the
    bounds. The paths and cuts must be few enough to list.

    >>> from reliabook import parallel
    >>> [round(bound) for bound in ageing_mttf_bounds(parallel("a", "b"), mttf=1000)]
    [1000, 1500]
    """
    means = _means(system, mttf)

    def values(sets: Iterable[frozenset], of: Callable[[Floats], float]) -> list[float]:
        distinct = {tuple(sorted(means[element] for element in each)) for each in sets}
        return [of(np.array(each)) for each in distinct]

    paths = values(system.minimal_paths(), _exponential_series_mttf)
    cuts = values(system.minimal_cuts(), _exponential_parallel_mttf)
    return Bracket(max(paths, default=0.0), min(cuts, default=np.inf))


def _means(system: System, mttf: float | Mapping[Any, float]) -> dict[Hashable, float]:
    check_system(system)
    require_monotone(system, "the ageing bounds")
    return per_element(
        "mttf", mttf, system.elements, lambda name, x: _checks.scalar(name, x, _checks.positive)
    )


def _exponential_series_mttf(means: Floats) -> float:
    return float(1 / np.sum(1 / means)) if means.size else np.inf


def _exponential_parallel_mttf(means: Floats) -> float:
    if means.size < 2:
        return float(means.sum())
    # The closed form alternates over 2**n terms. In log time the integrand is smooth and dies
    # off at both ends, where the trapezoid rule is exact to rounding.
    step = 0.05
    times = means.max() * np.exp(np.arange(-760, 100) * step)
    all_failed = np.prod(-np.expm1(-times[:, None] / means), axis=1)
    return float(step * np.sum(times * (1 - all_failed)))


def _least_exponent(x: Floats) -> Floats:
    """The root y > 0 of y = x (1 - exp(-y)) for x > 1, and 0 for the rest."""
    far = np.maximum(x, 1.001)
    lambert = far + special.lambertw(-far * np.exp(-far)).real
    # Lambert's W loses half its digits at its branch point, x = 1; a series takes over there.
    d = np.clip(x - 1, 0, 0.001)
    return np.where(x > 1.001, lambert, d * (2 - d * (2 / 3 - d * (4 / 9 - d * 44 / 135))))


def _through_point(t: ArrayLike, age: Floats, *, q_low: Floats, q_high: Floats) -> Bounds:
    x = _checks.non_negative("t", t) / age

    def exponent(q: Floats) -> Floats:
        return -np.where(q < 0.5, special.xlog1py(x, -q), special.xlogy(x, _checks.one_minus(q)))

    return _from_exponents(
        least=np.where(x >= 1, exponent(q_low), 0), most=np.where(x <= 1, exponent(q_high), np.inf)
    )


def _from_exponents(*, least: Floats, most: Floats) -> Bounds:
    """Bounds on reliability from bounds on the cumulative hazard."""
    return between((np.exp(-most), 0.0 - np.expm1(-most)), (np.exp(-least), 0.0 - np.expm1(-least)))
