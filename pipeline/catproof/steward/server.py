"""The review's web server. It listens on loopback, and answers only the browser that was given its address."""

import secrets
from collections.abc import Callable
from typing import Any

import flask
import msgspec
from waitress.server import create_server

from catproof.model.errors import CatproofError
from catproof.model.packing import pack
from catproof.report.page import render
from catproof.steward import selecting
from catproof.steward.requests import Attempt
from catproof.steward.session import Session

LOOPBACK = "127.0.0.1"
MOST_REQUEST_BYTES = 1_000_000
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def make_app(session: Session, secret: str) -> flask.Flask:
    app = flask.Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    app.before_request(lambda: _admit(flask.request, secret))
    app.after_request(_with_headers)

    @app.get(f"/{secret}/")
    def page() -> flask.Response:
        return flask.Response(render(session.content()).encode(errors="replace"), mimetype="text/html")

    @app.get(f"/{secret}/picture")
    def picture() -> flask.Response:
        source, number = flask.request.args.get("source", ""), flask.request.args.get("page", 0, type=int)
        return _json(session.picture(source, number) or flask.abort(404))

    @app.post(f"/{secret}/refresh")
    def refresh() -> flask.Response:
        return _json(session.refreshed(_body(dict[str, Any])))

    @app.post(f"/{secret}/act")
    def act() -> flask.Response:
        return _json(session.act(_body(Attempt)))

    @app.post(f"/{secret}/select")
    def select() -> flask.Response:
        return _json(selecting.offers(_body(dict[str, str]), session.inputs.project.root))

    @app.get(f"/{secret}/sheet")
    def sheet() -> flask.Response:
        form = flask.request.args
        try:
            return flask.Response(selecting.sheet(form, form.get("product", ""), session.inputs.project.root))
        except CatproofError as error:
            return flask.Response(str(error), status=400, mimetype="text/plain")

    return app


def _admit(request: flask.Request, secret: str) -> None:
    """The host stops a site whose name was pointed at loopback, and the origin a site that has learnt the address."""
    port = request.environ["SERVER_PORT"]
    host = request.headers.get("Host", "")
    origin = request.headers.get("Origin", f"http://{host}" if request.method in ("GET", "HEAD") else None)
    is_local = host in (f"{LOOPBACK}:{port}", f"localhost:{port}") and origin == f"http://{host}"
    given = request.path.lstrip("/").partition("/")[0]
    if not (is_local and secrets.compare_digest(given.encode(errors="replace"), secret.encode())):
        flask.abort(403, "Open the address that `catproof review` has printed.")


def _with_headers(response: flask.Response) -> flask.Response:
    response.headers.update(_HEADERS)
    return response


def _body(kind: Any) -> Any:
    if not flask.request.is_json:
        flask.abort(415)
    try:
        return msgspec.json.decode(flask.request.get_data(), type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        flask.abort(400, str(error))


def _json(value: Any) -> flask.Response:
    return flask.Response(pack(value), mimetype="application/json")


def serve(session: Session, port: int, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C. Port 0 takes any that is free."""
    secret = secrets.token_urlsafe(24)
    try:
        server: Any = create_server(
            make_app(session, secret), host=LOOPBACK, port=port, max_request_body_size=MOST_REQUEST_BYTES, threads=8
        )
    except OSError as error:
        raise CatproofError(f"port {port}: {error.strerror}. Name another with --port, or leave it out") from None
    announce(f"http://{LOOPBACK}:{server.effective_port}/{secret}/")
    server.run()
