"""Plant faults in the solvers, one at a time, and see whether the claims turn red.

Each fault is tried in a process of its own, in which the changed text stands in for the file.
"""

import argparse
import importlib
import importlib.machinery
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
SECONDS = 150


class Fault(NamedTuple):
    file: str
    """Under solvers/, without its ending."""
    old: str
    """It must occur in that file exactly once."""
    new: str


FAULTS = [
    Fault("knapsack/table", "sum(values) < 2**31", "sum(values) < 2**32"),
    Fault(
        "knapsack/table",
        "sum(weights) + max(weights, default=0) - capacity",
        "sum(weights) - capacity",
    ),
    Fault("knapsack/table", "max(low, end - block)", "max(low, end - block + 1)"),
    Fault("knapsack/core", "sum(values)) < 2**63", "sum(values)) < 2**65"),
    Fault(
        "knapsack/core", 'searchsorted(-even.excess, "right")', 'searchsorted(-even.excess, "left")'
    ),
    Fault("knapsack/core", "np.int64 if product < 2**62", "np.int64 if product < 2**70"),
    Fault("knapsack/core", "<= -excess[part]", "< -excess[part]"),
    Fault("knapsack/core", "excess <= self._weights[packed]", "excess < self._weights[packed]"),
    Fault("knapsack/core", "[items] > self.value]", "[items] > self.value + 1]"),
    Fault("knapsack/core", "_if_flipped > self.value", "_if_flipped > self.value + 1"),
    Fault(
        "paper/rounding", "sum(other.cost for other in below)", "max(other.cost for other in below)"
    ),
    Fault("common/arrays", "MACHINE_LIMIT = 2**60", "MACHINE_LIMIT = 2**63"),
    Fault("pareto/sums", "budget - first_index + 1", "budget - first_index"),
    Fault("pareto/sums", "joined([front, batch]) if first else batch", "batch"),
    Fault("pareto/front", "(int(group.max()) + 1) >= 2**63", "(int(group.max()) + 1) >= 2**66"),
    Fault("pareto/tables", "= network.new_facilities", "= min(network.new_facilities, 5)"),
    Fault("pareto/aspiration", "offer_bound(possible + tables.lost)", "offer_bound(possible)"),
    Fault(
        "pareto/aspiration",
        "offer_bound(possible + lost_before)",
        "offer_bound(possible + lost_before - stride)",
    ),
    Fault("trees/combine", "<= self._ceiling - floor", "<= (self._ceiling - floor) / 2"),
    Fault(
        "trees/combine", "minimum(unused, ahead.most_used)", "minimum(unused, ahead.fewest_used)"
    ),
    Fault("trees/combine", "+ favourites.weight", "+ favourites.weight + 1"),
    Fault("trees/combine", "facilities - favourites.used", "facilities"),
    Fault("trees/site_bounds", "(grains + 1) * grain - 1", "grains * grain - 1"),
    Fault(
        "trees/levels",
        "if rising and low <= level + length <= high",
        "if rising and level == 0 and low <= length <= high",
    ),
    Fault("trees/levels", "further <= radius", "plain + length <= radius"),
    Fault("trees/levels", "further <= radius", "further <= radius and len(walks) < 12"),
    Fault(
        "trees/by_weight",
        "total[:, k - 1], out=total[:, k])",
        "total[:, k - 1], out=total[:, k - 1])",
    ),
    Fault(
        "trees/by_weight", "self._tables.facilities + 1)", "min(self._tables.facilities, 4) + 1)"
    ),
    Fault(
        "trees/one_facility",
        "sites[rank:] if bounds[node] > search.cutoff()]",
        "sites[rank : rank + 1]]",
    ),
    Fault("trees/one_facility", "max(behind, ahead[rank + 1])", "behind"),
    Fault(
        "trees/one_facility",
        "search.offer_bound(max(behind, bounds[site]))",
        "search.offer_bound(max(behind, ahead[rank + 1]))",
    ),
    Fault("trees/piecewise", "// rise[crossed] + 1", "// rise[crossed] + 2"),
    Fault("trees/piecewise", " | (climb != slope[:-1] * width)", ""),
    Fault("trees/by_pieces", "y + most + 1)", "y + most + 2)"),
    Fault("trees/by_pieces", "f.at(corners + 1) + unit_cost >=", "f.at(corners + 1) >="),
    Fault("trees/by_pieces", "reserved = 0 if network.existing else 1", "reserved = 1"),
    Fault(
        "trees/by_pieces",
        "if largest < MACHINE_LIMIT else object",
        "if self._per_facility * (tables.facilities + 1) < 2**63 else object",
    ),
    Fault("trees/by_pieces", "tables.lost += sum(", "tables.lost += 0 * sum("),
    Fault("paths/by_table", "type(2 * self._impossible)", "type(self._impossible // 4)"),
    Fault(
        "paths/by_lists",
        "tables.facilities - outcomes.used]",
        "np.maximum(tables.facilities - outcomes.used - 1, 0)]",
    ),
    Fault("networks/site_relaxation", "walk - distances.radius", "walk - 0.7 * distances.radius"),
    Fault("networks/site_relaxation", "floating_point = True", "floating_point = False"),
    Fault("networks/relaxation", "floating_point) + 1) * scale", "floating_point) + 2) * scale"),
    Fault("networks/relaxation", "+ per_budget + relaxed.gain", "+ per_budget // 2 + relaxed.gain"),
    Fault("networks/step_relaxation", "profit[opened[-1]]", "profit[opened[0]]"),
    Fault("networks/listing", "shortcut < distance[:, None]", "shortcut <= distance[:, None]"),
    Fault("networks/listing", "upgrade <= distances.budget", "upgrade < distances.budget"),
    Fault(
        "networks/listing",
        "elif paths.wanted.nnz:",
        "elif paths.wanted.nnz and paths.nodes.shape[1] < 4:",
    ),
    Fault("networks/listing", "met = upgrade <=", "met = upgrade <"),
    Fault(
        "networks/distances",
        "divide_up(network.radius, self.grain)",
        "network.radius // self.grain - (self.grain > 1)",
    ),
    Fault("networks/distances", "min(costs, default=1)", "max(costs, default=1)"),
    Fault("networks/distances", "divide_up(w * top, bottom)", "w * top // bottom"),
    Fault("networks/heuristic", "[: self._network.new_facilities]", "[:1]"),
    Fault("networks/milp/path_model", "path: -path.excess", "path: path.excess"),
    Fault(
        "networks/milp/step_model",
        "(self.site[site], -1)], ALLOWANCE",
        "(self.site[site], -0.9)], ALLOWANCE",
    ),
    Fault("networks/milp/closing", "if whole > cutoff else 0", "if whole > cutoff + 1 else 0"),
    Fault("networks/milp/closing", "self.solve(choice, max(bound, bound_outside))", "pass"),
    Fault("networks/milp/closing", "bound_outside), floating_point=True)", "bound_outside))"),
    Fault("networks/by_steps", "search), search, bound_outside)", "search), search)"),
    Fault("networks/solve", "search, bound_outside=search.bound)", "search)"),
    Fault("networks/solve", "relaxation.sites.tolist())", "relaxation.sites.tolist()[1:])"),
    Fault("common/search", "(self.target or 0) - 1", "self.target or 0"),
    Fault("common/search", "max(bound, self._pruned)", "max(bound, self.weight)"),
    Fault(
        "common/search",
        "divide_up(instance.threshold or 0, self.unit)",
        "(instance.threshold or 0) // self.unit",
    ),
    Fault("common/indexed", "if node in self.hosts and other not in self.hosts", "if False"),
    Fault("result", "if bound < threshold:", "if weight < threshold:"),
    Fault("result", "spent=found.spent", "spent=search.instance.budget"),
    Fault(
        "result",
        "self.covered_weight, self.upper_bound or 1",
        "self.covered_weight, self.covered_weight or 1",
    ),
    Fault("result", "    if weight == bound:", "    if search.settled:"),
    Fault("result", "if bound < threshold:", "if bound <= threshold:"),
    Fault(
        "networks/routes",
        "if node not in distance:",
        "if node not in distance and len(longer.edges) <= 4:",
    ),
    Fault(
        "networks/routes", "or node in path.nodes:", "or node in path.nodes or len(path.edges) > 5:"
    ),
    Fault("networks/listing", "& nearer_as_built & as_near_when_full", "& nearer_as_built"),
    Fault("networks/listing", "& nearer_as_built & as_near_when_full", "& as_near_when_full"),
    Fault(
        "networks/pair_relaxation",
        "self._root, whole - per_gain)",
        "self._root, (whole - per_gain) // 2)",
    ),
    Fault(
        "networks/by_steps",
        "with_it.finish(partial(_with_a_facility_on, site, relaxation))",
        "pass",
    ),
    Fault("networks/by_steps", "relaxation.close(site)", "relaxation.open(site)"),
    Fault(
        "networks/step_relaxation",
        "self.sites if self._facilities_left else",
        "self.sites if self._facilities_left > 1 else",
    ),
    Fault("cycles/blocks", "highest[node] >= depth[parent]", "highest[node] >= depth[parent] - 1"),
    Fault("cycles/openings", "union(stretch[:i])", "union(stretch[:i], stretch[i + 1 :])"),
    Fault(
        "cycles/openings",
        "in_doubt(twice_around[first:end])",
        "in_doubt(twice_around[first : end - 1])",
    ),
    Fault("cycles/openings", "stretch, 2 * radius)", "stretch, radius + radius // 2)"),
    Fault("cycles/openings", "<= entry <= radius", "<= entry < radius"),
    Fault("cycles/openings", "fully_upgraded(edge) > all_around", "edge.length > all_around"),
    Fault("cycles/profits", "(longest_bought + 1) * grain + 1", "longest_bought * grain + 1"),
    Fault("cycles/openings", "if all(map(operator.le,", "if any(map(operator.le,"),
    Fault("cycles/profits", "while tried < options:", "while 2 * tried < options:"),
    Fault(
        "cycles/profits",
        "divide_up(network.weights[node] * WHOLE_WEIGHT, max(1, network.total))",
        "network.weights[node] * WHOLE_WEIGHT // max(1, network.total)",
    ),
    Fault("cycles/profits", "counts=1 if node in network.existing else 2", "counts=2"),
    Fault("cycles/bounds", "reduce(tables.either, opened)", "opened[0]"),
    Fault(
        "cycles/bounds", "[*apart, own], self._plain_components)", "[*apart, own], tables.nothing)"
    ),
    Fault("cycles/solve", "if bound <= search.cutoff():", "if bound - 1 <= search.cutoff():"),
    Fault(
        "cycles/solve",
        "max(behind, bound, *(other.bound for other in pending))",
        "max(behind, min([bound, *(other.bound for other in pending)]))",
    ),
    Fault("cycles/rings", "for edge in stretch[:-1]:", "for edge in stretch[:-2]:"),
    Fault("cycles/rings", "for edge in stretch[:-1]:", "for edge in stretch[:1]:"),
    Fault("cycles/rings", "max(upgrades.get(original, 0), ", "min(upgrades.get(original, 0), "),
    Fault("cycles/rings", "search.offer(plan.weight,", "search.offer(plan.weight + 1,"),
    Fault("cycles/rings", "return inner.bound", "return inner.bound - 1"),
    Fault("components/part", "if share.within(other))", "if share.facilities <= other.facilities)"),
    Fault("components/part", "return network.length_unit * cost_unit", "return cost_unit"),
    Fault(
        "components/sharing",
        "Share(split.facilities, split.least)",
        "Share(split.facilities, split.most)",
    ),
    Fault("components/sharing", "least=middle + 1", "least=min(self.most, middle + 2)"),
    Fault("components/sharing", "reversed(range(facilities + 1))", "reversed(range(facilities))"),
    Fault("trees/wide_hubs", "ranges[v][-1]))", "ranges[v][0]))"),
    Fault(
        "trees/wide_hubs",
        "kept = np.arange(lowest, count)",
        "kept = np.arange(max(0, lowest - 1), count)",
    ),
    Fault("trees/wide_hubs", "heapq.nlargest(tables.facilities,", "heapq.nlargest(1,"),
    Fault("trees/wide_hubs", "offer_bound(max(elsewhere, bound))\n\n", "offer_bound(bound)\n\n"),
    Fault(
        "ranking", "excess * edge.cost <= instance.budget", "excess * edge.cost < instance.budget"
    ),
    Fault("ranking", "excess <= edge.max_upgrade", "excess < edge.max_upgrade"),
    Fault("common/rival", "offer_bound(own.bound,", "offer_bound(own.weight,"),
    Fault(
        "common/subsearch",
        "self.want_more_than(outer.weight)",
        "self.want_more_than(outer.weight + 1)",
    ),
]

