"""From a plain subset of Python to Coq: the second half of what a referee must trust.

Python.v and Classes.v, under definitions/, give the meaning of each word that is written here.
The promise: if a translated function gives `Some` value, then the Python returns that value.
`None` promises nothing; it stands for an exception, and for whatever is not modelled.

There are no types here. Coq infers them, and rejects any use of one kind of value as another.
"""

import ast
import builtins
import inspect
import itertools
import re
from collections.abc import Callable
from functools import partial
from types import FunctionType
from typing import Any

from problems.classic.k_sum import KSum
from problems.classic.set_cover import SetCover
from problems.classic.subset_sum import SubsetSum
from problems.classic.three_sat import Formula
from problems.classic.vertex_cover import VertexCover
from problems.knapsack import Item, Knapsack
from problems.limits import require_nodes
from problems.network import Edge, Instance, Solution
from reductions.reduction import Reduction
from verify.proofs.source import Container, OutsideTheSubset, Source, assigned, text_of, unwrapped

FIELDS: dict[type, tuple[str, ...]] = {
    Item: ("weight", "value"),
    Knapsack: ("items", "capacity", "target"),
    Formula: ("variables", "clauses"),
    SubsetSum: ("numbers", "target"),
    KSum: ("lists", "target"),
    VertexCover: ("vertices", "edges", "size"),
    SetCover: ("elements", "sets", "size"),
    Edge: ("source", "target", "length", "max_upgrade", "cost"),
    Instance: ("weights", "edges", "radius", "budget", "facilities", "threshold"),
    Solution: ("facilities", "upgrades"),
}
"""The classes of Classes.v, each with the fields that it has there, in order."""
LABEL = re.compile(r"([A-Za-z]+)(0|-?[1-9][0-9]*)?")
"""The only strings. No two of them have the same letters and the same number."""

_HEAD = "From Coq Require Import String. From UpMCLP Require Import Classes."
_TYPES = {
    "int": "Z",
    "Packing": "list Z",
    "Collection[int]": "list Z",
    "list[tuple[int, int]]": "list (Z * Z)",
    **{kind.__name__: kind.__name__ for kind in FIELDS},
}
"""Coq's type for each annotation. Any other is left for Coq to infer."""
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_COMPARISONS = {
    ast.Eq: "(same {a} {b})",
    ast.NotEq: "(negb (same {a} {b}))",
    ast.LtE: "(at_most {a} (whole {b}))",
    ast.Gt: "(negb (at_most {a} (whole {b})))",
    ast.GtE: "(at_most (whole {b}) {a})",
    ast.Lt: "(negb (at_most (whole {b}) {a}))",
    ast.In: "(contains {b} {a})",
    ast.NotIn: "(negb (contains {b} {a}))",
}


def file_of(reduction: Reduction) -> str:
    """What the proofs call a reduction's translation, such as SatSubsetSumPython."""
    return f"{reduction.name.title().replace('-', '')}Python"


def label_term(label: str) -> str:
    letters, number = LABEL.findall(label)[0]
    return f'(Label "{letters}" (Some ({number})))' if number else f'(Label "{letters}" None)'


def translate(**functions: object) -> str:
    """A Coq file that defines each function under its keyword, after all that it calls."""
    file = _File()
    named = [f"Definition {name} := {file.define(f)}." for name, f in functions.items()]
    return "\n".join([_HEAD, *file.definitions, *named])


class _File:
    """The functions that were met so far. One that is still being translated has no name yet."""

    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._names: dict[FunctionType, str | None] = {}

    def define(self, function: object) -> str:
        plain = unwrapped(function)
        if plain not in self._names:
            source = text_of(plain)
            self._names[plain] = None
            text = _Function(source, self).definition()
            name = f"{source.tree.name}'{len(self.definitions)}"
            self._names[plain] = name
            # Proofs unfold whatever has this hint, and so need not know a helper's name.
            hint = f"#[export] Hint Unfold {name} : code."
            self.definitions.append(f"Definition {name} {text}. {hint}")
        known = self._names[plain]
        if known is None:
            source = text_of(plain)
            raise OutsideTheSubset(f"{source.place(source.tree)}: it calls itself")
        return known


