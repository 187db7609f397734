import type { Paced } from '../../base/index.js';
import type {
  BranchSchema,
  CaseSchema,
  ChoiceSchema,
  DataSchema,
  Schema,
} from '../../models/yang/index.js';
import { memberName } from '../member-name.js';
import { Pace } from '../structure/pace.js';
import { Misfit, misfit, RowDecoder } from './row-decoder.js';
import { INACTIVE, layoutOf, RANK, ROOT_KEY, SELF } from './row-format.js';
import { checkedKey, stepOf, type Step } from './row-step.js';

/** Stored data that has to go, and why. */
export interface Loss {
  readonly path: string;
  readonly reason: string;
}

type Members = Record<string, unknown>;

/** A row that is kept, as the parent of later ones. */
interface Parent {
  readonly schema: BranchSchema;
  readonly chosen: Map<ChoiceSchema, CaseSchema>;
}

/** Of nodes that are now in different cases of one choice, those of the first case stay. */
function chooseCasesOf(node: DataSchema, { schema, chosen }: Parent, key: string): void {
  const choices = node.within.flatMap((one) =>
    schema.choices
      .filter(({ cases }) => cases.includes(one))
      .map((choice) => [choice, one] as const),
  );
  const taken = choices.find(([choice, one]) => (chosen.get(choice) ?? one) !== one);
  if (taken) throw misfit(key, `another case of the choice ${taken[0].name} is kept`);
  for (const [choice, one] of choices) chosen.set(choice, one);
}

const isInactive = (members: Members, name: string): boolean =>
  (members[INACTIVE] as string[] | undefined)?.includes(name) ?? false;

/** Sorts the rows of a datastore into what the models still have a place for, and the losses. */
export class RowSieve {
  readonly losses: Loss[] = [];
  private readonly decoder: RowDecoder;
  private readonly parents = new Map<string, Parent>();
  private nextRank = 0;

  constructor(schema: Schema) {
    this.decoder = new RowDecoder(schema, true);
    this.parents.set('', { schema: schema.root, chosen: new Map() });
  }

  get hasAddedRanks(): boolean {
    return this.nextRank > 0;
  }

  /** What stays of `rows`. Constraints are not looked at. */
  *sift(rows: ReadonlyMap<string, string>): Paced<[key: string, value: string][]> {
    const [kept, pace] = [[] as [string, string][], new Pace()];
    // A key sorts after that of its parent.
    for (const key of [...rows.keys()].sort()) {
      const members = JSON.parse(rows.get(key) ?? '') as Members;
      const fitting = this.unlessMisfit(key, () => this.fit(key, members));
      if (fitting) kept.push([key, JSON.stringify(fitting)]);
      if (pace.isDue()) yield;
    }
    return kept;
  }

  /** Undefined for a row whose parent is lost. */
  private fit(key: string, members: Members): Members | undefined {
    const slash = key.lastIndexOf('/');
    const parent = this.parents.get(key.slice(0, slash));
    if (!parent) return undefined;
    if (key === ROOT_KEY) return this.fittingLeaves('', members, parent);
    const step = stepOf(parent.schema, key.slice(slash + 1), key);
    const { schema } = step;
    // A list that has become ordered by the user keeps the order of its keys.
    if (schema.kind !== 'container' && schema.userOrdered) members[RANK] ??= this.nextRank++;
    this.checkKeys(key, members, step);
    if (!isInactive(members, SELF)) chooseCasesOf(schema, parent, key);
    if (schema.kind === 'leaf-list') return members;
    const self = { schema, chosen: new Map() };
    this.parents.set(key, self);
    return this.fittingLeaves(key, members, self);
  }

  private checkKeys(key: string, members: Members, step: Step): void {
    const { schema } = step;
    if (schema.kind === 'container') return;
    const names = [RANK, ...(schema.kind === 'list' ? schema.keys.map(memberName) : [SELF])];
    const row = this.decoder.decode(key, JSON.stringify(members, names), schema);
    checkedKey(step, row, key);
  }

  private fittingLeaves(key: string, members: Members, self: Parent): Members {
    const fits = ([name, value]: [string, unknown]) =>
      name === INACTIVE ||
      name === RANK ||
      this.unlessMisfit(`${key}/${name}`, () => {
        this.decoder.decode(key, JSON.stringify({ [name]: value }), self.schema);
        const leaf = layoutOf(self.schema).named.get(name);
        if (leaf && !isInactive(members, name)) chooseCasesOf(leaf, self, key);
        return true;
      });
    return Object.fromEntries(Object.entries(members).filter(fits));
  }

  private unlessMisfit<T>(path: string, attempt: () => T): T | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.losses.push({ path, reason: error.reason.replace(/^they /, 'the models ') });
      return undefined;
    }
  }
}