_ANY_TABLE = ["solver-tree", "solver-sites", "uniform-costs", "approximation", "solver-limits"]
_CLAIMS = {
    "knapsack": ["knapsack-dp"],
    "paper/rounding": ["thm6"],
    "paths": ["solver-path", "solver-limits", "approximation"],
    "pareto/aspiration": ["approximation", "solver-limits", "solver-tree", "solver-path"],
    "pareto": _ANY_TABLE,
    "trees/site_bounds": ["bound-tree-sites", "solver-tree"],
    "trees/by_weight": ["solver-tree", "uniform-costs", "uniform-bounds", "solver-sites"],
    "trees/piecewise": ["solver-pieces"],
    "trees/by_pieces": ["solver-pieces"],
    "trees/levels": ["uniform-costs", "uniform-bounds", "solver-sites", "solver-tree"],
    "trees/one_facility": ["solver-limits", "solver-results", "solver-tree"],
    "trees": _ANY_TABLE,
    "cycles/rings": ["bound-rings", "solver-cycles"],
    "cycles": ["bound-cycles", "solver-cycles", "solver-results", "solver-limits"],
    "components": ["solver-components", "solver-results", "solver-limits"],
    "ranking": ["solver-choice"],
    "networks/routes": ["solver-milp"],
    "networks/pair_relaxation": ["bound-pairs"],
    "networks/by_steps": ["bound-pairs", "solver-milp", "solver-steps"],
    "networks/relaxation": ["bound-steps", "bound-relaxation", "solver-milp"],
    "networks/step_relaxation": ["bound-steps", "bound-pairs", "solver-milp"],
    "networks/site_relaxation": ["bound-relaxation", "solver-results", "solver-milp"],
    "networks/solve": ["solver-milp", "solver-steps"],
    "networks": ["bound-covering", "bound-steps", "solver-steps", "solver-milp", "solver-results"],
    "choose": ["solver-results", "solver-limits"],
    "result": ["solver-results", "solver-limits"],
    "common/search": ["solver-results", "solver-limits", "approximation"],
    "common/rival": ["solver-choice"],
    "common/subsearch": ["solver-cycles", "bound-pairs"],
    "common/arrays": _ANY_TABLE,
    "common": ["solver-sites", "solvers-agree", "solver-tree"],
}
"""The claims that should catch a fault in a file. The first path that it starts with counts."""


