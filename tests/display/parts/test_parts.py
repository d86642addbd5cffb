import csv
import xml.etree.ElementTree as xml

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import sympy

import reliabook as rb
from reliabook.display import Drawing, Plot, Table, diagram, figure
from reliabook.display.media.html import part_html
from reliabook.display.media.matplotlib_figures import drawing_figure, figure_pdf
from reliabook.display.media.notebook import model_bundle

NAMES = ["=1+1", "@a", "-b", "007", "<b>&$x$", r"\frac{"]


def texts(drawing):
    return [shape["text"] for shape in drawing._spec()["shapes"] if shape["kind"] == "text"]


def test_names_stay_text_in_a_workbook(tmp_path):
    Table(["Name", "Q"], [[name, 1e-30] for name in NAMES]).save(tmp_path / "t.xlsx")
    _, *rows = openpyxl.load_workbook(tmp_path / "t.xlsx").active.rows
    assert [(a.value, a.data_type, b.value) for a, b in rows] == [(x, "s", 1e-30) for x in NAMES]


def test_names_stay_text_in_a_csv_file(tmp_path):
    Table(["Name", "Q"], [[name, -1 / 3] for name in NAMES]).save(tmp_path / "t.csv")
    _, *rows = csv.reader((tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row[0] for row in rows] == ["'=1+1", "'@a", "'-b", *NAMES[3:]]
    assert float(rows[0][1]) == -1 / 3


def test_saving_overwrites_only_when_told(tmp_path):
    (path := tmp_path / "t.csv").write_text("mine")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        Table(["a"], [[1]]).save(path)
    assert path.read_text() == "mine"


def test_a_data_frame_keeps_a_meaningful_index():
    spec = Table(pd.DataFrame({"n": [2], "Q": [1e-9]}, index=["pair"]))._spec()
    assert (spec["head"], spec["rows"]) == (["", "n", "Q"], [["pair", "2", "10⁻⁹"]])


@pytest.mark.parametrize(
    "part",
    [
        Table(["Name"], [[name] for name in NAMES]),
        diagram(rb.parallel(*NAMES)),
        diagram(rb.network({name: (i, i + 1) for i, name in enumerate(NAMES)}, terminals=[0, 6])),
        Plot("x", "y").bars(NAMES, range(6)),
    ],
)
def test_names_stay_text_on_a_page(part):
    page = xml.fromstring(part_html(part._spec()).replace("xlink:", ""))
    assert set(NAMES) <= set(page.itertext())


def test_every_mark_renders_and_sets_the_range():
    x = np.array([1.0, 10, 100])
    plot = Plot("t", "Q", log_x=True, log_y=True).line(x, [0, 1e-9, None], "gaps").steps(x, x)
    plot.band(x, 0, x).intervals(x, x, x / 2, 2 * x).points(1, 1, ring=True).text(1, 1, "here")
    spec = plot.hline(1e4).vline(3)._spec()
    assert spec["marks"][0]["y"] == [None, 1e-9, None]
    assert spec["y"]["range"][0] < 1e-9 and spec["y"]["range"][1] > 1e4
    assert figure_pdf(spec).startswith(b"%PDF")


def test_values_near_one_keep_their_differences():
    y = 1 - np.array([1e-7, 2e-7, 3e-7])
    spec = Plot("t", "A").line([0, 1, 2], y)._spec()
    assert spec["marks"][0]["y"] == pytest.approx(y, abs=1e-10)
    assert len({text for _, text in spec["y"]["ticks"]}) == len(spec["y"]["ticks"]) > 2


def test_a_count_has_whole_ticks_with_a_rule_between_two_of_its_values():
    spec = Plot("Count", "P").points([0, 1, 2], [0.1, 0.2, 0.7]).vline(0.5)._spec()
    assert [text for _, text in spec["x"]["ticks"]] == ["0", "1", "2"]


def test_the_ticks_of_an_axis_have_one_form():
    spec = Plot("t", "U").line([0, 1], [0, 2e-4])._spec()
    assert [text for _, text in spec["y"]["ticks"]][1:3] == ["0.00005", "0.00010"]


def test_blocks_do_not_overlap():
    system = rb.series("a", rb.parallel(rb.series("b", "long name"), rb.k_out_of_n(2, *"cda")))
    boxes = [
        s["points"] for s in diagram(system)._spec()["shapes"] if len(s.get("points", ())) == 5
    ]
    lows, highs = np.min(boxes, axis=1), np.max(boxes, axis=1)
    meeting = ((lows[:, None] < highs) & (lows < highs[:, None])).all(axis=-1)
    assert (meeting == np.eye(6)).all()
    assert sorted(texts(diagram(system))) == ["2/3", "a", "a", "b", "c", "d", "long name"]


def test_a_state_graph_carries_its_rates():
    lam, mu = sympy.symbols("lambda mu_1", positive=True)
    chain = rb.repair.repairable_group(n=2, k=1, failure_rate=lam, repair_rate=mu)
    assert texts(diagram(chain)) == ["0", "1", "2", "2λ", "μ₁", "λ", "μ₁"]


def test_a_model_too_large_to_draw_shows_as_text():
    deep = "x"
    for i in range(5000):
        deep = rb.series(deep, i)
    assert model_bundle(deep) == {}
    assert model_bundle(rb.network(nx.grid_2d_graph(30, 30))) == {}
    assert "<svg" in model_bundle(rb.network(nx.grid_2d_graph(3, 3)))["text/html"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Plot("x", "y").line([1], [np.nan], "R"), "y of 'R' holds NaN"),
        (lambda: Plot("x", "y").line([1, 2], [1, 2, 3]), "x has 2, y has 3"),
        (lambda: Plot("x", "y").line([1], [1], color="pink"), "color must be one of"),
        (lambda: Table(["a"], [[1, 2]]), "2 cells for 1 columns"),
        (lambda: Drawing("d").text(np.inf, 0, "x"), "finite"),
        (lambda: diagram(rb.series("a"), failed={"z"}), "failed names 'z'"),
        (lambda: figure(Drawing("d"), caption="c", alt=" "), "alt must not be empty"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_missing_values_numbered_rows_and_series():
    assert Table(pd.Series([0.5, None], index=[7, 12], name="Q")).rows == [[7, 0.5], [12, None]]


def test_a_printed_box_has_four_sides():
    (box,) = drawing_figure(Drawing("d").box(0, 0, 9, 9)._spec()).axes[0].patches
    assert len(box.get_path().vertices) == 5


def test_each_rate_stands_nearest_its_own_arrow():
    repair = rb.repair.erlang_phases(mean=10, phases=3)
    shapes = diagram(rb.repair.phased_pair(failure_rate=0.01, repair=repair))._spec()["shapes"]
    arrows = {i: s["points"] for i, s in enumerate(shapes) if len(s.get("points", ())) > 3}
    for own in arrows:
        label = shapes[own + 1]["at"]
        assert min(arrows, key=lambda i: np.hypot(*np.subtract(arrows[i], label).T).min()) == own


def test_network_labels():
    graph = nx.path_graph(["New York", "v", "Boston"])
    network = rb.network(graph, terminals=["New York", "Boston"], failing_nodes=["v"])
    assert sorted(texts(diagram(network, labels={"v": "hub"}))) == ["Boston", "New York", "hub"]
    crowded = diagram(network, positions={"New York": (0, 0), "v": (1, 0), "Boston": (500, 0)})
    assert crowded._spec()["frame"][2] < 750


def test_long_symbols_are_kept_apart():
    rate = sympy.Symbol("c") * sympy.Symbol("rate") * sympy.Symbol("mu") ** 20
    assert "c·μ²⁰·rate" in texts(diagram(rb.Chain({(0, 1): rate}, up={0})))
