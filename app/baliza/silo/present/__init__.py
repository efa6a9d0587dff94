"""How each silo result is shown."""
