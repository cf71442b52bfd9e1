"""What a producer's module gives to `fetch`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from cohortspan.errors import InputError
from cohortspan.fetch.download import Downloader

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class File:
    name: str
    urls: Sequence[str]
    """The places where it may be, in order."""
    sha256: str | None = None


@dataclass(frozen=True)
class Group:
    """Files that are of use only together, so that all are saved or none."""

    files: Sequence[File]
    may_be_absent: bool = False
    """True for a year that the producer may not have published yet."""


@dataclass(frozen=True)
class Visit:
    downloader: Downloader
    address: str
    populations: Sequence[str]
    this_year: int
    say: Callable[[str], None]
    resubmit: bool = False
    """Whether it may ask IPUMS to make an extract again."""


@dataclass(frozen=True)
class Service:
    name: str
    default_address: str
    groups: Callable[[Visit], Iterable[Group]]
    credentials: Sequence[str] = ()
    """The environment variables that it needs."""
    newest_only: bool = False
    """Whether its groups are editions, newest first, of which one is enough."""

    def missing_credentials(self) -> list[str]:
        return [name for name in self.credentials if not os.environ.get(name)]

    def address(self) -> str:
        """The producer's address, or the mirror that the environment names."""
        variable = f"COHORTSPAN_{self.name.upper()}_URL"
        address = os.environ.get(variable, self.default_address).rstrip("/")
        try:
            parts = urlsplit(address)
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise InputError(f"{variable} must be an http or https address.")
        if self.credentials and parts.scheme == "http" and parts.hostname not in _LOOPBACK:
            raise InputError(f"{variable} must be an https address, because it gets credentials.")
        return address
