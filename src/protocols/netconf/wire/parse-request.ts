import type { XmlElement } from '../../../base/xml/element.js';
import { parseMessage } from '../../../base/xml/parse-xml.js';
import type { Services } from '../services.js';

const LARGEST_SMALL_MESSAGE = 64 * 1024;
/** A huge value is copied whole, and without a pause, on its way into a row, a patch and a file. */
const BYTES_PER_TEXT_BYTE = 6;

/** The root element of a request, if there is the memory to go on with it. */
export async function parseRequest(
  bytes: Buffer,
  { heap, xmlLimits }: Pick<Services, 'heap' | 'xmlLimits'>,
): Promise<XmlElement> {
  const admit = (largeTextBytes: number): void => {
    if (bytes.length <= LARGEST_SMALL_MESSAGE) return;
    heap.require('large', BYTES_PER_TEXT_BYTE * largeTextBytes);
  };
  return heap.run(parseMessage(bytes, xmlLimits, admit));
}
