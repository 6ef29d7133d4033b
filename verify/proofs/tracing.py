"""Watch translated code run, to see that nothing runs under it which its proof has left out.

Each function that starts must be translated, or part of Python itself, or listed in trusted.py and
unchanged since it was listed.
"""

import ast
import gc
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from problems.errors import Undecided
from verify.proofs.source import place_of
from verify.proofs.trusted import TRUSTED
from verify.proofs.vocabulary import FIELDS, standard_name
from verify.sandbox.reading import nested, syntax_of

_IDLE = ("annotation", "returns", "ctx", "kind", "type_comment", "type_params")
"""The parts of Python's syntax that do nothing in a run."""


class Started(NamedTuple):
    """A function that started to run."""

    code: CodeType
    namespace: dict[str, Any]
    """That of its module."""

    @property
    def name(self) -> str:
        kind = self.made_for()
        own = f"{kind.__name__}.__init__" if kind else self.code.co_qualname
        return f"{self.namespace.get('__name__')}.{own}"

    def made_for(self) -> Any:
        """The class, if this is an `__init__` that `dataclass` wrote."""
        for kind in FIELDS:
            code = getattr(vars(kind).get("__init__"), "__code__", None)
            if code is self.code and code.co_filename == "<string>":
                return kind
        return None

    def is_part_of_python(self) -> bool:
        # `_collections_abc` gives itself another `__name__`, but is loaded under this one.
        module = getattr(self.namespace.get("__spec__"), "name", "")
        is_standard = module.partition(".")[0] in sys.stdlib_module_names
        return is_standard and getattr(sys.modules.get(module), "__dict__", None) is self.namespace

    def syntax(self) -> ast.FunctionDef | None:
        """Its `def`, if its file still holds it."""
        module = syntax_of(self.code)
        for tree in ast.walk(module) if module else ():
            if isinstance(tree, ast.FunctionDef) and tree.name == self.code.co_name:
                first, *_ = [*tree.decorator_list, tree]
                if first.lineno == self.code.co_firstlineno:
                    return tree
        return None


def untranslated(
    calls: Iterable[Callable[[], object]], translated: list[FunctionType]
) -> list[Started]:
    """The functions that run in these calls, but for Python's own and the translated ones."""
    started = _traced(calls)
    # A comprehension may have code of its own, which goes with that of its function.
    inner = {code for one in started for code in nested(one.code)[1:]}
    whole = [one for one in started if one.code not in inner and not one.is_part_of_python()]
    return [one for one in whole if not any(one.code is f.__code__ for f in translated)]


def require_trusted(started: list[Started]) -> None:
    """Raises Undecided unless each is in the list, with the fingerprint that it has now."""
    for one in started:
        place = place_of(one.code, one.code.co_firstlineno)
        said = f"{place}: `{one.name}` runs under the translated code"
        now = fingerprint(one)
        if one.name not in TRUSTED:
            raise Undecided(f"{said}, but is neither translated nor in the list of what is trusted")
        if TRUSTED[one.name] != now:
            raise Undecided(
                f"{said}, and has changed since it was listed in verify/proofs/trusted.py. If it "
                f"still does what Classes.v says, list it with the fingerprint {now}"
            )


def _traced(calls: Iterable[Callable[[], object]]) -> list[Started]:
    started: dict[int, Started] = {}

    def note(frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            started[id(frame.f_code)] = Started(frame.f_code, frame.f_globals)

    def run(call: Callable[[], object]) -> None:
        sys.setprofile(note)
        try:
            with suppress(Exception):  # The proof, and not the trace, is what rules errors out.
                call()
        finally:
            sys.setprofile(None)

    was_collecting = gc.isenabled()
    gc.disable()  # A collection could run the finaliser of any object at all.
    try:
        # In a thread of its own, this disturbs no profiler that the user is running.
        with ThreadPoolExecutor(1) as thread:
            list(thread.map(run, calls))
    finally:
        if was_collecting:
            gc.enable()
    return list(started.values())


def fingerprint(started: Started) -> str:
    """It changes with what the function does, and is the same for each version of Python.

    It ignores comments, annotations, the names of variables, and which error a `raise` gives.
    """
    if kind := started.made_for():
        parameters = inspect.signature(kind).parameters.values()
        text = repr([(parameter.name, parameter.default) for parameter in parameters])
    else:
        text = repr(_outline(started.syntax(), started, variables=[]))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _outline(node: object, started: Started, variables: list[str]) -> object:
    """The syntax as nested lists. A variable is known by its place among the `variables`."""
    match node:
        case ast.Raise():
            return "raise"
        case ast.Name(name) | ast.arg(name):
            return _meaning(name, started, variables)
        case ast.ExceptHandler(kind, _, body):
            return ["except", _outline([kind, *body], started, variables)]
        case ast.Constant(value):
            return repr(value)
        case ast.AST():
            # Newer versions of Python add fields, which are empty in our code.
            parts = [(k, part) for k, part in ast.iter_fields(node) if part and k not in _IDLE]
            outlines = [(k, _outline(part, started, variables)) for k, part in parts]
            return [type(node).__name__, *outlines]
        case list():
            return [_outline(part, started, variables) for part in node if not _is_text(part)]
    return node


def _is_text(node: object) -> bool:
    """Whether it is a docstring."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _meaning(name: str, started: Started, variables: list[str]) -> object:
    """A name from outside the function counts as what it is bound to now."""
    codes = nested(started.code)
    if any(name in (*code.co_varnames, *code.co_cellvars) for code in codes):
        if name not in variables:
            variables.append(name)
        return variables.index(name)
    built_in = started.namespace["__builtins__"]
    thing = started.namespace.get(name, built_in.get(name))
    return standard_name(thing) or ["ours", getattr(thing, "__name__", thing)]
