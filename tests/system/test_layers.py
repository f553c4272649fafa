"""Data flows one way: no two of the folders and files in `solver/` and `rotaweb/` import each other as they load."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter

from tests.servers import ROOT


def test_the_imports_have_no_cycle():
    needs = defaultdict(set)
    for path in (*ROOT.glob("solver/**/*.py"), *ROOT.glob("rotaweb/**/*.py")):
        own = path.relative_to(ROOT).with_suffix("").parts[:2]
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.ImportFrom):
                needs[own] |= {(*node.module.split("."), each.name)[:2] for each in node.names} - {own}
    order = list(TopologicalSorter(needs).static_order())  # its error names a cycle
    assert order.index(("solver", "judge")) < order.index(("rotaweb", "reports")) < order.index(("rotaweb", "views"))
