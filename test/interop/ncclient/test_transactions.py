from concurrent.futures import ThreadPoolExecutor

from case import CrashCase, LabCase
from client import NAMED, WITH_INACTIVE, find, host, lab, texts

DELETE = 'nc:operation="delete"'


class Rules(LabCase):
    def assert_conflict(self, mine, theirs):
        self.a.start()
        self.a.edit(mine)
        self.b.edit(theirs)
        with self.refused("operation-failed", "conflict") as caught:
            self.a.prepare()
        self.assertIn("lab", caught.error.path)
        self.a.abort()

    def test_edits_to_different_nodes_merge(self):
        self.a.start()
        self.a.edit(host("a"))
        self.b.edit(host("b"))
        self.assertEqual(self.a.values("name"), ["a"])
        self.a.finish()
        self.assertEqual(self.a.values("name"), ["a", "b"])

    def test_a_leaf_conflicts_unless_both_set_the_same(self):
        self.assert_conflict("<motd>mine</motd>", "<motd>theirs</motd>")
        self.a.start()
        self.a.edit("<motd>same</motd>")
        self.b.edit("<motd>same</motd>")
        self.a.finish()

    def test_a_leaf_that_was_named_conflicts_though_it_was_not_changed(self):
        self.a.edit("<motd>old</motd>")
        self.assert_conflict("<motd>old</motd>", "<motd>new</motd>")

    def test_a_leaf_conflicts_if_it_lost_its_parent(self):
        self.a.edit(host("a"))
        self.assert_conflict(host("a", "<port>1</port>"), host("a", attributes=DELETE))

    def test_delete_and_replace_conflict_with_a_change_below(self):
        self.a.edit(host("a"))
        for port, operation in enumerate(("delete", "remove", "replace")):
            mine = host("a", attributes=f'nc:operation="{operation}"')
            self.assert_conflict(mine, host("a", f"<port>{port}</port>"))
        self.assert_conflict(host("b", attributes='nc:operation="create"'), host("b"))

    def test_constraints_are_checked_against_what_others_committed(self):
        self.a.edit(host("core"))
        self.a.start()
        self.a.edit(host("edge", "<uplink>core</uplink>"))
        self.b.edit(host("core", attributes=DELETE))
        with self.refused("data-missing", "instance-required"):
            self.a.prepare()

    def test_a_failed_edit_or_prepare_can_be_mended(self):
        self.a.start()
        self.a.edit(host("edge", "<uplink>core</uplink>"))
        with self.refused("invalid-value"):
            self.a.edit("<mtu>1</mtu>")
        with self.refused("data-missing", "instance-required"):
            self.a.validate("running")
        with self.refused("data-missing", "instance-required"):
            self.a.prepare()
        self.a.edit(host("core"))
        self.assertEqual(texts(self.a.state(lab()), "name"), [])
        self.a.finish()
        self.assertEqual(self.b.values("name"), ["core", "edge"])

    def test_prepare_respects_locks_but_the_holder_may_transact(self):
        self.b.lock("running")
        self.a.start()
        with self.refused("in-use"):
            self.a.prepare()
        self.b.start()
        self.b.edit("<motd>mine</motd>")
        self.b.finish()
        self.b.unlock("running")
        self.a.finish()

    def test_a_transaction_on_the_candidate_needs_a_commit_too(self):
        self.a.start("candidate")
        self.a.edit("<motd>hi</motd>", "candidate")
        self.a.prepare()
        for request in (self.b.commit, self.b.discard_changes):
            with self.refused("in-use"):
                request()
        self.a.commit_transaction()
        self.assertEqual(self.b.values("motd"), [])
        self.b.commit()
        self.assertEqual(self.b.values("motd"), ["hi"])


class Waiting(LabCase):
    settings = {"limits": {"datastore": {"writeWaitMs": 60000}}}

    def test_a_writer_gets_its_turn_after_the_commit(self):
        self.a.start()
        self.a.edit("<motd>first</motd>")
        self.a.prepare()
        with ThreadPoolExecutor() as pool:
            waiting = pool.submit(self.b.edit, "<motd>second</motd>")
            self.assertEqual(self.connect().values("motd"), [])
            self.assertFalse(waiting.done())
            self.a.commit_transaction()
            waiting.result()
        self.assertEqual(self.a.values("motd"), ["second"])


