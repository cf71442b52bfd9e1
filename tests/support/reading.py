"""A file through unpacking, recognition and its reader, without the slower checks."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from cohortspan.readers.registry import identify
from cohortspan.readers.unpack import unpack


def read_all(path, *companions):
    """The reading of each extract in a file, with its streamed tables gathered."""
    readings = []
    with tempfile.TemporaryDirectory() as scratch:
        beside = [extract for other in companions for extract in unpack(other, Path(scratch))]
        for extract in unpack(path, Path(scratch)):
            extract = replace(extract, companions=lambda: beside)
            reading = identify(extract).read(extract)
            reading.tables = {
                name: rows if isinstance(rows, pa.Table) else pa.concat_tables(rows)
                for name, rows in reading.tables.items()
            }
            readings.append(reading)
    return readings


def read(path, *companions):
    (reading,) = read_all(path, *companions)
    return reading


def rows(path, table, *companions):
    """One raw table's rows, without their line numbers."""
    found = read(path, *companions).tables[table].to_pylist()
    return [{name: value for name, value in row.items() if name != "line"} for row in found]
