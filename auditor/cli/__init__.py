"""The `auditor` command. Commands import the engine only when they run, so that `--help` is quick."""

import os
import sys
from typing import Annotated

import typer

from auditor.cli.check import check
from auditor.cli.console import WRONG_CALL, warn
from auditor.cli.explain import explain
from auditor.cli.grade import grade
from auditor.cli.read import read
from auditor.cli.review import review
from auditor.cli.rules import rules
from auditor.cli.serve import serve
from auditor.gc_tuning import collect_seldom
from auditor.messages import UserError
from auditor.windows import arguments_as_meant

app = typer.Typer(
    help="Audit the calculations in engineering design reports.",
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command()(check)
app.command()(grade)
app.command()(review)
app.command()(serve)
app.command()(read)
app.command()(explain)
app.command()(rules)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"auditor {version('auditor')}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    collect_seldom()
    sys.argv[1:] = arguments_as_meant()
    # Looking for pydantic's plugins reads the metadata of every installed package, and none is wanted.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # typer prepares every command that it knows, which takes longer than some take to run.
    called = [one for one in app.registered_commands if one.callback and [one.callback.__name__] == sys.argv[1:2]]
    app.registered_commands = called or app.registered_commands
    try:
        app(prog_name="auditor")
    except UserError as error:
        warn(f"auditor: {error}")
        sys.exit(WRONG_CALL)
