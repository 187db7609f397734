"""Sends configurations with a maker's ncclient handler, and prints what the device then has."""
import json
import sys

from ncclient import manager

job = json.load(sys.stdin)
with manager.connect(
    host="127.0.0.1", port=job["port"], username="admin", password=job["password"],
    hostkey_verify=False, allow_agent=False, look_for_keys=False, timeout=120,
    device_params={"name": job["handler"]},
) as session:
    target = "candidate" if ":candidate" in session.server_capabilities else "running"
    for xml in job["edits"]:
        config = f'<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">{xml}</config>'
        session.edit_config(target=target, config=config)
        if target == "candidate":
            session.commit()
    running = str(session.get_config(source="running"))
    json.dump({"running": running, "capabilities": list(session.server_capabilities)}, sys.stdout)
