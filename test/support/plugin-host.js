import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { refusalsIn } from '../../dist/data/refusal.js';
import { PluginHost } from '../../dist/device/plugin/plugin-host.js';
import { schemaOf } from './schema.js';

export const PORT = '/acme:ports/port';

export const acme = schemaOf(`module acme {
  yang-version 1.1; namespace "urn:acme"; prefix a;
  identity medium; identity fibre { base medium; }
  container ports {
    list port {
      key name;
      leaf name { type string; }
      leaf vlan { type uint16; }
      leaf enabled { type boolean; default true; }
      leaf octets { type uint64; }
      leaf mac { type binary; }
      leaf medium { type identityref { base medium; } }
      leaf trunk { type empty; }
      leaf native { when "../trunk"; type uint16; default 1; }
      leaf duplex { type enumeration { enum half { value 1; } enum full { value 2; } } default full; }
      leaf-list tag { type int8; default 7; }
      choice speed {
        default auto;
        case auto { leaf retries { type uint8; default 3; } }
        case fixed { leaf rate { type uint32; } }
      }
      container timers { leaf hold { type uint8; default 30; } }
      container shaping { presence "on"; leaf burst { type uint8; default 9; } }
      list unit { key id; leaf id { type uint8; } leaf address { type string; } }
      leaf status { config false; type enumeration { enum up; enum down; } }
      action reset {
        input {
          leaf delay { type uint8; default 5; }
          leaf warn { when "../delay > 0 and ../../vlan and /ports/port"; type boolean; default true; }
        }
        output { leaf message { type string; } }
      }
      notification flapped { leaf times { type uint8; } }
    }
    leaf next-vlan { config false; type uint16; }
    list vlan { config false; key id; leaf id { type uint16; } leaf port { type string; } leaf up { type boolean; } }
  }
  list route { key "table name"; leaf table { type int16; } leaf name { type string; } }
  container system { leaf host { type string; } }
  container counters { config false; leaf packets { type uint64; } }
  rpc ping {
    input {
      leaf host { type string; mandatory true; }
      leaf vlan { type leafref { path "/ports/vlan/id"; } }
    }
    output { leaf millis { type uint16; mandatory true; } }
  }
  notification alarm {
    leaf level { type uint8; mandatory true; }
    leaf peak { type uint8; must ". >= ../level"; }
    leaf status { type leafref { path "/ports/port/status"; } must "/counters/packets"; }
  }
}`);

export const treeOf = (json) => branchFromJson(acme.root, json, acme);
export const ports = (...port) => treeOf({ 'acme:ports': { port } });
export const proposal = (before, after, id = 't1') => ({ id, user: 'ann', before, after });

/** A host for `plugins`, stopped when the test ends, with what it logged and notified. */
export function hostOf(t, plugins, options = {}) {
  const [errors, notices] = [[], []];
  const ignore = () => {};
  const host = new PluginHost({
    schema: acme,
    deviceName: 'r1',
    plugins,
    notify: (notice) => notices.push(notice),
    log: { debug: ignore, info: ignore, warn: ignore, error: (message) => errors.push(message) },
    ...options,
  });
  t.after(() => host.stop());
  const stateOf = async (root, wanted) => branchToJson(await host.state(root, wanted));
  return { host, errors, notices, stateOf };
}

/** The NETCONF errors that `promise` rejects with; none if it resolves. */
export function refusalsOf(promise) {
  return promise.then(
    () => [],
    (thrown) => refusalsIn(thrown) ?? Promise.reject(thrown),
  );
}
