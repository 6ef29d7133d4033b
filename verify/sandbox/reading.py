"""Read the code that runs: its syntax, and what each of its lines mentions.

The text is read where there is one, since each Python compiles it differently. Code that was
typed at a prompt has none, and its bytecode is read instead.
"""

import ast
import dis
import linecache
import warnings
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from types import CodeType
from typing import Any, Literal, NamedTuple

_KIND_OF_OPCODE: dict[str, Any] = {
    "LOAD_ATTR": "attribute",
    "LOAD_METHOD": "attribute",
    "IMPORT_NAME": "import",
    "LOAD_SMALL_INT": "number",
}
_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_DEREF", "LOAD_FAST")
_MAKE_NO_TEXT = (
    *(ast.Constant, ast.Name, ast.Attribute, ast.Subscript, ast.Tuple, ast.Load, ast.Store),
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult),
    *(ast.Starred, ast.ListComp, ast.GeneratorExp, ast.comprehension),
)
"""Syntax that cannot turn a number into text which the code could go on to use."""
_MOST_EXPONENT = 1_000  # A larger power is not worth working out.
_PRINT_OPTIONS = ("sep=", "end=", "flush=", "file=sys.stderr")


class Mention(NamedTuple):
    """An "is" is one with no None, True or False beside it. A "print" is a whole statement that
    does nothing with its values but show them."""

    line: int
    kind: Literal["name", "attribute", "import", "number", "is", "print"]
    value: Any = None


def syntax_of(code: CodeType) -> ast.Module | None:
    """Of the file or notebook cell that holds the code, if that compiles to this very code."""
    try:
        text: str | bytes = Path(code.co_filename).read_bytes()
    except (OSError, ValueError):
        text = "".join(linecache.getlines(code.co_filename))
    module, codes = _compiled(text, code.co_filename)
    return module if code in codes else None


@lru_cache(maxsize=32)
def _compiled(text: str | bytes, file: str) -> tuple[ast.Module | None, list[CodeType]]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They were given when it was imported.
            module = ast.parse(text)
            return module, nested(compile(module, file, "exec", dont_inherit=True))
    except (SyntaxError, ValueError):
        return None, []


@lru_cache(maxsize=1_000)
def nested(code: CodeType) -> list[CodeType]:
    """The code, and that of every function and comprehension inside it."""
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [code, *chain.from_iterable(map(nested, inner))]


@lru_cache(maxsize=1_000)
def mentions(code: CodeType) -> list[Mention]:
    module = syntax_of(code)
    if module is None:
        return list(_in_bytecode(code))
    lines = {line for *_, line in code.co_lines()}
    return [mention for mention in _in_text(module) if mention.line in lines]


@lru_cache(maxsize=32)
def _in_text(module: ast.Module) -> list[Mention]:
    nodes: list[Any] = [node for node in ast.walk(module) if hasattr(node, "lineno")]
    found = [Mention(node.lineno, *said) for node in nodes for said in _said_by(node)]
    for node in nodes:
        if type(node) is ast.Attribute:  # It is looked up on the line where it ends.
            found.append(Mention(node.end_lineno or 0, "attribute", node.attr))

    in_prints = {inner for node in nodes if _only_prints(node) for inner in ast.walk(node)}
    lines_with_more = {node.lineno for node in nodes if node not in in_prints}
    lines_that_only_print = {node.lineno for node in nodes} - lines_with_more
    return found + [Mention(line, "print") for line in lines_that_only_print]


def _said_by(node: ast.AST) -> Iterator[tuple[Any, Any]]:
    match node:
        case ast.Name(name, ast.Load()):
            yield "name", name
        case ast.Import(names):
            yield from (("import", alias.name) for alias in names)
        case ast.ImportFrom(module):
            yield "import", module
        case ast.Constant(int(number)):
            yield "number", number
        case ast.BinOp(ast.Constant(int(a)), operator, ast.Constant(int(b))) if b < _MOST_EXPONENT:
            results = {ast.Pow: a**b, ast.LShift: a << b, ast.Mult: a * b, ast.Add: a + b}
            yield "number", results.get(type(operator), a)
        case ast.Compare(left, tests, rights):
            for test, *sides in zip(tests, [left, *rights], rights, strict=False):
                singleton = any(_is_singleton(getattr(x, "value", x)) for x in sides)
                if isinstance(test, ast.Is | ast.IsNot) and not singleton:
                    yield "is", None


def _is_singleton(value: object) -> bool:
    return value is None or isinstance(value, bool)


def _only_prints(statement: ast.AST) -> bool:
    match statement:
        case ast.Expr(ast.Call(ast.Name("print"), values, options)):
            parts = [x for v in values for x in (v.values if type(v) is ast.JoinedStr else [v])]
            parts = [x.value if isinstance(x, ast.FormattedValue) else x for x in parts]
            plain = all(_makes_no_text(node) for part in parts for node in ast.walk(part))
            return plain and all(ast.unparse(x).startswith(_PRINT_OPTIONS) for x in options)
    return False


def _makes_no_text(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in ("len", "sum", "min", "max")
    return type(node) in _MAKE_NO_TEXT


def _in_bytecode(code: CodeType) -> Iterator[Mention]:
    after_a_singleton = False
    for instruction in dis.get_instructions(code):
        line = (instruction.positions and instruction.positions.lineno) or 0
        opcode = instruction.opname
        value = instruction.argval
        if opcode == "IS_OP" and (instruction.is_jump_target or not after_a_singleton):
            yield Mention(line, "is")
        elif opcode in _KIND_OF_OPCODE:
            yield Mention(line, _KIND_OF_OPCODE[opcode], value)
        elif opcode.startswith(_LOADS):
            names = value if isinstance(value, tuple) else [value]
            yield from (Mention(line, "name", name) for name in names)
        # Python 3.14 asks by `is` whether `any` is still the built-in one.
        is_built_in = opcode == "LOAD_COMMON_CONSTANT"
        after_a_singleton = is_built_in or (opcode == "LOAD_CONST" and _is_singleton(value))
