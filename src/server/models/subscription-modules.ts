import { packageFile } from '../../base/index.js';
import { moduleNameOfFile, readModuleSources, type ModuleSource } from '../../models/yang/index.js';

const BASE = 'ietf-subscribed-notifications';
const IMPLEMENTED_FEATURES = ['encode-xml', 'replay', 'subtree', 'xpath'];

/**
 * The shipped modules of subscriptions and YANG-Push, with their features. One that the user's
 * modules hold or import makes way, since some routers have early drafts under the same names.
 */
export function subscriptionModules(
  users: readonly ModuleSource[],
  isUnwanted: (module: string) => boolean,
): {
  sources: ModuleSource[];
  features: Map<string, readonly string[]>;
} {
  const isTaken = (module: string): boolean => {
    const imports = new RegExp(`\\bimport\\s+["']?${module}["'\\s{]`);
    const uses = ({ file, text }: ModuleSource) =>
      moduleNameOfFile(file) === module || (text.includes(module) && imports.test(text));
    return isUnwanted(module) || users.some(uses);
  };
  if (isTaken(BASE)) return { sources: [], features: new Map() };
  const all = readModuleSources(packageFile('yang/subscriptions'));
  return {
    sources: all.filter(({ file }) => !isTaken(moduleNameOfFile(file))),
    features: new Map([[BASE, IMPLEMENTED_FEATURES]]),
  };
}
