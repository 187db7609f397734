// RFC 5717. These are read here because a select needs the prefixes in scope at its element.
import { buildXml, childrenNamed } from '../../../base/index.js';
import { pathToXPath } from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { PartialLock } from '../../../device/index.js';
import { PARTIAL_LOCK } from '../namespaces.js';
import type { Reply } from '../wire/reply.js';
import { operation } from './operation.js';

function* lockXml({ id, nodes }: PartialLock, schema: Schema): Iterable<string> {
  yield buildXml({ name: 'lock-id', namespace: PARTIAL_LOCK, text: String(id) });
  for (const path of nodes) {
    yield buildXml({ name: 'locked-node', namespace: PARTIAL_LOCK, ...pathToXPath(path, schema) });
  }
}

export const partialLock = operation(
  PARTIAL_LOCK,
  'partial-lock',
  async ({ input, element, request, device }): Promise<Reply> => {
    const selects = childrenNamed(element, 'select').map(({ text, scope }) =>
      device.select.nodes(text.trim(), scope),
    );
    if (selects.length === 0) input.missing('select');
    return { kind: 'xml', content: lockXml(await request.lockNodes(selects), device.schema) };
  },
  'partial-lock',
);

export const partialUnlock = operation(
  PARTIAL_LOCK,
  'partial-unlock',
  ({ input, request }) => request.unlockNodes(Number(input.required('lock-id'))),
  'partial-lock',
);
