from pathlib import Path

import pytest

from catproof.stages.project import Project
from catproof.steward.server import make_app
from catproof.steward.session import Session, inputs_of

HOME = "http://127.0.0.1:8123"


class Tab:
    """Sends what the page would send, straight to the application."""

    def __init__(self, app):
        self.app, self.client = app, app.test_client()
        self.content = self.post("refresh", {}).json["content"]

    def post(self, route, body):
        return self.client.post(f"/secret/{route}", json=body, base_url=HOME, headers={"Origin": HOME})

    def attempt(self, action, confirmed="", **request):
        body = {"request": {"action": action, **request}, "seen": self.content["live"]["revision"]}
        answer = self.post("act", body | {"confirmed": confirmed}).json
        if "done" in answer:
            self.content = answer["content"]
        return answer

    def do(self, action, **request):
        """With a yes to any question. Gives the ids of its changes."""
        answer = self.attempt(action, **request)
        if "asks" in answer:
            answer = self.attempt(action, answer["asks"]["token"], **request)
        assert "done" in answer, answer.get("refused")
        return answer["done"]["changes"]

    def another(self):
        return Tab(self.app)

    @property
    def open_findings(self):
        return [finding["finding_id"] for finding in self.content["findings"] if finding["is_open"]]

    @property
    def table(self):
        return self.content["tables"][0]

    def row(self, number):
        return self.table["rows"][number]["products"][0]["id"]


@pytest.fixture
def new_tab():
    """Each call starts the review anew."""
    return lambda folder=".": Tab(make_app(Session(inputs_of(Project(Path(folder))), print), "secret"))
