"""The peer Meilisearch, with its default settings: a server of our own, on loopback."""

import contextlib
import http.client
import json
import secrets
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from answers import PAGE, Answer

HOST = "127.0.0.1"
START_SECONDS = 60


def free_port():
    with socket.create_server((HOST, 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def temporary_server(program):
    """Gives a function that calls the server's API."""

    def call(method, path, value=None):
        headers = {"Content-Type": "application/json", "Authorization": f"Bearer {key}"}
        with contextlib.closing(http.client.HTTPConnection(HOST, port, timeout=60)) as client:
            client.request(method, path, value and json.dumps(value), headers)
            response = client.getresponse()
            if response.status >= 300:
                raise RuntimeError(f"Meilisearch refused {path}: {response.read().decode()}")
            return json.load(response)

    def is_ready():
        with contextlib.suppress(ConnectionError):
            return call("GET", "/version")

    port, key = free_port(), secrets.token_hex()
    command = [program, "--no-analytics", "--http-addr", f"{HOST}:{port}"]
    with tempfile.TemporaryDirectory(prefix="zfunc-meilisearch-") as folder:
        # The whole environment, so that none of the user's MEILI variables leads to other data.
        place = {"env": {"MEILI_MASTER_KEY": key}, "cwd": folder}
        log = Path(folder, "log")
        with log.open("w") as file:
            server = subprocess.Popen(command, stdout=file, stderr=file, **place)
        try:
            deadline = time.monotonic() + START_SECONDS
            while not is_ready():
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"Meilisearch did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield call
        finally:
            server.kill()
            server.wait()


class Meilisearch:
    name = "Meilisearch"

    def __init__(self, program):
        self.program = Path(program).resolve()
        self.version = subprocess.check_output([self.program, "--version"], text=True).split()[-1]
        self.setup = [self.version, Path(__file__).read_text()]

    @contextlib.contextmanager
    def open(self, collection):
        def ask(text):
            found = call("POST", "/indexes/docs/search", {"q": text, "limit": PAGE})
            return Answer([hit["id"] for hit in found["hits"]], found["estimatedTotalHits"])

        def finish(task):
            while not (state := call("GET", f"/tasks/{task['taskUid']}"))["finishedAt"]:
                time.sleep(0.1)
            if state["status"] != "succeeded":
                raise RuntimeError(f"Meilisearch failed: {state['error']}")

        rows = [{"id": id, "title": title, "body": body} for id, title, body in collection.rows()]
        with temporary_server(self.program) as call:
            # By default it would find the id as a word.
            finish(call("PUT", "/indexes/docs/settings/searchable-attributes", ["title", "body"]))
            finish(call("POST", "/indexes/docs/documents?primaryKey=id", rows))
            yield ask
