"""The shape of the package, read from its source."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = sorted((ROOT / "dynmod_qt").rglob("*.py"))


def dotted(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def nodes(path):
    """Also those inside functions, or behind TYPE_CHECKING."""
    return ast.walk(ast.parse(path.read_text("utf-8")))


def imported_modules(path, modules):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), dotted(path.parent))
            for alias in node.names:
                submodule = f"{origin}.{alias.name}"
                yield submodule if submodule in modules else origin


def test_no_modules_import_each_other_in_a_circle():
    modules = {dotted(path): path for path in SOURCES}
    imports = {name: sorted(imported_modules(path, modules)) for name, path in modules.items()}
    TopologicalSorter(imports).prepare()  # its error lists the modules of a circle


def test_no_init_file_defines_a_function_or_a_class():
    definitions = [
        f"{dotted(path)}.{node.name}"
        for path in SOURCES
        if path.name == "__init__.py"
        for node in nodes(path)
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef)
    ]
    assert definitions == []
