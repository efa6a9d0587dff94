"""Silos from the shear cell to reliability, after Cheung (2007)."""

KINDS: dict[str, str] = {}
