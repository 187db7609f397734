import { quoted, suggestion } from '../../../base/index.js';
import { percentDecoded } from '../../../codec/index.js';
import { badRequest } from './restconf-error.js';

/** The query parameters of a request (RFC 8040 4.8). A "+" is itself, as in a time zone. */
export class Parameters {
  private readonly values = new Map<string, string>();

  constructor(query: string) {
    for (const pair of query.split('&').filter(Boolean)) {
      const [encoded = '', ...value] = pair.split('=');
      const name = percentDecoded(encoded);
      if (this.values.has(name)) throw badRequest(`the parameter ${quoted(name)} is given twice`);
      this.values.set(name, value.join('='));
    }
  }

  /** Refuses any other, since a parameter that is ignored would change what a request does. */
  allow(...names: string[]): void {
    const other = [...this.values.keys()].find((name) => !names.includes(name));
    if (other === undefined) return;
    const remedy = suggestion(other, names) || `; it takes ${names.join(', ') || 'none'}`;
    throw badRequest(`this request does not take the parameter ${quoted(other)}${remedy}`);
  }

  get(name: string): string | undefined {
    const value = this.values.get(name);
    return value === undefined ? undefined : percentDecoded(value);
  }

  /** For a value in which "+" can only be a space that a client has encoded as forms do. */
  getWithSpaces(name: string): string | undefined {
    const value = this.values.get(name);
    return value && percentDecoded(value.includes('%20') ? value : value.replaceAll('+', ' '));
  }

  oneOf<const Value extends string>(name: string, allowed: readonly Value[]): Value | undefined {
    const value = this.get(name);
    const found = allowed.find((each) => each === value);
    if (value === undefined || found !== undefined) return found;
    throw badRequest(`${name} cannot be ${quoted(value)}; use ${allowed.join(', ')}`);
  }
}
