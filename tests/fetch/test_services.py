"""Each producer's addresses and sign-in, against an imitation of it."""

import gzip
import hashlib
import json
import zipfile
from datetime import date
from types import SimpleNamespace
from urllib.parse import parse_qs

import pandas as pd
import pytest

from cohortspan.warehouse.durable import holding
from tests.support.nhis_files import write_nchs_with_program
from tests.support.writing import write

PASSWORD, KEY = "p&ss word", "secret-key"
HMD_FILES = ("Mx_1x1", "Deaths_1x1", "Exposures_1x1", "fltper_1x1", "mltper_1x1")
FORM = b"""<html><form><input name="Email"><input name="Password" type="password">
<input name="__RequestVerificationToken" type="hidden" value="token-1" /></form></html>"""


def names(folder):
    return {path.name for path in folder.glob("[!.]*")}


def assert_no_secret(printed, folder):
    written = [path.read_bytes() for path in folder.rglob("*") if path.is_file()]
    for text in (*written, printed.out.encode(), printed.err.encode()):
        assert PASSWORD.encode() not in text
        assert KEY.encode() not in text


class Everything(dict):
    """Has a file at every address, but for the NHIS years after 2024."""

    def get(self, path):
        if path.startswith("/nhis/") and int(path.split("/")[4]) > 2024 and path not in self:
            return None
        return {"xpt": b"HEADER RECORD", "zip": b"PK"}.get(path[-3:], b"1") + path.encode()


def test_the_open_sources_and_then_a_new_nhis_year(site, fetch, tmp_path):
    site.pages = Everything()
    assert "Skipping hmd, which needs HMD_USERNAME and HMD_PASSWORD" in fetch().err
    assert {
        "/nhanes/1999/DataFiles/DEMO.xpt",
        "/nhanes/2017/DataFiles/WHQ_J.xpt",
        "/nhanes/2017/DataFiles/P_BMX.xpt",
        "/nhanes/2021/DataFiles/SMQ_L.xpt",
        "/nhis/Datasets/NHIS/2004/person/personsx.zip",
        "/nhis/Program_Code/NHIS/2015/personsx.sas",
        "/nhis/Datasets/NHIS/2017/samadultcsv.zip",
        "/nhis/Datasets/NHIS/2020/adultpart20csv.zip",
        "/nhis/Datasets/NHIS/2024/adult24csv.zip",
        "/linked_mortality/NHANES_2017_2018_MORT_2019_PUBLIC.dat",
        "/linked_mortality/NHIS_1997_MORT_2019_PUBLIC.dat",
    } <= {request.path for request in site.requests}
    assert len(names(tmp_path / "data/ssa")) == 4

    site.pages["/nhis/Datasets/NHIS/2025/adult25csv.zip"] = True
    fetched = json.loads(fetch("nhis", "--format", "json").out)
    assert [(f["file"], f["status"]) for f in fetched if f["status"] != "unchanged"] == [
        (str(tmp_path / "data/nhis/nhis2025_adult25csv.zip"), "new")
    ]


def test_what_is_fetched_can_be_read(site, fetch, warehouse, tmp_path):
    """2015 is fixed-width, and its positions come only from the program that is fetched with it."""
    person = {"HHX": "000001", "FMX": "01", "FPX": "01", "AGE_P": "60", "SEX": "1", "PHSTAT": "4"}
    rows = pd.DataFrame([person | {"UNUSED": "0" * 60}])
    for stem, record_type, weight in (("personsx", 20, "WTFA"), ("samadult", 30, "WTFA_SA")):
        path = tmp_path / f"{stem}.dat"
        _, program = write_nchs_with_program(
            rows.assign(**{weight: "900"}), path, 2015, record_type
        )
        with zipfile.ZipFile(path.with_suffix(".zip"), "w") as archive:
            archive.write(path, path.name)
        site.pages[f"/nhis/Datasets/NHIS/2015/{stem.upper()}.zip"] = path.with_suffix(
            ".zip"
        ).read_bytes()
        site.pages[f"/nhis/Program_Code/NHIS/2015/{stem}.sas"] = program.read_bytes()
    assert "4 new" in fetch("nhis", status=1).out
    warehouse.land(tmp_path / "data")
    landed = warehouse.working_sql("select file, phstat from raw.nhis_nchs order by file")
    assert landed.to_numpy().tolist() == [["person", 4], ["sample_adult", 4]]


