"""The picture of a simulated run."""

import numpy as np

from reliabook import _checks
from reliabook.repair.simulation.timeline import Timeline

from ..parts.axes import axis
from ..parts.drawings import Drawing, text_width

WIDTH, ROW, KEY_SIZE = 540, 28, 12

# Colour, height and opacity. Heights differ so that the states can be told apart without colour.
LOOKS = {
    "working": ("blue", 6, 0.55),
    "standby": ("grey", 1, 0.9),
    "queued": ("amber", 12, 0.25),
    "repair": ("purple", 18, 0.6),
    "up": ("green", 6, 0.55),
    "grace": ("amber", 12, 0.7),
    "down": ("red", 18, 0.9),
}


def draw_timeline(
    timeline: Timeline,
    *,
    start: float = 0.0,
    end: float | None = None,
    title: str = "",
    time_label: str = "Time (h)",
    key: bool = True,
) -> Drawing:
    """A row for each unit and one for the system, from time `start` to `end`.

    The timeline is that of a `rb.repair.simulate` result. By default all of it is drawn, with a
    `key` to the states that appear.
    """
    if not isinstance(timeline, Timeline):
        raise ValueError("timeline must be the .timeline of a result of rb.repair.simulate")
    start = _checks.scalar("start", start, _checks.non_negative)
    end = timeline.end if end is None else _checks.scalar("end", end, _checks.positive)
    if not start < end <= timeline.end:
        raise ValueError(
            f"start and end must rise within the recorded time, 0 to {timeline.end:g}, "
            f"not {start:g} and {end:g}"
        )

    def place(time: float) -> float:
        return WIDTH * (min(max(time, start), end) - start) / (end - start)

    picture = Drawing(title or "The states of each unit and of the system, against time")
    if title:
        picture.text(0, ROW, title, align="left")
    rows, shown = [*timeline.units.items(), ("system", timeline.system)], set()
    for row, (name, spells) in enumerate(rows):
        picture.text(-10, -ROW * row, name, align="right")
        for state, left, right in spells:
            if left < end and right > start:
                _bar(picture, state, place(left), place(right), -ROW * row)
                shown.add(state)

    level = -ROW * (len(rows) - 0.3)
    picture.line([(0, level), (WIDTH, level)])
    ends = np.array([start, end])
    span = axis("", ends, log=False, limits=(start, end), names=(), margin=0, whole=False)
    for time, text in span["ticks"]:
        picture.line([(place(time), level), (place(time), level - 4)])
        picture.text(place(time), level - 14, text, size=KEY_SIZE)
    picture.text(-16, level - 14, time_label, size=KEY_SIZE, align="right")
    across = 0.0
    for state in LOOKS:
        if key and state in shown:
            _bar(picture, state, across, across + 16, level - 42)
            picture.text(across + 21, level - 42, state, size=KEY_SIZE, align="left")
            across += 34 + text_width(state, KEY_SIZE)
    return picture


def _bar(picture: Drawing, state: str, left: float, right: float, level: float) -> None:
    color, height, opacity = LOOKS[state]
    low, high = level - height / 2, level + height / 2
    corners = [(left, low), (right, low), (right, high), (left, high)]
    picture.polygon(corners, color=color, fill=color, opacity=opacity, width=0.8)
