// Rules of RFC 6020 and RFC 7950 that published modules break with no harm to their meaning.
import type { LinkedModule } from '../modules/linked-module.js';
import { all, argumentOf, first, isExtensionUse, splitName, wordsOf } from '../syntax/statement.js';
import type { Statement } from '../syntax/statement.js';
import { partsOf } from '../xpath/expression.js';
import type { Definitions } from './definitions.js';
import { leafrefsIn } from './type-template.js';

/** Says which rule a statement breaks, if any. */
type Rule = (statement: Statement, definitions: Definitions) => string | undefined | false;

const STATUSES = ['current', 'deprecated', 'obsolete'];
const NEW_FUNCTIONS = wordsOf(
  're-match deref derived-from derived-from-or-self enum-value bit-is-set',
);
const NODES = wordsOf(
  'container list leaf leaf-list choice case anydata anyxml uses action notification',
);
/** The sections of a module, in order (RFC 7950 7.1). All else is its body. */
const SECTIONS = [
  'yang-version namespace prefix belongs-to',
  'import include',
  'organization contact description reference',
  'revision',
].map(wordsOf);

const isOld = (statement: Statement, { modules }: Definitions): boolean =>
  modules.scopeOf(statement).yangVersion === '1';

const reservedName: Rule = (statement, definitions) =>
  /^xml/i.test(statement.argument) &&
  isOld(statement, definitions) &&
  `the name ${statement.argument} starts with xml, which needs YANG 1.1`;

const emptyLeafList: Rule = (statement, definitions) =>
  definitions.types.among(statement.children)?.template.kind === 'empty' &&
  isOld(statement, definitions) &&
  'a leaf-list of type empty needs YANG 1.1';

const noNodes: Rule = ({ keyword, argument, children }) =>
  !children.some((child) => NODES.includes(child.keyword)) &&
  `${keyword} ${argument} must define at least one node`;

const noScheme: Rule = ({ argument }) =>
  !/^[a-z][a-z\d+.-]*:/i.test(argument) &&
  `namespace ${argument} is not a URI; start it with a scheme, such as urn:`;

const newFunction: Rule = (statement, definitions) => {
  const expression = isOld(statement, definitions) && definitions.xpaths.parse(statement);
  for (const part of expression ? partsOf(expression) : []) {
    if (part.kind === 'call' && NEW_FUNCTIONS.includes(part.name)) {
      return `${part.name}() needs YANG 1.1`;
    }
  }
  return undefined;
};

/** RFC 7950 12. */
const newerImport: Rule = (statement, definitions) => {
  if (!first(statement.children, 'revision-date') || !isOld(statement, definitions)) return false;
  const prefix = argumentOf(statement.children, 'prefix') ?? '';
  return (
    definitions.modules.moduleAt(statement, prefix)?.module.yangVersion === '1.1' &&
    `a YANG 1.0 module cannot import ${statement.argument}, which is YANG 1.1, by revision`
  );
};

/** RFC 7950 7.21.2. */
const livelierThanParent: Rule = ({ argument, parent }) => {
  for (let outer = parent?.parent; outer; outer = outer.parent) {
    const status = argumentOf(outer.children, 'status') ?? 'current';
    if (STATUSES.indexOf(status) <= STATUSES.indexOf(argument)) continue;
    return `status cannot be ${argument} inside ${outer.keyword} ${outer.argument}, which is ${status}`;
  }
  return undefined;
};

/** RFC 7950 9.9.2. */
const repeatedKey: Rule = ({ parent }, { types }) => {
  const type = parent && types.compile(parent);
  const steps = type ? leafrefsIn(type.template).flatMap(({ path }) => path.steps) : [];
  const step = steps.find(
    ({ predicates }) => new Set(predicates.map(({ key }) => key)).size < predicates.length,
  );
  return step && `the path tests a key of ${step.name} twice`;
};

/** RFC 7950 7.6.4. */
const conditionalDefault: Rule = (statement, { modules }) => {
  const type = first(statement.parent?.children ?? [], 'type');
  if (!type) return false;
  const [prefix, name] = splitName(statement.argument);
  const { owner, prefixes } = modules.scopeOf(statement);
  const candidates =
    type.argument === 'identityref' ? (prefixes.get(prefix) ?? owner).body : type.children;
  const isConditional = ({ keyword, argument, children }: Statement): boolean =>
    /^(?:enum|bit|identity)$/.test(keyword) &&
    wordsOf(name).includes(argument) &&
    first(children, 'if-feature') !== undefined;
  return candidates.some(isConditional) && `the default ${name} must not depend on a feature`;
};

const NAMED =
  'container leaf choice case anyxml grouping typedef identity feature rpc notification';

const RULES = new Map<string, readonly Rule[]>([
  ...wordsOf(NAMED).map((keyword): [string, Rule[]] => [keyword, [reservedName]]),
  ['list', [reservedName, noNodes]],
  ['leaf-list', [reservedName, emptyLeafList]],
  ['augment', [noNodes]],
  ['namespace', [noScheme]],
  ['must', [newFunction]],
  ['when', [newFunction]],
  ['import', [newerImport]],
  ['status', [livelierThanParent]],
  ['path', [repeatedKey]],
  ['default', [conditionalDefault]],
]);

export function warnOfBreaches(statement: Statement, definitions: Definitions): void {
  const rules = RULES.get(statement.keyword);
  if (!rules) return;
  for (const rule of rules) {
    const breach = rule(statement, definitions);
    if (breach) definitions.problems.warning(statement, breach);
  }
}

export function warnOfHeaders({ module, parts }: LinkedModule, { problems }: Definitions): void {
  const included = all(parts[0]?.children ?? [], 'include').map(({ argument }) => argument);
  for (const part of parts) {
    const misplaced = firstOutOfOrder(part.children.filter((child) => !isExtensionUse(child)));
    if (misplaced) {
      const order =
        'header, imports and includes, organization and the like, revisions, definitions';
      problems.warning(misplaced, `${misplaced.keyword} comes too late; the order is ${order}`);
    }
    if (part.keyword === 'module' || module.yangVersion === '1') continue;
    if (included.includes(part.argument)) continue;
    problems.warning(part, `in YANG 1.1, ${module.name} itself must include ${part.argument}`);
  }
}

function firstOutOfOrder(statements: readonly Statement[]): Statement | undefined {
  let reached = 0;
  return statements.find(({ keyword }) => {
    const index = SECTIONS.findIndex((section) => section.includes(keyword));
    const section = index < 0 ? SECTIONS.length : index;
    reached = Math.max(reached, section);
    return section < reached;
  });
}
