from case import LabCase
from client import DATASTORES, NMDA, WITH_INACTIVE, find, host, lab, texts

ORIGIN = "urn:ietf:params:xml:ns:yang:ietf-origin"
IN_LAB = f"<subtree-filter>{lab()}</subtree-filter>"


def names(reply):
    return [node.tag.split("}")[1] for node in find(reply, "data")[0].iterdescendants()]


class Nmda(LabCase):
    def operational(self, parameters="", selection=IN_LAB):
        return self.a.nmda("get-data", "operational", selection + parameters)

    def test_edit_data_takes_part_in_a_transaction(self):
        self.a.start()
        self.a.nmda("edit-data", "running", f"<config>{lab(host('a'))}</config>")
        self.assertEqual(texts(self.a.nmda("get-data", "running"), "name"), ["a"])
        self.assertEqual(texts(self.a.nmda("get-data", "intended"), "name"), [])
        self.a.finish()
        self.assertEqual(texts(self.b.nmda("get-data", "intended"), "name"), ["a"])
        with self.refused("invalid-value"):
            self.a.nmda("edit-data", "operational", "<config/>")

    def test_operational_has_the_values_in_use(self):
        self.a.edit(host("a") + host("b", attributes='inactive="inactive"'), extra=WITH_INACTIVE)
        self.assertEqual(names(self.operational()), ["lab", "mtu", "host", "name", "port", "load"])

    def test_with_defaults_on_operational_goes_by_the_values_in_use(self):
        self.assertIn(":with-operational-defaults", self.a.server_capabilities)
        self.a.edit(host("a", "<port>830</port>"))
        read = lambda mode: self.operational(f"<with-defaults>{mode}</with-defaults>")
        self.assertEqual(texts(read("explicit"), "mtu"), ["1500"])
        self.assertEqual(names(read("trim")), ["lab", "host", "name", "load"])
        tagged = read("report-all-tagged").xpath("//*[@*[local-name()='default']]/text()")
        self.assertEqual(tagged, ["1500", "830"])

    def test_with_defaults_may_be_written_as_in_get(self):
        namespace = "urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults"
        asked = f'<with-defaults xmlns="{namespace}">report-all</with-defaults>'
        self.assertEqual(texts(self.a.nmda("get-data", "running", asked), "mtu"), ["1500"])

    def test_config_filter(self):
        self.a.edit(host("a"))
        state = self.operational("<config-filter>false</config-filter>")
        self.assertEqual(names(state), ["lab", "host", "name", "load"])
        self.assertNotIn("load", names(self.operational("<config-filter>true</config-filter>")))

    def test_depth_counts_from_the_selected_nodes(self):
        self.a.edit(host("a"))
        self.assertEqual(names(self.operational("<max-depth>1</max-depth>")), ["lab"])
        shallow = self.operational("<max-depth>2</max-depth>")
        self.assertEqual(names(shallow), ["lab", "mtu", "host", "name"])
        hosts = '<xpath-filter xmlns:x="urn:lab">/x:lab/x:host</xpath-filter>'
        deeper = self.operational("<max-depth>2</max-depth>", hosts)
        self.assertEqual(names(deeper), ["lab", "host", "name", "port", "load"])

    def test_origins(self):
        self.a.edit(host("a"))
        nodes = find(self.operational("<with-origin/>"), "lab")[0].iter()
        origins = [node.get(f"{{{ORIGIN}}}origin") for node in nodes]
        self.assertEqual(origins, [None, "or:default", "or:intended", None, "or:default", None])
        for parameter, expected in (
            ("origin-filter", ["lab", "mtu", "host", "name", "port", "load"]),
            ("negated-origin-filter", ["lab", "host", "name", "load"]),
        ):
            asked = f'<{parameter} xmlns:or="{ORIGIN}">or:default</{parameter}>'
            self.assertEqual(names(self.operational(asked)), expected)
        with self.refused("invalid-value"):
            self.a.nmda("get-data", "running", "<with-origin/>")

    def test_lock_by_identity(self):
        datastore = f'<datastore xmlns="{NMDA}" xmlns:ds="{DATASTORES}">ds:running</datastore>'
        self.a.base("lock", f"<target>{datastore}</target>")
        with self.refused("lock-denied"):
            self.b.lock("running")


