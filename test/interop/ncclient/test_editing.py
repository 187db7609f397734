from case import LabCase
from client import config, find, host, lab

YANG = 'xmlns:yang="urn:ietf:params:xml:ns:yang:1"'


def rule(name, placement=""):
    return f"<rule {YANG} {placement}><name>{name}</name></rule>"


class Edits(LabCase):
    def test_an_edit_is_all_or_nothing_unless_it_continues_on_error(self):
        self.a.edit(host("a"))
        edit = "<motd>good</motd>" + host("a", attributes='nc:operation="create"')
        for option in ("stop-on-error", "rollback-on-error"):
            with self.refused("data-exists"):
                self.a.edit(edit, extra=f"<error-option>{option}</error-option>")
            self.assertEqual(self.a.values("motd"), [])
        with self.refused("data-exists"):
            self.a.edit(edit, extra="<error-option>continue-on-error</error-option>")
        self.assertEqual(self.a.values("motd"), ["good"])

    def test_default_operations(self):
        self.a.edit("<motd>hi</motd>" + host("a"))
        with self.refused("data-missing"):
            self.a.edit(host("b"), extra="<default-operation>none</default-operation>")
        self.a.edit(host("b"), extra="<default-operation>replace</default-operation>")
        self.assertEqual((self.a.values("motd"), self.a.values("name")), ([], ["b"]))

    def test_test_options(self):
        dangling = host("a", "<uplink>nowhere</uplink>")
        self.a.edit(host("a"), extra="<test-option>test-only</test-option>")
        for option in ("test-only", "test-then-set", "set"):
            with self.refused("data-missing", "instance-required"):
                self.a.edit(dangling, extra=f"<test-option>{option}</test-option>")
        self.assertEqual(self.a.values("name"), [])

    def test_insert(self):
        self.a.edit(rule("b") + rule("a") + rule("c", 'yang:insert="first"'))
        self.a.edit(rule("c", """yang:insert="after" yang:key="[name='b']" """))
        with self.refused("bad-attribute", "missing-instance"):
            self.a.edit(rule("a", """yang:insert="after" yang:key="[name='absent']" """))
        self.assertEqual(self.a.values("name"), ["b", "c", "a"])

    def test_copy_and_delete(self):
        self.a.edit("<motd>hi</motd>")
        self.a.copy_config(source="running", target="startup")
        self.assertEqual(self.a.values("motd", "startup"), ["hi"])
        self.a.delete_config("startup")
        self.a.copy_config(source="startup", target="candidate")
        self.assertEqual(self.a.values("motd", "candidate"), [])
        with self.refused("invalid-value"):
            self.a.copy_config(source="running", target="running")
        with self.refused("invalid-value"):
            self.a.delete_config("running")

    def test_validate_takes_a_whole_config(self):
        twins = "".join(host(name, "<address>same</address>") for name in "ab")
        self.a.base("validate", f"<source>{config(lab(host('a')))}</source>")
        with self.refused("operation-failed", "data-not-unique"):
            self.a.base("validate", f"<source>{config(lab(twins))}</source>")

    def test_a_false_when_removes_a_stored_node_but_refuses_a_sent_one(self):
        self.a.edit(host("a", "<medium>copper</medium><gauge>24</gauge>"))
        source = f"<source>{config(lab(host('a', '<gauge>24</gauge>')))}</source>"
        for name, target in (("validate", ""), ("copy-config", "<target><running/></target>")):
            with self.refused("unknown-element"):
                self.a.base(name, target + source)
        self.a.edit(host("a", '<medium nc:operation="delete"/>'))
        self.assertEqual(self.a.values("gauge"), [])

    def test_with_defaults(self):
        self.a.edit(host("set", "<port>830</port>") + host("unset"))
        for mode, tagged in (
            ("explicit", [False]),
            ("trim", []),
            ("report-all", [False, False]),
            ("report-all-tagged", [False, True]),
        ):
            reply = self.a.get_config("running", with_defaults=mode).data
            self.assertEqual([bool(port.attrib) for port in find(reply, "port")], tagged, mode)

    def test_xpath_filter(self):
        self.a.edit(host("a", "<port>1</port>") + host("b", "<port>2</port>"))
        select = ({"x": "urn:lab"}, "/x:lab/x:host[x:port > 1]/x:load")
        [entry] = find(self.a.get(filter=("xpath", select)).data, "host")
        self.assertEqual([leaf.text for leaf in entry], ["b", "1"])
        with self.refused("invalid-value"):
            self.a.get(filter=("xpath", "/lab["))


