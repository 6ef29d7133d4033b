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

ROOT = Path(__file__).parent.parent
SECONDS = 150

FAULTS = [
    ("knapsack_dp", "sum(values) < 2**31", "sum(values) < 2**32"),
    (
        "trees/combine",
        "alive = self.loss <= self.ceiling - floor",
        "alive = self.loss <= (self.ceiling - floor) / 2",
    ),
    ("paper/rounding", "sum(other.cost for other in below)", "max(other.cost for other in below)"),
    (
        "knapsack_dp",
        "max(sum(weights), sum(values)) < 2**63",
        "max(sum(weights), sum(values)) < 2**65",
    ),
    ("knapsack_dp", 'searchsorted(-one.excess, "right")', 'searchsorted(-one.excess, "left")'),
    ("knapsack_dp", "np.int64 if product < 2**62", "np.int64 if product < 2**70"),
    ("knapsack_dp", "<= -excess[part]", "< -excess[part]"),
    ("knapsack_dp", "(excess <= self._w[packed].sum())", "(excess < self._w[packed].sum())"),
    ("knapsack_dp", "self._hope[items] > self.value", "self._hope[items] > self.value + 1"),
    ("knapsack_dp", "doubtful = self._hope > self.value", "doubtful = self._hope > self.value + 1"),
    ("knapsack_dp", "sum(weights) + max(weights, default=0) - capacity", "sum(weights) - capacity"),
    ("knapsack_dp", "max(low, end - _BLOCK)", "max(low, end - _BLOCK + 1)"),
    ("trees/pareto", "MACHINE_LIMIT = 2**60", "MACHINE_LIMIT = 2**63"),
    (
        "trees/pareto",
        "budget - large.origin - small.origin + 1",
        "budget - large.origin - small.origin",
    ),
    ("trees/pareto", "(int(group.max()) + 1) >= 2**63", "(int(group.max()) + 1) >= 2**66"),
    ("trees/pareto", "joined([found, new]) if first else new", "new"),
    ("trees/combine", "np.minimum(spare, most)", "np.minimum(spare, fewest)"),
    ("trees/combine", "(int(fitting.max()) + w)", "(int(fitting.max()) + w + 1)"),
    ("trees/combine", "(spare >= k) & (sums.spend", "(spare >= 0) & (sums.spend"),
    ("trees/site_bounds", "length + 1 - (r + 1) * grain", "length + 1 - r * grain"),
    (
        "trees/levels",
        "if rising and low <= level + length <= high",
        "if rising and level == 0 and low <= length <= high",
    ),
    ("trees/levels", "further <= radius", "plain + length <= radius"),
    (
        "trees/by_weight",
        "total[:, k - 1], out=total[:, k])",
        "total[:, k - 1], out=total[:, k - 1])",
    ),
    (
        "trees/one_facility",
        "node for node in hubs[rank:] if bounds[node] > search.enough()]",
        "node for node in hubs[rank : rank + 1]]",
    ),
    ("trees/piecewise", "-above[i] // rise[i] + 1", "-above[i] // rise[i] + 2"),
    ("trees/piecewise", " | (climb != slope[:-1] * width)", ""),
    ("trees/by_pieces", "y + most + 1)", "y + most + 2)"),
    ("trees/by_pieces", "f.at(y + 1) + price >= value", "f.at(y + 1) >= value"),
    ("trees/by_pieces", "outside = not network.existing", "outside = True"),
    ("trees/by_pieces", "if largest < MACHINE_LIMIT else object", "if longest < 2**63 else object"),
    ("trees/by_pieces", "tables.lost += sum(", "tables.lost += 0 * sum("),
    ("trees/aims", "limit(unseen + tables.lost)", "limit(unseen)"),
    ("trees/aims", "limit(ceiling + lost)", "limit(ceiling + lost - step)"),
    ("trees/by_weight", "self._tables.facilities + 1)", "min(self._tables.facilities, 4) + 1)"),
    ("trees/tables", "network.new_facilities, int", "min(network.new_facilities, 5), int"),
    (
        "trees/levels",
        "if other != came_from and further <= radius",
        "if other != came_from and further <= radius and len(pending) < 12",
    ),
    ("trees/one_facility", "max(behind, ahead[rank + 1])", "behind"),
    (
        "trees/one_facility",
        "search.limit(max(behind, bounds[site]))",
        "search.limit(max(behind, ahead[rank + 1]))",
    ),
    ("paths/intervals", "small = -2 * impossible < 2**63", "small = -2 * impossible < 2**66"),
    (
        "paths/priced",
        "tables.facilities - outcomes.used]",
        "np.maximum(tables.facilities - outcomes.used - 1, 0)]",
    ),
    ("networks/site_relaxation", "/ (over - d.radius)", "/ (over - 0.7 * d.radius)"),
    ("networks/site_relaxation", "floats = True", "floats = False"),
    (
        "networks/relaxation",
        "(search.forgo(self.floats) + 1) * scale",
        "(search.forgo(self.floats) + 2) * scale",
    ),
    ("networks/relaxation", "value[top[-1]] - value[rest]", "value[top[0]] - value[rest]"),
    ("networks/relaxation", ".sum()) + rate + priced.gain", ".sum()) + rate // 2 + priced.gain"),
    ("networks/steps", "< end[:, None]", "<= end[:, None]"),
    ("networks/steps", "+ need <= d.budget", "+ need < d.budget"),
    (
        "networks/steps",
        "elif paths.wanted.nnz:",
        "elif paths.wanted.nnz and paths.nodes.shape[1] < 4:",
    ),
    ("networks/steps", "need <= room[row]", "need < room[row]"),
    (
        "networks/distances",
        "-(-network.radius // self.grain), most",
        "network.radius // self.grain - (self.grain > 1), most",
    ),
    ("networks/distances", "min(costs, default=1)", "max(costs, default=1)"),
    ("networks/distances", "-(-w * top // bottom)", "w * top // bottom"),
    ("networks/heuristic", "[: self._network.new_facilities]", "[:1]"),
    ("networks/milp/path_model", "key=lambda p: -p.excess", "key=lambda p: p.excess"),
    (
        "networks/milp/step_model",
        "(self.site[site], -1)], SLACK",
        "(self.site[site], -0.9)], SLACK",
    ),
    ("networks/milp/closing", "if whole > cutoff else 0", "if whole > cutoff + 1 else 0"),
    ("networks/milp/closing", "self.solve(choice, max(bound, outside))", "pass"),
    (
        "networks/milp/closing",
        "search.limit(max(bound, outside), floats=True)",
        "search.limit(max(bound, outside))",
    ),
    (
        "networks/solve",
        "self._distances, steps, search), search, outside)",
        "self._distances, steps, search), search)",
    ),
    ("networks/solve", "close_gap(model, search, search.bound)", "close_gap(model, search)"),
    (
        "networks/solve",
        "sorted(relaxation.sites.tolist())",
        "sorted(relaxation.sites.tolist()[1:])",
    ),
    ("common/search", "(self.target or 0) - 1)", "self.target or 0)"),
    ("common/search", "max(bound, self._forgone)", "max(bound, self.weight)"),
    (
        "common/search",
        "-(-(instance.threshold or 0) // self.unit)",
        "(instance.threshold or 0) // self.unit",
    ),
    ("choose", "no = bound < instance.threshold", "no = weight < instance.threshold"),
    ("choose", "weight, found.spent, bound", "weight, instance.budget, bound"),
    (
        "choose",
        "self.covered_weight, self.upper_bound or 1",
        "self.covered_weight, self.covered_weight or 1",
    ),
    ("choose", "    if weight == bound:", "    if search.settled:"),
    ("common/indexed", "if node in self.hosts and other not in self.hosts", "if False"),
]

