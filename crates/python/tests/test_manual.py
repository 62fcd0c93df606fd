import ast
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/mediation.md"])
def test_the_examples_run_outside_the_checkout(page, tmp_path):
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert blocks
    (tmp_path / "manual.py").write_text("\n".join(blocks), encoding="utf-8")
    subprocess.run([sys.executable, "manual.py"], cwd=tmp_path, env={**os.environ, "MPLBACKEND": "agg"}, check=True)


def test_the_slurm_example_asks_for_its_workers():
    from dask_jobqueue.slurm import SLURMJob

    text = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    call = ast.parse(re.search(r"SLURMCluster\(.*\)", text)[0], mode="eval").body
    job = SLURMJob("tcp://127.0.0.1:1", **{keyword.arg: keyword.value.value for keyword in call.keywords})
    assert "--nworkers 16" in job.job_script() and "--nthreads 1" in job.job_script()
