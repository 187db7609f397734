"""An ncclient session, with short ways to say what the tests say often."""

from lxml import etree
from ncclient import manager
from ncclient.transport import ssh
from ncclient.xml_ import to_ele

from server import PASSWORD

# ncclient looks for requests to send only this often; its default of 0.1 s would dominate.
ssh.TICK = 0.002

BASE = "urn:ietf:params:xml:ns:netconf:base:1.0"
TRANSACTIONS = "http://tail-f.com/ns/netconf/transactions/1.0"
NAMED = "urn:lockstep:transactions"
NMDA = "urn:ietf:params:xml:ns:yang:ietf-netconf-nmda"
DATASTORES = "urn:ietf:params:xml:ns:yang:ietf-datastores"
WITH_INACTIVE = '<with-inactive xmlns="http://tail-f.com/ns/netconf/inactive/1.0"/>'


def lab(content=""):
    return f'<lab xmlns="urn:lab">{content}</lab>'


def host(name, content="", attributes=""):
    return f"<host {attributes}><name>{name}</name>{content}</host>"


def config(content):
    return f'<config xmlns="{BASE}" xmlns:nc="{BASE}">{content}</config>'


def find(element, path):
    """The elements at a path of local names, at any depth."""
    steps = "/".join(f"*[local-name()='{name}']" for name in path.split("/"))
    return element.xpath(f".//{steps}")


def texts(element, path):
    return [found.text for found in find(element, path)]


class Client:
    def __init__(self, port, user="admin", capabilities=()):
        self.manager = manager.connect(
            host="127.0.0.1",
            port=port,
            username=user,
            password=PASSWORD,
            hostkey_verify=False,
            look_for_keys=False,
            allow_agent=False,
            nc_params={"capabilities": list(capabilities)},
            timeout=60,
        )

    def __getattr__(self, name):
        return getattr(self.manager, name)

    def call(self, xml):
        return etree.fromstring(self.manager.dispatch(to_ele(xml)).xml.encode())

    def base(self, name, content=""):
        return self.call(f'<{name} xmlns="{BASE}">{content}</{name}>')

    def start(self, target="running", extra=""):
        content = f"<target><{target}/></target>{extra}"
        self.call(f'<start-transaction xmlns="{TRANSACTIONS}">{content}</start-transaction>')

    def prepare(self, name=None):
        content = f'<id xmlns="{NAMED}">{name}</id>' if name else ""
        self.call(f'<prepare-transaction xmlns="{TRANSACTIONS}">{content}</prepare-transaction>')

    def commit_transaction(self):
        self.call(f'<commit-transaction xmlns="{TRANSACTIONS}"/>')

    def abort(self):
        self.call(f'<abort-transaction xmlns="{TRANSACTIONS}"/>')

    def finish(self):
        self.prepare()
        self.commit_transaction()

    def resolve(self, decision, name):
        self.call(f'<{decision}-prepared xmlns="{NAMED}"><id>{name}</id></{decision}-prepared>')

    def write(self, content, target="running", extra=""):
        self.base("edit-config", f"<target><{target}/></target>{extra}{config(content)}")

    def edit(self, content, target="running", extra=""):
        """Edits inside the lab container."""
        self.write(lab(content), target, extra)

    def read(self, source="running", extra=""):
        return self.base("get-config", f"<source><{source}/></source>{extra}")

    def values(self, path, source="running", extra=""):
        return texts(self.read(source, extra), path)

    def state(self, subtree):
        return self.base("get", f"<filter>{subtree}</filter>")

    def nmda(self, operation, datastore, content=""):
        namespaces = f'xmlns="{NMDA}" xmlns:ds="{DATASTORES}"'
        content = f"<datastore>ds:{datastore}</datastore>{content}"
        return self.call(f"<{operation} {namespaces}>{content}</{operation}>")

    def compare(self, source, target, extra=""):
        namespaces = f'xmlns="urn:ietf:params:xml:ns:yang:ietf-nmda-compare" xmlns:ds="{DATASTORES}"'
        content = f"<source>ds:{source}</source><target>ds:{target}</target>{extra}"
        return self.call(f"<compare {namespaces}>{content}</compare>")

    def history(self, content=""):
        return self.call(f'<get-history xmlns="urn:lockstep:history">{content}</get-history>')

    def rollback(self, number):
        self.call(f'<rollback xmlns="urn:lockstep:history"><commit>{number}</commit></rollback>')

    def subscribe(self, content=""):
        namespace = "urn:ietf:params:xml:ns:netconf:notification:1.0"
        self.call(f'<create-subscription xmlns="{namespace}">{content}</create-subscription>')

    def event(self):
        """The content of the next notification."""
        return self.manager.take_notification(timeout=60).notification_ele[1]

    def drop(self):
        """Ends the connection without close-session."""
        self.manager._session._transport.close()
