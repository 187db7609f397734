import { buffer } from 'node:stream/consumers';
import { blameFile } from '../../codec/index.js';
import {
  decodeText,
  parseXmlElements,
  readTextFile,
  serializeElement,
  unframed,
  type XmlElement,
} from '../../base/index.js';
import { printWarning as warn } from './model-options.js';

async function textOf(argument: string): Promise<[text: string, source: string]> {
  if (argument.trimStart().startsWith('<')) return [argument, 'the XML argument'];
  if (argument !== '-') return [readTextFile(argument, { warn }), argument];
  return [
    decodeText(await buffer(process.stdin), { file: 'standard input', warn }),
    'standard input',
  ];
}

function contentOf(element: XmlElement, wrapper: string): XmlElement[] {
  return element.name === wrapper ? Array.from(element.children) : [element];
}

/**
 * The elements of an argument that is XML itself, a file, or `-` for standard input, each as
 * XML. An element named `wrapper` stands for its children.
 */
export async function readXmlArgument(argument: string, wrapper: string): Promise<string[]> {
  const [text, source] = await textOf(argument);
  try {
    return Array.from(parseXmlElements(unframed(text), { lines: true }))
      .flatMap((root) => contentOf(root, wrapper))
      .map(serializeElement);
  } catch (error) {
    return blameFile(error, source);
  }
}
