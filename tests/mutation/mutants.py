"""Small faults made in the source, one at a time: `<` for `<=`, a guard dropped, 366 for 365.

mutmut 3.10 is not used because it skips decorated functions and module constants. The core keeps
its rules in both: properties, cached functions such as `percent_of`, and constants such as `PAR`.

Function bodies and module constants are mutated. Left alone are strings, regular expressions
among them, and the values put into a message (the test of the Russian texts pins the templates),
and also annotations, decorators and the defaults of arguments and fields.
"""

import ast
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha1
from pathlib import Path

OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any", "sorted": "list"}
OPPOSITES |= {"bisect_left": "bisect_right", "bisect_right": "bisect_left"}
UNTOUCHED = {"annotation", "returns", "decorator_list", "pattern"}


@dataclass(frozen=True, eq=False)
class Unit:
    """A function, or the statement that sets a constant."""

    path: Path
    node: ast.stmt
    owner: ast.ClassDef | None
    key: str
    """Stays the same for as long as the unit's source does."""

    @property
    def module(self):
        return ".".join(self.path.with_suffix("").parts).removesuffix(".__init__")

    @cached_property
    def names(self):
        """The constants that it sets."""
        if isinstance(self.node, ast.FunctionDef):
            return set()
        targets = self.node.targets if isinstance(self.node, ast.Assign) else [self.node.target]
        return set().union(*map(names_in, targets))

    @cached_property
    def mutants(self):
        changes = enumerate(_changes(self.node))
        return [Mutant(self, old, new, f"{self.key}-{number}") for number, (old, new) in changes]


@dataclass(frozen=True, eq=False)
class Mutant:
    unit: Unit
    old: ast.AST
    new: ast.AST
    key: str

    def __str__(self):
        old, new = (" ".join(ast.unparse(node).split()) for node in (self.old, self.new))
        if self.forces is not None:
            new = str(self.forces)
        elif isinstance(self.old, ast.BoolOp):
            old, new = ast.unparse(self.dropped), "dropped"
        return f"{self.old.lineno}: {old[:70]}  ->  {new[:70]}"

    @property
    def forces(self):
        """False if it switches an `if` off, True if a comprehension's filter, otherwise None."""
        if isinstance(self.new, ast.BoolOp) and self.new.values[0] is self.old:
            return self.new.values[1].value
        return None

    @property
    def dropped(self):
        """The operand that an `and` or an `or` loses."""
        kept = self.new.values if len(self.old.values) > 2 else [self.new]
        return next(value for value in self.old.values if value not in kept)

    def apply(self):
        """Changes the unit in place, so it is called only in a process of the mutant's own."""
        old, new = self.old, self.new
        # A function's code can be replaced only by code that closes over the same variables.
        lost = [ast.Name(name, ast.Load()) for name in names_in(old) - names_in(new)]
        if lost and isinstance(new, ast.expr):
            new = ast.IfExp(ast.Constant(True), new, ast.Tuple(lost, ast.Load()))
        elif lost:
            new = ast.If(ast.Constant(False), [ast.Expr(ast.Tuple(lost, ast.Load()))], [new])
        ast.copy_location(new, old)

        class Swap(ast.NodeTransformer):
            def visit(self, node):
                return new if node is old else self.generic_visit(node)

        Swap().visit(self.unit.node)


def names_in(node):
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def units_of(path):
    seen = set()
    for node, owner in _definitions(ast.parse(path.read_text("utf-8"))):
        source = f"{path}{ast.dump(node)}"
        while source in seen:  # Two classes may have the same method.
            source += "+"
        seen.add(source)
        yield Unit(path, node, owner, sha1(source.encode()).hexdigest()[:12])


def _definitions(tree):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.Assign | ast.AnnAssign | ast.AugAssign):
            yield node, None
        elif isinstance(node, ast.ClassDef):
            yield from ((item, node) for item in node.body if isinstance(item, ast.FunctionDef))


def _changes(node):
    if isinstance(node, ast.Raise | ast.Assert | ast.JoinedStr | ast.arguments):
        return
    if _called(node) == "Text" or _called(node).endswith("Error"):
        return
    yield from _faults(node)
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in UNTOUCHED:
                yield from _changes(child)


def _called(node):
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def changed(node, **fields):
    return type(node)(**dict(ast.iter_fields(node)) | fields)


def _without(items, position):
    return items[:position] + items[position + 1 :]


def _faults(node):
    """Pairs of a node and what replaces it."""
    match node:
        case ast.Constant(value=bool(value)):
            yield node, ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield node, ast.Constant(value + 1)
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield node, changed(node, op=OPERATORS[type(op)]())
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                yield node, changed(node, ops=[*ops[:at], OPERATORS[type(op)](), *ops[at + 1 :]])
        case ast.BoolOp(values=values):
            for at in range(len(values)):
                rest = _without(values, at)
                yield node, changed(node, values=rest) if rest[1:] else rest[0]
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node, node.operand
        case ast.IfExp():
            yield node, node.body
            yield node, node.orelse
        case ast.If(test=test):
            yield test, ast.BoolOp(ast.And(), [test, ast.Constant(False)])
        case ast.comprehension(ifs=tests):
            for test in tests:
                yield test, ast.BoolOp(ast.Or(), [test, ast.Constant(True)])
        case ast.Expr(value=ast.Call()) | ast.Break():
            yield node, ast.Pass()
        case ast.Continue():
            yield node, ast.Break()
        case ast.Call(func=ast.Name(id="abs" | "reversed"), args=[argument]):
            yield node, argument
        case ast.Call(func=ast.Name(id="Decimal"), args=[ast.Constant(value=str())]):
            yield node, ast.BinOp(node, ast.Mult(), ast.Constant(10))
        case ast.Call(func=ast.Name(id="replace"), keywords=keywords):
            for at in range(len(keywords)):
                yield node, changed(node, keywords=_without(keywords, at))
        case ast.Call(func=ast.Name(id=name)) if name in OPPOSITES:
            yield from _opposite(node, name)


def _opposite(call, name):
    if name == "sorted":
        yield call, ast.Call(ast.Name("list", ast.Load()), call.args, [])
    elif name.startswith("bisect"):
        other = ast.parse(f"__import__('bisect').{OPPOSITES[name]}", mode="eval").body
        yield call, changed(call, func=other)
    else:
        yield call, changed(call, func=ast.Name(OPPOSITES[name], ast.Load()))
