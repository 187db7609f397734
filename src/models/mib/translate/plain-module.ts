import type { Diagnostic } from '../../../base/index.js';
import { faultAt, type Declared, type Mib, type MibType } from '../library/mib.js';
import { attempt } from '../resolve/attempt.js';
import type { Group } from '../resolve/layout.js';
import { NameSet } from '../resolve/name-set.js';
import type { Resolver } from '../resolve/resolver.js';
import { BASE_TYPES } from '../resolve/smi-type.js';
import { isStructure } from '../resolve/types.js';
import { aliasStatement, groupStatement, oidStatement } from './group-statement.js';
import { notificationStatement } from './notification-statement.js';
import { revisionsOf } from './revisions-of.js';
import { typeStatement, type Writing } from './type-statement.js';
import { YangModule, type Use } from './yang-module.js';
import { identifier, optional, proseOf, statusOf, yang, type Statements } from './yang-text.js';

export interface PlainModule {
  readonly text: string;
  readonly uses: ReadonlyMap<Mib, Use>;
  readonly groups: readonly Group[];
  /** Why definitions are missing from it. */
  readonly faults: readonly Diagnostic[];
}

/** RFC 6643 section 5. */
function typedefStatement(definition: MibType, writing: Writing): Statements {
  const { name, status = 'current', prose } = definition;
  if (isStructure(definition) || BASE_TYPES.has(name)) return undefined;
  const type = writing.resolver.types.of(definition);
  const hint = definition.hint !== undefined && optional('smiv2:display-hint', type.hint);
  return yang(
    'typedef',
    identifier(name),
    typeStatement(type, status, writing),
    statusOf(status),
    proseOf(prose),
    hint,
  );
}

/** RFC 6643 section 8. */
function identityStatement(identity: Declared, { resolver }: Writing): Statements {
  const base = yang('base', 'smiv2:object-identity');
  const oid = oidStatement(resolver.oids.of(identity));
  return yang(
    'identity',
    identifier(identity.name),
    base,
    statusOf(identity.status),
    proseOf(identity.prose),
    oid,
  );
}

/** The statements of a module, in the order in which they are printed. */
class Body {
  readonly types: Statements[] = [];
  readonly containers: Statements[] = [];
  readonly rest: Statements[] = [];
  readonly groups = new Set<Group>();
  private readonly topNames: NameSet;

  constructor(private readonly writing: Writing) {
    this.topNames = new NameSet([writing.module.mib.name]);
  }

  add(definition: Declared): void {
    const { writing } = this;
    if (definition.kind === 'broken') throw faultAt(definition, definition.fault);
    if (definition.kind === 'object') {
      this.addGroup(writing.resolver.groups.of(definition));
      return;
    }
    if (definition.kind === 'conformance') return;
    if (definition.mib.named.get(definition.name) !== definition) {
      writing.resolver.names.warn(
        definition,
        `${definition.name} is defined twice; the name means the first`,
      );
      if (definition.kind !== 'notification') return;
    }
    if (definition.kind === 'type') this.types.push(typedefStatement(definition, writing));
    else if (definition.kind === 'notification') {
      const name = this.topNames.claim(definition.name);
      this.rest.push(notificationStatement(definition, name, writing));
    } else {
      if (definition.kind === 'identity') this.types.push(identityStatement(definition, writing));
      this.rest.push(aliasStatement(definition, writing));
    }
  }

  private addGroup(group: Group | undefined): void {
    if (!group || this.groups.has(group)) return;
    const statements = groupStatement(group, this.writing);
    if (statements) (group.kind === 'augmentation' ? this.rest : this.containers).push(statements);
    this.groups.add(group);
  }
}

/** The translation of RFC 6643, in which everything is read-only. */
export function plainModule(mib: Mib, resolver: Resolver): PlainModule {
  const module = new YangModule(mib.name, `urn:ietf:params:xml:ns:yang:smiv2:${mib.name}`, mib);
  const body = new Body({ resolver, module });
  const faults: (readonly Diagnostic[])[] = [];
  for (const definition of mib.definitions) {
    attempt(
      () => body.add(definition),
      ({ diagnostics }) => faults.push(diagnostics),
    );
  }
  const text = module.print([
    proseOf(mib.definitions.find(({ kind }) => kind === 'module')?.prose),
    revisionsOf(mib).map(({ date, prose }) => yang('revision', date, proseOf(prose))),
    body.types,
    body.containers.length > 0 &&
      yang('container', identifier(mib.name), yang('config', 'false'), body.containers),
    body.rest,
  ]);
  return { text, uses: module.uses, groups: [...body.groups], faults: faults.flat() };
}