def test_ssa_gives_its_newest_whole_report(site, fetch, tmp_path):
    this_year = date.today().year
    tables = [f"PerLifeTables_{sex}_{part}" for sex in "FM" for part in ("Hist", "Alt2")]
    site.pages[f"/ssa/Downloadables/CY/{tables[0]}_TR{this_year}.csv"] = b"only one so far"
    for table in tables:
        site.pages[f"/ssa/HistEst/PerLifeTables/2024/{table}_TR2024.csv"] = b"rates"
    fetch("ssa")
    assert names(tmp_path / "data/ssa") == {f"{table}_TR2024.csv" for table in tables}


def test_one_failing_service_stops_no_other(site, fetch, tmp_path):
    site.pages["/nhanes/1999/DataFiles/DEMO.xpt"] = lambda request: request.answer(503)
    site.pages["/linked_mortality/NHIS_2000_MORT_2019_PUBLIC.dat"] = b"1"
    printed = fetch("nhanes", "linked_mortality", "--retries", 1, status=1)
    assert "HTTP 503, on try 2" in printed.err
    assert names(tmp_path / "data/linked_mortality") == {"NHIS_2000_MORT_2019_PUBLIC.dat"}


def test_an_optional_source_s_failure_is_a_warning(site, fetch):
    name = f"PerLifeTables_F_Hist_TR{date.today().year}.csv"
    site.pages[f"/ssa/Downloadables/CY/{name}"] = lambda request: request.answer(403)
    assert "HTTP 403" in fetch("ssa", "--optional", "ssa").err
    fetch("ssa", "--optional", "nhis", status=1)


@pytest.fixture
def hmd(site, monkeypatch):
    def sign_in(request):
        form = {"Email": ["a@example.org"], "Password": [PASSWORD]}
        is_right = parse_qs(request.body.decode()) == form | {
            "__RequestVerificationToken": ["token-1"]
        }
        if is_right and "form=1" in request.headers["Cookie"]:
            request.answer(302, headers={"Location": "/", "Set-Cookie": "member=1; Path=/"})
        else:
            request.answer(200, FORM, {"Set-Cookie": "form=1; Path=/"})

    def document(request):
        if "member=1" in request.headers["Cookie"]:
            request.send_file(b"Year Age")
        else:
            request.answer(302, headers={"Location": "/hmd/Account/Login"})

    site.pages["/hmd/Account/Login"] = sign_in
    for name in HMD_FILES:
        site.pages[f"/hmd/File/GetDocument/hmd.v6/USA/STATS/{name}.txt"] = document
    monkeypatch.setenv("HMD_USERNAME", "a@example.org")
    monkeypatch.setenv("HMD_PASSWORD", PASSWORD)


def test_hmd_signs_in(hmd, fetch, tmp_path):
    assert_no_secret(fetch("hmd"), tmp_path)
    assert names(tmp_path / "data/hmd") == {f"USA.{name}.txt" for name in HMD_FILES}


