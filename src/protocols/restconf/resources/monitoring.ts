// What RESTCONF adds to the state of a device.
import type { JsonData } from '../../../codec/index.js';
import { type Device, STREAM } from '../../../device/index.js';
import type { Module, Submodule } from '../../../models/yang/index.js';
import { ROOT } from '../resource.js';
import { fileNameOf } from './discovery.js';

/** RFC 8040 9.1, RFC 8072 2.8, RFC 8527 3.2. */
function capabilitiesOf({ capabilities }: Device): string[] {
  const names = [
    'defaults:1.0?basic-mode=explicit',
    ...['depth:1.0', 'fields:1.0', 'with-origin:1.0', 'yang-patch:1.0'],
    ...(capabilities.offers('with-defaults') ? ['with-defaults:1.0'] : []),
    ...(capabilities.offers('with-operational-defaults') ? ['with-operational-defaults:1.0'] : []),
    ...(capabilities.offers('notification') ? ['replay:1.0'] : []),
    ...(capabilities.offers('notification') && capabilities.offers('xpath') ? ['filter:1.0'] : []),
  ];
  const own = capabilities.offers('named-transactions')
    ? ['urn:lockstep:restconf:capability:prepare:1.0']
    : [];
  return [...names.map((name) => `urn:ietf:params:restconf:capability:${name}`), ...own];
}

function restconfState(device: Device, origin: string): JsonData {
  const stream = {
    name: STREAM,
    description: 'Every notification of this device',
    'replay-support': true,
    access: ['json', 'xml'].map((encoding) => ({
      encoding,
      location: `${origin}${ROOT}/streams/${STREAM}/${encoding}`,
    })),
  };
  return {
    capabilities: { capability: capabilitiesOf(device) },
    streams: { stream: device.capabilities.offers('notification') ? [stream] : [] },
  };
}

const urlOf = (file: Submodule, origin: string): string =>
  `${origin}${ROOT}/yang/${fileNameOf(file)}`;

/** The `location` of each module (RFC 8525). */
function libraryLocations({ schema, capabilities }: Device, origin: string): JsonData {
  const located = (file: Submodule) => ({ name: file.name, location: [urlOf(file, origin)] });
  const described = (module: Module) => ({
    ...located(module),
    submodule: module.submodules.map(located),
  });
  const set = {
    name: 'complete',
    module: schema.modules.filter((module) => capabilities.implements(module)).map(described),
    'import-only-module': schema.modules
      .filter((module) => !capabilities.implements(module))
      .map((module) => ({ ...described(module), revision: module.revision ?? '' })),
  };
  return { 'module-set': [set] };
}

/** The `schema` of each module (RFC 7895). */
function moduleLocations({ schema }: Device, origin: string): JsonData {
  const located = (file: Submodule) => ({
    name: file.name,
    revision: file.revision ?? '',
    schema: urlOf(file, origin),
  });
  return {
    module: schema.modules.map((module) => ({
      ...located(module),
      submodule: module.submodules.map(located),
    })),
  };
}

/** URLs have the name by which the reader knows us. Readers over other protocols get only the stream's. */
export function describeRestconf(device: Device, ownOrigin: string): void {
  device.addState('ietf-restconf-monitoring', 'restconf-state', (origin = ownOrigin) =>
    restconfState(device, origin),
  );
  device.addState('ietf-yang-library', 'yang-library', (origin) =>
    origin ? libraryLocations(device, origin) : {},
  );
  device.addState('ietf-yang-library', 'modules-state', (origin) =>
    origin ? moduleLocations(device, origin) : {},
  );
}
