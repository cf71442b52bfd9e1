"""One file, from a server that misbehaves."""

import time

import pytest

from cohortspan.fetch.download import Downloader, NotDataError, Patience, ServiceError

TABLE = b"year,rate\n2020,0.01\n"


@pytest.fixture
def get(site, tmp_path):
    def download(name="table.csv", sha256=None, **patience):
        downloader = Downloader(tmp_path, Patience(**patience))
        with downloader.session:
            downloader.stage(f"{site.address}/file", name, sha256)
        return downloader.commit()[0].status

    return download


def in_turn(*answers):
    waiting = list(answers)
    return lambda request: waiting.pop(0)(request)


def cut_off(request):
    request.answer(200, b"year,ra", {"Content-Length": 1000})


def test_a_file_is_sent_again_only_when_it_has_changed(site, get, tmp_path):
    site.pages["/file"] = TABLE
    assert [get(), get()] == ["new", "unchanged"]
    assert [request.status for request in site.requests] == [200, 304]
    site.pages["/file"] = TABLE + b"2021,0.02\n"
    assert get() == "updated"
    (tmp_path / "table.csv").unlink()
    assert get() == "new"
    assert (tmp_path / "table.csv").read_bytes() == site.pages["/file"]


def test_a_date_serves_as_the_condition_and_equal_bytes_are_not_rewritten(site, get, tmp_path):
    date = "Wed, 15 Mar 2023 00:00:00 GMT"
    site.pages["/file"] = lambda request: request.answer(200, TABLE, {"Last-Modified": date})
    get()
    inode = (tmp_path / "table.csv").stat().st_ino
    assert get() == "unchanged"
    assert site.requests[1].headers["If-Modified-Since"] == date
    assert (tmp_path / "table.csv").stat().st_ino == inode


def test_pauses_double_or_are_as_long_as_the_server_asks(site, get, tmp_path):
    site.pages["/file"] = in_turn(
        lambda request: request.answer(503),
        cut_off,
        lambda request: request.answer(429, headers={"Retry-After": "30"}),
        lambda request: request.answer(500),
        lambda request: request.send_file(TABLE),
    )
    assert get() == "new"
    assert site.pauses == [0, 1, 2, 30, 8]
    assert (tmp_path / "table.csv").read_bytes() == TABLE


def test_a_silent_server_times_out(site, get):
    site.pages["/file"] = lambda request: time.sleep(0.5)
    with pytest.raises(ServiceError, match="ReadTimeout, on try 2"):
        get(timeout_seconds=0.05, retries=1)


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (cut_off, "on try 5"),
        (b"\n<!DOCTYPE html><title>Sign in</title>", "a web page"),
        (b"", "empty"),
        (lambda request: request.answer(403), "refuses"),
        (lambda request: request.answer(200, TABLE * 20_000, {"Content-Length": 2**40}), "GiB"),
    ],
)
def test_a_bad_download_leaves_the_last_good_file(site, get, tmp_path, page, cause):
    site.pages["/file"] = TABLE
    get()
    site.pages["/file"] = page
    with pytest.raises((NotDataError, ServiceError), match=cause):
        get()
    assert {path.name: path.read_bytes() for path in tmp_path.glob("[!.]*")} == {"table.csv": TABLE}


def test_the_wrong_kind_of_file_or_checksum_is_refused(site, get):
    site.pages["/file"] = TABLE
    with pytest.raises(NotDataError, match=r"not a \.zip file"):
        get("table.zip")
    with pytest.raises(NotDataError, match="checksum"):
        get(sha256="0" * 64)
