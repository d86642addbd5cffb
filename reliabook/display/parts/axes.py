"""Ranges and ticks, chosen once so that the site and matplotlib draw the same plot."""

import math
from collections.abc import Sequence

from reliabook._checks import Floats

from .formatting import RAISE, number
from .part import Spec

Limits = tuple[float | None, float | None]
_MOST_DECADES = 60


def axis(
    title: str,
    values: Floats,
    *,
    log: bool,
    limits: Limits,
    names: Sequence[str],
    margin: float,
    whole: bool,
) -> Spec:
    """An axis that holds `values`, or that lists `names` at 0, 1, 2...; `whole` if it counts."""
    if names:
        span, ticks = (-0.6, len(names) - 0.4), list(enumerate(names))
        return {"title": title, "log": False, "range": span, "ticks": ticks}
    low, high = _span(values, log, limits, margin)
    if log:
        marks = _log_ticks(low, high)
        low, high = 10**low, 10**high
    else:
        marks = _linear_ticks(low, high, whole=whole)
    return {"title": title, "log": log, "range": (low, high), "ticks": marks}


def _span(values: Floats, log: bool, limits: Limits, margin: float) -> tuple[float, float]:
    """The ends of the axis, as exponents where it is logarithmic."""
    scale = math.log10 if log else float
    if log and any(limit is not None and limit <= 0 for limit in limits):
        raise ValueError(f"the range of a logarithmic axis must be above 0, not {limits}")
    least, most = (scale(values.min()), scale(values.max())) if values.size else (0.0, 1.0)
    low = least if limits[0] is None else scale(limits[0])
    high = most if limits[1] is None else scale(limits[1])
    if log and limits[0] is None:
        low = max(low, high - _MOST_DECADES)
    pad = margin * (high - low)
    if high - low <= 1e-12 * max(abs(low), abs(high)):
        low, high = sorted((low, high))
        pad = 0.5 if log or high == 0 else 0.1 * abs(high)
    elif low == 0 and not log and high > 0 and margin < 0.05:
        return low, high + pad * (limits[1] is None)
    return low - pad * (limits[0] is None), high + pad * (limits[1] is None)


def _linear_ticks(low: float, high: float, *, whole: bool) -> list[tuple[float, str]]:
    rough = (high - low) / 6.5
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= rough)
    if whole and high - low >= 1.5:
        step = max(step, 1.0)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ticks = [float(f"{count * step:.15g}") for count in counts]
    # One form for all the ticks: `number` changes its own at 0.0001.
    if step < 1 and max(abs(low), abs(high)) >= 1e-4:
        decimals = -math.floor(math.log10(step) + 1e-9)
        return [(tick, f"{tick:.{decimals}f}".replace("-", "−")) for tick in ticks]
    return [(tick, number(tick, 6)) for tick in ticks]


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    if high - low < 0.8:
        return _linear_ticks(10**low, 10**high, whole=False)
    if high - low < 2:
        decades = range(math.floor(low), math.ceil(high) + 1)
        ticks = [float(f"{factor}e{decade}") for decade in decades for factor in (1, 2, 5)]
        return [(t, number(t)) for t in ticks if low - 1e-9 <= math.log10(t) <= high + 1e-9]
    stride = math.ceil((high - low) / 7)
    powers = [
        n for n in range(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1) if not n % stride
    ]
    plain = low > -3.5 and high < 4.5
    return [
        (10.0**n, number(10.0**n) if plain or n == 0 else "10" + str(n).translate(RAISE))
        for n in powers
    ]


def rounded(values: Floats, on: Spec) -> list[float | None]:
    """Values to well under a pixel of their axis, which keeps stored states small."""
    low, high = on["range"]
    values = values * (1 + 1e-13)  # A tie then rounds the same way on every machine.
    if on["log"]:
        digits = 4 + max(0, -math.floor(math.log10(math.log10(high / low))))
        return [float(f"{v:.{digits}g}") if v == v else None for v in values.tolist()]
    decimals = 4 - math.floor(math.log10(high - low) + 0.5)
    return [round(v, decimals) if v == v else None for v in values.tolist()]
