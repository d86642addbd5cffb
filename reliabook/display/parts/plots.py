"""Plots described as data, so that matplotlib and the site can both draw them."""

from typing import Any, Self

import numpy as np

from reliabook import _checks
from reliabook._checks import Floats

from .axes import Limits, axis, rounded
from .palette import DASHES, Color, hex_color
from .part import Part, Spec


class Plot(Part):
    """Axes titled `x` and `y`, to which each method adds a mark and returns the plot.

    Titles and labels are plain text. Colours run blue, red, green, purple, amber, sky, grey,
    and can be given by name or position. None, infinity and, on a logarithmic axis, zero leave
    a gap; NaN is an error. The x values may be names.

    >>> plot = Plot("Time t (h)", "R(t)").line([0, 10, 20], [1, 0.6, 0.4], "one unit")
    """

    def __init__(
        self,
        x: str,
        y: str,
        *,
        log_x: bool = False,
        log_y: bool = False,
        x_range: Limits = (None, None),
        y_range: Limits = (None, None),
        title: str = "",
    ) -> None:
        self._titles = {"x": x, "y": y}
        self._log = {"x": log_x, "y": log_y}
        self._limits = {"x": x_range, "y": y_range}
        self._title = title
        self._marks: list[Spec] = []
        self._names: list[str] = []
        self._colors_used = 0

    def line(
        self, x: Any, y: Any, label: str = "", *, color: Color | None = None, style: str = "solid"
    ) -> Self:
        """A curve; `style` is solid, dashed or dotted."""
        return self._add("line", label, color, style, x=x, y=y)

    def steps(
        self, x: Any, y: Any, label: str = "", *, color: Color | None = None, style: str = "solid"
    ) -> Self:
        """A staircase that holds each y until the next x."""
        return self._add("steps", label, color, style, x=x, y=y)

    def points(
        self, x: Any, y: Any, label: str = "", *, color: Color | None = None, ring: bool = False
    ) -> Self:
        """Dots, or with `ring` larger open circles that single points out."""
        return self._add("rings" if ring else "points", label, color, x=x, y=y)

    def bars(self, x: Any, y: Any, label: str = "", *, color: Color | None = None) -> Self:
        """Bars; several sets stand side by side."""
        return self._add("bars", label, color, x=x, y=y)

    def band(
        self, x: Any, low: Any, high: Any, label: str = "", *, color: Color | None = None
    ) -> Self:
        """The shaded area between two curves."""
        return self._add("band", label, color, x=x, low=low, high=high)

    def intervals(
        self, x: Any, y: Any, low: Any, high: Any, label: str = "", *, color: Color | None = None
    ) -> Self:
        """Estimates as dots, each on a vertical stroke from `low` to `high`."""
        return self._add("intervals", label, color, x=x, y=y, low=low, high=high)

    def hline(self, y: float, label: str = "", *, color: Color = "grey") -> Self:
        """A dashed level across the plot."""
        return self._add("hline", label, color, "dashed", y=y)

    def vline(self, x: float, label: str = "", *, color: Color = "grey") -> Self:
        """A dotted upright through the plot."""
        return self._add("vline", label, color, "dotted", x=x)

    def text(self, x: float, y: float, text: str, *, color: Color = "ink") -> Self:
        """Words centred just above a point."""
        self._add("text", "", color, x=x, y=y)._marks[-1]["text"] = str(text)
        return self

    def _add(
        self, kind: str, label: str, color: Color | None, style: str = "solid", **data: Any
    ) -> Self:
        if color is None:
            color, self._colors_used = self._colors_used, self._colors_used + 1
        arrays = [self._numbers(key, values, label or kind) for key, values in data.items()]
        try:
            arrays = list(np.broadcast_arrays(*arrays))
        except ValueError:
            sizes = ", ".join(f"{k} has {a.size}" for k, a in zip(data, arrays, strict=True))
            raise ValueError(f"the lengths in {label or kind!r} differ: {sizes}") from None
        self._marks.append(
            {
                "kind": kind,
                "label": str(label),
                "color": hex_color(color),
                "dash": DASHES[_checks.one_of("style", style, DASHES)],
                "data": dict(zip(data, arrays, strict=True)),
            }
        )
        return self

    def _numbers(self, key: str, values: Any, owner: str) -> Floats:
        """The values as floats, with NaN for each gap."""
        given = np.ravel(list(values) if hasattr(values, "isdisjoint") else values)
        if key == "x" and given.size and isinstance(given[0], str):
            self._names = list(dict.fromkeys([*self._names, *map(str, given)]))
            return np.array([self._names.index(name) for name in given], dtype=float)
        if given.dtype == object:
            given = np.array([np.inf if value is None else value for value in given])
        array = given.astype(float)
        if np.isnan(array).any():
            raise ValueError(f"{key} of {owner!r} holds NaN; None leaves a gap")
        hidden = np.isinf(array) | (self._log[_side(key)] & (array < 1e-300))
        return np.where(hidden, np.nan, array)

    def _axis(self, side: str, marks: list[Spec]) -> Spec:
        arrays = [a for mark in marks for key, a in mark["data"].items() if _side(key) == side]
        kinds = {mark["kind"] for mark in marks}
        for mark in marks:
            if mark["kind"] == "bars" and side == "x":
                arrays += [mark["data"]["x"] + shift * mark["width"] for shift in (-0.5, 0.5)]
            elif mark["kind"] == "bars" and not self._log["y"]:
                arrays.append(np.zeros(1))
        values = np.concatenate([np.empty(0), *arrays])
        # A rule or a word may stand between two counts.
        data = [mark["data"] for mark in marks if mark["kind"] not in ("hline", "vline", "text")]
        own = [a[~np.isnan(a)] for each in data for key, a in each.items() if _side(key) == side]
        if kinds & {"points", "rings", "intervals", "text"}:
            margin = 0.09 if "text" in kinds else 0.05
        else:
            margin = 0.04 if side == "y" or "bars" in kinds else 0.0
        return axis(
            self._titles[side],
            values[~np.isnan(values)],
            log=self._log[side],
            limits=self._limits[side],
            names=self._names if side == "x" else (),
            margin=margin,
            whole=bool(own) and all(np.all(a == np.round(a)) for a in own),
        )

    def _spec(self) -> Spec:
        marks = _with_bars_placed(self._marks)
        axes = {side: self._axis(side, marks) for side in "xy"}
        _whole_ticks_under_bars(axes["x"], self._marks)
        return {
            "type": "plot",
            "title": self._title,
            **axes,
            "marks": [_drawn(mark, axes) for mark in marks],
        }


