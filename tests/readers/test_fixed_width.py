import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortspan.errors import InputError
from cohortspan.readers import fixed_width
from cohortspan.readers.base import Extract
from cohortspan.readers.fixed_width import Field, read_fixed_width
from tests.support.writing import write

FIELDS = [Field("id", 1, 3, is_text=True), Field("weight", 4, 9, decimals=2)]


def _read(path, text, fields=FIELDS, **options):
    return read_fixed_width(Extract("file", "file", write(path, text)), fields, **options)


def test_blanks_signs_and_decimal_points(tmp_path):
    text = "007001234\n\nA    12.5\nB      -5\n.       .\nC\n"
    assert _read(tmp_path / "f", text, shortest=1).to_pydict() == {
        "id": ["007", "A", "B", None, "C"],
        "weight": [12.34, 12.5, -0.05, None, None],
        "line": [1, 3, 4, 5, 6],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("007001234\n00700", "line 2: the record has 5 characters where its layout has 9"),
        ("007001234\n00700 2 4", "line 2: WEIGHT is '00 2 4', which is not a number"),
        ("\n\n", "it has no records"),
    ],
)
def test_damage_is_placed(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        _read(tmp_path / "f", text)


@given(
    values=st.lists(st.tuples(st.integers(0, 999), st.integers(-99, 99999)), min_size=1),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    block_bytes=st.integers(16, 64),
)
def test_it_agrees_with_pandas_wherever_blocks_end(tmp_path_factory, values, ending, block_bytes):
    path = tmp_path_factory.getbasetemp() / "fixed_width.dat"
    text = "".join(f"{first:03}{second:5}{ending}" for first, second in values)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fixed_width, "BLOCK_BYTES", block_bytes)
        table = _read(path, text, [Field("a", 1, 3), Field("b", 4, 8)]).to_pandas()
    expected = pd.read_fwf(write(path, text.replace(ending, "\n")), widths=[3, 5], header=None)
    np.testing.assert_array_equal(table[["a", "b"]], expected)
    assert table.line.tolist() == list(range(1, len(values) + 1))


@pytest.mark.parametrize("width", range(1, 16))
def test_the_largest_number_of_each_width_does_not_overflow(tmp_path, width):
    table = _read(tmp_path / "f", f"{'9' * width}\n", [Field("a", 1, width)])
    assert table["a"].to_pylist() == [10**width - 1]


def test_text_alone_is_read_past_a_byte_order_mark_and_up_to_a_dos_ending(tmp_path):
    table = _read(tmp_path / "f", "\ufeff007\r\n008\r\n\x1a", FIELDS[:1])
    assert table["id"].to_pylist() == ["007", "008"]


def test_a_file_without_line_ends_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(fixed_width, "BLOCK_BYTES", 16)
    with pytest.raises(InputError, match="it is not divided into lines"):
        _read(tmp_path / "f", "007001234" * 4)
