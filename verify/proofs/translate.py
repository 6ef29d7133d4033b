"""From a plain subset of Python to Coq: the second half of what a referee must trust.

Python.v and Classes.v, under definitions/, give the meaning of each word that is written here.
The promise: if a translated function gives `Some` value, then the Python returns that value.
`None` promises nothing; it stands for an exception, and for whatever is not modelled.

The same text has a second reading, in Costs.v, which also counts steps. That is why the value of
every expression is named by a `pay`.

There are no types here. Coq infers them, and rejects any use of one kind of value as another.
"""

import ast
import inspect
import itertools
from collections.abc import Callable, Collection, Mapping
from functools import partial
from types import FunctionType
from typing import Any

from problems.labels import label
from problems.limits import require_nodes
from reductions.reduction import Reduction
from verify.proofs.source import Container, OutsideTheSubset, Source, assigned, text_of, unwrapped
from verify.proofs.vocabulary import (
    FIELDS,
    LABEL,
    LETTERS,
    TYPES,
    is_modelled,
    label_term,
    standard_name,
)

_HEAD = "From Coq Require Import String. From UpMCLP Require Import Costs."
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


def translate(functions: Mapping[str, object], timed: Collection[str] = ()) -> str:
    """A Coq file that defines each function under its key, after all that it calls.

    Those that are `timed` are defined again in a module Timed, by the very same text.
    """
    plain = _File(functions)
    again = _File({name: functions[name] for name in timed})
    module = ["Module Timed. Import Counting.", *again.definitions, *again.keys, "End Timed."]
    # The keys come last, so that none can hide a word of Python.v.
    return "\n".join([_HEAD, *plain.definitions, *module, *plain.keys])


def functions_behind(functions: Mapping[str, object]) -> list[FunctionType]:
    """All that the translation of these functions has read."""
    return list(_File(functions).names)


class _File:
    """Some functions, and all that they call."""

    def __init__(self, functions: Mapping[str, object]) -> None:
        self.definitions: list[str] = []
        self.names: dict[FunctionType, str | None] = {}
        """Coq's name for each. One that is still being translated has none yet."""
        self.keys = [f"Definition {key} := {self.define(f)}." for key, f in functions.items()]

    def define(self, function: object) -> str:
        plain = unwrapped(function)
        if plain not in self.names:
            source = text_of(plain)
            self.names[plain] = None
            text = _Function(source, self).definition()
            name = f"{source.tree.name}'{len(self.definitions)}"
            self.names[plain] = name
            # Proofs unfold whatever has this hint, and so need not know a helper's name.
            hint = f"#[export] Hint Unfold {name} : code."
            self.definitions.append(f"Definition {name} {text}. {hint}")
        known = self.names[plain]
        if known is None:
            source = text_of(plain)
            raise OutsideTheSubset(f"{source.place(source.tree)}: it calls itself")
        return known


