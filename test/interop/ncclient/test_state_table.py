"""Every cell of the transactions' state table, on each of the three targets."""

from case import LabCase
from client import config, lab


class StateTable:
    def edit(self, text):
        self.a.edit(f"<motd>{text}</motd>", self.target)

    def copy(self, text):
        source = config(lab(f"<motd>{text}</motd>"))
        self.a.base("copy-config", f"<target><{self.target}/></target><source>{source}</source>")

    def assert_seen(self, own, others):
        seen = [session.values("motd", self.target) for session in (self.a, self.b)]
        self.assertEqual(seen, [own, others])

    def assert_none(self):
        with self.bad_state():
            self.a.abort()

    def test_none(self):
        for request in (self.a.prepare, self.a.commit_transaction, self.a.abort):
            with self.bad_state():
                request()
        self.edit("edited")
        self.assert_seen(["edited"], ["edited"])
        self.copy("copied")
        self.assert_seen(["copied"], ["copied"])

    def test_open(self):
        self.a.start(self.target)
        self.edit("edited")
        self.assert_seen(["edited"], [])
        self.copy("copied")
        with self.bad_state():
            self.a.start(self.target)
        with self.bad_state():
            self.a.commit_transaction()
        self.assert_seen(["copied"], [])
        self.a.abort()
        self.assert_seen([], [])
        self.assert_none()

    def test_prepared_then_committed(self):
        self.a.start(self.target)
        self.edit("promised")
        self.a.prepare()
        for request in (self.a.start, self.a.prepare, lambda: self.edit("x"), lambda: self.copy("x")):
            with self.bad_state():
                request()
        self.assert_seen(["promised"], [])
        self.a.commit_transaction()
        self.assert_seen(["promised"], ["promised"])
        self.assert_none()

    def test_prepared_then_aborted(self):
        self.a.start(self.target)
        self.edit("promised")
        self.a.prepare()
        self.a.abort()
        self.assert_seen([], [])
        self.assert_none()

    def test_prepared_keeps_writers_and_lockers_out(self):
        self.a.start(self.target)
        self.a.prepare()
        with self.refused("in-use") as caught:
            self.b.edit("<motd>x</motd>", self.target)
        self.assertIn(f"session {self.a.session_id}", caught.error.message)
        with self.refused("lock-denied") as caught:
            self.b.lock(self.target)
        self.assertIn(f">{self.a.session_id}<", caught.error.info)

    def test_a_dropped_session_leaves_nothing_in_any_state(self):
        for state in ("none", "open", "prepared"):
            session = self.connect()
            if state == "none":
                session.lock(self.target)
            else:
                session.start(self.target)
                session.edit("<motd>lost</motd>", self.target)
            if state == "prepared":
                session.prepare()
            session.drop()
            self.eventually(lambda: self.b.edit(f"<contact>{state}</contact>", self.target))
            self.assertEqual(self.b.values("lab/motd", self.target), [])

    def test_a_killed_session_is_aborted_before_the_reply(self):
        self.a.start(self.target)
        self.edit("lost")
        self.a.prepare()
        self.b.kill_session(self.a.session_id)
        self.b.lock(self.target)
        self.assertEqual(self.b.values("motd", self.target), [])

    def test_other_datastores_are_out_of_reach(self):
        other = "startup" if self.target == "running" else "running"
        self.a.start(self.target)
        with self.refused("invalid-value"):
            self.a.edit("<motd>x</motd>", other)
        with self.refused("invalid-value"):
            self.a.read(other)
        with self.refused("invalid-value"):
            self.a.copy_config(source=self.target, target=other)
        for request in (self.a.commit, self.a.discard_changes, lambda: self.a.rollback(0)):
            with self.bad_state():
                request()
        with self.bad_state():
            self.a.delete_config("startup")


class Running(StateTable, LabCase):
    target = "running"


class Candidate(StateTable, LabCase):
    target = "candidate"


class Startup(StateTable, LabCase):
    target = "startup"
