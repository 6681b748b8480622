"""The minet command and its subcommands."""

from minet.cli.process import main, run

__all__ = ["main", "run"]
