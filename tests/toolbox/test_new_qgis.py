"""What QGIS 4 and Qt 6 remove, after the checks of QGIS's script pyqt5_to_pyqt6.py."""

import ast
import sys
from pathlib import Path

from qgis import core

from wdn_pressure_plugin import toolbox
from wdn_pressure_plugin.toolbox import menus

SOURCES = sorted(Path(toolbox.__file__).parent.rglob("*.py"))
REMOVED = {
    "exec_",
    "print_",
    "qApp",
    "QRegExp",
    "QRegExpValidator",
    "QDesktopWidget",
    "QTextCodec",
    "setMargin",
    "MidButton",
}


def is_enum_value(value):
    kind = type(value)
    return isinstance(value, int) and "." in kind.__qualname__ and kind.__module__.startswith(("PyQt", "qgis"))


def faults(source):
    names, found = {}, []
    nodes = list(ast.walk(ast.parse(source)))
    for node in nodes:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            module = getattr(node, "module", None) or node.names[0].name
            found += [module] if module.startswith(("PyQt5", "sip")) else []
            if module.startswith("qgis") and isinstance(node, ast.ImportFrom):
                found += [alias.name for alias in node.names if alias.name in REMOVED]
                imported = __import__(module, fromlist=[alias.name for alias in node.names])
                names |= {alias.asname or alias.name: getattr(imported, alias.name, None) for alias in node.names}

    def value_of(node):
        if isinstance(node, ast.Attribute):
            return getattr(value_of(node.value), node.attr, None)
        return names.get(getattr(node, "id", None))

    for node in nodes:
        if isinstance(node, ast.Attribute):
            value = value_of(node)
            is_unscoped = is_enum_value(value) and value_of(node.value) is not type(value)
            found += [ast.unparse(node)] if is_unscoped or node.attr in REMOVED else []
        elif isinstance(node, ast.Subscript) and getattr(node.value, "attr", "") in (
            "activated",
            "currentIndexChanged",
        ):
            found.append(ast.unparse(node))
    return found


def test_the_check_finds_what_qt_6_refuses():
    source = (
        "import PyQt5\nfrom qgis.PyQt.QtCore import Qt, QRegExp\nQt.AlignLeft\nQt.AlignmentFlag.AlignTop\nd.exec_()"
    )
    assert sorted(faults(source)) == ["PyQt5", "QRegExp", "Qt.AlignLeft", "d.exec_"]


def test_nothing_that_qt_6_refuses():
    assert {path.name: found for path in SOURCES if (found := faults(path.read_text()))} == {}


def test_without_the_modelers_dialog_a_copy_is_saved(provider, monkeypatch):
    said = []
    monkeypatch.setitem(sys.modules, "processing.modeler.ModelerDialog", None)
    monkeypatch.setattr(menus.QMessageBox, "information", lambda *arguments: said.append(arguments[2]))
    menus.open_in_modeler(provider.algorithm("schemefrommeasurements"))
    copy, path = core.QgsProcessingModelAlgorithm(), said[0].partition("saved as ")[2].partition(". Edit")[0]
    assert (copy.fromFile(path), len(copy.childAlgorithms()) > 1) == (True, True)
    Path(path).unlink()
