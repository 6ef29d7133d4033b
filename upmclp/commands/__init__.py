"""The subcommands. Each imports its heavy libraries when it runs."""
