import { NetconfError } from '../../../data/refusal.js';
import type { AnyContent, Branch, LeafList, Slot } from '../../../data/tree.js';
import { readParameters } from '../../../codec/xml/read-parameters.js';
import type { DatastoreName } from '../../../device/datastore/actor.js';
import { invalidParameter } from '../../../device/datastore/refusals.js';
import { quoted } from '../../../base/text/printable.js';
import { suggestion } from '../../../base/text/suggest.js';
import type { Work } from '../../../base/work/work.js';
import type { XmlElement } from '../../../base/xml/element.js';
import type { DataSchema, OperationSchema, Schema } from '../../../models/yang/schema.js';
import type { Capabilities } from '../capabilities.js';

const DATASTORES: readonly string[] = ['running', 'candidate', 'startup'];
const DATASTORES_NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-datastores';

/** The parameters of one of the server's own operations, checked against their types. */
export class Input {
  private constructor(
    private readonly operation: OperationSchema,
    private readonly parameters: Branch,
    private readonly places: ReadonlyMap<string, XmlElement>,
    private readonly capabilities: Capabilities,
  ) {}

  /**
   * `<source>` and `<target>` are read here and not by the schema, which has no `startup` for
   * the target of an `edit-config`, as a transaction on `startup` needs.
   */
  static *read(
    element: XmlElement,
    operation: OperationSchema,
    schema: Schema,
    capabilities: Capabilities,
  ): Work<Input> {
    const places = new Map<string, XmlElement>();
    const { name, text } = element;
    const rest = { name, text, children: withoutPlaces(element, operation, places) };
    const parameters = yield* readParameters(rest, operation.input, schema);
    return new Input(operation, parameters, places, capabilities);
  }

  has(name: string): boolean {
    return this.slot(name) !== undefined;
  }

  /** A leaf's value, or else its default. */
  optional(name: string): string | undefined {
    const node = this.node(name);
    return (
      (this.slot(name) as string | undefined) ?? (node?.kind === 'leaf' ? node.default : undefined)
    );
  }

  required(name: string): string {
    return this.optional(name) ?? this.missing(name);
  }

  values(name: string): string[] {
    return [...((this.slot(name) as LeafList | undefined)?.values() ?? [])];
  }

  /** An anyxml or anydata parameter. */
  content(name: string): XmlElement | undefined {
    return (this.slot(name) as AnyContent | undefined)?.element;
  }

  datastore(name: 'source' | 'target'): DatastoreName {
    const chosen = this.chosenIn(name);
    const datastore = chosen.name === 'datastore' ? identityIn(chosen) : chosen.name;
    if (DATASTORES.includes(datastore)) return this.offered(datastore as DatastoreName);
    if (chosen.name === 'url') {
      const message = 'the :url capability is not offered; name a datastore';
      throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
    }
    const advice = suggestion(datastore, DATASTORES) || '; choose running, candidate or startup';
    const message = `${quoted(datastore)} cannot be the ${name} of ${this.operation.name}${advice}`;
    throw chosen.name === 'datastore'
      ? invalidParameter(message)
      : badElement('unknown-element', chosen.name, message);
  }

  /** The `<source>` of `copy-config` and `validate`, which may hold a whole `<config>`. */
  datastoreOrConfig(): DatastoreName | XmlElement {
    const chosen = this.chosenIn('source');
    return chosen.name === 'config' ? chosen : this.datastore('source');
  }

  private offered(datastore: DatastoreName): DatastoreName {
    if (datastore !== 'running') this.capabilities.require(datastore);
    return datastore;
  }

  missing(name: string): never {
    throw badElement('missing-element', name, `${this.operation.name} needs <${name}>`);
  }

  private chosenIn(name: string): XmlElement {
    const [chosen, another] = this.places.get(name)?.children ?? this.missing(name);
    if (!chosen) {
      throw badElement('missing-element', name, `<${name}> must hold a datastore, as <running/>`);
    }
    if (another) throw badElement('bad-element', another.name, `<${name}> must hold one choice`);
    return chosen;
  }

  private node(name: string): DataSchema | undefined {
    return this.operation.input.childrenNamed.get(name)?.[0];
  }

  private slot(name: string): Slot | undefined {
    const node = this.node(name);
    return node && this.parameters.slots[node.slot];
  }
}

/** The other parameters. The places go into `places` on the way. */
function* withoutPlaces(
  element: XmlElement,
  operation: OperationSchema,
  places: Map<string, XmlElement>,
): Iterable<XmlElement> {
  for (const child of element.children) {
    if (!isPlace(child, operation)) yield child;
    else if (!places.has(child.name)) places.set(child.name, child);
    else throw badElement('bad-element', child.name, `<${child.name}> is given twice`);
  }
}

function isPlace({ name, namespace }: XmlElement, { module, input }: OperationSchema): boolean {
  if (namespace !== module.namespace && namespace !== '') return false;
  return (
    (name === 'source' || name === 'target') &&
    input.childrenNamed.get(name)?.[0]?.kind === 'container'
  );
}

/** RFC 8526 3.2: `<datastore>ds:running</datastore>`. */
function identityIn({ text, scope }: XmlElement): string {
  const [name = '', prefix = ''] = text.trim().split(':').reverse();
  if (scope.resolve(prefix) === DATASTORES_NAMESPACE) return name;
  throw invalidParameter(`${quoted(text)} is not a datastore of ${DATASTORES_NAMESPACE}`);
}

export function badElement(
  tag: 'bad-element' | 'missing-element' | 'unknown-element',
  name: string,
  message: string,
): NetconfError {
  return new NetconfError(tag, message, {
    type: 'protocol',
    info: [{ name: 'bad-element', value: name }],
  });
}
