import ast
from importlib import import_module

from tests.support import ROOT

PACKAGES = sorted(path.parent for path in (ROOT / "frbr").glob("*/**/__init__.py"))


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("frbr."):
            yield from (f"{node.module}.{each.name}".split(".")[1:3] for each in node.names)


def test_a_package_takes_from_another_only_what_that_one_names():
    unnamed = {
        f"{path.relative_to(ROOT)} imports {package}.{name}"
        for path in (ROOT / "frbr").glob("*/**/*.py")
        for package, name in imported(path)
        if ROOT / "frbr" / package in set(PACKAGES) - set(path.parents)
        and name not in import_module(f"frbr.{package}").__all__
    }
    assert not unnamed


def test_every_package_says_what_it_does_and_has_at_most_twenty_files():
    for package in PACKAGES:
        assert ast.get_docstring(ast.parse((package / "__init__.py").read_text(encoding="utf-8"))), package
        assert len(list(package.glob("*.py"))) <= 20, package
