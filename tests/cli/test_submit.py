"""`submit`, on a real Slurm."""

import json
import os
import re

import pytest
import slurm

RUN = ["--set", "2001=2", "--weighted", "--parton-level", "-n", 2000, "--vary", "heavier:6=80.5"]


@pytest.fixture
def cluster(monkeypatch):
    if reason := slurm.obstacle():
        pytest.skip(reason)
    with slurm.Cluster() as cluster:
        cluster.start()
        for name in [name for name in os.environ if name.startswith(("SLURM", "SBATCH", "SQUEUE"))]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("SLURM_CONF", str(cluster.configuration))
        yield cluster


def outputs(stem):
    return ["-o", f"{stem}.lhe.gz", "-o", f"{stem}.yoda", "--json", f"{stem}.json"]


def test_a_failed_shard_is_resent_and_the_merge_is_the_whole_run(diboson, cluster, tmp_path):
    shards = tmp_path / "it's 100% shards"
    # Shard 2 cannot write its events.
    (obstacle := shards / "shard-2.lhe.gz").mkdir(parents=True)
    submit = ["submit", *RUN, *outputs(tmp_path / "all"), "--shards", 3, "--directory", shards]
    job = re.match(r"shards 1-3 of 3: job (\d+)", diboson(*submit, "--", "--hold").stdout)[1]
    assert "still in the queue" in diboson("submit", "--resend", shards, status=1).stderr
    assert "holds a submission" in diboson(*submit, status=2).stderr
    cluster.ask("scontrol", "release", job)
    cluster.wait_until(lambda: "diboson-shard" not in cluster.ask("squeue", "--format=%j"))
    assert "cannot write" in (shards / "shard-2.log").read_text() and not list(tmp_path.glob("all.*"))

    obstacle.rmdir()
    finished = {path: path.stat().st_mtime_ns for path in shards.glob("shard-[13].*")}
    news = diboson("submit", "--resend", shards).stdout
    assert news.startswith("shards 2 of 3")
    cluster.ask("scontrol", "release", ",".join(re.findall(r"job (\d+)", news)))
    cluster.drain()
    assert len(finished) == 8 and all(path.stat().st_mtime_ns == time for path, time in finished.items())

    diboson("run", *RUN, *outputs(tmp_path / "whole"))
    assert (tmp_path / "all.lhe.gz").read_bytes() == (tmp_path / "whole.lhe.gz").read_bytes()
    merged, whole = (json.loads((tmp_path / f"{stem}.json").read_text()) for stem in ["all", "whole"])
    assert merged["weights"] == whole["weights"] and "[heavier]" in (tmp_path / "all.yoda").read_text()
    assert "finished and merged" in diboson("submit", "--resend", shards).stdout


def test_what_would_fail_on_the_farm_is_refused_at_once(diboson, tmp_path):
    (tmp_path / "old.lhe").touch()
    for flags, words in [
        (["--set", "1=-5", "-o", tmp_path / "all.lhe"], "sqrt_s"),
        (["-o", tmp_path / "old.lhe"], "--force"),
        (["-o", tmp_path / "missing/all.lhe"], "cannot write"),
        (["--json", "-"], "must be a file"),
    ]:
        assert words in diboson("submit", "--shards", 2, *flags, status=2).stderr
    assert os.listdir(tmp_path) == ["old.lhe"]
