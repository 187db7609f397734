from lxml import etree

from case import LabCase
from client import DATASTORES, host, lab, texts

SN = "urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications"
YP = "urn:ietf:params:xml:ns:yang:ietf-yang-push"


class YangPush(LabCase):
    def establish(self, datastore, terms):
        namespaces = f'xmlns="{SN}" xmlns:yp="{YP}" xmlns:ds="{DATASTORES}"'
        target = f"<yp:datastore>ds:{datastore}</yp:datastore>"
        reply = self.a.call(f"<establish-subscription {namespaces}>{target}{terms}</establish-subscription>")
        return texts(reply, "id")[0]

    def test_on_change_with_a_subtree_filter(self):
        self.b.edit("<motd>unseen</motd>" + host("a"))
        subtree = f"<yp:datastore-subtree-filter>{lab('<host/>')}</yp:datastore-subtree-filter>"
        number = self.establish("running", subtree + "<yp:on-change/>")
        first = self.a.event()
        self.assertEqual(first.tag, f"{{{YP}}}push-update")
        self.assertEqual((texts(first, "id"), texts(first, "name"), texts(first, "motd")), ([number], ["a"], []))
        self.b.edit("<motd>still unseen</motd>")
        self.b.edit(host("a", "<port>1</port>"))
        change = self.a.event()
        self.assertEqual(texts(change, "target") + texts(change, "port"), ["/lab:lab/host=a/port", "1"])
        self.a.call(f'<delete-subscription xmlns="{SN}"><id>{number}</id></delete-subscription>')

    def test_periodic_state_with_module_names_as_prefixes(self):
        self.b.edit(host("abc"))
        xpath = "<yp:datastore-xpath-filter>/lab:lab/host/load</yp:datastore-xpath-filter>"
        self.establish("operational", xpath + "<yp:periodic><yp:period>10</yp:period></yp:periodic>")
        for _ in range(2):
            update = self.a.event()
            self.assertEqual(texts(update, "load"), ["3"], etree.tostring(update))
