import { ValueError } from '../../../models/yang/index.js';
import type { ErrorInfo, ErrorTag } from '../../refusal.js';

export type AttributeTag = ErrorTag & `${string}-attribute`;

/** What is wrong with a node of a document. The builder adds the path and makes a `NetconfError` of it. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly tag: ErrorTag,
    message: string,
    readonly info: readonly ErrorInfo[],
    readonly appTag?: string,
  ) {
    super(message);
  }
}

export function elementFault(tag: ErrorTag, name: string, message: string, appTag?: string): Fault {
  return new Fault(tag, message, [{ name: 'bad-element', value: name }], appTag);
}

export function attributeFault(
  tag: AttributeTag,
  nodeName: string,
  attribute: string,
  message: string,
): Fault {
  const info = [
    { name: 'bad-attribute', value: attribute },
    { name: 'bad-element', value: nodeName },
  ];
  return new Fault(tag, message, info);
}

/** Throws a `ValueError` as a `Fault` of the leaf called `name`, and anything else as it is. */
export function blameValue(thrown: unknown, name: string): never {
  if (!(thrown instanceof ValueError)) throw thrown;
  const { tooBig, message, appTag } = thrown;
  throw elementFault(tooBig ? 'too-big' : 'invalid-value', name, message, appTag);
}

export function givenTwice(name: string, what = name): Fault {
  return elementFault('bad-element', name, `${what} is given twice; keep one of them`);
}
