"""A variant's keys in a file: objects merge key by key, anything else replaces, and null removes."""

from collections.abc import Collection, Iterator
from typing import Any

Tree = dict[str, Any]


def merged(base: Tree, own: Tree, depth: int) -> Tree:
    """Objects more than `depth` levels down are not entered."""
    whole = dict(base)
    for key, branch in own.items():
        if isinstance(branch, dict) and isinstance(base.get(key), dict) and depth:
            whole[key] = merged(base[key], branch, depth - 1)
            if base[key] and not whole[key]:
                del whole[key]
        elif branch is None and key in base:
            del whole[key]
        else:
            whole[key] = branch
    return whole


def difference(whole: Tree, base: Tree, pinned: Collection[str], prefix: str = "") -> Tree:
    """What `merged` needs to make `whole`, and the values at the pinned paths."""
    own = {}
    for key, branch in whole.items():
        if isinstance(branch, dict) and isinstance(base.get(key), dict):
            if changed := difference(branch, base[key], pinned, f"{prefix}{key}."):
                own[key] = changed
        elif key not in base or branch != base[key] or prefix + key in pinned:
            own[key] = branch
    return own | {key: None for key in base if key not in whole}


def paths_in(tree: Tree, depth: int, prefix: str = "") -> Iterator[str]:
    for key, branch in tree.items():
        if isinstance(branch, dict) and depth:
            yield from paths_in(branch, depth - 1, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}"
