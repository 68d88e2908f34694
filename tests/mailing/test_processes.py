"""Runs that are really killed, and executors of all kinds."""

import multiprocessing
import os
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest

from tests.mailing.office import contents, customers, errors, statuses
from tests.platforms.windows import needs_a_cluster
from tests.projects import ROOT, refusal
from vertragsgen.mailing import plan
from vertragsgen.mailing.workers.processes import ProcessPool
from vertragsgen.mailing.workers.scheduling import Workers

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and forked workers")
SENT = {"formats": "docx,pdf", "print_files": True, "email": True}


def when_renaming(name, action):
    """Code that does `action` just before the file `name` takes its name."""
    return f"""
import os, signal, sys
def hook(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith({name!r}):
        {action}
sys.addaudithook(hook)
"""


def finished(process):
    """The pipes close only when the workers have ended too."""
    try:
        out, err = process.communicate(timeout=120)
    finally:
        process.kill()
    return process.returncode, out, err


@on_linux
@pytest.mark.parametrize("moment", ["W-3.pdf", "0002-standardbrief.pdf"])
def test_a_killed_and_resumed_run_equals_an_undisturbed_one(office, moment):
    office.set({"serie.seiten_je_datei": 12})
    office.run(customers(4), out=office.root / "ungestoert", **SENT)
    undisturbed = contents(office.root / "ungestoert")
    office.run(customers(4, Ort="Altstadt"), **SENT)
    earlier = contents(office.out)
    office.save(customers(4))
    kill = when_renaming(moment, "os.kill(os.getpid(), signal.SIGKILL)")
    code, _, _ = finished(office.process("--print", "--email", "--jobs", "2", before=kill))
    assert code == -signal.SIGKILL
    left = contents(office.out)
    assert any(name.endswith(".teil") for name in left)
    for name, data in left.items():
        assert name.startswith(".") or "/." in name or data in (undisturbed[name], earlier[name])
    assert "abgelehnt" not in statuses(office.run(**SENT))
    assert contents(office.out) == undisturbed


@on_linux
def test_ctrl_c_ends_all_processes_with_a_short_message(office):
    office.save(customers(30))
    interrupt = when_renaming("W-3.json", "os.killpg(0, signal.SIGINT)")
    code, out, err = finished(office.process("--format", "docx", "--jobs", "2", before=interrupt))
    assert (code, out) == (130, "")
    assert len(err.splitlines()) == 2 and err.endswith("Abgebrochen.\n")
    assert not list(office.out.glob(".*.teil"))
    assert set(statuses(office.run())) == {"unveraendert", "erstellt"}


@on_linux
def test_a_killed_worker_fails_only_the_row_that_kills_it_again(office):
    office.save(customers(8))
    deadly = f"""
import os, pathlib
from vertragsgen.mailing.workers import tasks
real, once = tasks.run_job, pathlib.Path({str(office.root / "einmal")!r})
def run_job(project, layers, job):
    number = layers[0].data["vertragsnummer"]
    if number == "W-2" or (number == "W-8" and not once.exists() and not once.touch()):
        os.kill(os.getpid(), 9)
    return real(project, layers, job)
tasks.run_job = run_job
"""
    code, out, err = finished(office.process("--format", "docx", "--jobs", "2", before=deadly))
    assert (code, out.splitlines()[-1]) == (1, "7 erstellt, 0 unverändert, 1 abgelehnt.")
    assert "Traceback" not in err
    [refused] = [row for row in office.report() if row["Status"] == "abgelehnt"]
    assert refused["Vertragsnummer"] == "W-2" and "beendet" in refused["Fehler und Warnungen"]


@on_linux
def test_a_worker_that_dies_while_sending_a_large_result_is_replaced():
    pool = ProcessPool(1)
    try:
        future = pool.submit(partial(bytes, 5_000_000))
        [worker] = pool._workers
        assert worker.pipe.poll(60)
        worker.process.kill()
        while not future.done():
            pool.collect(1)
        assert future.result() == bytes(5_000_000)
    finally:
        pool.shutdown()


@pytest.mark.parametrize("jobs", [1, 2])
def test_no_process_does_more_than_its_share(monkeypatch, jobs):
    for module in ("processes", "scheduling"):
        monkeypatch.setattr(f"vertragsgen.mailing.workers.{module}.TASKS_PER_PROCESS", 3)
    with closing(Workers(jobs, processes=True)) as workers:
        done = dict(workers.run((number, os.getpid) for number in range(8)))
    assert sorted(done) == list(range(8))
    assert max(Counter(done.values()).values()) == 3
    assert all(isinstance(process, int) for process in done.values())


def same_as_alone(office, executor):
    office.run(customers(3), out=office.root / "allein", **SENT)
    assert statuses(office.run(executor=executor, jobs=2, **SENT)) == ["erstellt"] * 3
    assert contents(office.out) == contents(office.root / "allein")


def test_spawned_processes_give_the_same_files(office):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        same_as_alone(office, executor)
        assert executor.submit(abs, -1).result() == 1


@needs_a_cluster
def test_a_dask_cluster_gives_the_same_files(office):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        same_as_alone(office, client.get_executor())


def test_a_worker_that_sees_another_project_builds_nothing(office):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, task):
            plan._held.clear()
            return super().submit(task)

    with Elsewhere() as executor:
        batch = office.start(customers(1), executor=executor)
        office.edit("tarif.yaml", "500.00", "600.00")
        assert list(map(errors, batch)) == [["projekt-geaendert"]]


def test_a_callers_broken_pool_fails_the_rows_it_held_and_the_rest_go_on(office):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), os._exit, (1,)) as executor:
        first, *_, last = office.run(customers(5), executor=executor)
    assert (errors(first), last.status) == (["prozess-beendet"], "erstellt")


def test_results_come_as_they_finish_and_few_tasks_are_under_way():
    class FirstIsSlow(Executor):
        slow, submitted = Future(), 0

        def submit(self, task):
            self.submitted += 1
            future = self.slow if self.submitted == 1 else Future()
            if future is not self.slow:
                future.set_result(task())
            return future

    executor = FirstIsSlow()
    tasks = ((n, partial(abs, -n)) for n in range(1_000_000))
    with closing(Workers(2, executor).run(tasks)) as results:
        assert [next(results) for _ in range(20)] == [(n, n) for n in range(1, 21)]
        assert executor.submitted <= 20 + 6
    assert executor.slow.cancelled()


@on_linux
def test_a_pool_that_is_forked_after_a_pdf_does_not_wait_for_ever(tmp_path):
    code = f"""
import multiprocessing, signal
from concurrent.futures import ProcessPoolExecutor
from tests.platforms.windows import needs_a_cluster
from tests.projects import EXAMPLES, example, order, refusal
def pdf_rules():
    return [finding.rule for finding in refusal(contract.pdf)]
contract = example().assemble(order())
contract.pdf()
with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), signal.alarm, (90,)) as pool:
    rows = example().batch(EXAMPLES / "contracting/kunden.csv", {str(tmp_path)!r}, executor=pool)
    print({{row.status for row in rows}}, pool.submit(pdf_rules).result())
"""
    call = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert call.stdout == "{'erstellt'} ['aufruf']\n", call.stderr


def test_an_executor_that_was_closed_before_the_rows_were_read_is_a_finding(office):
    with ThreadPoolExecutor() as executor:
        batch = office.start(customers(1), executor=executor)
    assert [finding.field for finding in refusal(list, batch)] == ["executor"]
