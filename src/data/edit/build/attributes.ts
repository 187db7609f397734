import { quoted } from '../../../base/index.js';
import type { Annotations } from '../../tree.js';
import { attributeFault, type AttributeTag } from './fault.js';

/** The instructions on one node, by their local names: XML attributes, or JSON metadata. */
export class Attributes {
  /** Those that are no instructions, but are to be kept with the node (RFC 7952). */
  annotations: Annotations | undefined;
  private readonly values = new Map<string, string>();

  constructor(private readonly nodeName: string) {}

  add(name: string, value: string): void {
    if (this.values.has(name)) this.refuse('bad-attribute', name, 'is given twice; keep one');
    this.values.set(name, value);
  }

  annotate(module: string, name: string, value: string): void {
    const qualified = `${module}:${name}`;
    if (this.annotations?.[qualified] !== undefined)
      this.refuse('bad-attribute', name, 'is given twice; keep one');
    this.annotations = { ...this.annotations, [qualified]: value };
  }

  get(name: string): string | undefined {
    return this.values.get(name);
  }

  oneOf<Value extends string>(name: string, allowed: readonly Value[]): Value | undefined {
    const value = this.values.get(name)?.trim();
    const found = allowed.find((each) => each === value);
    if (value === undefined || found !== undefined) return found;
    return this.refuse(
      'bad-attribute',
      name,
      `cannot be ${quoted(value)} here; use ${allowed.join(', ')}`,
    );
  }

  refuse(tag: AttributeTag, name: string, fault: string): never {
    const message = `attribute ${quoted(name)} of ${this.nodeName} ${fault}`;
    throw attributeFault(tag, this.nodeName, name, message);
  }
}
