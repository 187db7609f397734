import subprocess

from lxml import etree

from case import CrashCase
from client import find, texts
from server import REPO

MONITORING = '<netconf-state xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"/>'


class Discovery(CrashCase):
    models = ["--init", str(REPO / "examples/mpls/te-tunnel.xml")]

    def test_what_get_schema_gives_validates_our_get_reply(self):
        self.a.lock("candidate")
        data = self.a.get().data
        folder = self.server.folder
        for schema in find(data, "schemas/schema"):
            name, version = texts(schema, "identifier")[0], texts(schema, "version")[0]
            file = folder / (f"{name}@{version}.yang" if version else f"{name}.yang")
            file.write_text(self.a.get_schema(name, version, "yang").data)
        arguments = []
        for module in find(data, "module-set/module"):
            name = texts(module, "name")[0]
            features = ",".join(texts(module, "feature"))
            arguments += ["-F", f"{name}:{features}", *map(str, folder.glob(f"{name}[@.]*yang"))]
        (folder / "get.xml").write_bytes(b"".join(etree.tostring(top) for top in data))
        command = ["yanglint", "-p", str(folder), "-t", "data", *arguments, str(folder / "get.xml")]
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("MPLS-LSR-STD-MIB", texts(data, "modules-state/module/name"))
        self.assertNotEqual(find(data, "mplsTunnelEntry"), [])

    def test_netconf_state(self):
        self.a.lock("running")
        with self.refused("invalid-value") as caught:
            self.a.get_schema("ietf-netconv")
        self.assertIn("did you mean ietf-netconf?", caught.error.message)
        state = self.a.state(MONITORING)
        self.assertEqual(sorted(texts(state, "capability")), sorted(self.a.server_capabilities))
        self.assertEqual(texts(state, "locked-by-session"), [self.a.session_id])
        counted = texts(state, "session/in-rpcs") + texts(state, "statistics/out-rpc-errors")
        self.assertEqual(counted, ["3", "1"])
