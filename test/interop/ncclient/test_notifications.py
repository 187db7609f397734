import time
from datetime import datetime, timezone

from case import CrashCase, LabCase
from client import NAMED, host, lab, texts

EVENTS = "urn:ietf:params:xml:ns:yang:ietf-netconf-notifications"
CHANGES = f'<filter><netconf-config-change xmlns="{EVENTS}"/></filter>'
LONG_AGO = "<startTime>2000-01-01T00:00:00Z</startTime>"


def name_of(event):
    return event.tag.split("}")[1]


def until_now():
    time.sleep(0.01)
    return f"{LONG_AGO}<stopTime>{datetime.now(timezone.utc).isoformat()}</stopTime>"


def replayed(session):
    """The events up to the end of a replay."""
    events = [session.event()]
    while name_of(events[-1]) != "replayComplete":
        events.append(session.event())
    return events[:-1]


class Notifications(LabCase):
    def test_a_change_is_told_once_committed_and_an_aborted_one_never(self):
        self.b.subscribe(CHANGES)
        self.a.start()
        self.a.edit("<motd>aborted</motd>")
        self.a.prepare()
        self.a.abort()
        self.a.edit(host("it's"))
        event = self.b.event()
        self.assertEqual(texts(event, "session-id"), [self.a.session_id])
        self.assertRegex(texts(event, "target")[0], r"""^/(\w+):lab/\1:host\[\1:name="it's"\]$""")
        self.assertEqual(self.b.values("name"), ["it's"])

    def test_transaction_events(self):
        self.b.subscribe(f'<filter><transaction-event xmlns="{NAMED}"/></filter>')
        self.a.start()
        self.a.finish()
        states = [texts(self.b.event(), "state")[0] for _ in range(3)]
        self.assertEqual(states, ["open", "prepared", "committed"])

    def test_confirmed_commit_events(self):
        self.b.subscribe(f'<filter><netconf-confirmed-commit xmlns="{EVENTS}"/></filter>')
        self.a.commit(confirmed=True)
        self.a.commit(confirmed=True)
        self.a.commit()
        self.a.commit(confirmed=True)
        self.a.cancel_commit()
        self.a.commit(confirmed=True, timeout="1")
        events = [texts(self.b.event(), "confirm-event")[0] for _ in range(7)]
        self.assertEqual(events, ["start", "extend", "complete", "start", "cancel", "start", "timeout"])

    def test_session_events_through_an_xpath_filter(self):
        select = "/e:netconf-session-end/e:termination-reason = 'killed' or /e:netconf-session-start"
        self.b.subscribe(f'<filter type="xpath" xmlns:e="{EVENTS}" select="{select}"/>')
        self.connect().close_session()
        self.b.kill_session(self.a.session_id)
        self.assertEqual(name_of(self.b.event()), "netconf-session-start")
        self.assertEqual(texts(self.b.event(), "killed-by"), [self.b.session_id])

    def test_a_filter_that_declares_no_namespace_matches_in_any(self):
        self.b.subscribe("<filter><netconf-config-change/></filter>")
        self.a.edit(host("a"))
        self.assertEqual(name_of(self.b.event()), "netconf-config-change")

    def test_a_nested_notification_live_and_replayed(self):
        wanted = f"<filter>{lab(host('b', '<rebooted/>'))}</filter>"
        self.b.subscribe(wanted)
        self.a.edit(host("a") + host("b"))
        for name in "ab":
            reboot = lab(host(name, "<reboot><delay>7</delay></reboot>"))
            self.a.call(f'<action xmlns="urn:ietf:params:xml:ns:yang:1">{reboot}</action>')
        self.a.subscribe(wanted + LONG_AGO)
        for event in (self.b.event(), *replayed(self.a)):
            self.assertEqual(texts(event, "host/name") + texts(event, "rebooted/delay"), ["b", "7"])

    def test_a_stop_time_ends_the_subscription(self):
        self.a.edit("<motd>hi</motd>")
        self.b.subscribe(CHANGES + until_now())
        self.assertEqual([name_of(event) for event in replayed(self.b)], ["netconf-config-change"])
        self.assertEqual(name_of(self.b.event()), "notificationComplete")
        self.b.subscribe()

    def test_wrong_terms(self):
        for terms, tag in (
            ("<stream>other</stream>", "invalid-value"),
            ("<stopTime>2000-01-01T00:00:00Z</stopTime>", "missing-element"),
            ("<startTime>2999-01-01T00:00:00Z</startTime>", "bad-element"),
            (LONG_AGO + "<stopTime>1999-01-01T00:00:00Z</stopTime>", "bad-element"),
            ('<filter type="xpath" select="/a["/>', "invalid-value"),
        ):
            with self.refused(tag):
                self.a.subscribe(terms)
        self.a.subscribe()
        with self.refused("operation-failed"):
            self.a.subscribe()


class ShortLog(LabCase):
    settings = {"limits": {"netconf": {"replayDepth": 2}}}

    def test_keeps_only_the_latest(self):
        for name in "abcd":
            self.a.edit(host(name))
        self.b.subscribe(LONG_AGO)
        self.assertEqual([texts(event, "target")[0][-3] for event in replayed(self.b)], ["c", "d"])


class Restart(CrashCase):
    def test_the_log_and_the_history_survive(self):
        self.a.edit("<motd>one</motd>")
        self.a.edit("<motd>two</motd>")
        self.server.process.terminate()
        self.assertEqual(self.server.process.wait(), 0)
        self.crash()
        self.a.subscribe(CHANGES + LONG_AGO)
        self.assertEqual([texts(e, "operation") for e in replayed(self.a)], [["create"], ["replace"]])
        self.a.rollback(1)
        self.assertEqual(self.a.values("motd"), ["one"])
