"""Opening a table by what the file holds, whatever its name says."""

from heatfront.inputs.tables.delimited import read_delimited
from heatfront.inputs.tables.sheet import Sheet
from heatfront.inputs.text import decode, printable

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def load_sheet(content: bytes, place: str, sheet_name: str | None = None) -> Sheet:
    place = printable(place)
    if content.startswith((b"PAR1", *_WORKBOOKS)):
        from heatfront.inputs.tables import binary

        if content.startswith(_WORKBOOKS):
            return binary.read_workbook(content, place, sheet_name)
        return binary.read_parquet(content, place)
    return read_delimited(decode(content, place), place)