CLAIMS = {
    "knapsack_dp": "knapsack-dp",
    "paper/rounding": "thm6",
    "paths": "solver-path solver-limits approximation",
    "trees/site_bounds": "bound-tree-sites solver-tree",
    "trees/by_weight": "solver-tree uniform-costs uniform-bounds solver-sites",
    "trees/piecewise": "solver-pieces",
    "trees/by_pieces": "solver-pieces",
    "trees/levels": "uniform-costs uniform-bounds solver-sites solver-tree",
    "trees/aims": "approximation solver-limits solver-tree solver-path",
    "trees/one_facility": "solver-limits solver-results solver-tree",
    "trees": "solver-tree solver-sites uniform-costs approximation solver-limits",
    "networks/relaxation": "bound-steps bound-relaxation solver-milp",
    "networks/site_relaxation": "bound-relaxation solver-results solver-milp",
    "networks/solve": "solver-milp solver-steps",
    "networks": "bound-covering bound-steps solver-steps solver-milp solver-results",
    "choose": "solver-results solver-limits",
    "common/search": "solver-results solver-limits approximation",
    "common": "solver-sites solvers-agree solver-tree",
}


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
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (4 * 10**9, 4 * 10**9))
    path, text = str(ROOT / "solvers" / f"{file}.py"), sys.stdin.read()
    loader = importlib.machinery.SourceFileLoader
    usual = loader.get_code
    loader.get_code = lambda self, name: (
        compile(text, path, "exec") if self.path == path else usual(self, name)
    )

    from verify.claims.catalogue import select
    from verify.engine.effort import Effort
    from verify.engine.evidence import Evidence

    names = next(names for start, names in CLAIMS.items() if file.startswith(start))
    for claim in select(names.split()):
        for check in claim.checks(Effort.STANDARD):
            if check.method != "coq":
                tallies = [check.run(0, shard) for shard in range(check.shards)]
                if not Evidence.gather(check, tallies).stands:
                    print(claim.id)
                    return


def planted() -> Iterator[tuple[str, str, str]]:
    for file, old, new in FAULTS:
        text = (ROOT / "solvers" / f"{file}.py").read_text("utf-8")
        if text.count(old) != 1:
            raise SystemExit(f"{file}.py has '{old}' {text.count(old)} times; update this list")
        yield file, text.replace(old, new), new


def at_random(count: int, files: list[str], seed: int) -> Iterator[tuple[str, str, str]]:
    """A sample of the changes that mutmut would make."""
    from mutmut.mutation.file_mutation import create_mutations

    changes = []
    for file in files:
        module, mutations, *_ = create_mutations(
            file, (ROOT / "solvers" / f"{file}.py").read_text("utf-8")
        )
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
            survivors += not red
            print(f"{red or 'SURVIVES':20} {file}: {change}", flush=True)
    sys.exit(survivors > 0)


if __name__ == "__main__":
    main()
