import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from weldbim.cli import app

COMMANDS = get_command(app).commands


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_the_help_ends_with_examples_that_the_command_line_accepts(name):
    wide, narrow = (
        CliRunner().invoke(app, [*name.split(), "--help"], terminal_width=width).stdout.partition("  Example")[2]
        for width in (200, 30)
    )
    assert narrow == wide
    examples = [shlex.split(line) for line in wide.splitlines()[1:]]
    assert examples
    for program, command, *arguments in examples:
        assert (program, command) == ("weldbim", name or command)
        assert COMMANDS[command].make_context(command, arguments).args == []  # it raises on a wrong flag or argument
