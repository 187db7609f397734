import { memo, suggestion } from '../../../base/index.js';
import type { Identity, Schema } from '../schema.js';
import { splitName, wordsOf } from '../syntax/statement.js';
import type { TypeOfKind } from './alternatives.js';
import { listed, type Misfit, misfit, type Reader } from './reader.js';

const enumerations = new WeakMap<ReadonlyMap<string, number>, Reader>();

/** Shared by all the types that derive from one list of enums. */
export function enumerationReader({ values }: TypeOfKind<'enumeration'>): Reader {
  return memo(enumerations, values, () => wordReader([...values.keys()]));
}

/** Returns the schema's own strings, so that a million rows share them. */
export function wordReader(words: readonly string[]): Reader {
  const known = new Map(words.map((word) => [word, word]));
  const unknown: Misfit = {
    explain: (text) => `is not one of ${listed(words)}${suggestion(text, words)}`,
  };
  return (text) => known.get(text) ?? unknown;
}

export function bitsReader({ positions }: TypeOfKind<'bits'>): Reader {
  return (text) => {
    const names = wordsOf(text);
    const unknown = names.find((name) => !positions.has(name));
    if (unknown !== undefined) {
      return {
        explain: () =>
          `is not a set of the bits ${listed(positions.keys())}${suggestion(unknown, positions.keys())}`,
      };
    }
    if (new Set(names).size < names.length) return misfit('names a bit twice');
    return names.sort((a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0)).join(' ');
  };
}

export function identityReader({ bases }: TypeOfKind<'identityref'>): Reader {
  const fits = ({ ancestors }: Identity): boolean => bases.every(({ id }) => ancestors.has(id));

  function explain(name: string, hasModule: boolean, schema: Schema): string {
    const fitting = [...schema.moduleNamed.values()].flatMap(({ identities }) =>
      [...identities.values()].filter(fits),
    );
    const namesake = fitting.find((identity) => identity.name === name);
    if (namesake) {
      return `needs a prefix that is declared for ${namesake.module.namespace} (module ${namesake.module.name})`;
    }
    const fault = hasModule ? 'is not' : 'has no prefix of a loaded module, and so is not';
    const wanted = `${fault} an identity derived from ${bases.map(({ id }) => id).join(' and ')}`;
    if (fitting.length === 0) return `${wanted}; load a module that defines one`;
    const hint = suggestion(
      name,
      fitting.map((identity) => identity.name),
    );
    return wanted + (hint || `; choose from ${listed(fitting.map(({ id }) => id))}`);
  }

  return (text, names) => {
    const [prefix, name] = splitName(text);
    const module = text.startsWith(':') ? undefined : names.moduleOf(prefix);
    const identity = module?.identities.get(name);
    if (identity && fits(identity)) return identity.id;
    return { explain: () => explain(name, module !== undefined, names.schema) };
  };
}
