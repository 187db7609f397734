import { readPath, typedSteps, UnknownNodeError } from '../../codec/index.js';
import type { Path } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';

const MIB_NAMESPACE = 'urn:ietf:params:xml:ns:yang:smiv2:';

/** A router has a thousand modules. These are the few that a path probably lies in. */
function likelyModules(text: string, { modules }: DeviceSchemas): string[] {
  const steps = typedSteps(text);
  const named = steps.flatMap(({ module }) => module ?? []);
  const [top = ''] = steps.map(({ name }) => name.replace(/s$/, ''));
  const mayBeTable = !text.startsWith('/');
  const isLikely = ({ name, namespace }: (typeof modules)[number]) =>
    named.includes(name) ||
    (!steps[0]?.module &&
      (name.includes(top) || (mayBeTable && namespace.startsWith(MIB_NAMESPACE))));
  return modules.filter(isLikely).map(({ name }) => name);
}

/** Reads a typed path with as few of the device's schemas as will do. */
export async function findPath(
  text: string,
  schemas: DeviceSchemas,
): Promise<{ path: Path; schema: Schema }> {
  try {
    const schema = await schemas.compile(likelyModules(text, schemas));
    return { path: readPath(text, schema), schema };
  } catch (error) {
    if (!(error instanceof UnknownNodeError)) throw error;
    const schema = await schemas.compile();
    return { path: readPath(text, schema), schema };
  }
}