def test_hmd_refuses_a_wrong_password(hmd, fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("HMD_PASSWORD", f"not {PASSWORD}")
    printed = fetch("hmd", status=1)
    assert "HMD refused" in printed.err
    assert_no_secret(printed, tmp_path)


def test_hmd_files_come_together_or_not_at_all(hmd, site, fetch, tmp_path):
    site.pages["/hmd/File/GetDocument/hmd.v6/USA/STATS/mltper_1x1.txt"] = FORM
    assert "a web page" in fetch("hmd", status=1).err
    assert list((tmp_path / "data/hmd").iterdir()) == []


@pytest.fixture
def ipums(site, monkeypatch):
    """The account's extracts, newest first."""

    def extract(number, description, status="completed"):
        links = {}
        for kind, ending in (("data", "dat.gz"), ("ddiCodebook", "xml")):
            path = f"/ipums/downloads/nhis/api/v1/extracts/{number}/nhis_{number:05d}.{ending}"
            site.pages[path] = gzip.compress(b"1") if kind == "data" else b"<codeBook/>"
            checksum = hashlib.sha256(site.pages[path]).hexdigest()
            links[kind] = {"url": site.address + path, "sha256": checksum}
        return {
            "number": number,
            "status": status,
            "extractDefinition": {"description": description, "samples": {"ih2022": {}}},
            "downloadLinks": links,
        }

    extracts = [
        extract(4, "cohortspan, next year", "queued"),
        extract(3, "Thesis"),
        extract(2, "For Cohortspan"),
        extract(1, "cohortspan"),
    ]
    site.pages["/ipums/extracts"] = lambda request: request.answer(
        200 if request.headers["Authorization"] == KEY else 401,
        json.dumps({"data": extracts}).encode(),
    )
    site.make_extract = extract
    monkeypatch.setenv("IPUMS_API_KEY", KEY)
    return extracts


def test_ipums_gives_the_newest_marked_extract_once(ipums, site, fetch, tmp_path):
    assert_no_secret(fetch("ipums"), tmp_path)
    assert names(tmp_path / "data/ipums") == {"nhis_00002.dat.gz", "nhis_00002.xml"}
    assert "collection=nhis&version=2" in site.requests[0].path
    site.requests.clear()
    assert "2 unchanged" in fetch("ipums").out
    assert len(site.requests) == 1
    ipums[2]["downloadLinks"] = {}
    fetch("ipums")


def test_ipums_says_when_an_extract_has_expired(ipums, fetch):
    ipums[2]["downloadLinks"] = {}
    assert "extract 2 has expired" in fetch("ipums", status=1).err


@pytest.fixture
def expired(ipums, site):
    """Extract 2 has expired. A new one, 5, goes through `statuses`."""
    del ipums[0]
    ipums[1]["downloadLinks"] = {}
    account = SimpleNamespace(years=[2021, 2022], submitted=[], statuses=["started", "completed"])

    def answer(request, document):
        request.answer(200, json.dumps(document).encode())

    def extracts(request):
        if request.command == "GET":
            return answer(request, {"data": ipums})
        account.submitted.append(json.loads(request.body))
        ipums.insert(0, site.make_extract(5, "cohortspan", "queued"))
        return answer(request, ipums[0])

    def progress(request):
        status = account.statuses.pop(0) if account.statuses else "started"
        answer(request, ipums[0] | {"status": status})

    site.pages["/ipums/extracts"], site.pages["/ipums/extracts/5"] = extracts, progress
    site.pages["/ipums/metadata/samples"] = lambda request: answer(
        request, {"data": [{"name": f"ih{year}"} for year in account.years]}
    )
    return account


def test_an_expired_extract_is_made_again_with_its_later_years(expired, fetch, tmp_path):
    expired.years += [2023, 2024]
    assert_no_secret(fetch("ipums", "--resubmit"), tmp_path)
    samples = {"ih2022": {}, "ih2023": {}, "ih2024": {}}
    assert expired.submitted == [{"description": "For Cohortspan", "samples": samples}]
    assert names(tmp_path / "data/ipums") == {"nhis_00005.dat.gz", "nhis_00005.xml"}


def test_an_extract_on_disk_is_made_again_only_for_a_new_year(expired, fetch, tmp_path):
    write(tmp_path / "data/from my browser/nhis_00002.dat.gz", b"1")
    fetch("ipums")
    fetch("ipums", "--resubmit")
    assert not expired.submitted
    expired.years.append(2023)
    assert "2 new" in fetch("ipums", "--resubmit").out


def test_a_slow_extract_is_submitted_once_and_a_failed_one_is_reported(expired, fetch):
    expired.statuses.clear()
    assert "still making extract 5" in fetch("ipums", "--resubmit", status=1).err
    expired.statuses.append("failed")
    assert "could not make extract 5" in fetch("ipums", "--resubmit", status=1).err
    assert len(expired.submitted) == 1


def test_the_ipums_key_goes_to_no_other_host(ipums, site, fetch):
    link = ipums[2]["downloadLinks"]["data"]
    link["url"] = link["url"].replace("127.0.0.1", "localhost")
    assert "another server" in fetch("ipums", status=1).err
    assert len(site.requests) == 1


@pytest.mark.parametrize("key", [f"wrong-{KEY}", f"{KEY}\nX: y", f"{KEY}\N{EM DASH}"])
def test_a_bad_ipums_key_is_not_shown(ipums, fetch, tmp_path, monkeypatch, key):
    monkeypatch.setenv("IPUMS_API_KEY", key)
    assert_no_secret(fetch("ipums", status=1), tmp_path)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["hmd"], "needs HMD_USERNAME and HMD_PASSWORD"),
        (["nhs"], "There is no source 'nhs'"),
        (["--population", "../USA"], "give an HMD code"),
    ],
)
def test_bad_usage(site, fetch, arguments, cause):
    assert cause in fetch(*arguments, status=2).err
    assert not site.requests


def test_two_fetches_do_not_share_a_folder(fetch, tmp_path):
    (tmp_path / "data").mkdir()
    with holding(tmp_path / "data/.fetch.lock"):
        assert "another cohortspan command" in fetch("ssa", status=1).err
