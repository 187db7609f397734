from lxml import etree

from case import CrashCase
from client import find, texts
from server import SHARED


def leaves(element):
    return sorted((leaf.tag, leaf.text) for leaf in element.iter("{*}*") if len(leaf) == 0)


class Lsp(CrashCase):
    models = []

    def test_lands_whole_at_the_commit_and_survives_a_crash(self):
        lsp = (SHARED / "cases/lsp.xml").read_text()
        watcher = self.connect()
        self.a.start()
        self.a.edit_config(target="running", config=lsp)
        self.a.prepare()
        self.assertEqual(len(watcher.get_config("running").data), 0)
        self.a.commit_transaction()
        expected = leaves(etree.fromstring(lsp.encode()))
        self.assertEqual(leaves(watcher.get_config("running").data), expected)
        self.crash()
        self.assertEqual(leaves(self.a.get_config("running").data), expected)


class IetfModels(CrashCase):
    models = ["--yang", str(SHARED / "yang/ietf")]

    def test_an_interface_with_addresses_and_a_static_route(self):
        ietf = "urn:ietf:params:xml:ns:yang"
        route = f"""
          <routing xmlns="{ietf}:ietf-routing"><control-plane-protocols><control-plane-protocol>
            <type>static</type><name>main</name>
            <static-routes><ipv4 xmlns="{ietf}:ietf-ipv4-unicast-routing"><route>
              <destination-prefix>192.0.2.0/24</destination-prefix>
              <next-hop><outgoing-interface>eth0</outgoing-interface></next-hop>
            </route></ipv4></static-routes>
          </control-plane-protocol></control-plane-protocols></routing>"""
        with self.refused("data-missing", "instance-required"):
            self.a.write(route)
        self.a.write(f"""{route}
          <interfaces xmlns="{ietf}:ietf-interfaces" xmlns:z="{ietf}:iana-if-type"><interface>
            <name>eth0</name><type>z:ethernetCsmacd</type>
            <ipv4 xmlns="{ietf}:ietf-ip">
              <address><ip>10.0.0.1</ip><prefix-length>24</prefix-length></address></ipv4>
            <ipv6 xmlns="{ietf}:ietf-ip">
              <address><ip>2001:DB8:0::1</ip><prefix-length>64</prefix-length></address></ipv6>
          </interface></interfaces>""")
        self.crash()
        data = self.a.get().data
        self.assertEqual(texts(data, "address/ip"), ["10.0.0.1", "2001:db8::1"])
        self.assertEqual(texts(data, "next-hop/outgoing-interface"), ["eth0"])
        [kind] = find(data, "interfaces/interface/type")
        prefix, name = kind.text.split(":")
        self.assertEqual((kind.nsmap[prefix], name), (f"{ietf}:iana-if-type", "ethernetCsmacd"))
        self.assertNotIn(":url", self.a.server_capabilities)
