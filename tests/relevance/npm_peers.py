"""The peers from npm. Each is set up by a script here, and asked through serve.js."""

import contextlib
import json
import subprocess
from pathlib import Path

from answers import PAGE, Answer

HERE = Path(__file__).resolve().parent


class NpmPeer:
    def __init__(self, name, package, script):
        self.name = name
        self.package = package.resolve()
        self.script = HERE / script
        self.version = json.loads((package / "package.json").read_text())["version"]
        self.setup = [self.version, self.script.read_text()]

    @contextlib.contextmanager
    def open(self, collection):
        def send(value):
            print(json.dumps(value), file=node.stdin, flush=True)

        def ask(text):
            send(text)
            line = node.stdout.readline()
            if not line:
                raise RuntimeError(f"{self.name} failed on {text!r}")
            ids = json.loads(line)
            return Answer(ids[:PAGE], len(ids))

        command = ["node", HERE / "serve.js", self.script, self.package]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as node:
            try:
                send([document._asdict() for document in collection.documents])
                yield ask
            finally:
                node.kill()
