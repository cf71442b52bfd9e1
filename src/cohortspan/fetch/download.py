"""HTTP with time-outs, retries and conditional requests, into files that are never half written."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar
from urllib.parse import urlsplit

import requests
from tqdm import tqdm

from cohortspan.errors import CohortspanError
from cohortspan.readers.limits import MAX_BYTES
from cohortspan.warehouse.durable import flush_to_disk, read_json, write_json

Result = TypeVar("Result")
_TRANSIENT_STATUSES = (408, 429, 500, 502, 503, 504)
_TRANSIENT_ERRORS = (
    requests.ConnectionError,
    requests.Timeout,
    requests.exceptions.ChunkedEncodingError,
)
_LONGEST_PAUSE_SECONDS = 120
_VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class ServiceError(CohortspanError):
    """A service cannot be reached, or refuses us, so its other files are not worth trying."""


class NotDataError(CohortspanError):
    """One address gave something other than its file."""


class AbsentError(NotDataError):
    """It gave "not found", or a web page, which is how some servers say that."""


@dataclass(frozen=True)
class Patience:
    timeout_seconds: float = 60
    retries: int = 4
    first_pause_seconds: float = 1


@dataclass(frozen=True)
class Fetched:
    file: str
    status: Literal["new", "updated", "unchanged", "failed"]
    detail: str | None = None


class Downloader:
    """One service's session. Files wait under hidden names, which builds skip, until `commit`."""

    def __init__(self, folder: Path, patience: Patience) -> None:
        self.folder = folder
        self.patience = patience
        self.session = requests.Session()
        self.session.headers["User-Agent"] = "cohortspan"
        self._ledger_file = folder / ".fetched.json"
        self._ledger: dict[str, Any] = read_json(self._ledger_file) or {}
        self._staged: dict[str, dict[str, Any]] = {}

    def request(
        self,
        method: str,
        url: str,
        read: Callable[[requests.Response], Result],
        retries: int | None = None,
        **options: Any,
    ) -> Result:
        """Send a request and read its answer, again after a growing pause if either breaks off."""
        # urllib3's own retries end with the headers, and would miss a body that is cut off.
        pause = 0.0
        for attempt in range((self.patience.retries if retries is None else retries) + 1):
            self.pause(pause)
            pause = self.patience.first_pause_seconds * 2**attempt
            try:
                with self.session.request(
                    method, url, stream=True, timeout=self.patience.timeout_seconds, **options
                ) as response:
                    if response.status_code not in _TRANSIENT_STATUSES:
                        _require_success(response, url)
                        return read(response)
                    cause = f"HTTP {response.status_code}"
                    if (asked := response.headers.get("Retry-After", "")).isdecimal():
                        pause = max(pause, int(asked))
            except requests.RequestException as error:
                # Only the kind is shown: the text of these errors can quote a secret header.
                cause = type(error).__name__
                if not isinstance(error, _TRANSIENT_ERRORS):
                    raise ServiceError(f"{_shown(url)}: {cause}.") from None
        raise ServiceError(f"{_shown(url)}: {cause}, on try {attempt + 1}. Try again later.")

    def pause(self, seconds: float) -> None:
        time.sleep(min(seconds, _LONGEST_PAUSE_SECONDS))

    def stage(self, url: str, name: str, sha256: str | None = None) -> None:
        """Download a file unless the folder's copy is up to date."""
        known = self._known(name)
        if sha256 and known.get("sha256") == sha256:
            self._staged[name] = known
            return
        asking = {header: known[key] for key, header in _VALIDATORS.items() if known.get(key)}
        conditions = asking if known.get("url") == _shown(url) and not sha256 else {}

        def read(response: requests.Response) -> dict[str, Any]:
            if response.status_code == requests.codes.not_modified and conditions:
                return known
            validators = {key: response.headers.get(key) for key in _VALIDATORS}
            return {"url": _shown(url), **validators, **self._save(response, url, name)}

        entry = self.request("GET", url, read, headers=conditions)
        if sha256 and entry["sha256"] != sha256:
            raise NotDataError(f"{_shown(url)}: the download does not match its checksum.")
        self._staged[name] = entry

    def commit(self) -> list[Fetched]:
        """Give the staged files their names, together."""
        fetched = []
        for name, entry in self._staged.items():
            target = self.folder / name
            if self._known(name).get("sha256") == entry["sha256"]:
                fetched.append(Fetched(str(target), "unchanged"))
            else:
                fetched.append(Fetched(str(target), "updated" if target.exists() else "new"))
                self._waiting(name).replace(target)
        self._ledger |= self._staged
        write_json(self._ledger_file, self._ledger)
        self.discard()
        return fetched

    def discard(self) -> None:
        self._staged = {}
        for waiting in self.folder.glob(".*.download"):
            waiting.unlink()

    def has_fetched(self, name: str) -> bool:
        return name in self._ledger

    def _known(self, name: str) -> dict[str, Any]:
        """What was last downloaded under a name, if that is still what the folder holds."""
        entry, path = self._ledger.get(name, {}), self.folder / name
        return entry if path.is_file() and path.stat().st_size == entry.get("bytes") else {}

    def _waiting(self, name: str) -> Path:
        return self.folder / f".{name}.download"

    def _save(self, response: requests.Response, url: str, name: str) -> dict[str, Any]:
        stated = response.headers.get("Content-Length", "")
        total = int(stated) if stated.isdecimal() else None
        digest, size, head = hashlib.sha256(), 0, b""
        with (
            self._waiting(name).open("wb") as file,
            tqdm(
                desc=name, total=total, unit="B", unit_scale=True, disable=None, leave=False
            ) as bar,
        ):
            for block in response.iter_content(1 << 18):
                head += block[: 2000 - len(head)]
                size += len(block)
                if max(size, total or 0) > MAX_BYTES:
                    raise NotDataError(f"{_shown(url)}: it is over {MAX_BYTES >> 30} GiB.")
                file.write(block)
                digest.update(block)
                bar.update(len(block))
        _require_data(head, url, name)
        flush_to_disk(self._waiting(name))
        return {"sha256": digest.hexdigest(), "bytes": size}


def _require_success(response: requests.Response, url: str) -> None:
    message = f"{_shown(url)}: HTTP {response.status_code}."
    if response.status_code in (404, 410):
        raise AbsentError(f"{message} The producer may have moved it.")
    if response.status_code in (401, 403):
        raise ServiceError(f"{message} The service refuses these credentials, or this program.")
    if not response.ok:
        raise NotDataError(message)


def _require_data(head: bytes, url: str, name: str) -> None:
    if b"<html" in head.lower() or b"<!doctype html" in head.lower():
        raise AbsentError(f"{_shown(url)}: it is a web page, such as a login page, not data.")
    openings = {".zip": b"PK", ".gz": b"\x1f\x8b", ".xpt": b"HEADER RECORD"}
    if not head.strip() or not head.startswith(openings.get(Path(name).suffix, b"")):
        raise NotDataError(f"{_shown(url)}: it is empty, or not a {Path(name).suffix} file.")


def _shown(url: str) -> str:
    """An address without the parts that can hold a secret."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