def claims_for(file: str) -> list[str]:
    return next(names for start, names in _CLAIMS.items() if file.startswith(start))


def with_fault(fault: Fault) -> str:
    """The text of its file, once the fault is planted."""
    text = (ROOT / "solvers" / f"{fault.file}.py").read_text("utf-8")
    if text.count(fault.old) != 1:
        raise LookupError(f"{fault.file}.py has '{fault.old}' {text.count(fault.old)} times")
    return text.replace(fault.old, fault.new)


def first_red(file: str, text: str) -> str:
    """The first claim that fails with this text in place of the file; or nothing."""
    command = [sys.executable, "-m", "benchmarks.faults", "--child", file]
    try:
        ran = subprocess.run(
            command, input=text, capture_output=True, text=True, timeout=SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        return "(it hangs)"
    return ran.stdout.strip() if ran.returncode == 0 else "(it crashes)"


def child(file: str) -> None:
    """Import the text on standard input in place of the file, and print the first red claim."""
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (4 * 10**9, 4 * 10**9))
    path = str(ROOT / "solvers" / f"{file}.py")
    faulty = compile(sys.stdin.read(), path, "exec")
    loader = importlib.machinery.SourceFileLoader
    usual = loader.get_code
    loader.get_code = lambda self, name: faulty if self.path == path else usual(self, name)

    from verify.claims.catalogue import select
    from verify.engine.check import Method
    from verify.engine.effort import Effort
    from verify.engine.evidence import Evidence

    for claim in select(claims_for(file)):
        for check in claim.checks(Effort.STANDARD):
            if check.method is not Method.COQ:
                tallies = [check.run(0, shard) for shard in range(check.shards)]
                if not Evidence.gather(check, tallies).stands:
                    print(claim.id)
                    return


