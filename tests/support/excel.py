"""The built add-in, running in pyOpenVBA's interpreter, with Python behind xlwings' call path.

Stand-ins replace the one module that touches Windows, and the few members of Excel that the
interpreter lacks. All other VBA is read from the built file.
"""

from datetime import date, datetime
from functools import cache
from itertools import count

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _model
from pyopenvba.interpreter import _runtime
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method

from tests.support.windows_xlwings import MISSING, call_udf
from xlbond.inputs.cells import ERROR_BASE

CANCEL = "<cancel>"
_NUMBERS = count()
_parse_once = cache(_runtime.parse_module)
"""A module's variables are kept apart from its parsed text, so each test still starts afresh."""

_HOST = f"""
Public Function StartServer(ByVal afresh As Boolean) As Object
    Set StartServer = Application.StandIn.Start(Setting("command"))
End Function

Public Function WasCancelled(ByRef answer As String) As Boolean
    WasCancelled = (answer = "{CANCEL}")
End Function

Public Sub LetExcelRespond()
End Sub
"""


def to_python(value):
    """As COM hands a VBA value to Python."""
    if isinstance(value, vba.VBAArray):
        rows, *rest = (range(low, high + 1) for low, high in value.bounds)
        if not rest:
            return tuple(to_python(value.get([n])) for n in rows)
        return tuple(tuple(to_python(value.get([r, c])) for c in rest[0]) for r in rows)
    if isinstance(value, vba.VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, vba.VBADate):
        return value.to_datetime()
    if isinstance(value, vba.VBAInt):
        return int(value)
    return None if value is vba.EMPTY else MISSING if value is vba.MISSING else value


def to_vba(value):
    if isinstance(value, list | tuple) and isinstance(value[0], list | tuple):
        items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
    if isinstance(value, list | tuple):
        return vba.VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    if isinstance(value, date):
        naive = value.replace(tzinfo=None) if isinstance(value, datetime) else value
        return vba.VBADate.from_datetime(naive)
    return vba.EMPTY if value is None else value


class Server(VBAObject):
    alive = True
    faults = ()

    def __init__(self, calls):
        self.calls = calls

    @method
    def CallUDF(self, module, name, args):
        if not self.alive:
            raise vba.error(462, "The remote server machine does not exist or is unavailable")
        if self.faults and self.faults[0][0] == name:
            raise vba.error(self.faults.pop(0)[1], "A fault of one call")
        self.calls.append((name, to_python(args)))
        return to_vba(call_udf(module, name, to_python(args)))


