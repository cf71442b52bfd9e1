"""The `cohortspan` command."""

from cohortspan.cli.arguments import main, parser

__all__ = ["main", "parser"]