def _side(key: str) -> str:
    return "x" if key == "x" else "y"


def _with_bars_placed(marks: list[Spec]) -> list[Spec]:
    sets = [index for index, mark in enumerate(marks) if mark["kind"] == "bars"]
    if not sets:
        return marks
    gaps = np.diff(np.unique(np.concatenate([marks[index]["data"]["x"] for index in sets])))
    width = 0.8 * (float(gaps.min()) if gaps.size else 1.0) / len(sets)
    placed = list(marks)
    for order, index in enumerate(sets):
        data = marks[index]["data"]
        shifted = data["x"] + (order - (len(sets) - 1) / 2) * width
        placed[index] = {**marks[index], "width": width, "data": {**data, "x": shifted}}
    return placed


def _whole_ticks_under_bars(x_axis: Spec, marks: list[Spec]) -> None:
    places = [mark["data"]["x"] for mark in marks if mark["kind"] == "bars"]
    if places and all(np.all(x == np.round(x)) for x in places):
        x_axis["ticks"] = [
            (at, text.removesuffix(".0")) for at, text in x_axis["ticks"] if at == round(at)
        ]


def _drawn(mark: Spec, axes: dict[str, Spec]) -> Spec:
    """A mark reduced to the few kinds that both renderers know."""
    kind, data = mark["kind"], dict(mark["data"])
    if kind in ("hline", "vline"):
        across = "x" if kind == "hline" else "y"
        data = {key: np.repeat(values, 2) for key, values in data.items()}
        kind, data[across] = "rule", np.array(axes[across]["range"])
    elif kind == "steps":
        kind, data = "line", {"x": np.repeat(data["x"], 2)[1:], "y": np.repeat(data["y"], 2)[:-1]}
    elif kind in ("band", "intervals"):
        floor, ceiling = axes["y"]["range"]
        data["low"] = np.nan_to_num(data["low"], nan=floor)
        data["high"] = np.nan_to_num(data["high"], nan=ceiling)
    columns = {key: rounded(values, axes[_side(key)]) for key, values in data.items()}
    return {key: value for key, value in mark.items() if key != "data"} | {"kind": kind, **columns}
