"""Caches, workers and faults of the machine."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from catproof.publish import swap
from catproof.read import formats
from catproof.stages import extract, pool
from support import bytes_in, run, table, text_of
from synthetic import catalog_pdf, series

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="workers inherit a test's patches only when forked")


@pytest.fixture
def raw():
    Path("raw").mkdir()
    for seed in range(4):
        Path(f"raw/m{seed}.txt").write_text(text_of(table(series(seed, 12)), title=f"XY {seed + 100}"), "utf-8")
    return Path("raw")


def build(*flags, out="out"):
    return main(["build", "raw", "--out", out, "--no-audit", *flags])


def outputs(out):
    return {name: bytes_in(Path(out, name)) for name in ("interim", "clean", "reports")}


def test_only_a_changed_catalog_is_read_again(raw, monkeypatch):
    def reread():
        before = {path.name: path.stat().st_ino for path in Path("out/interim").iterdir()}
        build()
        return sorted(path.name for path in Path("out/interim").iterdir() if before[path.name] != path.stat().st_ino)

    build()
    (raw / "m1.txt").write_text(text_of(table()), "utf-8")
    (raw / "m2.yaml").write_text("maker: Someone")
    (raw / "m3.txt").touch()
    assert reread() == ["m1.json", "m2.json"]
    assert reread() == []
    monkeypatch.setattr(extract, "extraction_version", lambda: "newer")
    assert len(reread()) == 4


def test_outputs_are_byte_identical_however_the_work_is_split(raw, monkeypatch):
    (raw / "long.pdf").write_bytes(catalog_pdf(50, 5)[0])
    run("build", "raw", "--out", "one", "--no-audit", "--jobs", 1, env=os.environ | {"PYTHONHASHSEED": "1"})
    monkeypatch.setattr(extract, "PAGES_PER_TASK", 2)
    assert build("--jobs", "3", out="many") == 0
    assert outputs("one") == outputs("many")


def test_a_dask_cluster_without_our_disk_gives_the_same_bytes_though_a_worker_dies(raw, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    (raw / "long.pdf").write_bytes(catalog_pdf(50, 3)[0])
    build(out="local")
    monkeypatch.setattr(extract, "PAGES_PER_TASK", 2)
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")  # the workers start where the relative path raw/ leads nowhere
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, **settings) as cluster, distributed.Client(cluster) as client:
        monkeypatch.chdir(tmp_path)
        pids, killed = client.run(os.getpid), []

        def kill_a_busy_worker():
            for _ in range(3000):
                if busy := [worker for worker, tasks in client.processing().items() if tasks]:
                    killed.append(busy[0])
                    return os.kill(pids[busy[0]], signal.SIGKILL)
                time.sleep(0.01)
            return None

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        assert build("--scheduler", cluster.scheduler_address, out="cluster") == 0
        killer.join()
    assert len(killed) == 1
    assert outputs("cluster") == outputs("local")


def test_a_dask_build_ends_when_its_last_worker_is_gone(raw, monkeypatch, capsys):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **settings) as cluster:
        real = extract.run
        monkeypatch.setattr(extract, "run", lambda *given: (cluster.scale(0), real(*given)))
        assert build("--scheduler", cluster.scheduler_address, "--timeout", "2") == 2
    assert "has had no worker for 2 s" in capsys.readouterr().err


INTERRUPTED = """
import os, signal, sys
module = sys.argv.pop(1)
def hook(event, args):
    if event == "import" and args[0] == module and os.getpid() == os.getpgid(0):
        os.killpg(0, signal.SIGINT)
sys.addaudithook(hook)
from catproof.cli import run
run()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize("module", ["argparse", "catproof.model.result", "yaml", "pebble", "pandas"])
def test_ctrl_c_at_any_time_gives_one_line(raw, module):
    command = [sys.executable, "-c", INTERRUPTED, module, "build", "raw", "--out", "out", "--no-audit"]
    done = subprocess.run(command, capture_output=True, text=True, start_new_session=True, timeout=120)
    assert (done.returncode, done.stderr) == (130, "catproof: interrupted\n")


@needs_fork
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: time.sleep(600), "more than 3 s"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crashed"),
        (lambda: 1 / 0, "failed on it"),
    ],
    ids=["hangs", "crashes", "raises"],
)
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_reader_that_fails_spares_the_other_files(raw, fault, cause, jobs, monkeypatch, capsys):
    read = formats.read_file
    monkeypatch.delenv("CATPROOF_DEBUG")
    monkeypatch.setattr(formats, "read_file", lambda name, *rest: fault() if name == "m1.txt" else read(name, *rest))
    assert build("--timeout", "3", "--jobs", jobs) == 2
    assert [("m1.txt" in line, cause in line) for line in capsys.readouterr().err.splitlines()] == [(True, True)]
    assert set(catproof.load("products", "out").source) == {"m0", "m2", "m3"}


