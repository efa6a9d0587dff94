"""Utilities, elicitation, scale constants and rank statistics, for any number of dimensions."""

KINDS: dict[str, str] = {"elicitation": "study:ELICITATION"}
