"""Requests that people keep in TOML files."""

from os import PathLike
from pathlib import Path
from typing import Self

from heatfront.base.errors import InputError
from heatfront.base.schema import Request, with_files
from heatfront.inputs.toml_file import read_toml


def beside(file: Path, name: str) -> str:
    """Where a name in `file` points. Either kind of slash will do, on any system."""
    return str(file.absolute().parent / Path(name.replace("\\", "/")).expanduser())


class FileRequest(Request):
    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        """Read a TOML file. The files that it names are found from its own folder.

        Args:
            path: The file to read.

        Raises:
            InputError: If the file cannot be read, or any of its keys is wrong.
        """
        content = read_toml(Path(path))
        try:
            request = cls.model_validate(content)
        except InputError as error:
            raise error.within(str(path)) from None
        return with_files(request, lambda _, name: beside(Path(path), name))
