"""What an instance refuses."""

import networkx as nx
import pytest

from upmclp import InputError, solve


def test_a_node_labelled_nan_is_refused():
    graph = nx.Graph([(1, float("nan"), {"length": 1})], radius=1)
    with pytest.raises(InputError, match="cannot be a node"):
        solve(graph)
