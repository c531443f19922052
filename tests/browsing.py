"""Fixtures and helpers for the tests that drive the steward's page in headless Chromium."""

import os
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from waitress.server import create_server

from catproof.stages.project import Project
from catproof.steward.server import make_app
from catproof.steward.session import Session, inputs_of

_LOCAL = ("file:", "data:", "blob:", "http://127.0.0.1:")


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("CATPROOF_BROWSER") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        (pytest.fail if os.environ.get("CATPROOF_REQUIRE_BROWSER") else pytest.skip)(
            "no Chromium on PATH or in CATPROOF_BROWSER"
        )
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        chromium = playwright.chromium.launch(executable_path=path, args=quiet)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """Any error of a script, and any request that would leave the machine, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 800}), []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda request: request.url.startswith(_LOCAL) or faults.append(request.url))
    yield context.new_page()
    context.close()
    assert faults == []


@pytest.fixture
def review(page):
    """Call it after a build into the current folder. It opens the live review, served by a thread of this process."""
    servers = []

    def open_review(target=""):
        app = make_app(Session(inputs_of(Project(Path.cwd())), print), "secret")
        servers.append(create_server(app, host="127.0.0.1", port=0))
        threading.Thread(target=servers[-1].run, daemon=True).start()
        page.goto(f"http://127.0.0.1:{servers[-1].effective_port}/secret/#{target}")

    yield open_review
    page.goto("about:blank")
    for server in servers:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda sockets=server._map: [one.close() for one in list(sockets.values())])


@contextmanager
def served(folder):
    """The address of `catproof review`, run as a user runs it."""
    command = [sys.executable, "-m", "catproof", "review", "--data", str(folder), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[1]
        finally:
            process.kill()


def visit(page, out=Path(), anchor=""):
    page.goto((out / "reports/index.html").resolve().as_uri() + anchor)


def question(page):
    """Wait for the question that is asked before an action is saved, and give its text."""
    return page.wait_for_selector("dialog[open]:has(#confirm)").inner_text()


def outcome(page, confirm=False):
    """Wait for the end of the action that was just begun, and give what the page says of it."""
    if confirm:
        question(page)
        page.click("#confirm")
    page.wait_for_selector("body[aria-busy=false]", timeout=60_000)
    return page.inner_text("#outcome")


def save(page, confirm=False, **typed):
    """Fill in the open form and save it."""
    for name, text in typed.items():
        page.fill(f"#dock [name={name}]", text)
    page.click("#save")
    assert outcome(page, confirm).startswith("Saved")
