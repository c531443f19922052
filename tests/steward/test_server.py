"""The review lets no one else in."""

import socket
from pathlib import Path

import pytest

from catproof.cli import main
from catproof.steward.server import MOST_REQUEST_BYTES
from support import TITLE, build, put, table, text_of
from synthetic import RULED, pdf_of

HOME = "http://127.0.0.1:8123"
ACTION = {"request": {"action": "maker", "source": "maker", "maker": "Acme"}, "seen": ""}


@pytest.fixture
def client(new_tab):
    put("maker.pdf", pdf_of([[TITLE, (table(), RULED)]]))
    put("text.txt", text_of(table()))
    build()
    return new_tab().client


def every_file():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_only_a_request_with_the_secret_the_host_and_the_origin_is_answered(client):
    def status(path="/secret/act", **headers):
        return client.post(path, json=ACTION, base_url=HOME, headers=headers).status_code

    before = every_file()
    assert [status(path, Origin=HOME) for path in ("/act", "/secre/act", "/ü/act", "/")] == [403] * 4
    assert [status(Origin=origin) for origin in ("null", "http://127.0.0.1:9", "https://example.org")] == [403] * 3
    assert (status(), status(Host="example.org:8123", Origin="http://example.org:8123")) == (403, 403)
    assert client.get("/secret/", base_url=HOME, headers={"Host": "example.org:8123"}).status_code == 403
    assert every_file() == before
    assert (status(Origin=HOME), status(Host="localhost:8123", Origin="http://localhost:8123")) == (200, 200)


def test_get_changes_nothing_and_serves_only_the_page_and_the_pictures(client):
    def status(path):
        return client.get(f"/secret/{path}", base_url=HOME).status_code

    before = every_file()
    assert (status(""), status("picture?source=maker&page=1"), status("act"), status("refresh")) == (200, 200, 405, 405)
    others = ["raw/maker.pdf", "../raw/text.txt", "static/style.css", "picture?source=../raw/maker.pdf&page=1"]
    others += ["picture?source=text&page=1", "picture?source=maker&page=2", "picture?source=maker&page=x"]
    assert [status(path) for path in others] == [404] * len(others)
    assert every_file() == before


def test_a_request_that_is_too_large_malformed_or_no_json_is_turned_away(client):
    def status(body, kind="application/json"):
        sent = client.post("/secret/act", data=body, content_type=kind, base_url=HOME, headers={"Origin": HOME})
        return sent.status_code

    assert status(b" " * (MOST_REQUEST_BYTES + 1)) == 413
    assert [status(body) for body in (b"{", b"\xff", b'{"request": {"action": "x"}}', b"[" * 100_000)] == [400] * 4
    assert status(b"{}", "text/plain") == 415


def test_a_port_that_is_taken_is_named(client, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["review", "--no-browser", "--port", str(taken.getsockname()[1])]) == 2
    assert "Name another with --port" in capsys.readouterr().err
