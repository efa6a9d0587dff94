"""Groundwater contamination and first-order hydraulics."""

KINDS: dict[str, str] = {}
