"""The Pipeline tab."""

PAGES = {"pipeline": "page:PipelinePage"}
