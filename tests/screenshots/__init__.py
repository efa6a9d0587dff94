"""`python -m tests.screenshots FOLDER` writes a PNG of every screen, with sample data.

Each module here has `screens(user)`, a generator that sets a screen up and yields its name, or (name, widget).
"""