class LocksAndCandidate(LabCase):
    def test_a_lock_keeps_others_out(self):
        self.a.lock("running")
        for session in (self.a, self.b):
            with self.refused("lock-denied") as caught:
                session.lock("running")
            self.assertIn(f">{self.a.session_id}<", caught.error.info)
        with self.refused("in-use"):
            self.b.edit("<motd>x</motd>")
        with self.refused("lock-denied"):
            self.b.unlock("running")
        self.a.close_session()
        self.b.lock("running")

    def test_edits_end_with_the_lock_however_that_ends(self):
        kill = lambda session: self.b.kill_session(session.session_id)
        for end in (lambda session: session.unlock("candidate"), lambda session: session.drop(), kill):
            session = self.connect()
            session.lock("candidate")
            session.edit("<motd>x</motd>", "candidate")
            end(session)
            self.eventually(lambda: self.b.lock("candidate"))
            self.assertEqual(self.b.values("motd", "candidate"), [])
            self.b.unlock("candidate")

    def test_a_modified_candidate_cannot_be_locked(self):
        self.a.edit("<motd>x</motd>", "candidate")
        with self.refused("lock-denied"):
            self.b.lock("candidate")

    def test_a_locked_candidate_is_its_holders_alone(self):
        self.a.lock("candidate")
        self.a.edit("<motd>x</motd>", "candidate")
        for request in (self.b.discard_changes, self.b.commit):
            with self.refused("in-use"):
                request()
        self.assertEqual((self.a.values("motd"), self.a.values("motd", "candidate")), ([], ["x"]))

    def test_constraints_wait_for_validate_or_commit(self):
        self.a.edit(host("a", "<uplink>b</uplink>"), "candidate")
        for request in (lambda: self.a.validate("candidate"), self.a.commit):
            with self.refused("data-missing", "instance-required"):
                request()
        self.a.edit(host("b"), "candidate")
        self.a.commit()
        self.assertEqual(self.b.values("name"), ["a", "b"])

    def test_a_commit_never_undoes_another_unseen(self):
        self.b.edit("<contact>b</contact>")
        self.assertEqual(self.a.values("contact", "candidate"), ["b"])
        self.a.edit("<motd>a</motd>", "candidate")
        self.b.edit("<contact>c</contact>")
        self.a.commit()
        self.assertEqual(self.a.values("contact"), ["c"])
        self.a.edit("<motd>mine</motd>", "candidate")
        self.b.edit("<motd>theirs</motd>")
        with self.refused("operation-failed", "conflict"):
            self.a.commit()

    def test_kill_session_needs_another_live_session(self):
        for victim in (self.a.session_id, "999"):
            with self.refused("invalid-value"):
                self.a.kill_session(victim)


class PrivateCandidates(LabCase):
    def private(self):
        return self.connect(capabilities=["urn:ietf:params:netconf:capability:private-candidate:1.0"])

    def update(self, session, mode):
        namespace = "urn:ietf:params:xml:ns:yang:ietf-netconf-private-candidate"
        session.call(f'<update xmlns="{namespace}"><resolution-mode>{mode}</resolution-mode></update>')

    def test_each_commits_only_its_own_edits(self):
        one, two = self.private(), self.private()
        one.lock("candidate")
        two.lock("candidate")
        one.edit(host("one"), "candidate")
        two.edit(host("two"), "candidate")
        self.assertEqual(self.a.values("name", "candidate"), [])
        one.commit()
        self.assertEqual((self.a.values("name"), two.values("name", "candidate")), (["one"], ["two"]))
        two.commit()
        self.assertEqual(two.values("name", "candidate"), ["one", "two"])

    def test_update_settles_a_conflict(self):
        for mode, winner in (("prefer-candidate", "mine"), ("prefer-running", "theirs")):
            session = self.private()
            session.edit(f"<motd>mine</motd><contact>{mode}</contact>", "candidate")
            self.a.edit("<motd>theirs</motd>")
            for request in (session.commit, lambda: self.update(session, "revert-on-conflict")):
                with self.refused("operation-failed", "conflict"):
                    request()
            self.update(session, mode)
            session.commit()
            self.assertEqual((self.a.values("motd"), self.a.values("contact")), ([winner], [mode]))

    def test_discard_goes_back_to_where_it_branched(self):
        session = self.private()
        session.edit("<motd>mine</motd>", "candidate")
        self.a.edit("<motd>later</motd>")
        session.discard_changes()
        self.assertEqual(session.values("motd", "candidate"), [])
        session.delete_config("candidate")
        self.assertEqual(session.values("motd", "candidate"), ["later"])
