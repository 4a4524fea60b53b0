"""What a model's keys mean, from the docstrings below them.

pydantic can read those itself, but it does so while each class is made, which would add a tenth to
every command. Only the API's manual and a few messages need them.
"""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise


def description_of(model: type, key: str) -> str | None:
    """From the nearest class that declares the key."""
    declaring = next((c for c in model.__mro__ if key in inspect.get_annotations(c)), None)
    return _docstrings(declaring.__module__).get((declaring.__name__, key)) if declaring else None


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    """By class and key. A module with no source has none."""
    try:
        tree = ast.parse(inspect.getsource(sys.modules[module]))
    except (OSError, TypeError, KeyError):
        return {}
    found = {}
    for owner in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        for pair in pairwise(owner.body):
            match pair:
                case ast.AnnAssign(target=ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                    found[owner.name, key] = inspect.cleandoc(text)
    return found
