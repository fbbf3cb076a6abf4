"""The command line. Results go to stdout; progress, warnings and errors go to stderr."""

from weldbim.cli.commands import app

__all__ = ["app"]
