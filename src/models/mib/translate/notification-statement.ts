import { faultAt, type Declared, type MibObject } from '../library/mib.js';
import { attempt } from '../resolve/attempt.js';
import { homeOf, type Leaf } from '../resolve/layout.js';
import { NameSet } from '../resolve/name-set.js';
import type { NotificationDefinition, Status } from '../smi/definitions.js';
import { impliedStatement, keyNames, oidStatement } from './group-statement.js';
import { objectStatements, referenceTo, syntaxStatements } from './leaf-statement.js';
import type { Writing } from './type-statement.js';
import { identifier, proseOf, statusOf, yang, type Statements, type Yang } from './yang-text.js';

type Notification = Declared<NotificationDefinition>;

/** An object and the keys of its row. */
function objectContent(object: MibObject, status: Status, writing: Writing): Statements {
  const { groups, types } = writing.resolver;
  const type = types.of(object);
  const group = groups.of(object);
  const home = group && homeOf(group);
  const keys = home?.kind === 'table' ? home.keys : [];
  const name = new NameSet(keys.map((key) => key.name)).claim(object.name);
  const own = keys.find((key) => key.object === object) ?? { name, object, type };
  const leaves = [...new Set<Pick<Leaf, 'name' | 'object' | 'type'>>([...keys, own])].map((leaf) =>
    yang(
      'leaf',
      identifier(leaf.name),
      referenceTo(leaf, status, writing),
      statusOf(status),
      leaf === own && objectStatements(object, writing),
      syntaxStatements(leaf.type),
    ),
  );
  return [
    home?.kind === 'table' && [yang('smi:index', keyNames(home)), impliedStatement(home)],
    leaves,
  ];
}

function objectNamed(name: string, notification: Notification, { resolver }: Writing): MibObject {
  const object = resolver.names.lookUp(name, notification);
  if (object.kind !== 'object') throw faultAt(notification, `${name} is not an OBJECT-TYPE`);
  return object;
}

/** RFC 6643 section 9. An object that cannot be sent is left out; the others keep their numbers. */
export function notificationStatement(
  notification: Notification,
  name: string,
  writing: Writing,
): Yang {
  const { names, oids } = writing.resolver;
  const { status = 'current' } = notification;
  const objects = notification.objects.map((objectName, at) => {
    const content = attempt(
      () => objectContent(objectNamed(objectName, notification, writing), status, writing),
      ({ diagnostics }) =>
        names.warn(
          notification,
          `left ${objectName} out of ${name}: ${diagnostics[0]?.message ?? ''}`,
        ),
    );
    return content && yang('container', `object-${at + 1}`, statusOf(status), content);
  });
  const oid = oidStatement(oids.of(notification));
  return yang(
    'notification',
    identifier(name),
    statusOf(status),
    proseOf(notification.prose),
    oid,
    objects,
  );
}