KILLED = """
import os, signal, sys, pkgutil
from catproof.cli import main
owner, _, name = sys.argv[1].rpartition(".")
setattr(pkgutil.resolve_name(owner), name, lambda *a, **k: os.kill(os.getpid(), signal.SIGKILL))
main(["build", "raw", "--out", "out", "--no-audit"])
"""


@pytest.mark.parametrize(
    "where",
    [
        "pathlib.Path.replace",
        "catproof.stages.validate.run",
        "catproof.publish.files.digest",
        "os.fsync",
        "catproof.stages.release.BuildResult",
    ],
)
def test_a_kill_leaves_a_whole_release_and_the_next_run_recovers(raw, where):
    build()
    old = bytes_in(Path("out/clean"))
    (raw / "m0.txt").write_text(text_of(table()), "utf-8")
    build(out="wanted")
    assert subprocess.run([sys.executable, "-c", KILLED, where], timeout=120).returncode == -signal.SIGKILL
    assert bytes_in(Path("out/clean")) in (old, bytes_in(Path("wanted/clean")))
    assert build() == 0
    assert outputs("out") == outputs("wanted")


def test_a_kill_between_two_renames_is_recovered_where_folders_cannot_be_swapped(raw, monkeypatch):
    monkeypatch.setattr(swap, "_exchange", lambda a, b: False)
    build()
    old = bytes_in(Path("out/clean"))
    Path("out/clean").rename("out/.clean.old")
    (raw / "m0.txt").write_bytes(b"")
    assert (build(), bytes_in(Path("out/clean"))) == (2, old)


@pytest.mark.parametrize("where", [(shutil, "copyfile"), (os, "fsync"), (Path, "write_bytes")])
def test_a_full_disk_is_told_and_leaves_the_release(raw, where, monkeypatch, capsys):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    build()
    old = bytes_in(Path("out/clean"))
    (raw / "m0.txt").write_text(text_of(table()), "utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(*where, full)
        assert (build(), bytes_in(Path("out/clean"))) == (2, old)
    assert "No space left" in capsys.readouterr().err
    assert build() == 0


def test_two_builds_into_one_folder_take_turns(raw):
    command = [sys.executable, "-m", "catproof", "build", "raw", "--out", "out", "--no-audit"]
    assert [process.wait() for process in [subprocess.Popen(command) for _ in range(2)]] == [0, 0]
    build(out="alone")
    assert outputs("out") == outputs("alone")


@pytest.mark.parametrize("arguments", ["--help", "hub --outer-diameter 80 --pressure 125 --yield 150"])
def test_light_commands_import_no_pandas(arguments):
    done = run(*arguments.split(), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, "catproof.cli" in done.stderr, "pandas" in done.stderr, "numpy" in done.stderr) == (
        0,
        True,
        False,
        False,
    )


def test_a_build_with_its_audit_opens_no_connection(raw):
    watch = (
        "import os, sys\n"
        "def hook(event, args):\n"
        "    if event in ('socket.connect', 'socket.getaddrinfo', 'socket.sendto'): os._exit(9)\n"
        "sys.addaudithook(hook)\n"
        "from catproof.cli import main\n"
        "sys.exit(main(['build', 'raw', '--out', 'out']))"
    )
    environment = {name: value for name, value in os.environ.items() if name != "GX_ANALYTICS_ENABLED"}
    assert subprocess.run([sys.executable, "-c", watch], env=environment).returncode == 0


@pytest.mark.parametrize(("cores", "done"), [(1, []), (2, [True])])
def test_a_chore_is_done_meanwhile_only_with_a_core_to_spare(monkeypatch, cores, done):
    monkeypatch.setattr(pool, "cores", lambda: cores)
    seen = []
    with pool.Workers(1) as workers:
        workers.meanwhile(lambda: seen.append(True))
        assert list(workers.map(abs, [(-1,)], "", 1, risky=True)) == [1]
    assert seen == done


def test_a_killed_scheduler_gets_a_message_and_no_traceback(raw):
    pytest.importorskip("distributed")
    serve = (
        "import distributed, time\n"
        "where = dict(protocol='tcp', host='127.0.0.1', dashboard_address='127.0.0.1:0')\n"
        "cluster = distributed.LocalCluster(n_workers=1, processes=False, **where)\n"
        "print(cluster.scheduler_address, flush=True)\n"
        "while not cluster.scheduler.tasks: time.sleep(0.02)\n"
        f"import os; os.kill(os.getpid(), {signal.SIGKILL.value})"
    )
    with subprocess.Popen([sys.executable, "-c", serve], stdout=subprocess.PIPE, text=True) as scheduler:
        done = run("build", "raw", "--out", "lost", "--scheduler", scheduler.stdout.readline().strip(), timeout=120)
        scheduler.kill()
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert "Dask" in done.stderr
