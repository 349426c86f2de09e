"""The ``nimmo`` command. ``app.py`` lists its subcommands."""

import sys

from nimmo_ref.core.exits import exit_on_bad_input


def main() -> None:
    """Run the command line."""
    with exit_on_bad_input():
        if sys.argv[1:] in (["list"], ["list", "--json"]):
            # Loading the parser would take longer than all the rest of this command.
            from nimmo_ref.cli.listing import print_lists

            print_lists(as_json="--json" in sys.argv)
            sys.exit(0)
        from nimmo_ref.cli.app import app

        app(prog_name="nimmo")
