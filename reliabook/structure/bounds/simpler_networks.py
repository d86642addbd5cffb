"""Bounds from simpler networks: deleting links can only hurt, and merging nodes only help."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from reliabook import _checks
from reliabook._checks import listing

from ..blocks import element_sets, in_fixed_order
from ..exact import solver
from ..gates import is_plain_network
from ..probabilities import Element, Pair, Probabilities, element_probabilities
from ..system import System
from .greedy_routes import Members, RouteGraph
from .paths_and_cuts import (
    Bounds,
    between,
    cuts_in_series,
    in_parallel,
    in_series,
    paths_in_parallel,
)


def modified_litvak_ushakov(
    network: System,
    *,
    paths: Iterable[Iterable[Element]],
    cuts: Iterable[Iterable[Element]],
    p: Probabilities | None = None,
    q: Probabilities | None = None,
) -> Bounds:
    """Bounds that take a few paths or cuts out of a network and solve what is left exactly.

    The lower bound on R puts the disjoint `paths` in parallel with the network that remains without
    them. The upper puts the disjoint `cuts` in series with the network in which the ends of each
    cut are merged into one node. `disjoint_paths` and `disjoint_cuts` offer good ones. Taking fewer
    leaves a harder remainder and, as a rule, a tighter bound; an empty list gives the exact value.

    >>> from reliabook import network
    >>> ring = network({"a": (1, 2), "b": (2, 3), "c": (3, 1)}, terminals=[1, 2])
    >>> bounds = modified_litvak_ushakov(ring, paths=[{"a"}], cuts=[{"a", "c"}], p=0.9)
    >>> round(bounds.low, 6), round(bounds.high, 6)
    (0.981, 0.99)
    """
    _require_network(network)
    pairs = element_probabilities(network.elements, p, q)
    routes, barriers = _disjoint("paths", paths, network), _disjoint("cuts", cuts, network)
    for path in routes:
        if not network.works(path):
            raise ValueError(f"{{{listing(in_fixed_order(path))}}} does not join the terminals")
    for cut in barriers:
        if network.works(pairs.keys() - cut):
            raise ValueError(f"{{{listing(in_fixed_order(cut))}}} does not separate the terminals")
    rest = _without(network, frozenset().union(*routes), pairs)
    ends = [[node for x in cut for node in network.links.get(x, [x])] for cut in barriers]
    return between(
        in_parallel([paths_in_parallel(routes, pairs), rest]),
        in_series([cuts_in_series(barriers, pairs), _merged(network, ends, pairs)]),
    )


def corridor_bounds(
    network: System,
    *,
    radius: int,
    p: Probabilities | None = None,
    q: Probabilities | None = None,
) -> Bounds:
    """Bounds that solve exactly the nodes within `radius` links of the most reliable path.

    For the lower bound on R the other nodes are deleted, and for the upper they are merged into one
    perfect node. The bounds tighten as the radius grows, and the work grows with the corridor's
    width, not the network's. For arrays, the path is chosen once, at the mean.

    Where several paths tie, as in a grid of like links, it takes any one, and which one can depend
    on the order of the links. The bounds are true for every choice, but not equally tight.

    >>> import networkx as nx
    >>> from reliabook import network
    >>> grid = network(nx.grid_2d_graph(8, 8), terminals=[(0, 0), (7, 7)])
    >>> bounds = corridor_bounds(grid, radius=3, p=0.9)
    >>> round(bounds.low, 3), round(bounds.high, 3)
    (0.974, 0.976)
    """
    import networkx as nx

    _require_network(network)
    radius = _checks.whole("radius", radius)
    pairs = element_probabilities(network.elements, p, q)
    means = {x: (float(np.mean(a)), float(np.mean(b))) for x, (a, b) in pairs.items()}
    spine = RouteGraph(network, means).best_path() or frozenset()
    graph = nx.Graph(list(network.links.values()))
    graph.add_nodes_from(network.terminals)
    on_spine = {*network.terminals, *(node for x in spine for node in network.links.get(x, ()))}
    inside = nx.multi_source_dijkstra_path_length(graph, on_spine, cutoff=radius)
    outside = [node for node in graph if node not in inside]
    beyond = {x for x, (u, v) in network.links.items() if u not in inside or v not in inside}
    return between(_without(network, beyond, pairs), _merged(network, [outside], pairs))


def _without(network: System, lost: Collection[Element], pairs: Mapping[Element, Pair]) -> Pair:
    """(R, Q) when the `lost` elements have failed."""
    dead = {node for node in network.failing_nodes if node in lost}
    links = {
        x: ends for x, ends in network.links.items() if x not in lost and dead.isdisjoint(ends)
    }
    return _solved(network, links, network.terminals, network.failing_nodes, pairs)


def _merged(network: System, groups: list[list[Any]], pairs: Mapping[Element, Pair]) -> Pair:
    """(R, Q) when each group of nodes is one perfect node."""
    from networkx.utils import UnionFind

    nodes = dict.fromkeys(node for ends in network.links.values() for node in ends)
    joined = UnionFind()
    for group in groups:
        joined.union(*group)
    perfect = set(joined)
    # Name each merged node after its first member, so that the result never depends on hashing.
    first: dict[Any, Any] = {}
    name = {node: first.setdefault(joined[node], node) for node in (*network.terminals, *nodes)}
    links = {x: (name[u], name[v]) for x, (u, v) in network.links.items() if name[u] != name[v]}
    terminals = tuple(dict.fromkeys(name[node] for node in network.terminals))
    if len(terminals) == 1:
        return 1.0, 0.0
    failing = [node for node in network.failing_nodes if node not in perfect]
    return _solved(network, links, terminals, failing, pairs)


def _solved(
    network: System,
    links: Mapping[Element, tuple[Any, Any]],
    terminals: tuple[Any, ...],
    failing: Iterable[Any],
    pairs: Mapping[Element, Pair],
) -> Pair:
    nodes = {node for ends in links.values() for node in ends}
    if not nodes.issuperset(terminals):
        return 0.0, 1.0
    parts = (*links, *(node for node in failing if node in nodes))
    smaller = System("network", parts, 0, tuple(links.values()), terminals, network.directed)
    return solver.probabilities(smaller, {x: pairs[x] for x in parts})


def _require_network(network: Any) -> None:
    if not (isinstance(network, System) and is_plain_network(network)):
        raise ValueError(
            "network must come from rb.network, with a single element on each link; for other "
            "systems use litvak_ushakov or modular_bounds"
        )


def _disjoint(name: str, given: Any, network: System) -> list[Members]:
    sets = [frozenset(members) for members in element_sets(name, given)]
    seen: set[Element] = set()
    for members in sets:
        if unknown := members.difference(network.elements):
            raise ValueError(f"{name} names the unknown element {listing(in_fixed_order(unknown))}")
        if shared := members & seen:
            raise ValueError(
                f"{name} must be disjoint, but share {listing(in_fixed_order(shared))}"
            )
        seen |= members
    return sets
