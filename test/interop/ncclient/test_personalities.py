"""Each personality, through ncclient's handler for that maker."""

from lxml import etree
from ncclient import manager
from ncclient.operations import RPCError
from ncclient.xml_ import to_ele

from case import Case
from client import BASE, config, find, host, lab, texts
from server import LAB_MODELS, PASSWORD, REPO, Server

CAPABILITY = "urn:ietf:params:netconf:capability:"


def xml(reply):
    return etree.fromstring((reply.xml if hasattr(reply, "xml") else reply.data_xml).encode())


class MakerCase(Case):
    models = LAB_MODELS
    settings = {}

    @classmethod
    def setUpClass(cls):
        count = sum(name.startswith("test_") for name in dir(cls))
        flags = [*cls.models, "--personality", cls.maker]
        cls.server = Server(*flags, devices=count, settings=cls.settings)

    @classmethod
    def tearDownClass(cls):
        cls.server.kill()

    def setUp(self):
        self.port = self.server.ports.pop()
        self.m = self.open()

    def open(self, capabilities=()):
        session = manager.connect(
            host="127.0.0.1",
            port=self.port,
            username="admin",
            password=PASSWORD,
            hostkey_verify=False,
            look_for_keys=False,
            allow_agent=False,
            device_params={"name": self.maker},
            nc_params={"capabilities": list(capabilities)},
            timeout=60,
        )
        self.addCleanup(session._session._transport.close)
        return session

    def offered(self, *names):
        listed = [uri.split("?")[0] for uri in self.m.server_capabilities]
        self.assertNotIn("http://tail-f.com/ns/netconf/transactions/1.0", listed)
        return [name for name in names if CAPABILITY + name in listed]

    def values(self, leaf, source="running"):
        return texts(xml(self.m.get_config(source)), leaf)

    def change(self, content):
        self.m.edit_config(config(lab(content)), target="candidate")
        self.m.commit()

    def comments(self):
        return texts(self.connect().history(), "run/comment")


class Junos(MakerCase):
    maker = "junos"
    models = ["--no-mpls", "--yang", str(REPO / "test/fixtures/junos-like")]

    def set(self, *lines):
        return self.m.load_configuration(action="set", config=list(lines))

    def shown(self, form):
        return find(xml(self.m.get_configuration(format=form)), "configuration-" + form)[0].text.strip()

    def test_offers_the_old_confirmed_commit_alone(self):
        names = ("confirmed-commit:1.0", "confirmed-commit:1.1", "writable-running:1.0", "candidate:1.0")
        self.assertEqual(self.offered(*names), ["confirmed-commit:1.0", "candidate:1.0"])
        for request in ("<cancel-commit/>", "<commit><confirmed/><persist>p</persist></commit>"):
            with self.refused("operation-failed"):
                self.m.rpc(request)

    def test_takes_xml_without_namespaces_and_keeps_a_comment(self):
        with self.m.locked("candidate"):
            system = "<system><host-name>r1</host-name></system>"
            self.m.edit_config(f"<config><configuration>{system}</configuration></config>")
            interface = "<interfaces><interface><name>ge-0/0/0</name></interface></interfaces>"
            self.m.load_configuration(config=to_ele(interface))
            self.assertTrue(find(xml(self.m.commit(check=True)), "commit-check-success"))
            self.assertEqual(self.values("host-name"), [])
            self.assertTrue(find(xml(self.m.commit(comment="a <first> one")), "commit-success"))
        chosen = xml(self.m.get_configuration(filter=to_ele("<configuration><system/></configuration>")))
        self.assertEqual((texts(chosen, "configuration/system/host-name"), texts(chosen, "name")), (["r1"], []))
        self.assertEqual(self.values("interface/name"), ["ge-0/0/0"])
        self.assertEqual(self.comments(), ["a <first> one"])

    def test_reads_back_what_it_shows_as_text(self):
        lines = [
            'set interfaces ge-0/0/0 description "to \\"core\\"; #1"',
            "set interfaces ge-0/0/0 disable",
            "set system host-name r1",
            "set system domain-search a.example",
            "set system domain-search b.example",
        ]
        self.set(*lines[:3], "set system domain-search [ a.example b.example ]")
        self.assertEqual(self.values("description", "candidate"), ['to "core"; #1'])
        self.assertEqual(self.shown("set").splitlines(), lines)
        text = self.shown("text")
        self.set("delete system", "set interfaces ge-0/0/9 mtu 1500")
        self.m.load_configuration(format="text", action="override", config=text)
        self.assertEqual(self.shown("set").splitlines(), lines)

    def test_compares_and_rolls_back(self):
        for name in ("r1", "r2"):
            self.set(f"set system host-name {name}")
            self.m.commit()
        difference = lambda steps: texts(xml(self.m.compare_configuration(steps)), "configuration-output")[0].strip()
        self.assertEqual(difference(0), "")
        self.assertEqual(difference(1), "[edit system]\n-   host-name r1;\n+   host-name r2;")
        self.m.rollback(rollback=1)
        self.assertEqual((self.values("host-name", "candidate"), self.values("host-name")), (["r1"], ["r2"]))
        self.m.rollback(rollback=0)
        self.assertEqual(self.values("host-name", "candidate"), ["r2"])

    def test_a_bad_line_loads_nothing(self):
        for bad in ("set system hostname r1", "set system host-name", "show version", 'set system host-name "r1'):
            with self.assertRaisesRegex(RPCError, "syntax error"):
                self.set("set system host-name r0", bad)
        self.assertEqual(self.values("host-name", "candidate"), [])

    def test_a_refused_commit_is_inside_commit_results(self):
        self.set("set interfaces ge-0/0/0 mtu 1")
        with self.refused("operation-failed", "must-violation") as caught:
            self.m.commit()
        self.assertEqual(etree.QName(caught.error.xml.getparent()).localname, "commit-results")

    def test_a_missing_statement_is_a_warning_beside_ok(self):
        self.m.raise_mode = 1
        missing = '<interfaces><interface delete="delete"><name>none</name></interface></interfaces>'
        edit = lambda name: self.m.edit_config(f"<config><configuration>{missing}<system>{name}</system></configuration></config>")
        with self.refused("unknown-element"):
            edit("<host-name>r0</host-name><wrong/>")
        for reply in (edit("<host-name>r1</host-name>"), self.set("delete interfaces none mtu")):
            self.assertEqual(texts(xml(reply), "error-severity"), ["warning"])
            self.assertEqual(texts(xml(reply), "error-message"), ["statement not found"])
            self.assertTrue(find(xml(reply), "ok"))
        self.assertEqual(self.shown("set"), "set system host-name r1")

    def test_a_confirmed_commit_outlives_its_session_until_another_confirms(self):
        self.set("set system host-name r1")
        self.m.commit(confirmed=True, timeout="600")
        self.m.close_session()
        self.m = self.open()
        pending = lambda: texts(xml(self.m.rpc("<get-commit-revision-information/>")), "comment")
        self.assertEqual(pending(), ["commit confirmed, rollback in 10mins"])
        with self.refused("lock-denied"):
            self.m.lock("running")
        self.m.commit()
        self.assertEqual(pending(), [])
        self.m.lock("running")
        self.assertEqual(self.values("host-name"), ["r1"])

    def test_says_its_name(self):
        (name,) = texts(xml(self.m.command("show version")), "host-name")
        self.assertRegex(name, r"^device-\d+$")


