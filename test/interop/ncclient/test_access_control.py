from lxml import etree

from case import LabCase
from client import config, host, lab, texts

NACM = "urn:ietf:params:xml:ns:yang:ietf-netconf-acm"
HIDDEN = "<path>/x:lab/x:host[x:name='vault']</path>"


def rule(action, content="", access="*"):
    return f"{content}<access-operations>{access}</access-operations><action>{action}</action>"


class AccessControl(LabCase):
    users = ("alice",)

    def setUp(self):
        super().setUp()
        self.a.edit(host("open", "<secret>hunter2</secret>") + host("vault", "<address>v</address>"))
        self.alice = self.connect("alice")

    def configure(self, *rules, settings=""):
        listed = "".join(f"<rule><name>{n}</name>{text}</rule>" for n, text in enumerate(rules))
        self.a.write(f"""<nacm xmlns="{NACM}" xmlns:x="urn:lab">{settings}
          <groups><group><name>ops</name><user-name>alice</user-name></group></groups>
          <rule-list><name>ops</name><group>ops</group>{listed}</rule-list></nacm>""")

    def hide_the_vault(self):
        self.configure(rule("deny", HIDDEN), settings="<write-default>permit</write-default>")

    def assert_silent(self, element):
        self.assertNotRegex(etree.tostring(element).decode(), "vault|hunter2")

    def test_by_default_a_user_reads_but_does_not_write(self):
        self.assertEqual(self.alice.values("name"), ["open", "vault"])
        self.assertEqual(self.alice.values("secret"), [])
        for request in (
            lambda: self.alice.edit("<motd>x</motd>"),
            lambda: self.alice.edit("<motd>x</motd>", "candidate"),
            lambda: self.alice.rollback(0),
            lambda: self.alice.kill_session(self.a.session_id),
            lambda: self.alice.delete_config("startup"),
        ):
            with self.refused("access-denied"):
                request()
        counters = self.a.state(f'<nacm xmlns="{NACM}"/>')
        self.assertEqual(texts(counters, "denied-data-writes") + texts(counters, "denied-operations"), ["3", "2"])

    def test_can_be_turned_off(self):
        self.configure(settings="<enable-nacm>false</enable-nacm>")
        self.assertEqual(self.alice.values("secret"), ["hunter2"])

    def test_the_models_marks_hold_against_the_defaults_but_not_against_a_rule(self):
        self.configure(settings="<write-default>permit</write-default>")
        self.alice.edit("<motd>x</motd>")
        for edit in ("<licence>x</licence>", host("new", "<secret>x</secret>")):
            with self.refused("access-denied"):
                self.alice.edit(edit)
        with self.refused("access-denied"):
            self.alice.edit(host("open", attributes='nc:operation="delete"'))
        self.assertEqual(self.alice.values("nacm"), [])
        self.configure(rule("permit", "<module-name>lab</module-name>"))
        self.alice.edit("<licence>x</licence>")

    def test_a_rule_for_one_entry_and_some_operations(self):
        self.configure(rule("permit", "<path>/x:lab/x:host[x:name=$USER]</path>", "create update"))
        self.alice.edit(host("alice", "<port>1</port>"))
        self.alice.edit(host("alice", "<port>2</port>"))
        for edit in (host("bob"), host("alice", attributes='nc:operation="delete"')):
            with self.refused("access-denied"):
                self.alice.edit(edit)

    def test_a_rule_whose_path_is_no_path_is_refused(self):
        with self.refused("invalid-value"):
            self.configure(rule("deny", "<path>//x:host</path>"))

    def test_rules_on_operations_and_actions(self):
        self.configure(
            rule("deny", "<rpc-name>lock</rpc-name>", "exec"),
            rule("deny", "<path>/x:lab/x:host[x:name='vault']/x:reboot</path>", "exec"),
        )
        action = '<action xmlns="urn:ietf:params:xml:ns:yang:1">%s</action>'
        self.alice.call(action % lab(host("open", "<reboot/>")))
        with self.refused("access-denied"):
            self.alice.call(action % lab(host("vault", "<reboot/>")))
        with self.refused("access-denied"):
            self.alice.lock("running")

    def test_commit_and_prepare_check_the_rights_of_the_moment(self):
        self.a.edit("<motd>by admin</motd>", "candidate")
        with self.refused("access-denied"):
            self.alice.commit()
        self.configure(settings="<write-default>permit</write-default>")
        self.alice.start()
        self.alice.edit("<contact>x</contact>")
        self.configure(settings="<write-default>deny</write-default>")
        with self.refused("access-denied"):
            self.alice.prepare()

    def test_nothing_leaks_through_filters_diffs_or_the_history(self):
        self.hide_the_vault()
        self.assertEqual(self.alice.values("host/name"), ["open"])
        self.assertEqual(texts(self.alice.state(lab("<host><secret>hunter2</secret></host>")), "name"), [])
        for test in ("x:secret = 'hunter2'", "../x:host/x:name = 'vault'", "count(../x:host) = 2"):
            select = ({"x": "urn:lab"}, f"/x:lab/x:host[{test}]")
            self.assertEqual(len(self.alice.get(filter=("xpath", select)).data), 0)
            self.assertEqual(len(self.a.get(filter=("xpath", select)).data), 1)
        for reply in (self.alice.history(), self.alice.compare("startup", "running")):
            self.assertIn("open", texts(reply, "name"))
            self.assert_silent(reply)

    def test_nothing_leaks_through_errors(self):
        self.hide_the_vault()
        for name in ("create", "delete", "merge"):
            with self.refused("access-denied"):
                self.alice.edit(host("vault", attributes=f'nc:operation="{name}"'))
        with self.refused("access-denied"):
            self.alice.edit(host("open", "<secret>hunter2</secret>"))
        with self.refused("operation-failed", "data-not-unique") as caught:
            self.alice.edit(host("open", "<address>v</address>"))
        self.assert_silent(caught.error.xml)
        with self.refused("access-denied") as caught:
            self.alice.edit("", extra="<default-operation>replace</default-operation>")
        self.assert_silent(caught.error.xml)

    def test_an_edit_that_changes_nothing_does_not_tell_whether_a_hidden_entry_exists(self):
        self.configure(rule("deny", "<path>/x:lab/x:host</path>"))
        for name in ("vault", "absent"):
            with self.refused("access-denied"):
                self.alice.edit(host(name), extra="<default-operation>none</default-operation>")

    def test_a_whole_configuration_does_not_tell_whether_a_guess_is_right(self):
        def answer_to(guess):
            hosts = host("open", f"<secret>{guess}</secret>") + host("vault")
            source = f"<source>{config(lab(hosts))}</source>"
            with self.refused("access-denied") as caught:
                self.alice.base("copy-config", f"<target><running/></target>{source}")
            return caught.error.path, caught.error.message

        self.assertEqual(answer_to("hunter2"), answer_to("wrong"))

    def test_the_way_to_a_node_needs_no_right(self):
        self.configure(
            rule("permit", "<path>/x:lab/x:host/x:port</path>"),
            settings="<read-default>deny</read-default>",
        )
        self.alice.edit(host("open", "<port>1</port>"))
        self.assertEqual(self.a.values("port"), ["1"])
        with self.refused("access-denied"):
            self.alice.edit(host("new", "<port>1</port>"))

    def test_a_node_whose_when_becomes_false_goes_without_a_right_to_it(self):
        self.a.edit(host("open", "<medium>copper</medium><gauge>1</gauge>"))
        self.configure(rule("permit", "<path>/x:lab/x:host/x:medium</path>"))
        self.alice.edit(host("open", '<medium nc:operation="delete"/>'), "candidate")
        self.assertEqual(self.a.values("gauge", "candidate"), [])
        self.alice.commit()
        self.assertEqual(self.a.values("gauge"), [])

    def test_an_error_in_the_request_has_its_path_and_message(self):
        self.configure(settings="<read-default>deny</read-default>")
        with self.refused("access-denied") as caught:
            self.alice.kill_session(self.a.session_id)
        self.assertEqual(caught.error.path, "/nc:rpc/nc:kill-session")
        with self.refused("invalid-value") as caught:
            self.alice.call('<double xmlns="urn:lab"><number>256</number></double>')
        self.assertEqual(caught.error.path, "/nc:rpc/lab:double/lab:number")
        self.assertIn("256", caught.error.message)

    def test_notifications_obey_the_rules_and_leak_nothing(self):
        denied = rule("deny", "<notification-name>netconf-session-start</notification-name>")
        self.configure(rule("deny", HIDDEN), denied)
        self.alice.subscribe()
        self.connect().edit("<motd>x</motd>" + host("vault", "<port>1</port>"))
        event = self.alice.event()
        self.assertEqual(len(texts(event, "target")), 1)
        self.assert_silent(event)
