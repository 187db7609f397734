"""Test cases that each get a device of their own."""

import time
import unittest
from contextlib import contextmanager

from ncclient.operations import RPCError

from client import Client
from server import LAB_MODELS, Server

SETTINGS = {"limits": {"datastore": {"writeWaitMs": 100}}}


class Case(unittest.TestCase):
    def connect(self, user="admin", capabilities=()):
        client = Client(self.port, user, capabilities)
        self.addCleanup(client.drop)
        return client

    @contextmanager
    def refused(self, tag, app_tag=None):
        with self.assertRaises(RPCError) as caught:
            yield caught
        error = getattr(caught.exception, "errors", [caught.exception])[0]
        caught.error = error
        self.assertEqual((error.tag, error.app_tag), (tag, app_tag), error.message)

    def bad_state(self):
        return self.refused("operation-failed", "bad-state")

    def eventually(self, attempt):
        deadline = time.monotonic() + 60
        while True:
            try:
                return attempt()
            except (AssertionError, RPCError):
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


class LabCase(Case):
    """Takes a fresh device of a fleet. `a` and `b` are two sessions on it."""

    settings = SETTINGS
    users = ()

    @classmethod
    def setUpClass(cls):
        count = len(unittest.defaultTestLoader.getTestCaseNames(cls))
        cls.server = Server(*LAB_MODELS, devices=count, settings=cls.settings, users=cls.users)

    @classmethod
    def tearDownClass(cls):
        cls.server.kill()

    def setUp(self):
        self.port = self.server.ports.pop()
        self.a, self.b = self.connect(), self.connect()


class CrashCase(Case):
    """Has a whole server, to kill. `a` is a session on it."""

    models = LAB_MODELS

    def setUp(self):
        self.server = Server(*self.models, settings=SETTINGS)
        self.addCleanup(self.server.kill)
        self.reconnect()

    def reconnect(self):
        self.port = self.server.ports[0]
        self.a = self.connect()

    def crash(self, *arguments):
        self.server.crash_and_restart(*arguments)
        self.reconnect()