class IosXr(MakerCase):
    maker = "iosxr"

    def test_is_written_through_the_candidate_only(self):
        self.assertEqual(self.offered("writable-running:1.0", "confirmed-commit:1.1"), ["confirmed-commit:1.1"])
        with self.refused("operation-not-supported"):
            self.m.edit_config(config(lab()), target="running")

    def test_answers_what_napalm_sends(self):
        self.m.copy_config(source=f"<source><config>{lab('<motd>one</motd>')}</config></source>", target="candidate")
        self.m.commit()
        self.change("<motd>two</motd>" + host("a"))
        get = f'<get xmlns="urn:ietf:params:xml:ns:netconf:base:1.1"><filter>{lab("<motd/>")}</filter></get>'
        reply = xml(self.m.dispatch(to_ele(get)))
        self.assertEqual((texts(reply, "motd"), texts(reply, "name")), (["two"], []))
        namespace = "http://cisco.com/ns/yang/Cisco-IOS-XR-cfgmgr-rollback-act"
        undo = f'<roll-back-configuration-last xmlns="{namespace}"><count>%s</count></roll-back-configuration-last>'
        with self.refused("invalid-value"):
            self.m.dispatch(to_ele(undo % 3))
        self.m.dispatch(to_ele(undo % 1))
        self.assertEqual((self.values("motd"), self.values("name")), (["one"], []))


class IosXe(MakerCase):
    maker = "iosxe"

    def test_has_no_confirmed_commit_and_saves_its_configuration(self):
        names = ("writable-running:1.0", "candidate:1.0", "confirmed-commit:1.0", "confirmed-commit:1.1", "startup:1.0")
        self.assertEqual(self.offered(*names), list(names[:2]))
        self.m.edit_config(f"<config>{lab('<motd>kept</motd>')}</config>", target="running")
        self.assertEqual(texts(xml(self.m.save_config()), "result"), ["Save running-config successful"])
        self.assertEqual(self.values("motd", "startup"), ["kept"])


class Sros(MakerCase):
    maker = "sros"
    settings = {
        "replies": [
            {
                "rpc": "md-cli-raw-command",
                "match": "<md-cli-input-line>show version</md-cli-input-line>",
                "reply": "<results><md-cli-output-block>TiMOS</md-cli-output-block></results>",
            }
        ]
    }

    def test_one_lock_covers_candidate_and_running(self):
        other = self.open()
        for first in ("candidate", "running"):
            self.m.lock(first)
            for session in (self.m, other):
                for target in ("candidate", "running"):
                    with self.refused("lock-denied"):
                        session.lock(target)
            with self.refused("in-use"):
                other.edit_config(config(lab("<motd>no</motd>")))
            self.change(f"<motd>{first}</motd>")
            self.m.unlock(first)
        other.lock("running")

    def test_keeps_the_comment_of_a_commit(self):
        self.m.edit_config(config(lab("<motd>hi</motd>")))
        comment = '<comment xmlns="urn:nokia.com:sros:ns:yang:sr:ietf-netconf-augments">why</comment>'
        self.m.dispatch(to_ele(f'<commit xmlns="{BASE}">{comment}</commit>'))
        self.assertEqual(self.comments(), ["why"])

    def test_gives_a_private_candidate_by_its_own_capability(self):
        self.open(["urn:nokia.com:nc:pc"]).edit_config(config(lab("<motd>mine</motd>")))
        self.assertEqual(self.values("motd", "candidate"), [])

    def test_answers_only_the_commands_that_are_scripted(self):
        self.assertEqual(texts(xml(self.m.md_cli_raw_command("show version")), "md-cli-output-block"), ["TiMOS"])
        with self.assertRaisesRegex(RPCError, "no reply scripted"):
            self.m.md_cli_raw_command("admin reboot")