def planted() -> Iterator[tuple[str, str, str]]:
    """Each fault's file, that file's changed text, and the change in words."""
    for fault in FAULTS:
        yield fault.file, with_fault(fault), fault.new


def at_random(count: int, files: list[str], seed: int) -> Iterator[tuple[str, str, str]]:
    """A sample of the changes that mutmut would make."""
    from mutmut.mutation.file_mutation import create_mutations

    changes = []
    for file in files:
        source = (ROOT / "solvers" / f"{file}.py").read_text("utf-8")
        module, mutations, *_ = create_mutations(file, source)
        changes += [(file, module, mutation) for mutation in mutations]
    for file, module, mutation in random.Random(seed).sample(changes, min(count, len(changes))):
        text = module.deep_replace(mutation.original_node, mutation.mutated_node).code
        lines = zip(module.code.split("\n"), text.split("\n"), strict=False)
        yield file, text, next((f"{a.strip()}  =>  {b.strip()}" for a, b in lines if a != b), "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="under solvers/, such as trees/combine")
    parser.add_argument(
        "--random", type=int, metavar="N", help="try N of mutmut's changes to the files"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--child", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.child:
        return child(given.child)
    faults = at_random(given.random, given.files, given.seed) if given.random else planted()
    survivors = 0
    for file, text, change in faults:
        if file in given.files or not given.files:
            red = first_red(file, text)
            if not red:
                survivors += 1
            print(f"{red or 'SURVIVES':20} {file}: {change}", flush=True)
    sys.exit(1 if survivors else 0)


if __name__ == "__main__":
    main()