class _Function:
    """Python's variable x is `x_` in Coq. An expression is taken apart into steps, which go in
    front and name their results t1, t2, ... No expression has an effect, so their order is free."""

    def __init__(self, source: Source, file: _File) -> None:
        self.source = source
        self.file = file
        hints = {x.arg: x.annotation and ast.unparse(x.annotation) for x in source.tree.args.args}
        self.types = {x: TYPES.get(hint or "", "_") for x, hint in hints.items()}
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

    def step(self, word: str, term: str) -> str:
        """The name of its result."""
        result = f"t{next(self.counter)}"
        self.steps.append(f"{word} {result} <- {term}; ")
        return result

    def paid(self, value: str) -> str:
        return self.step("pay", value)

    def tried(self, operation: str) -> str:
        """One operation of Python.v or Classes.v that can fail."""
        return self.step("attempt", operation)

    def done(self, code: str) -> str:
        """Translated code, which has steps of its own."""
        return self.step("do", code)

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
                rest = body[position + 1 :]
                match s:
                    case ast.Return(ast.expr() as value) if state is None:
                        return self.given(value)
                    case ast.Raise():
                        return "failed"
                    case ast.If(ast.Compare(ast.Call(f, [x], []), [ast.Is()], [kind]), yes) if (
                        self.standard(f) == "type" and self.standard(kind) == "int"
                    ):
                        self.paid(f"({self.value(x)} : Z)")  # Coq sees to it that the test is true.
                        return self.statements(yes + rest, state)
                    case ast.Expr(ast.Call(f, [count], [])) if self.outer(f) is require_nodes:
                        nodes = self.value(count)
                        made = self.done(self.statements(rest, state))
                        return f"give {self.tried(f'with_nodes {nodes} {made}')}"
                    case ast.If(test, yes, no):  # What follows is written out in both branches.
                        condition = self.test(test)
                        then = self.statements(yes + rest, state)
                        otherwise = self.statements(no + rest, state)
                        return f"if {condition} then {then} else {otherwise}"
                self.statement(s)
            return f"give {state}" if state else "failed"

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

                after = self.done(f"loop {members} {state} {self.scope(turn)}")
                self.steps.append(f"let '{state} := {after} in ")
            case _:
                raise self.refusal(s)

    def value(self, e: ast.expr) -> str:
        """Anything that can be kept, and used again."""
        return self.paid(self.term(e))

    def term(self, e: ast.expr) -> str:
        """Its last operation, on the values of its parts."""
        match e:
            case ast.Constant(None):
                return self.tried("None")
            case ast.Constant(constant):
                return self.constant(constant, e)
            case ast.Name(x):
                return f"{x}_" if x in self.bound else self.constant(self.outer(e), e)
            case ast.Attribute(x, field):
                owner = self.types.get(ast.unparse(x), "Item")
                if any(c.__name__ == owner and field in FIELDS[c] for c in FIELDS):
                    return f"({owner}_{field} {self.value(x)})"
            case ast.UnaryOp(ast.USub(), x):
                return f"(- {self.number(x)})"
            case ast.UnaryOp(ast.Not(), x):
                return f"(negb {self.test(x)})"
            case ast.BoolOp(connective, tests):
                # Python may stop early. To go on can only fail more often, and cost more.
                sign = " && " if isinstance(connective, ast.And) else " || "
                return f"({sign.join(map(self.test, tests))})"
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
                then = self.scope(partial(self.given, yes))
                otherwise = self.scope(partial(self.given, no))
                return self.done(f"(if {condition} then {then} else {otherwise})")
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

    def given(self, e: ast.expr) -> str:
        return f"give {self.value(e)}"

    def test(self, e: ast.expr) -> str:
        """Coq would take a list as a condition too, but not as Python does."""
        return f"({self.value(e)} : bool)"

    def number(self, e: ast.expr) -> str:
        """In arithmetic, a comparison counts as 0 or 1."""
        return f"(Z.b2z {self.value(e)})" if isinstance(e, ast.Compare) else self.value(e)

    def constant(self, constant: object, e: ast.expr) -> str:
        if type(constant) is int:
            return f"({constant})"
        if type(constant) is bool:
            return str(constant).lower()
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

    def standard(self, e: ast.expr) -> str | None:
        """Which of Python's own functions or classes a name stands for, if any."""
        return standard_name(self.outer(e))

    def comprehension(
        self, write: Callable[[ast.expr], str], member: ast.expr, clauses: list[ast.comprehension]
    ) -> str:
        """`write` translates the member that each turn gives."""
        match clauses:
            case [ast.comprehension(target, source, [] | [_] as tests, 0)]:

                def turn() -> str:
                    self.let(target, "member")
                    kept = self.scope(lambda: f"give [{write(member)}]")
                    return f"if {self.test(*tests)} then {kept} else give []" if tests else kept

                members = self.iterable(source)
                return self.done(f"gather {members} (fun member => {self.scope(turn)})")
        raise self.refusal(member, "may have one `for`, and at most one `if`")

    def iterable(self, e: ast.expr) -> str:
        """Something that is gone through at once. An iterator must never be kept, for it is empty
        the second time, where Coq's list is not."""
        match e:
            case ast.Tuple(members):
                return self.value(ast.List(members))
            case ast.Call(ast.Attribute(x, "items"), [], []):
                return self.paid(f"(entries {self.value(x)})")
            case ast.Call() if members_of_call := self.iterator(e):
                return self.paid(members_of_call)
        return self.value(e)

    def iterator(self, e: ast.Call) -> str | None:
        """A range is among these, for `len` raises an error on a long one."""
        match self.standard(e.func), e.args, [ast.unparse(k) for k in e.keywords]:
            case "range", [stop], []:
                return f"(range {self.value(stop)})"
            case "range", [start, stop], []:
                return f"(range_from {self.values(start, stop)})"
            case "enumerate", [x], []:
                return f"(enumerate {self.iterable(x)} 0)"
            case "enumerate", [x, start], []:
                return f"(enumerate {self.iterable(x)} {self.value(start)})"
            case "reversed", [ast.Call(f) as x], [] if self.standard(f) == "range":
                return f"(rev {self.iterable(x)})"
            case "reversed", [x], []:
                return f"(rev {self.value(x)})"
            case "zip", [a, b], ["strict=True"]:
                return self.tried(f"zip {self.iterable(a)} {self.iterable(b)}")
            case "map", [f, x], [] if type(own := self.outer(f)) is FunctionType:
                return self.done(f"map_over {self.iterable(x)} {self.file.define(own)}")
            case "itertools.combinations", [x, ast.Constant(int(2))], []:
                return f"(pairs_of {self.iterable(x)})"
        return None

    def used_up(self, e: ast.expr, write: Callable[[ast.expr], str]) -> str:
        """Only a call may take a generator expression: in a loop it could see a variable change."""
        if isinstance(e, ast.GeneratorExp):
            return self.paid(self.comprehension(write, e.elt, e.generators))
        return self.iterable(e)

    def call(self, e: ast.Call) -> str:
        """A function is known by what it is, and not by its name."""
        function = self.outer(e.func)
        match e:
            case ast.Call(ast.Attribute(solution, "upgrade"), [a, b], []):
                return f"(upgrade_between {self.values(solution, a, b)})"
            case ast.Call(ast.Attribute(x, "fromkeys"), [keys, value], []):
                if self.standard(x) == "dict":
                    return f"(from_keys {self.iterable(keys)} {self.value(value)})"
            case ast.Call(_, [ast.Constant(str(letters)), number], []) if function is label:
                if LETTERS.fullmatch(letters):
                    return f'(Label "{letters}" (Some {self.value(number)}))'
            case _ if is_modelled(function):
                return self.construction(function, e)
            case ast.Call(_, arguments, []) if isinstance(function, FunctionType | partial):
                return self.done(f"{self.file.define(function)} {self.values(*arguments)}")
            case ast.Call(_, _, []):
                return self.standard_call(e)
        raise self.refusal(e)

    def standard_call(self, e: ast.Call) -> str:
        match self.standard(e.func), e.args:
            case "abs", [x]:
                return f"(Z.abs {self.value(x)})"
            case "len", [x]:
                return f"(length_of {self.value(x)})"
            case "min", [a, b]:
                return f"(Z.min {self.values(a, b)})"
            case "max", [a, b]:
                return f"(Z.max {self.values(a, b)})"
            case "max", [x]:
                return self.tried(f"maximum {self.used_up(x, self.value)}")
            case "sum", [x]:
                return f"(sum_of {self.used_up(x, self.number)})"
            case "all", [x]:
                return f"(all_of {self.used_up(x, self.test)})"
            case "any", [x]:
                return f"(any_of {self.used_up(x, self.test)})"
            case "sorted", [x]:
                return f"(sorted {self.used_up(x, self.value)})"
            case "list" | "tuple", [x]:
                return f"({self.used_up(x, self.value)} : list _)"
            case "dict", [x]:
                return f"(dict_of {self.used_up(x, self.value)})"
            case "next", [ast.GeneratorExp() as x]:
                return self.tried(f"hd_error {self.used_up(x, self.value)}")
        raise self.refusal(e)

    def construction(self, kind: Any, e: ast.Call) -> str:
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
