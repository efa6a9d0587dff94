"""The commands of the command line. Each module has `add(commands)`, which declares its own."""