class _Function:
    """Python's variable x is `x_` in Coq. A step that can fail is taken out of its expression, and
    goes in front as `do t1 <- step;`. No expression has an effect, so their order is free."""

    def __init__(self, source: Source, file: _File) -> None:
        self.source = source
        self.file = file
        hints = {x.arg: x.annotation and ast.unparse(x.annotation) for x in source.tree.args.args}
        self.types = {x: _TYPES.get(hint or "", "_") for x, hint in hints.items()}
        """Of the parameters. An annotation is only a hint: if it is wrong, Coq objects."""
        self.bound = list(self.types)
        """The variables that surely have a value here, oldest first."""
        self.steps: list[str] = []
        self.counter = itertools.count(1)

    def refusal(self, node: Any, why: str = "is outside the subset") -> OutsideTheSubset:
        text = ast.unparse(node).partition("\n")[0]
        return OutsideTheSubset(f"{self.source.place(node)}: `{text}` {why}")

    def definition(self) -> str:
        parameters = [f"({x}_ : {kind})" for x, kind in self.types.items()]
        head = f"(* {self.source.place(self.source.tree)} *) {' '.join(parameters)}"
        return f"{head} := {self.statements(self.source.tree.body, None)}"

    def tried(self, step: str) -> str:
        """The name of the result of a step that can fail."""
        result = f"t{next(self.counter)}"
        self.steps.append(f"do {result} <- {step}; ")
        return result

    def scope(self, write: Callable[[], str]) -> str:
        """Code that may not run, or may run often, keeps its steps and new variables to itself."""
        outer_steps = self.steps
        outer_bound = self.bound
        self.steps = []
        self.bound = list(outer_bound)
        text = write()
        text = f"({''.join(self.steps)}{text})"
        self.steps = outer_steps
        self.bound = outer_bound
        return text

    def pattern(self, target: ast.expr) -> str:
        """What is assigned to: a variable, or a pair. From here on, its variables have a value."""
        match target:
            case ast.Name(x):
                if x not in self.bound:
                    self.bound.append(x)
                return f"{x}_"
            case ast.Tuple([a, b]):
                return f"({self.pattern(a)}, {self.pattern(b)})"
        raise self.refusal(target)

    def let(self, target: ast.expr, value: str) -> None:
        self.steps.append(f"let '{self.pattern(target)} := {value} in ")

    def statements(self, body: list[ast.stmt], state: str | None) -> str:
        """A function's body, or a loop's. The latter ends by handing on its `state`."""

        def write() -> str:
            for position, s in enumerate(body):
                self.steps.append(f"\n(* {self.source.place(s)} *) ")
                match s:
                    case ast.Return(ast.expr() as value) if state is None:
                        return self.some(value)
                    case ast.Raise():
                        return "None"
                    case ast.If(test, yes, no):  # What follows is written out in both branches.
                        rest = body[position + 1 :]
                        condition = self.test(test)
                        then = self.statements(yes + rest, state)
                        otherwise = self.statements(no + rest, state)
                        return f"if {condition} then {then} else {otherwise}"
                self.statement(s)
            return f"Some {state}" if state else "None"

        return self.scope(write)

    def statement(self, s: ast.stmt) -> None:
        """To change a list or a dict is to give its name to a new one."""

        def changed(x: ast.Name, kind: Container) -> str:
            if self.source.container(x.id, s) != kind:
                raise self.refusal(s, f"may change only a {kind} made here, and not yet read")
            return self.value(x)

        match s:
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.Expr(ast.Call(f, [count], [])) if self.outer(f) is require_nodes:
                self.number(count)  # Python's limits on size are not modelled.
            case ast.Assign([ast.Subscript(ast.Name() as x, key)], value):
                self.let(x, f"store {changed(x, 'dict')} {self.values(key, value)}")
            case ast.Assign([x], value) | ast.AnnAssign(x, _, ast.expr() as value):
                self.let(x, self.value(value))
            case ast.Expr(ast.Call(ast.Attribute(ast.Name() as x, "append"), [value], [])):
                self.let(x, f"{changed(x, 'list')} ++ [{self.value(value)}]")
            case ast.Expr(
                ast.Call(ast.Attribute(ast.Subscript(ast.Name() as x, i), "append"), [value], [])
            ):
                rows = changed(x, "list of new lists")
                self.let(x, self.tried(f"append_to {rows} {self.values(i, value)}"))
            case ast.AugAssign(ast.Name() as x, ast.Add(), more) if self.source.container(x.id, s):
                self.let(x, f"{changed(x, 'list')} ++ {self.iterable(more)}")
            case ast.AugAssign(ast.Name() as x, operator, value):
                self.let(x, self.value(ast.copy_location(ast.BinOp(x, operator, value), s)))
            case ast.For(target, source, body, []):
                # A variable that is new in the loop is unknown after it, and in its next turn.
                changing = [f"{x}_" for x in self.bound if x in assigned(s)]
                state = f"({', '.join(['tt', *changing])})"
                members = self.iterable(source)

                def turn() -> str:
                    return f"fun '{state} '{self.pattern(target)} => {self.statements(body, state)}"

                after = self.tried(f"loop {members} {state} {self.scope(turn)}")
                self.steps.append(f"let '{state} := {after} in ")
            case _:
                raise self.refusal(s)

    def value(self, e: ast.expr) -> str:
        """Anything that can be kept, and used again."""
        match e:
            case ast.Constant(None):
                return self.tried("None")
            case ast.Constant(constant):
                return self.constant(constant, e)
            case ast.Name(x):
                return f"{x}_" if x in self.bound else self.constant(self.outer(e), e)
            case ast.JoinedStr([ast.Constant(str(text)), ast.FormattedValue(x, -1, None)]) if (
                re.fullmatch("[A-Za-z]+", text)
            ):
                return f'(Label "{text}" (Some {self.value(x)}))'
            case ast.Attribute(x, field):
                owner = self.types.get(ast.unparse(x), "Item")
                if any(c.__name__ == owner and field in FIELDS[c] for c in FIELDS):
                    return f"({owner}_{field} {self.value(x)})"
            case ast.UnaryOp(ast.USub(), x):
                return f"(- {self.number(x)})"
            case ast.BinOp(a, ast.Pow(), b):
                return self.tried(f"power {self.number(a)} {self.number(b)}")
            case ast.BinOp(a, operator, b) if type(operator) in _OPERATORS:
                return f"({self.number(a)} {_OPERATORS[type(operator)]} {self.number(b)})"
            case ast.Compare(x, [ast.Is()], [ast.Constant(None)]):
                return f"(is_none {self.value(x)})"
            case ast.Compare(a, [comparison], [b]) if type(comparison) in _COMPARISONS:
                return _COMPARISONS[type(comparison)].format(a=self.value(a), b=self.value(b))
            case ast.IfExp(test, yes, no):
                condition = self.test(test)
                then = self.scope(partial(self.some, yes))
                otherwise = self.scope(partial(self.some, no))
                return self.tried(f"(if {condition} then {then} else {otherwise})")
            case ast.Subscript(x, key):
                return self.tried(f"lookup {self.values(x, key)}")
            case ast.Tuple([a, b]):
                return f"({self.value(a)}, {self.value(b)})"
            case ast.List(members):
                parts = (
                    f"{self.iterable(x.value)} ++ "
                    if isinstance(x, ast.Starred)
                    else f"{self.value(x)} :: "
                    for x in members
                )
                return f"({''.join(parts)}[])"
            case ast.Dict(keys, values) if all(keys):
                pairs = [ast.Tuple([k, v]) for k, v in zip(keys, values, strict=True) if k]
                return f"(dict_of {self.value(ast.List([*pairs]))})"
            case ast.ListComp(member, clauses):
                return self.comprehension(self.value, member, clauses)
            case ast.DictComp(key, value, clauses):
                entries = self.comprehension(self.value, ast.Tuple([key, value]), clauses)
                return f"(dict_of {entries})"
            case ast.Call():
                return self.call(e)
        raise self.refusal(e)

    def values(self, *several: ast.expr) -> str:
        return " ".join(map(self.value, several))

    def some(self, e: ast.expr) -> str:
        return f"Some {self.value(e)}"

    def test(self, e: ast.expr) -> str:
        """Coq would take a list as a condition too, but not as Python does."""
        return f"({self.value(e)} : bool)"

    def number(self, e: ast.expr) -> str:
        """In arithmetic, a comparison counts as 0 or 1."""
        return f"(Z.b2z {self.value(e)})" if isinstance(e, ast.Compare) else self.value(e)

    def constant(self, constant: object, e: ast.expr) -> str:
        if type(constant) is int:
            return f"({constant})"
        if type(constant) is str and LABEL.fullmatch(constant):
            return label_term(constant)
        raise self.refusal(e, "is not an integer, a label, or a variable that surely has a value")

    def outer(self, e: ast.expr) -> object:
        """What a name from outside stands for. `compose` names the maps of other reductions."""
        match e:
            case ast.Name(x):
                return self.source.outer(x)
            case ast.Attribute(x, field) if type(owner := self.outer(x)) is Reduction:
                return getattr(owner, field, None)
        return None

    def comprehension(
        self, write: Callable[[ast.expr], str], member: ast.expr, clauses: list[ast.comprehension]
    ) -> str:
        """`write` translates the member that each turn gives."""
        match clauses:
            case [ast.comprehension(target, source, [] | [_] as tests, 0)]:

                def turn() -> str:
                    self.let(target, "member")
                    kept = self.scope(lambda: f"Some [{write(member)}]")
                    return f"if {self.test(*tests)} then {kept} else Some []" if tests else kept

                members = self.iterable(source)
                return self.tried(f"gather {members} (fun member => {self.scope(turn)})")
        raise self.refusal(member, "may have one `for`, and at most one `if`")

    def iterable(self, e: ast.expr) -> str:
        """Something that is gone through at once. An iterator must never be kept, for it is empty
        the second time, where Coq's list is not."""
        match e:
            case ast.Tuple(members):
                return self.value(ast.List(members))
            case ast.Call(function, arguments, keywords):
                match self.outer(function), arguments, [ast.unparse(k) for k in keywords]:
                    case builtins.enumerate, [x], []:
                        return f"(enumerate {self.iterable(x)} 0)"
                    case builtins.enumerate, [x, start], []:
                        return f"(enumerate {self.iterable(x)} {self.value(start)})"
                    case builtins.reversed, [x], []:
                        return f"(rev {self.value(x)})"
                    case builtins.zip, [a, b], ["strict=True"]:
                        return self.tried(f"zip {self.iterable(a)} {self.iterable(b)}")
                    case builtins.map, [f, x], [] if type(own := self.outer(f)) is FunctionType:
                        return self.tried(f"map_over {self.iterable(x)} {self.file.define(own)}")
                    case itertools.combinations, [x, ast.Constant(int(2))], []:
                        return f"(pairs_of {self.iterable(x)})"
        return self.value(e)

    def used_up(self, e: ast.expr, write: Callable[[ast.expr], str]) -> str:
        """Only a call may take a generator expression: in a loop it could see a variable change."""
        if isinstance(e, ast.GeneratorExp):
            return self.comprehension(write, e.elt, e.generators)
        return self.iterable(e)

    def call(self, e: ast.Call) -> str:
        """A function is known by what it is, and not by its name."""
        match e:
            case ast.Call(ast.Attribute(solution, "upgrade"), [a, b], []):
                return f"(upgrade_between {self.values(solution, a, b)})"
            case ast.Call(ast.Attribute(x, "fromkeys"), [keys, value], []) if self.outer(x) is dict:
                return f"(from_keys {self.iterable(keys)} {self.value(value)})"
        match self.outer(e.func), e.args, e.keywords:
            case FunctionType() | partial() as function, arguments, []:
                return self.tried(f"{self.file.define(function)} {self.values(*arguments)}")
            case type() as kind, _, _ if kind in FIELDS:
                return self.construction(kind, e)
            case builtins.abs, [x], []:
                return f"(Z.abs {self.value(x)})"
            case builtins.len, [x], []:
                return f"(length_of {self.value(x)})"
            case builtins.range, [stop], []:
                return f"(range {self.value(stop)})"
            case builtins.range, [start, stop], []:
                return f"(range_from {self.values(start, stop)})"
            case builtins.min, [a, b], []:
                return f"(Z.min {self.values(a, b)})"
            case builtins.max, [a, b], []:
                return f"(Z.max {self.values(a, b)})"
            case builtins.max, [x], []:
                return self.tried(f"maximum {self.used_up(x, self.value)}")
            case builtins.sum, [x], []:
                return f"(sum_of {self.used_up(x, self.number)})"
            case builtins.sorted, [x], []:
                return f"(sorted {self.used_up(x, self.value)})"
            case builtins.list | builtins.tuple, [x], []:
                return f"({self.used_up(x, self.value)} : list _)"
            case builtins.next, [ast.GeneratorExp() as x], []:
                return self.tried(f"hd_error {self.used_up(x, self.value)}")
        raise self.refusal(e)

    def construction(self, kind: type, e: ast.Call) -> str:
        """Each modelled field must be given, or have an integer default; and no other may be."""
        signature = inspect.signature(kind)
        fields = FIELDS[kind]
        try:
            given = signature.bind(*e.args, **{str(k.arg): k.value for k in e.keywords}).arguments
        except TypeError:
            raise self.refusal(e) from None
        defaults = {x: p.default for x, p in signature.parameters.items() if type(p.default) is int}
        if not {*given} <= {*fields} <= {*given, *defaults}:
            raise self.refusal(e, f"must give {', '.join(fields)}, and nothing else")
        terms = [self.value(given[x]) if x in given else f"({defaults[x]})" for x in fields]
        return self.tried(f"new_{kind.__name__} {' '.join(terms)}")
