from PySide6.QtGui import QImage

from tests.screenshots.__main__ import capture


def test_the_screenshots_are_written(qapp, tmp_path):
    """Of the main job alone: the other areas take too long for every run."""
    paths = list(capture(tmp_path, ["pipeline", "project"], tmp_path))
    assert QImage(str(tmp_path / "pipeline-ranking.png")).width() == 1366
    assert all(path.stat().st_size > 5000 for path in paths)
