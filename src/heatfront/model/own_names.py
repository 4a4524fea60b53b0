"""Tables that take entries of the planner's own beside the catalogue's."""

import re
from collections.abc import Callable, Collection
from typing import Any

from pydantic import BaseModel

from heatfront.base.errors import InputError, Problem
from heatfront.base.schema import validate

MOST_OWN = 40
_NAME = re.compile(r"[a-z][a-z0-9_]{0,39}")
# With a unit such as _kw or _mwh after it, each of these would be a key that results already have.
_TAKEN = re.compile(
    r"((unmet_)?(heat|cold)(_(demand|pumps|supplied|dumped))?|supplied|electricity|power_sold"
    r"|absorption_drive|solar_(available|dumped)|store_loss|.*_(use|input|per))"
)


def with_own_entries(
    given: Any, known: Collection[str], table_for: Callable[[str, Any], type[BaseModel]]
) -> Any:
    """The table with each entry that is not `known` checked, by the class from `table_for`."""
    if not isinstance(given, dict):
        return given
    own = {name: keys for name, keys in given.items() if name not in known}
    if len(own) > MOST_OWN:
        raise InputError("", f"it has {len(own):,} entries of your own. Give at most {MOST_OWN}.")
    checked, problems = {}, []
    for name, keys in own.items():
        keys = keys.model_dump(exclude_unset=True) if isinstance(keys, BaseModel) else keys
        try:
            table = table_for(str(name), keys)
            _check_name(str(name))
            checked[name] = validate(table, keys)
        except InputError as error:
            problems += [
                Problem(f"{str(name)[:60]}.{p.place}".rstrip("."), p.message)
                for p in error.problems
            ]
    if problems:
        raise InputError.of(problems)
    return given | checked


def _check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        raise InputError(
            "", "this cannot be a name. Use up to 40 of a-z, 0-9 and _, and start with a letter."
        )
    if _TAKEN.fullmatch(name):
        raise InputError("", "results use this name for something else. Choose another.")
