"""The `rainbow` command and its subcommands."""
