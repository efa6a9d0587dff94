"""`python -m tests.samples [AREA...]` builds the files of sample_projects/ again, results included.

Each module here has PROJECTS, which maps a file's name to a function that returns its studies.
"""
