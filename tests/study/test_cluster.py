import json
import subprocess
import sys

import pytest

from benchmarks.served import eventually


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each a process of its own on loopback."""
    processes, announcement = [], tmp_path / "scheduler.json"

    def dask(*arguments):
        local = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
        command = [sys.executable, "-m", "dask", *arguments, *local.split()]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        dask("scheduler", "--port=0", f"--scheduler-file={announcement}")
        text = eventually(lambda: announcement.exists() and announcement.read_text())
        address = json.loads(text)["address"]
        for _ in range(2):
            dask("worker", address, "--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}")
        from distributed import Client

        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, *processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_plans(cluster, under_way, unbroken, tmp_path):
    address, _, worker, _ = cluster
    study = under_way("--scheduler", address)
    worker.kill()
    assert study.poll() is None
    assert study.wait(120) == 0
    assert (tmp_path / "out" / "runs.csv").read_bytes() == (unbroken / "runs.csv").read_bytes()


def test_an_address_that_is_none_is_refused(command):
    done = command("study", "courtrai", "--scheduler", "smoke://signal", "-o", "out", status=2)
    assert "no Dask scheduler answers" in done.stderr
