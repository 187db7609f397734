import type { XmlElement } from '../../base/xml/element.js';
import type { ErrorInfo, ErrorTag } from '../../data/refusal.js';

/** What is wrong with an element. The reader adds the path and makes a `NetconfError` of it. */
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
  tag: ErrorTag & `${string}-attribute`,
  element: XmlElement,
  attribute: string,
  message: string,
): Fault {
  const info = [
    { name: 'bad-attribute', value: attribute },
    { name: 'bad-element', value: element.name },
  ];
  return new Fault(tag, message, info);
}

export function givenTwice(name: string, what = name): Fault {
  return elementFault('bad-element', name, `${what} is given twice; keep one of them`);
}
