from case import CrashCase, LabCase
from client import host


def try_out(session, text, **terms):
    session.edit(f"<motd>{text}</motd>", "candidate")
    session.commit(confirmed=True, **terms)


class ConfirmedCommit(LabCase):
    def assert_rolls_back(self):
        self.eventually(lambda: self.assertEqual(self.b.values("motd"), []))

    def test_stays_once_confirmed(self):
        try_out(self.a, "tried")
        self.assertEqual(self.b.values("motd"), ["tried"])
        self.a.commit()
        self.a.close_session()
        self.b.edit("<contact>free</contact>")
        self.assertEqual(self.b.values("motd"), ["tried"])

    def test_a_follow_up_sets_the_timer_and_keeps_the_first_rollback_point(self):
        try_out(self.a, "first")
        try_out(self.a, "second", timeout="1")
        self.assert_rolls_back()

    def test_rolls_back_when_its_session_is_lost(self):
        try_out(self.a, "tried")
        self.a.drop()
        self.assert_rolls_back()

    def test_cancel(self):
        with self.refused("operation-failed"):
            self.a.cancel_commit()
        try_out(self.a, "tried")
        with self.refused("in-use"):
            self.b.cancel_commit()
        self.a.cancel_commit()
        self.assertEqual(self.b.values("motd"), [])

    def test_persist_outlives_the_session_and_needs_its_token(self):
        try_out(self.a, "tried", persist="token")
        self.a.close_session()
        with self.refused("in-use"):
            self.b.commit()
        with self.refused("invalid-value"):
            self.b.base("commit", "<persist-id>wrong</persist-id>")
        self.b.base("commit", "<persist-id>token</persist-id>")
        self.b.lock("running")
        self.assertEqual(self.b.values("motd"), ["tried"])

    def test_a_failed_one_arms_nothing(self):
        self.a.edit(host("a", "<uplink>nowhere</uplink>"), "candidate")
        with self.refused("data-missing", "instance-required"):
            self.a.commit(confirmed=True)
        self.b.edit("<motd>free</motd>")

    def test_keeps_every_other_write_out(self):
        try_out(self.a, "tried")
        for session in (self.a, self.b):
            with self.refused("in-use"):
                session.edit("<contact>x</contact>")
        with self.refused("lock-denied"):
            self.b.lock("running")
        self.b.start()
        with self.refused("in-use"):
            self.b.prepare()

    def test_is_kept_out_by_a_prepared_transaction(self):
        self.b.start()
        self.b.prepare()
        with self.refused("in-use"):
            try_out(self.a, "tried")


class Crashes(CrashCase):
    def test_only_a_confirmed_one_survives(self):
        try_out(self.a, "confirmed")
        self.a.commit()
        try_out(self.a, "first", persist="token")
        self.a.edit("<motd>second</motd>", "candidate")
        self.a.base("commit", "<confirmed/><persist-id>token</persist-id>")
        self.crash()
        self.assertEqual(self.a.values("motd"), ["confirmed"])
        self.a.edit("<motd>after</motd>")
        self.crash()
        self.assertEqual(self.a.values("motd"), ["after"])