class CompareAndHistory(LabCase):
    settings = {"limits": {"datastore": {"historyDepth": 3}}}

    def test_compare_shows_what_the_candidate_would_change(self):
        self.a.edit("<motd>old</motd><rule><name>r1</name></rule>" + host("gone"))
        gone = host("gone", attributes='nc:operation="delete"')
        self.a.edit("<motd>new</motd><rule><name>r/2</name></rule>" + gone, "candidate")
        patch = self.a.compare("running", "candidate")
        self.assertEqual(texts(patch, "operation"), ["replace", "delete", "insert"])
        targets = ["/lab:lab/motd", "/lab:lab/host=gone", "/lab:lab/rule=r%2F2"]
        self.assertEqual(texts(patch, "target"), targets)
        self.assertEqual(texts(patch, "point"), ["/lab:lab/rule=r1"])
        self.assertEqual(texts(patch, "value/motd") + texts(patch, "source-value/motd"), ["new", "old"])
        nothing = f"<subtree-filter>{lab('<contact/>')}</subtree-filter>"
        self.assertEqual(len(find(self.a.compare("running", "candidate", nothing), "no-matches")), 1)

    def test_compare_leaves_state_out_unless_asked(self):
        self.a.edit(host("a"))
        self.assertEqual(texts(self.a.compare("intended", "operational"), "target"), [])
        everything = self.a.compare("intended", "operational", "<all/>" + IN_LAB)
        self.assertEqual(texts(everything, "target"), ["/lab:lab/host=a/load"])

    def test_compare_gives_each_value_its_origin(self):
        self.a.edit(host("a"))
        reply = self.a.compare("intended", "operational", "<all/><report-origin/>" + IN_LAB)
        self.assertEqual(dict(find(reply, "value/load")[0].attrib), {})
        self.a.copy_config("running", "startup")
        self.a.edit(host("a", "<port>1</port>"))
        (port,) = find(self.a.compare("startup", "operational", "<report-origin/>"), "value/port")
        self.assertEqual(port.get(f"{{{ORIGIN}}}origin"), "or:intended")

    def test_operational_compared_with_itself_keeps_its_state(self):
        self.a.edit(host("a"))
        state = '<subtree-filter><netconf-state xmlns=""><datastores/></netconf-state></subtree-filter>'
        self.assertEqual(find(self.a.compare("operational", "operational", state), "no-matches"), [])

    def test_history_records_each_commit_with_its_diff(self):
        self.a.edit("<motd>one</motd>")
        self.a.start()
        self.a.edit("<motd>two</motd>")
        self.a.prepare("change-2")
        self.a.commit_transaction()
        latest, first = find(self.b.history(), "commit")
        facts = [texts(latest, leaf)[0] for leaf in ("number", "user", "transaction-id", "path")]
        self.assertEqual(facts, ["2", "admin", "change-2", "/lab:lab/motd"])
        self.assertEqual(texts(latest, "before/motd") + texts(latest, "after/motd"), ["one", "two"])
        self.assertEqual(texts(first, "kind"), ["create"])

    def test_rollback_is_a_new_commit_and_reaches_as_far_as_the_depth(self):
        for number in range(1, 6):
            self.a.edit(f"<motd>{number}</motd>")
        with self.refused("invalid-value"):
            self.a.rollback(1)
        self.a.rollback(3)
        self.assertEqual(self.b.values("motd"), ["3"])
        self.assertEqual(texts(self.b.history(), "number"), ["6", "5", "4"])


class UsersOperations(LabCase):
    def test_an_rpc_has_its_input_and_output_checked(self):
        double = lambda content: self.a.call(f'<double xmlns="urn:lab">{content}</double>')
        self.assertEqual(texts(double("<number>21</number>"), "result"), ["42"])
        with self.refused("invalid-value"):
            double("<number>256</number>")
        with self.refused("missing-element"):
            double("")
        with self.refused("operation-failed", "plugin-failed"):
            double("<number>200</number>")
        with self.refused("operation-not-supported"):
            self.a.call('<unhandled xmlns="urn:lab"/>')

    def test_an_action_needs_its_node(self):
        action = f'<action xmlns="urn:ietf:params:xml:ns:yang:1">{lab(host("a", "<reboot/>"))}</action>'
        with self.refused("data-missing"):
            self.a.call(action)
        self.a.edit(host("a"))
        self.assertEqual(texts(self.a.call(action), "message"), ["a reboots in 5"])
