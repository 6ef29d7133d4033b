"""The translator's promise: if Coq computes a value, the running Python returns that value."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import cycle
from random import Random

import pytest

import upmclp as u
from problems.errors import explained
from reductions.usual_forms import in_usual_form
from tests.support import needs_coq
from verify.proofs import coq, exchange
from verify.proofs.source import OutsideTheSubset
from verify.proofs.translate import translate

HEAD = """from collections.abc import Collection
from itertools import combinations
from upmclp import Edge, Formula, Instance, Knapsack, SetCover, Solution, SubsetSum, VertexCover
from upmclp import Clique, Cnf, Digraph, DominatingSet, Graph, IndependentSet, KSum, Partition, Tsp
from problems.labels import label
THREE, NAME = 3, "v-1"
def twice(a: int):
    return 2 * a
def positive(a: int):
    if a < 1:
        raise ValueError
    return a
"""


SIGNATURE = "(a: int, given: Collection[int])"


GRAMMAR = {
    "int": """a; a; b; b; 0; 1; 2; -1; THREE; 2 ** 70; $int + $int; ($int) - ($int); -($int)
        $small * ($int); $small ** $small; abs($int); min($int, $int); max($int, $int); len($list)
        len(d); sum($iterable); max($iterable); sum($int for b in $iterable if $test); $list[$small]
        sum($compare for a in $iterable); next(b for b in $iterable if $test); d[$int]; twice($int)
        ($int if $test else $int); (($compare) + $int); positive($int)""",
    "small": "0; 1; max(-1, min($int, 3))",
    "compare": """$int == $int; $int != $int; $int < $int; $int <= $int; $int > $int; $int >= $int
        $int in $list; $int not in $list; $label == $label; a is None; ($test) == ($test)
        ($int, $label) in [(a, NAME), (b, $label)]""",
    "test": """$compare; $compare; $compare; a < b; True; (not $test); ($test and $test)
        ($test or $test); all($test for b in $iterable); any($test for a in $iterable)""",
    "label": "NAME; 'v'; 'v1'; 'w1'; label('v', a); label('v', -b); label('w', b)",
    "list": """given; given; p; [a, b]; [$int, *$iterable, $int]; list($iterable); tuple($iterable)
        sorted($iterable); [$int for b in $iterable]
        [a - b for a, b in $pairs if $test]""",
    "iterable": """$list; $list; ($int, $int, $int); reversed($list); map(twice, $iterable)
        map(positive, $iterable); range($small); range($small, $small); reversed(range($small))""",
    "pairs": """enumerate($iterable); enumerate($iterable, $int); combinations($iterable, 2)
        zip($iterable, given, strict=True); [($int, $int)]; d.items()""",
    "dict": """{1: a, $int: $int}; {a: b for a, b in $pairs}; dict.fromkeys($iterable, $int)
        dict($pairs)""",
    "statement": """a = $int; b = $int; a, b = $int, $int; a += $int; b -= $int; c = $int; a = c
        p.append($int); p.append($int); p += $iterable; d[$int] = $int; rows[$small].append($int)
        q = p; p = [a]; rows.append(p); d = $dict""",
    "header": """if $test:; if $test:; for a in $iterable:; for c in $iterable:; for c, b in $pairs:
        for c in (b + 1 for b in $iterable):""",
    "end": "return ([a, b], ([p, q, *rows], (d, ($label, $dict))))",
}
"""The few names make for shadowing, leaking loop variables and two names for one list."""


def forms_of(kind):
    return re.split(r"; |\n +", GRAMMAR[kind])


def expand(draw, kind, depth=2):
    forms = forms_of(kind)
    flat = [form for form in forms if "$" not in form]
    form = draw.choice(flat if flat and (depth <= 0 or draw.random() < 0.3) else forms)
    return re.sub(r"\$(\w+)", lambda hole: expand(draw, hole[1], depth - 1), form)


def block(draw, depth):
    for _ in range(draw.randint(1, 3 if depth == 0 else 2)):
        if depth < 2 and draw.random() < 0.4:
            yield (header := expand(draw, "header"))
            yield from (f"    {line}" for line in block(draw, depth + 1))
            if header.startswith("if") and draw.random() < 0.5:
                yield f"else:\n{'    ' * (depth + 2)}{expand(draw, 'statement')}"
        else:
            yield expand(draw, "statement")


def program(draw):
    start = ["b = 1", "p = [2]", "q = [a]", "d = {0: 1}", "rows = [[] for _ in range(2)]"]
    return "\n    ".join([f"def f{SIGNATURE}:", *start, *block(draw, 0), expand(draw, "end")])


def beside_coq(functions, inputs):
    """Checks the promise, and counts how the calls ended."""
    listed = "; ".join(f"({exchange.term(a)}, {exchange.term(members)})" for a, members in inputs)
    terms = [f"map (fun '(a, b) => wholes (shown (Code.{f} a b))) [{listed}]" for f in functions]
    results = exchange.evaluate(terms, "the programs", {"Code": translate(functions)})
    ends = Counter()
    for (name, function), values in zip(functions.items(), results, strict=True):
        for given, value in zip(inputs, values, strict=True):
            try:
                result = function(*given)
                python = None if isinstance(result, float) else exchange.shown([result])
            except (
                ArithmeticError,
                LookupError,
                StopIteration,
                TypeError,
                ValueError,
                u.InputError,
            ):
                python = [0]
            assert value in (python, [0]), f"{name}{given}"
            ends["not modelled" if value != python else "raised" if value == [0] else "value"] += 1
    return ends


@pytest.mark.slow
@needs_coq
def test_random_programs_mean_in_coq_what_they_do_in_python(module):
    draw, accepted = Random(0), {}
    for number in range(240):
        function = module(f"program{number}", HEAD + program(draw)).f
        try:
            translate({"f": function})
        except OutsideTheSubset:
            continue
        accepted[f"program{number}"] = function
    ends = beside_coq(accepted, [(1, [3, 1, 2]), (0, []), (-2, [0, 0]), (2, [1, -4, 2, 1])])
    assert 60 < len(accepted) < 200
    assert ends["value"] > 2 * len(accepted)
    assert ends["raised"] > 3 * ends["not modelled"] > 0


@pytest.mark.slow
@needs_coq
def test_each_form_of_expression_at_its_edges(module):
    """Random programs seldom meet an empty list or a negative number in just the right place."""
    plain = {"list": "given", "iterable": "given", "pairs": "enumerate(given)"}
    plain |= {"test": "a < b", "compare": "a < b"}

    def simplest(form):
        numbers, labels = cycle("ab"), cycle(["label('v', a)", "NAME", "label('w', b)", "'v'"])
        fill = {"int": numbers, "small": numbers, "label": labels}
        return re.sub(r"\$(\w+)", lambda hole: plain.get(hole[1]) or next(fill[hole[1]]), form)

    kinds = dict.fromkeys(["int", "compare", "test", "list", "dict"], "{}")
    kinds |= dict.fromkeys(["pairs", "iterable"], "list({})")
    values = [
        text.format(simplest(form)) for kind, text in kinds.items() for form in forms_of(kind)
    ]
    values += [f"label('v', a) == {label}" for label in forms_of("label")]
    values += [
        "a < 0 and b < 1",
        "a < 0 or b < 1",
        "all(x > a for x in given)",
        "any(x > a for x in given)",
        "list(zip(range(a), given, strict=True))",
        "[*reversed(given), *map(positive, given)]",
    ]
    bodies = [f"return {value}" for value in dict.fromkeys(values)]
    bodies += ["rows = [[] for _ in given]; rows[a].append(b); return rows"]
    start = "b = len(given) - 1; p = [2]; d = {0: 1, 2: 3}"
    text = "".join(f"def f{i}{SIGNATURE}: {start}; {body}\n" for i, body in enumerate(bodies))
    made = module("forms", HEAD + text)
    functions = {f"f{i}": getattr(made, f"f{i}") for i in range(len(bodies))}
    lists = ([], [0], [3, 1], [2, -1, 2])
    ends = beside_coq(functions, [(a, given) for a in (-1, 0, 1, 2) for given in lists])
    assert ends["value"] > ends["raised"] > ends["not modelled"] > 0


MADE = [
    "Formula(a, [given, [1]])",
    "SubsetSum(given, a)",
    "SubsetSum([1], given[0])",
    "KSum([given, [1]], a)",
    "KSum([[x] for x in given], 0)",
    "VertexCover(a, list(enumerate(given)), 1)",
    "VertexCover(given[0], [(0, 1), (0, 1)], a)",
    "Cnf(a, [given, [1]])",
    "Partition([a, *given])",
    "Partition(given)",
    "Graph(a, list(enumerate(given)))",
    "Digraph(a, [(0, 1), *enumerate(given)])",
    "Clique(2, list(enumerate(given)), a)",
    "IndependentSet(a, list(enumerate(given)), 3)",
    "DominatingSet(given[0], [(1, 0), (0, 1)], a)",
    "Tsp([given for _ in range(a)], -a)",
    "SetCover(a, [given, []], 2)",
    "SetCover(given[0], [], a)",
    "Knapsack(list(enumerate(given, a)), 0, 0)",
    "Knapsack([(0, 0)], given[0], a)",
    "Edge('a', 'a', given[0], a)",
    "Edge('a', 'b', 1, cost=a)",
    "Instance({label('v', i): x for i, x in enumerate(given)}, [], 0, facilities=a, threshold=0)",
    "Instance({'a': 1}, [], given[0], given[1], 1, a)",
    "Instance({'v0': 1, 'v1': 1, 'v2': 1}, "
    "[Edge(label('v', a), label('v', x), 1) for x in given], 0, 0, 1, 0)",
    "Instance({'v0': 1, 'v1': 1}, [Edge('v0', 'v1', 1), Edge('v1', label('v', a), 1)], 0, 0, 1, 0)",
    "Solution([label('v', x) for x in given], {('v0', label('v', x)): x - a for x in given})",
    "Solution([], {('v0', label('v', a)): 2, ('v1', 'v0'): 1}).upgrade('v0', 'v1') >= given[0]",
]


@pytest.mark.slow
@needs_coq
def test_the_classes_accept_in_coq_only_what_python_keeps_unchanged(module):
    text = "".join(f"def f{i}{SIGNATURE}:\n    return {call}\n" for i, call in enumerate(MADE))
    made = module("classes", HEAD + text)
    lists = ([], [1, 0], [1, 1], [2, -1], [-1, 2], [0, 2], [1, 2], [1, -1, 2, -2])
    functions = {f"f{i}": getattr(made, f"f{i}") for i in range(len(MADE))}
    ends = beside_coq(functions, [(a, given) for a in (-1, 0, 1, 2) for given in lists])
    assert min(ends["value"], ends["raised"]) > 10 * ends["not modelled"] > 0


@pytest.mark.parametrize(
    ("body", "line", "why"),
    [
        ("p = []; q = p; p.append(1); return q", 3, "may change only a list"),
        ("p = []; q = [p]; p += [1]; return q", 3, "may change only a list"),
        ("given.append(1); return a", 1, "may change only a list"),
        ("p = [1]; for x in p:;  p.append(x); return p", 3, "may change only a list"),
        ("p = []; rows = [[] for _ in given]; rows.append(p); return p", 3, "may change only"),
        ("p = []; rows = [p for _ in given]; rows[0].append(1); return rows", 3, "new lists"),
        ("p = [1]; p[0] = 2; return p", 2, "may change only a dict"),
        ("p = q = []; return p", 1, "outside the subset"),
        ("pairs = enumerate(given); return list(pairs)", 1, "outside the subset"),
        ("for x in (a + y for y in given):;  a += x; return a", 1, "outside the subset"),
        ("for x in given:;  pass; return a", 2, "outside the subset"),
        ("for x in given:;  a += x; return x", 3, "surely has a value"),
        ("for x in given:;  return x; return a", 2, "outside the subset"),
        ("b = THREE; THREE = 4; return b", 1, "surely has a value"),
        ("return len(given); from os import len", 1, "outside the subset"),
        ("return [x for y in given for x in given]", 1, "one `for`"),
        ("while a:;  a -= 1; return a", 1, "`while a:` is outside"),
        ("return a / 2", 1, "outside the subset"),
        ("return 1.0", 1, "not an integer"),
        ("return f'v{a}'", 1, "outside the subset"),
        ("spare = range(a); return a", 1, "outside the subset"),
        ("return 'v01'", 1, "not an integer, a label"),
        ("return label('v1', a)", 1, "outside the subset"),
        ("return (a, a, a)", 1, "outside the subset"),
        ("return 0 < a < 2", 1, "outside the subset"),
        ("return list(zip(given, given))", 1, "outside the subset"),
        ("return sorted(given, reverse=True)", 1, "outside the subset"),
        ("return Edge('a', 'b', 1, key=2)", 1, "and nothing else"),
        ("return a.name", 1, "outside the subset"),
        ("return f(a, given)", 0, "calls itself"),
        ("return a; yield", 0, "yield"),
        ("global THREE; THREE = a; return a", 0, "global"),
    ],
)
def test_what_is_outside_the_subset_is_refused_at_its_line(module, body, line, why):
    made = module("outside", f"{HEAD}def f{SIGNATURE}:\n    " + body.replace("; ", "\n    "))
    place = f"outside.py, line {HEAD.count(chr(10)) + 1 + line}, in f: "
    with pytest.raises(OutsideTheSubset, match=f"{re.escape(place)}.*{re.escape(why)}"):
        translate({"f": made.f})


@pytest.mark.slow
@needs_coq
def test_coq_rejects_one_kind_of_value_in_place_of_another(module, write):
    """Each of these would mean something else in Coq, if it meant anything."""
    confused = [
        "1 if given else 0",
        "1 if a else 0",
        "given + given",
        "label('v', a > 0)",
        "a and a",
        "not given",
        "all(x for x in given)",
        "any(given)",
        "max(a > 0, 0)",
        "[k for k in {1: 2}]",
        "1 in {1: 2}",
        "given == [1]",
        "[b for b, c in [given]]",
        "len('v1')",
        "twice(given)",
        "twice()",
    ]
    script = ["From Coq Require Import String. Import Costs."]
    for number, value in enumerate(["1 if a > 0 else 0", *confused]):
        made = module(f"kinds{number}", f"{HEAD}def f{SIGNATURE}:\n    return {value}\n")
        file = write(f"kinds{number}.v", translate({"f": made.f}).partition("\n")[2]).as_posix()
        script.append(f'Module M{number}. {"Fail " * bool(number)}Load "{file}". End M{number}.')
    assert "M0.f" in coq.run(["Costs"], "\n".join([*script, "Check M0.f."]), "the confusions")


@pytest.fixture
def mine(module):
    return lambda more="": module(
        "mine", f"{HEAD}def f(a: int):\n    return abs(twice(a) + THREE)\n{more}"
    )


@pytest.mark.parametrize(
    ("later", "meant"),
    [
        ("THREE = 4004", "(4004)"),
        ("def twice(a: int):\n    return 4004", "(4004)"),
        ("def abs(a: int):\n    return 4004", "(4004)"),
        ("def f(a: int):\n    return 4004", "(4004)"),
        ("twice = positive", "positive"),
    ],
)
def test_a_name_means_what_it_was_bound_to_last(mine, later, meant):
    assert meant not in translate({"f": mine().f})
    assert meant in translate({"f": mine(later).f})


def test_a_file_that_changed_since_its_import_is_not_believed(mine, tmp_path):
    made, file = mine(), tmp_path / "mine.py"
    file.write_text(file.read_text().replace("2 * a", "3 * a"))
    with pytest.raises(
        OutsideTheSubset, match="in twice: the file does not hold the code that runs"
    ):
        translate({"f": made.f})
    file.unlink()
    with pytest.raises(OutsideTheSubset, match="in f: the file does not hold"):
        translate({"f": made.f})


@pytest.mark.parametrize(
    "later",
    [
        "import functools\nf = functools.cache(f)",
        "import functools\nf = functools.wraps(f)(lambda a: 0)",
        "import functools\nf = functools.partial(f)",
        "abs = hash",
        "class Three(int): ...\nTHREE = Three(3)",
        "def f(*a: int):\n    return 0",
    ],
)
def test_what_only_looks_like_the_text_is_refused(mine, later):
    with pytest.raises(OutsideTheSubset):
        translate({"f": mine(later).f})


def test_the_wrapper_for_clear_errors_is_seen_through_and_not_believed(mine):
    made = mine()
    wrapped = partial(explained, made.positive, int)
    wrapped.__wrapped__ = made.twice
    assert translate({"f": wrapped}) == translate({"f": made.positive})
    with pytest.raises(OutsideTheSubset):
        translate({"f": partial(explained, made.twice, int, 1)})


def test_the_wrapper_for_labels_and_dicts_is_seen_through(mine):
    made = mine()
    wrapped = partial(explained, partial(in_usual_form, made.positive, "build", False), int)
    assert translate({"f": wrapped}) == translate({"f": made.positive})
    with pytest.raises(OutsideTheSubset):
        translate({"f": partial(in_usual_form, made.twice, "build", False, 1)})


def test_a_chain_is_translated_from_the_steps_that_it_holds():
    other = replace(u.STAR, build=u.PATH.build)
    assert "knapsack_path.py" in translate({"f": u.compose(u.SUBSET_SUM_TO_KNAPSACK, other).build})
