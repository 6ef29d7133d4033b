"""k-SUM to a tree. The spine runs downwards, and each entry's branch goes off to the right."""

from problems.classic.k_sum import KSum
from problems.diagrams.diagram import Frame
from problems.network import Instance, Node
from problems.views.layout import Layout, Part, entry_key
from reductions.k_sum_tree import K_SUM_TO_TREE, fork, hub, joint, spine_of
from upmclp.explain.lesson import Lesson
from upmclp.explain.lessons.shapes import centred, node_keys, node_layout

_CONSTRUCTION = """
There are L lists, numbered b = 0 to L - 1 here, and the target is t. Let r be the largest of 1,
t and the sum of the lists' maxima, and let C = 2r + 1. The toll of list b is M(b) = L C^2 (L
2^b + 1). The budget B is all the tolls, plus L C r - t^2. Every node weighs 1, and there is one
facility.

A spine leads from a root through one node for each entry: list by list, and each in increasing
order. To upgrade a list's edges fully as far as the entry a shortens the spine by a. A unit
there costs (L - 1 - b) C + 1.

From the entry a, a branch of two edges leads to a hub. The first edge can lose r, at C - 2a for
a unit. The second can lose z = M(b) + a (4r - 2t - a), at 1 for a unit. The hub has 2^b leaves,
which lie r + z beyond the radius. A hub is reached if its route is shortened by that much.

Half of all the nodes are anchors, which hang on the root at the distance R. The radius R is so
large that only the leaves are beyond it. The threshold asks for all the other nodes, and for
2^L - 1 leaves. This result is this project's own.

A node's name starts with s on the spine, f in the middle of a branch, h for a hub, x for a leaf
and a for an anchor.
"""
_FORWARD = """
Put the facility on the root. In each list, upgrade the spine fully as far as the chosen entry.
Upgrade the second edge of that entry's branch fully, and the first by what its leaves still
lack.

That reaches one hub of each list, and so 1 + 2 + ... + 2^(L-1) = 2^L - 1 leaves.

Let a(b) be the chosen entry of list b. Let s be the sum of the chosen entries, and x(b) the sum
of those up to list b. The first edge of the branch of a(b) costs (C - 2a(b)) (r - x(b)). The
terms 2a(b) x(b) add up to s^2 plus the squares of the entries. With the spine and the second
edges, all else cancels, and the spend is B + (s - t)^2. Here s = t, so that is B.
"""
_BACKWARD = """
A facility anywhere but on the root misses nearly all the anchors, and so falls short of the
threshold. So it stands on the root.

Say that H hubs are reached, and that they have W leaves. The whole spine can lose at most r, so
each reached hub costs at least its toll. Those tolls add up to L C^2 (L W + H). The budget
therefore asks for L W + H <= L 2^L. The threshold asks for W >= 2^L - 1. That leaves only W =
2^L - 1, with H <= L.

The only way to write 2^L - 1 as a sum of at most L powers of two is with each power once. So
exactly one hub of each list is reached. Choose its entry, and let s be the sum of those
entries.

A unit of upgrade on the spine, before a list's chosen entry, saves at least its cost on the
chosen branches beyond it. After that entry it saves less. So no way to reach these hubs is
cheaper than that of the forward direction, which costs B + (s - t)^2. The spend is at most B,
so s = t.
"""

_ROW_HEIGHT = 95
_ANCHORS_WIDTH = 420


def _layout(problem: KSum, gadget: Instance) -> Layout:
    """A reader may try the facility on the root, on the first joint and on the first anchor."""
    root = joint(-1)
    parts: dict[Node, Part] = {root: Part(f"{root}, the root", text=root, note="root", at=(0, 0))}
    frames = []
    for k, (b, entry) in enumerate(spine_of(problem)):
        origin = [entry_key(b, i) for i, a in enumerate(problem.lists[b]) if a == entry]
        name = f"the entry {entry} of list {b + 1}"
        y = (k + 1) * _ROW_HEIGHT
        note = f"list {b + 1}: {entry}"
        parts[joint(k)] = Part(
            f"{joint(k)}, for {name}", origin, joint(k), note=note, at=(0, y), hosts=k == 0
        )
        parts[fork(k)] = Part(f"{fork(k)}, for {name}", origin, fork(k), at=(120, y), hosts=False)
        parts[hub(k)] = Part(
            f"{hub(k)}, the hub of {name}", origin, hub(k), at=(290, y), hosts=False
        )
        leaves = [edge.target for edge in gadget.edges if edge.source == hub(k)]
        for j, leaf in enumerate(leaves):
            at = (360, y + centred(j, len(leaves), 32))
            parts[leaf] = Part(
                f"{leaf}, a leaf of {name}", origin, at=at, is_a_dot=True, hosts=False
            )
        if k == 0:
            frames.append(Frame("leaves", node_keys(gadget, leaves)))

    anchors = [node for node in gadget.weights if node not in parts]
    for i, anchor in enumerate(anchors):
        x = -40 + i * _ANCHORS_WIDTH / len(anchors)
        parts[anchor] = Part(f"{anchor}, an anchor", at=(x, -90), is_a_dot=True, hosts=i == 0)
    frames.append(
        Frame(f"{len(anchors)} anchors, each R from the root", node_keys(gadget, anchors))
    )
    return node_layout(gadget, parts, frames)


LESSON = Lesson(
    reduction=K_SUM_TO_TREE,
    construction=_CONSTRUCTION,
    forward=_FORWARD,
    backward=_BACKWARD,
    layout=_layout,
    shape="on a tree",
    promise=(
        "The network is a tree with one facility, and all its nodes weigh the same. The time and "
        "the size are polynomial for each fixed number of lists, and not for all at once."
    ),
)
