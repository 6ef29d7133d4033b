"""A network of Up-MCLP. A pick has a switch for each site, and then an amount for each edge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

from problems.checker import check
from problems.diagrams.diagram import MET, SMALL_FONT_SIZE, Link, Mark, Marks, text_width
from problems.errors import clipped
from problems.network import Edge, Instance, Solution
from problems.numbers import Number, brief
from problems.views.graph_drawing import GraphDrawing, label_text
from problems.views.layout import Layout, Part, edge_key, vertex_key
from problems.views.placing import placed
from problems.views.view import Listing, Pick, Press, View

_FACILITY = Mark("site", "★")
_MOST_LABELLED = 40
"""With more nodes and no layout, the edges have no labels, and so cannot be pressed."""
_MOST_AMOUNTS = 4
_SPACING = 150
"""Between two nodes: room for the label of an edge."""
_USUAL_LABEL_WIDTH = 80


class NetworkView(View):
    def __init__(self, network: Instance, layout: Layout, seen: Sequence[Any] = ()) -> None:
        self.instance = network
        self._layout = layout
        self._nodes = list(network.weights)
        solutions = [found for one in seen if (found := self._solution_in(one))]
        occupied = {site for solution in solutions for site in solution.facilities}
        self._sites = [
            position
            for position, node in enumerate(self._nodes)
            if network.may_host(node)
            and node not in network.existing
            and (layout[vertex_key(position)].hosts or node in occupied)
        ]
        """The positions of the nodes to which a facility can be moved."""
        self._movable = network.facilities - len(network.existing)
        self._amounts = {
            i: _telling_amounts(edge, network.radius, solutions)
            for i, edge in enumerate(network.edges)
            if edge.max_upgrade
        }
        """By the position of an edge that can be shortened. Real amounts cannot all be listed."""

        site_keys = list(map(vertex_key, self._sites))
        edge_keys = list(map(edge_key, self._amounts))
        self.controls = [
            *([{}, {key: _FACILITY}] for key in site_keys),
            *(self._edge_options(i) for i in self._amounts),
        ]
        self.presses = {key: Press(i) for i, key in enumerate([*site_keys, *edge_keys])}
        self.how_to_pick = "Press a node to move the facility (★) there."
        if self._movable > 1:
            self.how_to_pick = (
                "Press a node to move the nearest facility (★) there, or first press the facility "
                "that is to move."
            )
        if self._amounts:
            self.how_to_pick += " Press a boxed length to shorten its edge."
        self._draw()

    def _solution_in(self, witness: Any) -> Solution | None:
        solution = getattr(witness, "solution", witness)
        if not isinstance(solution, Solution):
            return None
        return solution.without_merged_keys(self.instance)

    def _edge_options(self, position: int) -> list[Marks]:
        length = self.instance.edges[position].length
        shortened = [
            f"{_short(length)}→{_short(length - by)}" for by in self._amounts[position][1:]
        ]
        return [{}, *({edge_key(position): Mark("chosen", text=text)} for text in shortened)]

    def _draw(self) -> None:
        network = self.instance
        weights = set(network.weights.values())
        ends = [(edge.source, edge.target) for edge in network.edges]
        is_labelled = bool(self._layout.parts) or len(self._nodes) <= _MOST_LABELLED
        layout = self._layout
        if is_labelled and not layout.parts:
            layout = Layout(self._own_parts(ends))
        drawing = GraphDrawing(self._nodes, ends, directed=False, layout=layout)

        boxes = []
        for box, weight in zip(drawing.diagram.boxes, network.weights.values(), strict=False):
            weighs = f"weight {_short(weight)}" if is_labelled and len(weights) > 1 else ""
            boxes.append(replace(box, note=", ".join(filter(None, [box.note, weighs]))))
        links = drawing.diagram.links
        if is_labelled:
            dots = {box.key for box in boxes if box.shape == "dot"}
            links = [
                link if dots & {link.start, link.end} else self._labelled(link, position)
                for position, link in enumerate(links)
            ]
        # Long numbers need longer edges.
        widths = (max(link.least_width, text_width(link.label, SMALL_FONT_SIZE)) for link in links)
        stretch = max(1, max(widths, default=0) / _USUAL_LABEL_WIDTH)
        boxes = [replace(box, at=(stretch * box.at[0], stretch * box.at[1])) for box in boxes]
        self.diagram = replace(drawing.diagram, boxes=boxes, links=links)

        self.facts = self._constants() + drawing.what_is_cut

    def _constants(self) -> str:
        """A weight or a cost is said here if it is the same throughout."""
        network = self.instance
        words = f"R = {brief(network.radius)}, B = {brief(network.budget)}"
        words += f", p = {network.facilities}"
        words += "." if network.threshold is None else f", T = {brief(network.threshold)}."
        weights = set(network.weights.values())
        if len(weights) == 1:
            words += f" Every node weighs {brief(*weights)}."
        costs = {network.edges[position].cost for position in self._amounts}
        if len(costs) == 1:
            words += f" Each unit of upgrade costs {brief(*costs)}."
        return words

    def _own_parts(self, ends: list[tuple[Any, Any]]) -> dict[str, Part]:
        """With no layout, a node is known by its own label."""
        position = {node: position for position, node in enumerate(self._nodes)}
        pairs = [(position[a], position[b]) for a, b in ends]
        # The labels are left out: a network's shape says more than their groups would.
        points = placed(range(len(self._nodes)), pairs, _SPACING, most_on_a_circle=2)
        return {
            vertex_key(i): Part(f"the node {label_text(v)}", text=clipped(label_text(v), 14), at=at)
            for i, (v, at) in enumerate(zip(self._nodes, points, strict=True))
        }

    def _labelled(self, link: Link, position: int) -> Link:
        edge = self.instance.edges[position]
        name = f"the edge {_edge_text(edge)}, of length {brief(edge.length)}"
        texts = []
        if position in self._amounts:
            name += f", which can lose {brief(edge.max_upgrade)} at {brief(edge.cost)} a unit"
            options = self._edge_options(position)
            texts = [mark.text or "" for option in options for mark in option.values()]
        width = max((text_width(text, SMALL_FONT_SIZE) for text in texts), default=0)
        return replace(link, name=name, label=_short(edge.length), least_width=width)

    def listing(self) -> Listing:
        weights = self.instance.weights
        rows = [
            [
                f"{label_text(edge.source)} ({brief(weights[edge.source])})",
                f"{label_text(edge.target)} ({brief(weights[edge.target])})",
                *map(brief, (edge.length, edge.max_upgrade, edge.cost)),
            ]
            for edge in self.instance.edges
        ]
        joined = {end for edge in self.instance.edges for end in (edge.source, edge.target)}
        lone = [node for node in weights if node not in joined]
        rows += [[f"{label_text(v)} ({brief(weights[v])})", "(no edge)", "", "", ""] for v in lone]
        return Listing(["node (weight)", "node (weight)", "length", "max upgrade", "cost"], rows)

    def witness(self, pick: Pick) -> Any:
        switches = pick[: len(self._sites)]
        options = pick[len(self._sites) :]
        sites = [node for node in self._nodes if node in self.instance.existing]
        sites += [self._nodes[v] for v, on in zip(self._sites, switches, strict=True) if on]
        upgrades = {
            self.instance.edges[position].id: amounts[option]
            for (position, amounts), option in zip(self._amounts.items(), options, strict=True)
            if option
        }
        return Solution(sites, upgrades)

    def pick_of(self, witness: Any) -> Pick | None:
        solution = self._solution_in(witness)
        if solution is None:
            return None
        pick = [int(self._nodes[v] in solution.facilities) for v in self._sites]
        for position, amounts in self._amounts.items():
            amount = solution.upgrade(*self.instance.edges[position].id)
            pick.append(amounts.index(amount) if amount in amounts else 0)

        # Whatever the pick has left out, such as an edge that does not exist, shows up here.
        again = self.witness(tuple(pick))
        same_sites = set(again.facilities) == set(solution.facilities)
        same_count = len(again.facilities) == len(solution.facilities) == self.instance.facilities
        upgrades = {edge: amount for edge, amount in solution.upgrades.items() if amount}
        return tuple(pick) if same_sites and same_count and again.upgrades == upgrades else None

    def in_words(self, pick: Pick) -> str:
        solution = self.witness(pick)
        sites = "; ".join(map(label_text, solution.facilities))
        upgrades = "; ".join(
            f"{_edge_text(edge)} by {brief(solution.upgrades[edge.id])}"
            for edge in self.instance.edges
            if edge.id in solution.upgrades
        )
        what = "the facility" if len(solution.facilities) == 1 else "facilities"
        return f"put {what} on {sites}, and shorten {upgrades or 'nothing'}"

    @property
    def blank(self) -> Pick:
        return self._with_sites(range(self._movable), (0,) * len(self._amounts))

    def _with_sites(self, occupied: Sequence[int], options: Pick) -> Pick:
        return (*(int(site in occupied) for site in range(len(self._sites))), *options)

    def picks(self) -> Iterator[Pick]:
        for occupied in combinations(range(len(self._sites)), self._movable):
            for options in product(*(range(len(one)) for one in self._amounts.values())):
                yield self._with_sites(occupied, options)

    def near(self, pick: Pick) -> Iterator[Pick]:
        count = len(self._sites)
        yield from (other for other in super().near(pick) if other[:count] == pick[:count])
        occupied = [site for site in range(count) if pick[site]]
        for old, new in product(occupied, range(count)):
            if not pick[new]:
                moved = [new if site == old else site for site in occupied]
                yield self._with_sites(moved, pick[count:])

    def effects(self, pick: Pick) -> Marks:
        solution = self.witness(pick)
        covered = set(check(self.instance, solution).covered).difference(solution.facilities)
        marks = {vertex_key(i): MET for i, node in enumerate(self._nodes) if node in covered}
        existing = (i for i, node in enumerate(self._nodes) if node in self.instance.existing)
        return marks | dict.fromkeys(map(vertex_key, existing), _FACILITY)

    def rules(self) -> dict[str, Any]:
        at = {box.key: box.at for box in self.diagram.boxes}
        return {"sites": [at.get(vertex_key(position), (0, 0)) for position in self._sites]}


def _short(number: Number) -> str:
    return brief(number, digits=3)


def _edge_text(edge: Edge) -> str:
    return f"{label_text(edge.source)}-{label_text(edge.target)}"


def _telling_amounts(edge: Edge, radius: Number, seen: Sequence[Solution]) -> list[Number]:
    """No upgrade, and those that were seen. If none was, it is the upgrade that just brings the
    edge within the radius, or else the full one."""
    used = dict.fromkeys(solution.upgrade(*edge.id) for solution in seen)
    amounts = [amount for amount in used if 0 < amount <= edge.max_upgrade][:_MOST_AMOUNTS]
    lacking = edge.length - radius
    fallback = lacking if 0 < lacking <= edge.max_upgrade else edge.max_upgrade
    return [0, *sorted(amounts or [fallback])]
