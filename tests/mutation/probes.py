"""Probes in the source, which tell whether a test infects a mutant: meets it where it differs.

`a < b` and `a <= b` differ only when the two sides are equal, so a test in which they never are
need not be run. A mutant that has no finer probe is infected whenever it is evaluated.
"""

import ast
import builtins
import sys
from collections import defaultdict
from numbers import Number

from tests.mutation.mutants import changed

HARMLESS = {"len", "isinstance", "bool", "abs", "str", "any", "all", "get", "strip", "lower"}
HARMLESS |= {"search", "match", "fullmatch", "startswith", "endswith", "isdigit", "isalpha"}
"""Calls that a probe may make where the program would not."""
NO_ARGUMENTS = ast.arguments([], [], None, [], [], None, [])

hits = set()
"""The keys of the mutants infected, of the functions entered and of the constants read."""
hit = hits.add
_left_sides = {}


def truth(key, value, infecting):
    if bool(value) is infecting:
        hit(key)
    return value


def decisive(key, value, deciding, rest):
    """An operand of `and` or `or` matters when it decides, and the rest would decide otherwise."""
    if key not in hits and bool(value) is deciding:
        try:
            truth(key, rest(), not deciding)
        except Exception:
            hit(key)
    return value


def left_side(key, value):
    _left_sides[key] = value
    return value


def right_side(key, value):
    truth(key, _left_sides[key] == value, True)
    return value


def beside(key, value, constant):
    """A value that is compared with a constant, which the mutant raises by one."""
    if not isinstance(value, Number) or value != value or constant <= value <= constant + 1:
        hit(key)
    return value


def sorting(key, sort):
    def probed(items, **options):
        items = list(items)
        result = sort(items, **options)
        truth(key, any(a is not b for a, b in zip(items, result, strict=True)), True)
        return result

    return probed


def with_probes(unit, is_mutated, constants):
    """A copy of the unit with probes, or None if it needs none. `constants` has keys by name."""
    builtins.PROBES = sys.modules[__name__]
    parents = {child: node for node in ast.walk(unit.node) for child in ast.iter_child_nodes(node)}
    probes = defaultdict(list)
    for mutant in unit.mutants if is_mutated else ():
        for node, name, *arguments in _probes(mutant, parents):
            probes[node].append((name, mutant.key, arguments))
    for node in parents:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            probes[node] += [("hit", key, []) for key in constants.get(node.id, ())]
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            keys = constants.get(f"{node.value.id}.{node.attr}", ())
            probes[node] += [("hit", key, []) for key in keys]
    if is_mutated and isinstance(unit.node, ast.FunctionDef):
        probes[unit.node.body[0]].append(("hit", unit.key, []))
    return _copy(unit.node, probes) if any(probes.values()) else None


def _probes(mutant, parents):
    """Each probe's place, its name and its further arguments."""
    old, new, parent = mutant.old, mutant.new, parents[mutant.old]
    if mutant.forces is not None:
        return [(old, "truth", ast.Constant(not mutant.forces))]
    match old:
        case ast.IfExp(test=test) if not _assigns(test):
            return [(test, "truth", ast.Constant(new is old.orelse))]
        case ast.BoolOp() if not _assigns(mutant.dropped):
            return [_operand_probe(old, mutant.dropped, _is_condition(old, parents))]
        case ast.Compare(ops=ops, left=left, comparators=others):
            at = next(at for at, op in enumerate(ops) if op is not new.ops[at])
            if isinstance(ops[at], ast.Lt | ast.LtE | ast.Gt | ast.GtE):
                return [([left, *others][at], "left_side"), (others[at], "right_side")]
        case ast.Constant(value=value) if isinstance(parent, ast.Compare) and type(value) is int:
            if old is parent.left:
                return [(parent.comparators[0], "beside", old)]
            if old is parent.comparators[-1]:
                return [([parent.left, *parent.comparators][-2], "beside", old)]
        case ast.Call(func=ast.Name(id="sorted")):
            return [(old.func, "sorting")]
    return [(old, "hit")]


def _operand_probe(operation, operand, is_condition):
    deciding = ast.Constant(isinstance(operation.op, ast.Or))
    rest = operation.values[operation.values.index(operand) + 1 :]
    if not rest and not is_condition:
        return operand, "hit"
    if rest and is_condition and all(map(_is_harmless, rest)):
        later = changed(operation, values=rest) if rest[1:] else rest[0]
        return operand, "decisive", deciding, ast.Lambda(NO_ARGUMENTS, later)
    return operand, "truth", deciding


def _is_condition(node, parents):
    """Whether nothing but its truth is used."""
    parent = parents[node]
    if isinstance(parent, ast.BoolOp):
        return _is_condition(parent, parents)
    is_negated = isinstance(getattr(parent, "op", None), ast.Not)
    return is_negated or node in [getattr(parent, "test", None), *getattr(parent, "ifs", ())]


def _assigns(node):
    return any(isinstance(part, ast.NamedExpr) for part in ast.walk(node))


def _is_harmless(node):
    called = [part.func for part in ast.walk(node) if isinstance(part, ast.Call)]
    names = {getattr(function, "attr", getattr(function, "id", None)) for function in called}
    return names <= HARMLESS and not _assigns(node)


def _copy(node, probes):
    if isinstance(node, list):
        return [_copy(item, probes) for item in node]
    if not isinstance(node, ast.AST):
        return node
    fields = {name: _copy(value, probes) for name, value in ast.iter_fields(node)}
    copy = ast.copy_location(changed(node, **fields), node)
    for name, key, arguments in probes.get(node, ()):
        copy = ast.copy_location(_probed(copy, name, key, arguments), node)
    return copy


def _probed(node, name, key, arguments):
    probe = ast.Attribute(ast.Name("PROBES", ast.Load()), name, ast.Load())
    if name != "hit":
        return ast.Call(probe, [ast.Constant(key), node, *arguments], [])
    call = ast.Call(probe, [ast.Constant(key)], [])  # It gives None.
    if isinstance(node, ast.stmt):
        return ast.If(ast.UnaryOp(ast.Not(), call), [node], [])
    return ast.BoolOp(ast.Or(), [call, node])
