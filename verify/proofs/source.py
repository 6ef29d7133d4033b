"""From a running function to its text: the first half of what a referee must trust.

Nothing is taken from a file on faith. The text must compile to the very code that the function
runs, and a name means what it is bound to now, whatever the file seems to say.
"""

import ast
import re
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, Literal, TypeAlias

from problems.errors import Undecided, explained
from reductions.usual_forms import in_usual_form
from verify.sandbox.reading import syntax_of

Container: TypeAlias = Literal["list", "dict", "list of new lists", "shared"]
_SPECIAL = (ast.Yield, ast.YieldFrom, ast.Global, ast.Nonlocal)
"""These change what a function means, even from a line that never runs."""


class OutsideTheSubset(Undecided):
    """The code may be right, but Coq cannot be told what it means."""


@dataclass(frozen=True)
class Source:
    function: FunctionType
    tree: ast.FunctionDef

    def place(self, node: ast.stmt | ast.expr) -> str:
        return place_of(self.function.__code__, node.lineno)

    @cached_property
    def _own_names(self) -> set[str]:
        code = self.function.__code__
        return {*code.co_varnames, *code.co_cellvars, *assigned(self.tree)}

    def outer(self, name: str) -> object:
        """What a name from outside is bound to, in Python's order of search; or else None."""
        function: Any = self.function
        code = self.function.__code__
        if type(function.__globals__) is not dict or type(function.__builtins__) is not dict:
            return None  # A subclass of dict could answer us one thing, and Python another.
        if name in self._own_names or name.startswith("__"):  # Python rewrites some of the latter.
            return None
        if name in code.co_freevars:
            return function.__closure__[code.co_freevars.index(name)].cell_contents
        return function.__globals__.get(name, function.__builtins__.get(name))

    def container(self, name: str, change: ast.stmt) -> Container | None:
        """What a variable was made as; or "shared", if it may have a second name at this change.

        Coq's lists never change, so it cannot follow two names for one list. Look at the function
        up to this change, and on to the end of any loop or branch around it. There is no second
        name if this one was assigned once, outside any loop or branch, and otherwise only changed.
        """
        last = next(i for i, s in enumerate(self.tree.body) if change in ast.walk(s))
        earlier = self.tree.body[: last + 1]
        nodes = [node for statement in earlier for node in ast.walk(statement)]
        uses = {node for node in nodes if isinstance(node, ast.Name) and node.id == name}
        uses -= {_changed(node) for node in nodes}
        for node in nodes:
            match node:
                case ast.Assign([use], value) | ast.AnnAssign(use, _, value) if use in uses:
                    kind = _container(value)
                    if kind:
                        return kind if uses == {use} and node in earlier else "shared"
        return None


def unwrapped(function: object) -> FunctionType:
    """The plain function that does the work. Raises OutsideTheSubset if there is none."""
    while type(function) is partial and not function.keywords:
        # The one only rewords errors. The other converts labels and dicts, and else does nothing.
        rewords = function.func is explained and len(function.args) == 2
        converts = function.func is in_usual_form and len(function.args) == 3
        if not (rewords or converts):
            break
        function = function.args[0]
    if type(function) is not FunctionType:
        raise OutsideTheSubset(f"{function!r} is not a plain function")
    return function


def text_of(function: FunctionType) -> Source:
    """Raises OutsideTheSubset unless this is a plain `def`, and its file still holds its text."""
    code = function.__code__
    place = place_of(code, code.co_firstlineno)
    module = syntax_of(code)
    if module is None:
        raise OutsideTheSubset(f"{place}: the file does not hold the code that runs")
    for tree in ast.walk(module):
        if isinstance(tree, ast.FunctionDef) and tree.lineno == code.co_firstlineno:
            given = tree.args
            unusual = given.posonlyargs or given.vararg or given.kwonlyargs or given.kwarg
            special = any(isinstance(node, _SPECIAL) for node in ast.walk(tree))
            if tree.name == code.co_name and not unusual and not special:
                return Source(function, tree)
    raise OutsideTheSubset(
        f"{place}: it must be a `def` with plain parameters, and no decorator, yield or global"
    )


def assigned(node: ast.AST) -> set[str]:
    """The names that are bound or changed anywhere in a piece of code."""
    changed = {_changed(inner) for inner in ast.walk(node)}
    names = (name for name in ast.walk(node) if isinstance(name, ast.Name))
    return {name.id for name in names if not isinstance(name.ctx, ast.Load) or name in changed}


def _container(value: ast.expr | None) -> Container | None:
    match value:
        case ast.ListComp(ast.List([])):
            return "list of new lists"
        case ast.List() | ast.ListComp():
            return "list"
        case ast.Dict() | ast.DictComp():
            return "dict"
    return None


def _changed(node: ast.AST) -> ast.expr | None:
    """The x of `x += ...`, `x[...] = ...`, `x.append(...)` or `x[...].append(...)`."""
    match node:
        case (
            ast.AugAssign(x)
            | ast.Assign([ast.Subscript(x)])
            | ast.Expr(ast.Call(ast.Attribute(ast.Subscript(x) | x, "append")))
        ):
            return x
    return None


def place_of(code: CodeType, line: int) -> str:
    file = re.sub(r"[^\w./-]", "_", "/".join(Path(code.co_filename).parts[-2:]))
    return f"{file}, line {line}, in {code.co_name}"  # This also stands in a comment for Coq.
