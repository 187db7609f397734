import { ADMINISTRATOR, Capabilities } from '../../device/hosting.js';
import { checkSettings } from '../read-settings.js';
import type { ServedDevice } from '../server.js';
import { repliesFor } from './characters.js';
import { checkFaults } from './check-faults.js';
import type { FleetShared } from './setup.js';
import type { Supervisor } from './supervisor.js';

const LOOPBACK_FOR_ANY_ADDRESS = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['::', '::1'],
]);

/** What the library's user may see of a device and do to it. */
export function servedDevice(
  supervisor: Supervisor,
  { host: commonHost, access, schema }: FleetShared,
): ServedDevice {
  const host = supervisor.setup.host ?? commonHost;
  const { personality, script, requests } = supervisor.setup.character;
  return {
    name: supervisor.setup.name,
    host,
    ready: supervisor.ready,
    get port() {
      return supervisor.setup.port;
    },
    get tlsPort() {
      return supervisor.setup.tlsPort;
    },
    get restconfPort() {
      return supervisor.setup.restconfPort;
    },
    get snmpPort() {
      return supervisor.setup.snmpPort;
    },
    get status() {
      return supervisor.status;
    },
    async connect(options = {}) {
      const { connect } = await import('../../network/client/connect.js');
      const { user = ADMINISTRATOR } = options;
      return connect({
        host: LOOPBACK_FOR_ANY_ADDRESS.get(host) ?? host,
        port: supervisor.setup.port,
        hostKey: access.publicHostKey,
        user,
        password: user === ADMINISTRATOR ? access.password : undefined,
        ...options,
      });
    },
    async setFaults(faults) {
      await checkSettings({ faults });
      checkFaults(faults, schema);
      supervisor.setFaults(faults);
    },
    async setReplies(replies) {
      await checkSettings({ replies });
      script.replace(repliesFor(replies, personality));
    },
    get requests() {
      return requests.all;
    },
    clearRequests: () => requests.clear(),
    async hideCapabilities(names) {
      await checkSettings({ hideCapabilities: names });
      // This refuses an unknown name while the device is still up.
      new Capabilities(schema, false, names);
      if (names.join() === supervisor.setup.hideCapabilities.join()) return;
      await supervisor.restart({ hideCapabilities: names });
    },
    restart: () => supervisor.restart(),
  };
}
