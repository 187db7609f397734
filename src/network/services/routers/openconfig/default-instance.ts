// OpenConfig keeps MPLS in the network instance whose type is DEFAULT_INSTANCE.
import { childNamed, childrenNamed, hasChildren, type XmlElement } from '../../../../base/index.js';
import { element, leaf } from '../../../client/requests.js';
import { withOperation } from '../../rows/edit-xml.js';
import type { RouterSource } from '../router.js';
import { NETWORK_INSTANCE } from './static-lsps.js';

const TYPES = 'http://openconfig.net/yang/network-instance-types';
const MADE_BY_A_PLAN = 'Made by a Lockstep plan for its static LSPs';
/** The leaves of such an instance: its key, and its name, type and description. */
const OWN_LEAVES = 4;

const inList = (entry: string) => element('network-instances', entry, NETWORK_INSTANCE);

function instancesIn(data: readonly XmlElement[]): XmlElement[] {
  return data.flatMap((top) => childrenNamed(top, 'network-instance'));
}

function setting(instance: XmlElement, name: string): string {
  const config = childNamed(instance, 'config');
  return (config && childNamed(config, name))?.text.trim() ?? '';
}

function leavesBesideLsps(node: XmlElement): number {
  if (node.name === 'static-lsps') return 0;
  if (!hasChildren(node)) return node.text.trim() === '' ? 0 : 1;
  return Array.from(node.children, leavesBesideLsps).reduce((sum, count) => sum + count);
}

export class DefaultInstance {
  private constructor(
    private readonly name: string,
    readonly exists: boolean,
    /** What the filter selected inside it. */
    readonly content: Iterable<XmlElement>,
    /** A plan made it, and it holds nothing but static LSPs. */
    readonly goesWithItsLsps: boolean,
  ) {}

  static async read({ read }: RouterSource, filter: string): Promise<DefaultInstance> {
    const select = async (content: string) =>
      instancesIn(await read(inList(element('network-instance', content))));
    const all = await select(element('name') + element('config'));
    const names = all.map((instance) => childNamed(instance, 'name')?.text.trim() ?? '');
    const at = all.findIndex((instance) => setting(instance, 'type').endsWith('DEFAULT_INSTANCE'));
    const [found, name] = [all[at], names[at]];
    if (!found || name === undefined) {
      let free = 'default';
      while (names.includes(free)) free += '-mpls';
      return new DefaultInstance(free, false, [], false);
    }
    const isMadeByAPlan = setting(found, 'description') === MADE_BY_A_PLAN;
    const [instance] = await select(leaf('name', name) + (isMadeByAPlan ? '' : filter));
    const isBare = isMadeByAPlan && !!instance && leavesBesideLsps(instance) === OWN_LEAVES;
    return new DefaultInstance(name, true, instance?.children ?? [], isBare);
  }

  /** An edit of what is inside the instance, which is made if the device has none. */
  around(content: string): string {
    const key = leaf('name', this.name);
    const type = `<type xmlns:t="${TYPES}">t:DEFAULT_INSTANCE</type>`;
    const config = element('config', key + type + leaf('description', MADE_BY_A_PLAN));
    return inList(element('network-instance', key + (this.exists ? '' : config) + content));
  }

  removal(): string {
    return inList(withOperation('delete', 'network-instance', leaf('name', this.name)));
  }
}