class Inactive(LabCase):
    def test_is_stored_but_hidden_and_unused(self):
        dangling = host("a", "<uplink>nowhere</uplink>", 'inactive="inactive"')
        self.a.edit(dangling + host("b"), extra=WITH_INACTIVE)
        self.assertEqual(self.a.values("name"), ["b"])
        for reply in (self.a.read(extra=WITH_INACTIVE), self.a.base("get", WITH_INACTIVE)):
            marks = [list(entry.attrib.values()) for entry in find(reply, "lab/host")]
            self.assertEqual(marks, [["inactive"], []])
        with self.refused("data-missing", "instance-required"):
            self.a.edit(host("b", "<uplink>a</uplink>"))
        namespace = 'xmlns:in="http://tail-f.com/ns/netconf/inactive/1.0"'
        mended = host("a", "<uplink>b</uplink>", f'{namespace} in:active="active"')
        self.a.edit(mended, extra=WITH_INACTIVE)
        self.assertEqual(self.a.values("name"), ["a", "b"])

    def test_a_transaction_keeps_to_how_it_started(self):
        self.a.start(extra=WITH_INACTIVE)
        copy = lambda: self.a.copy_config(source="startup", target="running")
        for request in (lambda: self.a.edit(""), self.a.read, self.a.get, copy):
            with self.refused("invalid-value"):
                request()
        self.a.edit("<motd>hi</motd>", extra=WITH_INACTIVE)
        self.a.finish()
        self.a.start()
        with self.refused("invalid-value"):
            self.a.edit("", extra=WITH_INACTIVE)


class Named(LabCase):
    users = ("alice", "bob")

    def prepare(self, session, name):
        session.start()
        session.edit(f"<motd>{name}</motd>")
        session.prepare(name)

    def listed(self, leaf):
        return texts(self.b.state(f'<transactions xmlns="{NAMED}"/>'), leaf)

    def test_outlives_its_session_and_keeps_its_reservation(self):
        self.prepare(self.a, "t1")
        self.b.kill_session(self.a.session_id)
        with self.refused("lock-denied") as caught:
            self.b.lock("running")
        self.assertIn(">0<", caught.error.info)
        self.assertEqual(self.listed("state"), ["prepared"])
        self.b.resolve("commit", "t1")
        self.assertEqual(self.b.values("motd"), ["t1"])
        self.assertEqual(self.listed("state"), ["committed"])

    def test_resolving_it_returns_its_session_to_none(self):
        self.prepare(self.a, "t1")
        self.b.resolve("abort", "t1")
        with self.bad_state():
            self.a.commit_transaction()
        self.a.start()
        self.assertEqual(sorted(self.listed("state")), ["aborted", "open"])

    def test_a_decision_may_be_repeated_but_not_reversed(self):
        self.prepare(self.a, "t1")
        self.a.commit_transaction()
        self.b.resolve("commit", "t1")
        with self.bad_state() as caught:
            self.b.resolve("abort", "t1")
        self.assertIn("committed by admin", caught.error.message)
        with self.bad_state():
            self.prepare(self.a, "t1")
        self.a.prepare("t2")

    def test_an_unknown_id_can_only_be_aborted_and_that_is_remembered(self):
        with self.refused("operation-failed", "unknown-transaction"):
            self.b.resolve("commit", "late")
        self.b.resolve("abort", "late")
        with self.bad_state():
            self.prepare(self.a, "late")

    def test_only_its_user_or_the_administrator_resolves_it(self):
        alice = self.connect("alice")
        alice.start()
        alice.prepare("hers")
        with self.refused("access-denied"):
            self.connect("bob").resolve("abort", "hers")
        self.connect("alice").resolve("commit", "hers")

    def test_not_on_the_candidate(self):
        self.a.start("candidate")
        with self.refused("invalid-value"):
            self.a.prepare("t1")


class Crashes(CrashCase):
    def test_unnamed_is_aborted_and_named_is_kept(self):
        self.a.start("startup")
        self.a.edit("<motd>unnamed</motd>", "startup")
        self.a.prepare()
        named = self.connect()
        named.start()
        named.edit("<motd>named</motd>")
        named.prepare("t1")
        self.crash()
        self.a.lock("startup")
        self.assertEqual([self.a.values("motd", each) for each in ("running", "startup")], [[], []])
        with self.refused("in-use"):
            self.a.edit("<motd>x</motd>")
        self.a.resolve("commit", "t1")
        self.crash()
        self.assertEqual(self.a.values("motd"), ["named"])
        self.a.resolve("commit", "t1")

    def test_a_prepared_one_stops_a_start_that_would_drop_it(self):
        self.a.start()
        self.a.edit("<motd>named</motd>")
        self.a.prepare("t1")
        other = self.server.folder / "other.yang"
        other.write_text('module other { namespace "urn:other"; prefix o; }')
        for arguments, reason in (
            (("--boot", "startup"), "cannot boot from startup"),
            (("--yang", str(other)), "models have changed"),
        ):
            with self.assertRaisesRegex(RuntimeError, f"{reason}.*t1"):
                self.crash(*arguments)
        self.crash()
        self.a.resolve("commit", "t1")
        self.assertEqual(self.a.values("motd"), ["named"])

    def test_a_restart_resumes_running_unless_told_to_boot_startup(self):
        self.a.edit("<motd>saved</motd>")
        self.a.copy_config(source="running", target="startup")
        self.a.edit("<motd>unsaved</motd>")
        self.crash()
        self.assertEqual(self.a.values("motd"), ["unsaved"])
        self.crash("--boot", "startup")
        self.assertEqual(self.a.values("motd"), ["saved"])
