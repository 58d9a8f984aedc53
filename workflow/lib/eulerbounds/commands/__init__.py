"""The subcommands of `eulerbounds`."""
