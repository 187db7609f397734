"""A `lockstep serve` of the tests' own."""

import atexit
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
SHARED = REPO.parent / "shared"
LOCKSTEP = [os.environ.get("NODE", "node"), str(REPO / "dist/cli/main.js")]
PASSWORD = "correct horse"
LAB_MODELS = [
    *("--no-mpls", "--yang", str(REPO / "test/fixtures/lab/lab.yang")),
    *("--plugin", str(REPO / "test/fixtures/lab/lab-plugin.js")),
]


class Server:
    def __init__(self, *arguments, settings, devices=1, users=()):
        self.folder = Path(tempfile.mkdtemp(prefix="lockstep-"))
        self.data = ["--data", str(self.folder / "data")]
        self.devices = devices
        accounts = [{"name": name, "password": PASSWORD} for name in users]
        config = self.folder / "settings.json"
        config.write_text(json.dumps({**settings, "users": accounts}))
        self.arguments = [*arguments, "--config", str(config), "--devices", str(devices)]
        self.environment = {**os.environ, "LOCKSTEP_PASSWORD": PASSWORD}
        self.start()
        atexit.register(self.dispose)

    def start(self, *arguments):
        command = [*LOCKSTEP, "serve", "--port", "0", *self.data, *self.arguments, *arguments]
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=log, text=True, env=self.environment
            )
        lines = [self.process.stdout.readline() for _ in range(self.devices)]
        if not all(lines):
            raise RuntimeError("the server did not start: " + self.log())
        self.ports = [int(line.rsplit(":", 1)[1]) for line in lines]

    def log(self):
        return (self.folder / "log").read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def crash_and_restart(self, *arguments):
        self.kill()
        self.start(*arguments)

    def dispose(self):
        self.kill()
        shutil.rmtree(self.folder)
