"""The Reliability tab."""

PAGES = {"reliability": "page:ReliabilityPage", "distribution_fit": "fit_page:FitPage"}
