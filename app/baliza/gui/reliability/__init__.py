"""The Reliability tab."""

PAGES = {"reliability": "page:ReliabilityPage"}
