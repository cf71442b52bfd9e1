"""What to build: the command line's choices on top of those that the warehouse remembers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cohortspan.config.settings import Settings, apply_assignments, read_config, validate_settings
from cohortspan.errors import InputError
from cohortspan.warehouse.layout import Layout

CONFIG_NAME = "cohortspan.toml"


@dataclass(frozen=True)
class Request:
    data: Sequence[Path] = ()
    assignments: Sequence[str] = ()
    config: Path | None = None
    allow_missing: bool = False
    wait_seconds: float = 0


@dataclass(frozen=True)
class Plan:
    folders: list[Path]
    config: Path | None
    overrides: dict[str, Any]
    settings: Settings
    ignored_config: Path | None
    """A settings file in the current directory that its user may expect to be read."""

    def remembered(self) -> dict[str, Any]:
        return {
            "data": [str(folder) for folder in self.folders],
            "config": self.config and str(self.config),
            "overrides": self.overrides,
            "settings": self.settings.model_dump(mode="json"),
        }


def resolve(request: Request, last: dict[str, Any], layout: Layout) -> Plan:
    """`--set` beats the settings file, which beats the defaults. `last` is the newest release."""
    for folder in request.data:
        if not folder.exists():
            raise InputError(f"{folder}: no such folder. Check the path given to --data.")
        if folder.resolve() == layout.root:
            raise InputError(f"{folder}: --data and --warehouse must name different folders.")
    folders = [_absolute(f) for f in request.data] or [Path(f) for f in last.get("data", [])]
    config = _find_config(request, last, layout)
    overrides = apply_assignments(last.get("overrides", {}), request.assignments)
    from_file = read_config(config) if config else {}
    origins = [str(config)] * bool(from_file) + ["--set"] * bool(overrides)
    settings = validate_settings(from_file | overrides, " with ".join(origins))
    local = Path(CONFIG_NAME).absolute()
    is_ignored = local.is_file() and not (request.config or (config and local.samefile(config)))
    return Plan(folders, config, overrides, settings, local if is_ignored else None)


def _absolute(path: Path) -> Path:
    """The same from any directory. Links are kept, so that one may be pointed at newer data."""
    return path.resolve() if ".." in path.parts else path.absolute()


def _find_config(request: Request, last: dict[str, Any], layout: Layout) -> Path | None:
    if request.config:
        return _absolute(request.config)
    if remembered := last.get("config"):
        if Path(remembered).exists():
            return Path(remembered)
        if not request.allow_missing:
            raise InputError(
                f"{remembered}: the last release's settings file has vanished. Restore it, name "
                "another with --config, or go on without it with --allow-missing."
            )
    # A scheduler starts in a directory of its own, whose settings may be another warehouse's.
    is_at_home = not last or Path.cwd() == layout.root.parent
    candidates = [Path.cwd() / CONFIG_NAME] * is_at_home + [layout.root / CONFIG_NAME]
    return next((path for path in candidates if path.is_file()), None)
