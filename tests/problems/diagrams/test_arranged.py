from itertools import combinations

import pytest

from problems.diagrams.arranged import arranged
from problems.diagrams.diagram import Box, Diagram, Link
from problems.diagrams.geometry import dotted
from problems.diagrams.looks import DARK, LIGHT, LOOKS

ROW = [Box(key=key, at=(100 * place, 0), text=key) for place, key in enumerate("abc")]


def pieces(diagram, kind):
    return [piece for piece in arranged(diagram).pieces if piece.kind == kind]


def test_a_link_bends_only_to_keep_clear_of_a_box():
    links = [Link(key="near", start="a", end="b"), Link(key="far", start="a", end="c")]
    diagram = Diagram(boxes=ROW, links=links)
    near, far = pieces(diagram, "line")
    between = pieces(diagram, "box")[1].rect
    assert len(near.points) == 2
    assert not any(map(between.holds, dotted(far.points, 1)))


def test_opposite_arrows_lie_apart_and_point_at_their_ends():
    links = [Link(key=a, start=a, end=b, arrow=True) for a, b in ("ab", "ba")]
    there, back = pieces(Diagram(boxes=ROW, links=links), "line")
    assert there.points[2][1] < -3 < 3 < back.points[2][1]
    assert back.head[0][0] < 20 < 80 < there.head[0][0]


def test_labels_make_room_for_each_other():
    corners = [(0, 0), (200, 0), (200, 200), (0, 200)]
    boxes = [Box(key=str(i), at=at, note="a long note") for i, at in enumerate(corners)]
    links = [Link(key=a + b, start=a, end=b, label="100") for a, b in combinations("0123", 2)]
    rects = [piece.rect for piece in arranged(Diagram(boxes=boxes, links=links)).pieces]
    assert not any(a.meets(b) for a, b in combinations(filter(None, rects), 2))


def brightness(colour):
    """The relative luminance of the Web Content Accessibility Guidelines."""
    shares = [int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5)]
    red, green, blue = (x / 12.92 if x < 0.04 else ((x + 0.055) / 1.055) ** 2.4 for x in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
def test_text_can_be_read_on_every_fill(colours):
    for look in LOOKS.values():
        darker, lighter = sorted(brightness(colours[name]) for name in ("ink", look.fill))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5
