"""Groundwater contamination and first-order hydraulics."""

KINDS = {"groundwater": "kinds:GROUNDWATER", "first_order": "kinds:FIRST_ORDER"}
