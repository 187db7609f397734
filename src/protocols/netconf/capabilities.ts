import { CAPABILITIES, CAPABILITY_NAMES, type Capability } from '../../data/index.js';
import type { Device } from '../../device/index.js';
import type { Module } from '../../models/yang/index.js';
import type { HelloHabits } from './personality/personality.js';

export { CAPABILITIES, type Capability };

/** What the hello lists. YANG 1.1 modules are in the YANG library alone (RFC 7950 5.6.4). */
export function helloCapabilities(device: Device, { add = [] }: HelloHabits = {}): string[] {
  const { capabilities, schema } = device;
  const offered = CAPABILITY_NAMES.filter((name) => capabilities.lists(name));
  return [
    ...offered.map((name) => CAPABILITIES[name] + parametersOf(name, device)),
    ...add,
    ...schema.modules
      .filter((module) => capabilities.implements(module) && module.yangVersion === '1')
      .map((module) => uriOf(module, capabilities.featuresOf(module))),
  ];
}

function parametersOf(capability: Capability, { capabilities, schema }: Device): string {
  const library = `?revision=${schema.moduleNamed.get('ietf-yang-library')?.revision ?? ''}`;
  switch (capability) {
    case 'with-defaults':
      return '?basic-mode=explicit&also-supported=report-all,report-all-tagged,trim';
    case 'url':
      return '?scheme=file';
    case 'yang-library':
      return `${library}&content-id=${capabilities.contentId}`;
    case 'yang-library:1.0':
      return `${library}&module-set-id=${capabilities.contentId}`;
    case 'named-transactions':
      return capabilities.durable ? '' : '?durable=false';
    default:
      return '';
  }
}

/** RFC 6020 5.6.4. */
function uriOf(module: Module, features: readonly string[]): string {
  const parameters = Object.entries({
    module: module.name,
    revision: module.revision ?? '',
    features: features.join(','),
    deviations: module.deviatedBy.join(','),
  });
  const given = parameters.filter(([, value]) => value !== '');
  return `${module.namespace}?${given.map((pair) => pair.join('=')).join('&')}`;
}
