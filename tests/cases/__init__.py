"""The reference studies, each with its expected results."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent


def case(name):
    return json.loads((FOLDER / f"{name}.dynmod").read_text("utf-8"))


def leaves(tree, path=""):
    if isinstance(tree, dict | list):
        for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(branch, f"{path}.{key}".lstrip("."))
    else:
        yield path, tree
