"""Read and rank 5,000 sections × 10 scenarios, over calamine's bare read: python -m tests.benchmarks.workbook"""

import tempfile
from pathlib import Path

from python_calamine import CalamineWorkbook

import baliza
from baliza.pipeline.workbook import write_pipeline
from tests.benchmarks.timing import best_times, machine, report
from tests.pipeline.cases import published, random_pipeline


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.xlsx"
        write_pipeline(path, random_pipeline(1, 5000, 10).replace(decision_makers=published().decision_makers))

        def bare_read():
            with CalamineWorkbook.from_path(path) as book:
                return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]

        bare, ranked = best_times(bare_read, lambda: baliza.rank(path))
    machine()
    report("read and rank", ranked, bare, "at most 5")


if __name__ == "__main__":
    main()
