"""Puts changed code into the running program, which is far quicker than importing it afresh."""

import __future__

import ast
import gc
import sys
from collections import defaultdict
from dataclasses import is_dataclass
from functools import _lru_cache_wrapper
from pathlib import Path
from types import CodeType, FunctionType

from tests.mutation import probes
from tests.mutation.mutants import changed, units_of

SLOW_TO_FILL = {"_working_days", "_english_holidays", "_numerals", "russian", "_with_labels"}
SLOW_TO_FILL |= {"_scanner", "_compiled"}
"""Caches that stay filled, unless their own file is changed."""


class Program:
    """The functions and the caches of the package, once all of it is imported."""

    def __init__(self):
        self.functions, self.caches = defaultdict(list), []
        gc.unfreeze()  # The suite freezes what it has collected, and that would be left out.
        for found in gc.get_objects():
            if type(found) is FunctionType:
                self.functions[found.__code__.co_filename].append(found)
            elif type(found) is _lru_cache_wrapper and found.__module__.startswith("xlbond"):
                self.caches.append(found)
        self.modules = {n: m for n, m in sys.modules.items() if n.startswith(("xlbond", "tests"))}

    def forget(self, modules):
        for cache in self.caches:
            if getattr(cache, "__name__", "") not in SLOW_TO_FILL or cache.__module__ in modules:
                cache.cache_clear()

    def plant(self, unit, constants):
        """Runs the unit as it now stands, and sets again the constants that are made with it."""
        self.forget({unit.module})
        self._swap_code(unit, unit.node)
        for constant in constants:
            own = vars(self.modules[constant.module])
            before = {name: own[name] for name in constant.names & own.keys()}
            exec(self._compiled(constant, constant.node), own)
            for name, old in before.items():
                new = _in_place_of(old, own[name])
                for other in map(vars, self.modules.values()):
                    if other is own or other.get(name, self) is old:
                        other[name] = new

    def plant_probes(self, units):
        """Probes the units, and every use of their constants. Gives the probed copies."""
        constants = [unit for unit in units if unit.names]
        paths = {unit.path for unit in units}
        others = [path for path in Path("xlbond").rglob("*.py") if path not in paths]
        visible, copies = {}, {}
        for unit in [*units, *(unit for path in others for unit in units_of(path))]:
            if unit.module in self.modules:
                if unit.module not in visible:
                    visible[unit.module] = self._visible(constants, unit.module)
                if copy := probes.with_probes(unit, unit.path in paths, visible[unit.module]):
                    self._swap_code(unit, copy)
                    copies[unit] = copy
        return copies

    def hits_in_making(self, constant, copy):
        """What a constant's statement meets when its module is imported."""
        self.forget({constant.module})
        probes.hits.clear()
        exec(self._compiled(constant, copy), dict(vars(self.modules[constant.module])))
        return set(probes.hits)

    def _visible(self, constants, module):
        here, keys = vars(self.modules[module]), defaultdict(list)
        for constant in constants:
            home = self.modules[constant.module]
            for name in constant.names:
                if here.get(name, self) is getattr(home, name):
                    keys[name].append(constant.key)
                if here.get(constant.path.stem) is home:
                    keys[f"{constant.path.stem}.{name}"].append(constant.key)
        return keys

    def _compiled(self, unit, node):
        module = self.modules[unit.module]
        if unit.owner:
            node = ast.copy_location(changed(unit.owner, body=[node]), unit.owner)
        flags = __future__.annotations.compiler_flag if "annotations" in vars(module) else 0
        tree = ast.fix_missing_locations(ast.Module([node], []))
        return compile(tree, module.__file__, "exec", flags)

    def _swap_code(self, unit, node):
        codes = defaultdict(list)
        for code in _nested(self._compiled(unit, node)):
            codes[_place(code)].append(code)
        for function in self.functions[self.modules[unit.module].__file__]:
            if len(found := codes.get(_place(function.__code__), ())) == 1:
                function.__code__ = found[0]


def _in_place_of(old, new):
    """A record keeps its identity, since tables in other modules may hold it."""
    if old is new or type(old) is not type(new) or not _is_record(old):
        return new
    vars(old).clear()
    vars(old).update(vars(new))
    return old


def _is_record(value):
    return is_dataclass(type(value)) and hasattr(value, "__dict__")


def _place(code):
    return code.co_qualname, code.co_firstlineno, code.co_freevars


def _nested(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
