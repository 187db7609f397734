// The filter of a subscription: given with it, or named and kept in /filters (RFC 8639 2.2).
import { quoted, runPaced } from '../../base/index.js';
import {
  containerOf,
  contentOf,
  emptyRoot,
  listOf,
  refusalsIn,
  type Branch,
} from '../../data/index.js';
import { childNamed, type Schema } from '../../models/yang/index.js';
import { Fields } from '../operations/parameters.js';
import type { Selector, Selectors } from '../read/selectors.js';
import { refusal, SN } from './refusals.js';

export type TargetKind = 'stream' | 'datastore';

export interface Filter {
  readonly select: Selector;
  /** The parameter that gave it, with its text, as `/subscriptions` shows them. */
  readonly given: readonly [parameter: string, text: string];
  /** The name of a filter in `/filters`, and what it said when it was last looked at. */
  readonly reference?: { readonly name: string; readonly text: string };
}

const BY_REFERENCE = {
  stream: { parameter: 'stream-filter-name', list: 'stream-filter' },
  datastore: { parameter: 'selection-filter-ref', list: 'selection-filter' },
};

export class Filters {
  constructor(
    private readonly schema: Schema,
    private readonly selectors: Selectors,
    private readonly hasXPath: boolean,
  ) {}

  /** `running` is what the user may read of it. A mistake is reported now, not at the first update. */
  async in(input: Fields, kind: TargetKind, running: Branch): Promise<Filter | undefined> {
    const name = input.optional(BY_REFERENCE[kind].parameter);
    const filter = name === undefined ? this.written(input, kind) : this.named(name, kind, running);
    if (name !== undefined && !filter) {
      throw refusal(
        'filter-unsupported',
        `/filters has no ${BY_REFERENCE[kind].list} ${quoted(name)}`,
      );
    }
    try {
      if (filter) await runPaced(filter.select.apply(emptyRoot(this.schema), this.schema));
    } catch (error) {
      const [first] = refusalsIn(error) ?? [];
      throw first ? refusal('filter-unsupported', first.message) : error;
    }
    return filter;
  }

  /** Undefined if there is no such filter that the device can apply. One that says nothing selects everything. */
  named(name: string, kind: TargetKind, running: Branch): Filter | undefined {
    const { parameter, list: listName } = BY_REFERENCE[kind];
    const filters = childNamed(this.schema.root, SN, 'filters');
    if (filters?.kind !== 'container') return undefined;
    const [list] = filters.childrenNamed.get(listName) ?? [];
    const entry = list?.kind === 'list' && listOf(containerOf(running, filters), list)?.get(name);
    if (!entry) return undefined;
    const fields = new Fields(entry);
    if (fields.has(`${kind}-xpath-filter`) && !this.hasXPath) return undefined;
    const written = this.written(fields, kind);
    const reference = { name, text: written?.given.join(' ') ?? '' };
    return {
      select: written?.select ?? this.selectors.path([]),
      given: [parameter, name],
      reference,
    };
  }

  private written(fields: Fields, kind: TargetKind): Filter | undefined {
    const [subtree, xpath] = [`${kind}-subtree-filter`, `${kind}-xpath-filter`];
    const [element, text] = [fields.content(subtree), fields.optional(xpath)];
    if (element) {
      return { select: this.selectors.subtree(element), given: [subtree, contentOf({ element })] };
    }
    if (text === undefined) return undefined;
    const select = kind === 'stream' ? this.selectors.xpathTest(text) : this.selectors.xpath(text);
    return { select, given: [xpath, text] };
  }
}
