"""The params and sweep files of each release, with today's notebooks."""

import shutil

import pandas as pd
import pytest

import real_tables
from mlelab.tools.common.yaml_files import parse_yaml
from notebook_runs import COURSE, NUMBERS, Session, cells_of

pytestmark = [pytest.mark.slow, pytest.mark.full]


def test_its_params_files_build_every_chapter(released, project):
    project.copy(*NUMBERS)
    for path in released.folder.glob("params/*.yaml"):
        shutil.copy(path, project.folder / "params")
    project.run("report", "--no-pdf", "--no-grids")
    assert "mismatch" not in {row["verdict"] for row in project.ledger}


@pytest.mark.parametrize("number", real_tables.KINDS)
def test_its_settings_give_way_to_a_users_data(released, number, tmp_path):
    (path,) = released.folder.glob(f"params/{number}_*.yaml")
    table = next(iter(real_tables.TABLES[real_tables.KINDS[number]]))
    chosen = real_tables.write(number, table, tmp_path)
    values = parse_yaml(path.read_text(encoding="utf-8")) | chosen
    core = [cell for cell in cells_of(number) if cell.tags.isdisjoint(COURSE)]
    session = Session(values | {"given": list(chosen)}).run(core)
    assert session.of_kind("agreement")
    assert session.of_kind("disagreement") == []


def test_its_sweeps_run(released, project):
    project.copy(*NUMBERS)
    sweeps = sorted(released.folder.glob("params/sweeps/*.yaml"))
    assert len(sweeps) == 5
    for path in sweeps:
        project.run("sweep", path)
        rows = pd.read_csv(project.folder / f"build/sweeps/{path.stem}/sweep.csv")
        assert "failed" not in set(rows.status), path.name
        assert rows.iterations.notna().all(), path.name
