"""Prove the dashboard on a real Superset: import it, run its charts, refresh, and run them again.

python scripts/check_superset.py VENV WAREHOUSE [--serve SECONDS]

Superset is installed in VENV if that does not exist. WAREHOUSE is copied, and never changed.
With --serve, Superset stays up at the end so that the dashboard can be looked at.
"""

import argparse
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import requests

from cohortspan import open_warehouse

REQUIREMENTS = (
    "apache-superset==6.1.*",
    "duckdb-engine",
    "rich",
    "cachetools",
    "flask-caching<2.4",
)
LIFE_AT_BIRTH = "Life expectancy at birth, years"


def run(*command: str | Path, **options: Any) -> None:
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-4000:]}")


def cohortspan(*arguments: str | Path) -> None:
    run(sys.executable, "-m", "cohortspan", *arguments)


@contextmanager
def superset(venv: Path, home: Path, password: str) -> Iterator[str]:
    """A new Superset that listens on this machine only. Yields its address."""
    if not venv.exists():
        run(sys.executable, "-m", "venv", venv)
        run(venv / "bin/pip", "install", *REQUIREMENTS)
    settings = {"SUPERSET_HOME": str(home), "SUPERSET_SECRET_KEY": secrets.token_hex(32)}
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), **settings}
    person = ("--firstname", "A", "--lastname", "B", "--email", "admin@example.org")
    for arguments in (
        ("db", "upgrade"),
        ("fab", "create-admin", "--username", "admin", "--password", password, *person),
        ("init",),
    ):
        run(venv / "bin/superset", *arguments, env=environment)
    with socket.create_server(("127.0.0.1", 0)) as listener, (home / "log").open("w") as log:
        options = ("--bind", f"fd://{listener.fileno()}", "--threads", "4", "--timeout", "600")
        server = subprocess.Popen(
            [venv / "bin/gunicorn", *options, "superset.app:create_app()"],
            env=environment,
            pass_fds=[listener.fileno()],
            stdout=log,
            stderr=log,
        )
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.terminate()
            server.wait()


class Api:
    def __init__(self, address: str, password: str) -> None:
        self.address, self.session = address, requests.Session()
        login = {"username": "admin", "password": password, "provider": "db"}
        token = self.call("POST", "security/login", json=login)["access_token"]
        self.session.headers["Authorization"] = f"Bearer {token}"
        self.session.headers["X-CSRFToken"] = self.call("GET", "security/csrf_token/")["result"]

    def call(self, method: str, path: str, **options: Any) -> Any:
        url = f"{self.address}/api/v1/{path}"
        response = self.session.request(method, url, timeout=600, **options)
        if not response.ok:
            sys.exit(f"{path}: HTTP {response.status_code}: {response.text[:2000]}")
        return response.json()

    def run_charts(self) -> dict[str, list[dict[str, Any]]]:
        return {
            chart["slice_name"]: self.call("GET", f"chart/{chart['id']}/data/")["result"][0]["data"]
            for chart in self.call("GET", "dashboard/cohortspan/charts")["result"]
        }


def check_charts(api: Api, warehouse: Path) -> dict[tuple[str, int], float]:
    """Every chart has rows, and life expectancy is that of the current release. Returns it."""
    release, charts = open_warehouse(warehouse), api.run_charts()
    for title, rows in charts.items():
        print(f"Release {release.number}: {len(rows):4} rows in {title}")
        if not rows:
            sys.exit("That chart is empty.")
    shown = {(row["sex"], row["year"]): row["estimate"] for row in charts[LIFE_AT_BIRTH]}
    stored = release.rows(
        "select sex, year, remaining_years from life_expectancy "
        "where is_default and age = 0 and year >= 1970"
    )
    if shown != {(row["sex"], row["year"]): row["remaining_years"] for row in stored}:
        sys.exit("Superset does not show the current release's life expectancy.")
    return shown


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("venv", type=Path)
    parser.add_argument("warehouse", type=Path)
    parser.add_argument("--serve", type=float, default=0, metavar="SECONDS")
    options, password = parser.parse_args(), secrets.token_hex(8)
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        warehouse = shutil.copytree(options.warehouse, home / "warehouse", symlinks=True)
        cohortspan("export", "--warehouse", warehouse, "--superset", home / "dashboard.zip")
        with superset(options.venv.absolute(), home, password) as address:
            api = Api(address, password)
            bundle = ("dashboard.zip", (home / "dashboard.zip").read_bytes())
            api.call("POST", "dashboard/import/", files={"formData": bundle})
            before = check_charts(api, warehouse)
            first_year = open_warehouse(warehouse).record["settings"]["first_fit_year"]
            setting = f"first_fit_year={first_year + 3}"
            cohortspan("build", "--warehouse", warehouse, "--set", setting)
            after = check_charts(api, warehouse)
            if before == after:
                sys.exit("The refresh moved no figure, so it proves nothing.")
            last = max(after)
            print(f"Superset followed: {last} went from {before[last]} to {after[last]}.")
            if options.serve:
                print(f"{address}/superset/dashboard/cohortspan/ as admin, {password}", flush=True)
                time.sleep(options.serve)


if __name__ == "__main__":
    main()
