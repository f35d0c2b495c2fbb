"""The `pension` command: arguments in, one call, one report out."""