class Excel(VBAObject):
    def __init__(self, addin, monkeypatch):
        self.can_start, self.starting, self.is_addin = True, False, True
        self.commands, self.servers, self.calls = [], [], []
        self.described, self.links, self.recalculations = {}, [], 0
        self.caller, self.date1904, self.spills = vba.VBAErrorValue(2023), False, {}
        self.formulas, self.expressions, self.dynamic, self.statuses = {}, {}, True, []
        self.app = ExcelApplication.open(addin, with_vba=False)
        self.addin = self.app.application._this_workbook = self.app.workbook
        self._supply_members(monkeypatch)
        monkeypatch.setattr(_runtime, "parse_module", _parse_once)
        with ExcelFile(addin) as file:
            for name, source in file.vba_modules().items():
                kind = "standard" if name.startswith("Xlbond") else "document"
                self.app.add_module(_HOST if name == "XlbondHost" else source, name=name, kind=kind)
        self.book = self.app.add_workbook()
        self.sheet = self.app.sheet(1, workbook=self.book)

    @method
    def Start(self, command):
        self.commands.append(command)
        if not self.can_start:
            raise vba.error(1000, "Could not create Python process.")
        self.servers.append(Server(self.calls))
        return self.servers[-1]

    def range(self, address):
        return self.sheet.sheet.vba_get("Range", [address])

    def put(self, address, rows):
        self.range(address).vba_get("Resize", [len(rows), len(rows[0])]).vba_set(
            "Value", to_vba(rows)
        )

    def evaluate(self, expression):
        return self._run(self._compile(expression))

    def _compile(self, expression):
        name = f"Probe{next(_NUMBERS)}"
        self.app.add_module(
            f"Function {name}()\n{name} = Array({expression})\nEnd Function", name=f"Of{name}"
        )
        return name

    def _run(self, probe):
        return to_python(self.app.interpreter.run(probe, []))[0]

    def enter(self, address, *expressions, formula=None, array=False):
        """What Excel does with a formula: make its calls for that cell, and show the last result.

        The calls are VBA, and `formula` is the text that the cell holds.
        """
        corner = address.partition(":")[0]
        key = self.range(corner).vba_get("Address")
        if array:
            self.range(address).vba_set("FormulaArray", "=0")
        self.formulas[key] = formula or f"={expressions[-1]}"
        self.expressions[key] = list(map(self._compile, expressions))
        result = self._calculate(self.range(address))
        if array:
            return result
        rows = result if isinstance(result, tuple) else ((result,),)
        area = self.range(address).vba_get("Resize", [len(rows), len(rows[0])])
        errors = [
            [vba.VBAErrorValue(c - ERROR_BASE) if type(c) is int else c for c in r] for r in rows
        ]
        area.vba_set("Value", to_vba(errors))
        if isinstance(result, tuple):
            self.spills |= {cell.vba_get("Address"): address for cell in area.vba_iterate()}
        return result

    def _calculate(self, area):
        self.caller = area
        probes = self.expressions.get(area.vba_get("Address").partition(":")[0], [])
        results = [vba.EMPTY, *map(self._run, probes)]
        self.caller = vba.VBAErrorValue(2023)
        return results[-1]

    @property
    def messages(self):
        return [dialog[1] for dialog in self.app.dialogs if dialog[0] == "MsgBox"]

    def _supply_members(self, monkeypatch):
        def supply(owner, name, getter, parameters=()):
            spec = MemberSpec(
                name, "method" if parameters else "property", getter, parameters=parameters
            )
            monkeypatch.setitem(owner._vba_members, name.lower(), spec)

        def describe(_, macro, category, description, arguments):
            if self.starting and self.is_addin:
                raise vba.error(1004, "Cannot edit a macro on a hidden workbook.")
            self.described[macro] = (category, description, to_python(arguments))

        def recalculate(_):
            self.recalculations += 1

        def change_link(_, old, new, kind):
            self.links[self.links.index(old)] = new

        application, book, cell = _model.Application, _model.Workbook, _model.Range
        options = ("Macro", "Category", "Description", "ArgumentDescriptions")
        supply(application, "StandIn", lambda _: self)
        supply(application, "Caller", lambda _: self.caller)
        supply(application, "MacroOptions", describe, options)
        supply(application, "CalculateFull", recalculate)
        supply(book, "Date1904", lambda _: self.date1904)
        supply(book, "LinkSources", lambda _, kind: to_vba(self.links or None), ("Type",))
        supply(book, "ChangeLink", change_link, ("Name", "NewName", "Type"))
        supply(book, "IsAddin", lambda _: self.is_addin)
        book._vba_members["isaddin"].setter = lambda _, value: setattr(self, "is_addin", value)
        supply(application, "EnableCancelKey", lambda _: 1)
        application._vba_members["enablecancelkey"].setter = lambda *_: None
        status = application._vba_members["statusbar"]
        monkeypatch.setattr(status, "setter", lambda _, text: self.statuses.append(text))

        def dynamic_only(getter):
            def get(this):
                if not self.dynamic:
                    raise vba.error(438, "Object doesn't support this property or method")
                return getter(this)

            return get

        def entered(stored):
            return lambda this: self.formulas.get(this.vba_get("Address")) or stored(this)

        formula, formula2 = cell._vba_members["formula"], cell._vba_members["formula2"]
        monkeypatch.setattr(formula, "getter", entered(formula.getter))
        monkeypatch.setattr(formula2, "getter", dynamic_only(entered(formula2.getter)))
        supply(cell, "Calculate", lambda this: self._calculate(this) and vba.EMPTY)
        supply(cell, "HasSpill", dynamic_only(lambda this: this.vba_get("Address") in self.spills))
        supply(cell, "SpillParent", lambda this: self.range(self.spills[this.vba_get("Address")]))
