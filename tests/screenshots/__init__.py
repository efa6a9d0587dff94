"""`python -m tests.screenshots FOLDER` writes a PNG of every screen, with sample data.

Each module here has `screens(user)`, a generator that sets a screen up and yields its name, or (name, widget).
"""


def result_pages(user, name):
    user.settle()
    pages = user.page.results.pages
    for index in range(pages.count()):
        pages.setCurrentIndex(index)
        yield f"{name}-{index + 1}"
    pages.setCurrentIndex(0)


def dialog_screen(name, dialog):
    dialog.show()
    yield name, dialog
    dialog.hide()
