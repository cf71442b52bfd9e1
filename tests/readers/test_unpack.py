import errno
import gzip
import io
import re
import tarfile
import zipfile

import pytest

from cohortspan.errors import InputError
from cohortspan.readers import limits
from cohortspan.readers.unpack import unpack
from tests.support.hmd_files import hmd_text
from tests.support.reading import read, read_all, rows
from tests.support.saved_again import workbook, zipped
from tests.support.writing import write

RATES = hmd_text("Mx")
TABLE = [["sex", "year", "age", "death_rate"], ["male", "2000", "0", "0.01"]]


@pytest.fixture
def scratch(tmp_path):
    (tmp_path / "deep/scratch").mkdir(parents=True)
    return tmp_path / "deep/scratch"


def test_members_stay_in_the_scratch_folder_whatever_their_names(tmp_path, scratch):
    names = ["../up.txt", "../../up.txt", str(tmp_path / "absolute.txt"), "..\\back.txt"]
    archive = write(tmp_path / "a.zip", zipped(dict.fromkeys(names, "text")))
    assert len(unpack(archive, scratch)) == 4
    assert {path.parent for path in tmp_path.rglob("*") if path.is_file()} == {tmp_path, scratch}
    assert [path for path in tmp_path.iterdir() if path.is_file()] == [archive]


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a": content})])
def test_too_great_an_expansion_is_refused(tmp_path, scratch, monkeypatch, pack):
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE", 2**20)
    with pytest.raises(InputError, match="more than 250 times its size"):
        unpack(write(tmp_path / "packed", pack(b"0" * 2**23)), scratch)


def test_a_large_gzip_is_refused_as_soon_as_it_proves_too_dense(tmp_path, scratch):
    packed = gzip.compress(b"0" * 2**24) * 200
    with pytest.raises(InputError, match="more than 250 times its size"):
        unpack(write(tmp_path / "packed.gz", packed), scratch)
    written = sum(path.stat().st_size for path in scratch.iterdir())
    assert written < 1.2 * limits.EXPANSION_ALLOWANCE < limits.MAX_EXPANSION * len(packed)


def test_too_many_members_are_refused_however_they_are_nested(tmp_path, scratch, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MEMBERS", 5)
    inner = zipped(dict.fromkeys("abc", "text"))
    with pytest.raises(InputError, match="or 5 files"):
        unpack(write(tmp_path / "a.zip", zipped({"1.zip": inner, "2.zip": inner})), scratch)


def test_too_large_a_file_is_refused_before_it_is_hashed(tmp_path, warehouse):
    path = write(tmp_path / "data/sparse.dat", "")
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match=r"sparse\.dat: it is larger than the limit of 20 GiB"):
        warehouse.land(path.parent)


@pytest.mark.parametrize(
    ("limit", "content"), [("MAX_WHOLE_BYTES", RATES), ("MAX_SHEET_CELLS", workbook(table=TABLE))]
)
def test_formats_that_are_read_whole_have_lower_limits(tmp_path, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 7)
    with pytest.raises(InputError, match="beyond the limit"):
        read(write(tmp_path / "file", content))


def test_a_full_disk_is_not_blamed_on_the_file(tmp_path, scratch, monkeypatch):
    def no_space(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.NamedTemporaryFile", no_space)
    with pytest.raises(OSError, match="No space"):
        unpack(write(tmp_path / "a.gz", gzip.compress(b"text")), scratch)


def _tar():
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("Mx_1x1.txt"))
    return content.getvalue()


def _nested(depth):
    return gzip.compress(_nested(depth - 1)) if depth else RATES.encode()


LOGIN_PAGE = "\n<!DOCTYPE html>\n<html><title>Log in</title></html>"
REFUSED = {
    "a web page, probably a login": LOGIN_PAGE,
    "!Mx.txt: it is a web page": zipped({"Deaths.txt": hmd_text("Deaths"), "Mx.txt": LOGIN_PAGE}),
    "it is empty": " \n",
    "there is nothing in it": zipped({}),
    "damaged, cut off": gzip.compress(RATES.encode())[:-40],
    "cut off or encrypted": zipped({"Mx.txt": RATES})[:-40],
    "nested too deeply": _nested(5),
    "a tar archive": _tar(),
    "packed in an unknown way": b"BZh91AY&SY",
    "a Git LFS pointer": "version https://git-lfs.github.com/spec/v1\noid sha256:00\n",
    "an old or locked Excel workbook": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + b"\0" * 99,
    "an office document other than .xlsx": zipped({"mimetype": "x", "content.xml": "<a/>"}),
    "the workbook is damaged": zipped({"xl/workbook.xml": "<"}),
    "not a format that cohortspan reads": zipped({"list.txt": "eggs, milk"}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_is_not_data_is_named_with_its_cause(tmp_path, cause):
    with pytest.raises(InputError, match=re.escape(cause)) as refusal:
        read_all(write(tmp_path / "Mx_1x1.txt", REFUSED[cause]))
    assert str(refusal.value).startswith(str(tmp_path / "Mx_1x1.txt"))


def test_a_browser_s_unfinished_download_is_refused(tmp_path):
    with pytest.raises(InputError, match="unfinished download"):
        read(write(tmp_path / "Mx_1x1.txt.crdownload", RATES))


def test_documents_are_set_aside(tmp_path):
    word = zipped({"[Content_Types].xml": "<a/>", "word/document.xml": "<a/>"})
    assert "documentation" in read(write(tmp_path / "notes.docx", word)).unused_because


def test_a_workbook_s_other_sheets_are_set_aside_and_counted(tmp_path):
    book = workbook(notes=[["From the registry"]], rates=TABLE)
    notes, rates = read_all(write(tmp_path / "book.xlsx", book))
    assert [count.affected_count for count in notes.counts] == [1]
    assert len(rates.tables["user_death_rates"]) == 1


def test_a_sheet_that_understates_its_size_is_read_to_its_end(tmp_path):
    with zipfile.ZipFile(io.BytesIO(workbook(rates=[*TABLE, TABLE[1]]))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    assert any(b'ref="A1:D3"' in part for part in parts.values())
    parts = {name: part.replace(b'ref="A1:D3"', b'ref="A1:D2"') for name, part in parts.items()}
    assert len(rows(write(tmp_path / "book.xlsx", zipped(parts)), "user_death_rates")) == 2
