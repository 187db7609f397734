import { DATASTORES_NAMESPACE, type Branch } from '../../../data/index.js';
import { readParameters } from '../../../codec/index.js';
import {
  badElement,
  type Capabilities,
  type DatastoreName,
  invalidParameter,
  Parameters,
} from '../../../device/index.js';
import { quoted, suggestion, type Paced, type XmlElement } from '../../../base/index.js';
import type { OperationSchema, Schema } from '../../../models/yang/index.js';

const DATASTORES: readonly string[] = ['running', 'candidate', 'startup'];

/** The parameters of a NETCONF operation, whose `<source>` and `<target>` may name a datastore. */
export class Input extends Parameters {
  private constructor(
    operation: OperationSchema,
    parameters: Branch,
    private readonly places: ReadonlyMap<string, XmlElement>,
    private readonly capabilities: Capabilities,
  ) {
    super(operation, parameters);
  }

  /**
   * `<source>` and `<target>` are read here and not by the schema, which has no `startup` for
   * the target of an `edit-config`, as a transaction on `startup` needs.
   */
  static *read(
    element: XmlElement,
    operation: OperationSchema,
    schema: Schema,
    capabilities: Capabilities,
  ): Paced<Input> {
    const places = new Map<string, XmlElement>();
    const { name, text } = element;
    const rest = { name, text, children: withoutPlaces(element, operation, places) };
    const parameters = yield* readParameters(rest, operation.input, schema);
    return new Input(operation, parameters, places, capabilities);
  }

  datastore(name: 'source' | 'target'): DatastoreName {
    const chosen = this.chosenIn(name);
    const datastore = chosen.name === 'datastore' ? identityIn(chosen) : chosen.name;
    if (DATASTORES.includes(datastore))
      return this.capabilities.requireDatastore(datastore as DatastoreName);
    if (chosen.name === 'url') {
      this.capabilities.require('url');
      throw invalidParameter(
        `a URL cannot be the ${name} of ${this.operation.name}; name a datastore`,
      );
    }
    const advice = suggestion(datastore, DATASTORES) || '; choose running, candidate or startup';
    const message = `${quoted(datastore)} cannot be the ${name} of ${this.operation.name}${advice}`;
    throw chosen.name === 'datastore'
      ? invalidParameter(message)
      : badElement('unknown-element', chosen.name, message);
  }

  /** Undefined if the source or target is not a `<url>`. */
  url(name: 'source' | 'target'): string | undefined {
    const chosen = this.chosenIn(name);
    return chosen.name === 'url' ? chosen.text.trim() : undefined;
  }

  /** The `<source>` of `copy-config` and `validate`, which may hold a whole `<config>`. */
  datastoreOrConfig(): DatastoreName | XmlElement {
    const chosen = this.chosenIn('source');
    return chosen.name === 'config' ? chosen : this.datastore('source');
  }

  private chosenIn(name: string): XmlElement {
    const [chosen, another] = this.places.get(name)?.children ?? this.missing(name);
    if (!chosen) {
      throw badElement('missing-element', name, `<${name}> must hold a datastore, as <running/>`);
    }
    if (another) throw badElement('bad-element', another.name, `<${name}> must hold one choice`);
    return chosen;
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
