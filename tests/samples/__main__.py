import importlib
import pkgutil
import sys
from pathlib import Path

from baliza import registry
from baliza.core.study import MAIN, Run
from baliza.store import file
from baliza.store.project import Project
from tests.reference import ROOT


def build(area):
    module = importlib.import_module(f"tests.samples.{area}")
    for name, studies in module.PROJECTS.items():
        project = Project()
        for study in studies():
            key = project.add(study)
            results = {MAIN: registry.compute(study, Run(seed=1))} | getattr(module, "further_results", lambda _: {})(
                study
            )
            for slot, result in results.items():
                project.keep(key, slot, study, result)
        print(file.save(project, ROOT / "sample_projects" / name).path)


if __name__ == "__main__":
    for area in sys.argv[1:] or [
        m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name != "__main__"
    ]:
        build(area)
