"""A PostgreSQL server of our own, in a temporary folder and without TCP."""

import contextlib
import os
import pwd
import signal
import subprocess
import tempfile
import time
from pathlib import Path

PROGRAMS = Path("/usr/lib/postgresql/15/bin")
START_SECONDS = 60


def server_version():
    return subprocess.check_output([PROGRAMS / "postgres", "--version"], text=True).split()[2]


def as_owner_of(folder):
    """Arguments for subprocess. PostgreSQL refuses to run as root, so root lends the folder."""
    if os.geteuid() != 0:
        return {}
    owner = pwd.getpwnam("nobody")
    os.chown(folder, owner.pw_uid, owner.pw_gid)
    return {"user": owner.pw_uid, "group": owner.pw_gid, "extra_groups": []}


def wait_until_ready(server, client, log):
    deadline = time.monotonic() + START_SECONDS
    while subprocess.run([PROGRAMS / "pg_isready", "--quiet"], **client).returncode != 0:
        if server.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"PostgreSQL did not start:\n{log.read_text()}")
        time.sleep(0.1)


@contextlib.contextmanager
def temporary_server():
    """Gives a function that runs SQL with psql's variables, and returns what it prints."""

    def run(sql, **variables):
        command = [PROGRAMS / "psql", "--no-psqlrc", "--quiet", "--no-align", "--tuples-only"]
        command += [f"--set={name}={value}" for name, value in variables.items()]
        command.append("--set=ON_ERROR_STOP=1")
        return subprocess.check_output(command, input=sql, encoding="utf-8", **client)

    with tempfile.TemporaryDirectory(prefix="zfunc-postgres-") as folder:
        # The whole environment, so that none of the user's PG variables leads to another server.
        environment = {"LC_ALL": "C.UTF-8", "PGHOST": folder, "PGDATA": f"{folder}/data"}
        environment |= {"PGUSER": "relevance", "PGDATABASE": "postgres"}
        client = {"env": environment, "cwd": folder}
        owner = client | as_owner_of(folder)
        initdb = [PROGRAMS / "initdb", "--username=relevance", "--auth=trust", "--no-sync"]
        subprocess.run(initdb, check=True, stdout=subprocess.DEVNULL, **owner)
        postgres = [PROGRAMS / "postgres", "-k", folder, "--listen_addresses=", "--fsync=off"]
        log = Path(folder, "log")
        with log.open("w") as file, subprocess.Popen(postgres, stderr=file, **owner) as server:
            try:
                wait_until_ready(server, client, log)
                yield run
            finally:
                server.send_signal(signal.SIGINT)  # the shutdown that does not wait for clients
                server.wait()
