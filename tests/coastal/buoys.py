"""Made-up buoy files in NDBC's two layouts."""

from datetime import datetime, timedelta

import numpy as np

START = datetime(2021, 3, 1)
HOURS = 600
GAP = range(100, 112)  # hours with no waves


def waves():
    """(hour, Hs, Tp, direction), from 270° to 310° and never above 3.4 m."""
    rng = np.random.default_rng(4)
    hours = np.arange(HOURS)
    heights = 0.6 + 2.5 * np.sin(hours / 41) ** 8 + 0.3 * rng.random(HOURS)
    periods, directions = 6 + 1.5 * heights + 2 * rng.random(HOURS), rng.integers(270, 311, HOURS)
    rows = zip(hours.tolist(), heights.round(2).tolist(), periods.round(1).tolist(), directions.tolist(), strict=True)
    return [row for row in rows if row[0] not in GAP]


def _line(hour, minute, *cells):
    return f"{START + timedelta(hours=hour, minutes=minute):%Y %m %d %H %M} " + " ".join(f"{c:>5}" for c in cells)


def historical(path):
    """Two rows an hour, of which one has waves."""
    lines = [
        "#YY  MM DD hh mm WDIR WSPD  WVHT   DPD   APD MWD   PRES",
        "#yr  mo dy hr mn degT m/s  m   sec sec deg hPa",
    ]
    known = {hour: rest for hour, *rest in waves()}
    for hour in range(HOURS):
        height, period, direction = known.get(hour, ("99.00", "99.00", 999))
        lines += [_line(hour, 10, 200, 3.0, height, period, "99.00", direction, 1010.0)]
        lines += [_line(hour, 40, 200, 3.0, "99.00", "99.00", "99.00", 999, 1010.0)]
    path.write_text("\n".join(lines) + "\n")
    return path


def real_time(path):
    """Newest first, with each sea state split over two rows."""
    lines = []
    for hour, height, period, direction in waves():
        lines += [
            _line(hour, 10, 200, height, period, "MM", "MM", "MM"),
            _line(hour, 20, 200, height, "MM", "MM", direction, "MM"),
        ]
        lines += [_line(hour, 30, "MM", "MM", "MM", "MM", "MM", -0.8)]
    header = ["#YY  MM DD hh mm WDIR WVHT DPD APD MWD PTDY", "#yr  mo dy hr mn degT m sec sec degT hPa"]
    path.write_text("\n".join(header + lines[::-1]) + "\n")
    return path
