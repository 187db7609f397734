import { quoted, readTextFile, runNow, type ReadTextOptions } from '../../base/index.js';
import { buildTree, type Branch, type EditDocument } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { jsonDocument } from '../json/json-source.js';
import { parseDataElements } from '../xml/data-elements.js';
import type { OnRoutersNote } from '../xml/routers-notes.js';
import { xmlDocument } from '../xml/xml-source.js';
import { blamingFile, parseJsonData } from './data-file.js';
import { formatOf } from './format-of.js';

export interface DataFileOptions extends ReadTextOptions {
  /** Whether state is wanted beside the configuration. */
  readonly state?: boolean;
  /** Called once the file has been read, if state was left out of a saved reply. */
  readonly onSkippedState?: () => void;
}

interface OpenFile {
  readonly document: EditDocument;
  /** Whether the node that is being read is part of a saved reply. */
  readonly inReply: () => boolean;
}

function open(file: string, text: string, schema: Schema, onRoutersNote: OnRoutersNote): OpenFile {
  const format = formatOf(file, text);
  if (format !== 'xml') {
    const { top, inReply } = parseJsonData(text, file, format, schema);
    return { document: jsonDocument(top, schema, format), inReply: () => inReply };
  }
  const children = parseDataElements(text);
  const document = xmlDocument({ name: 'config', text: '', children }, schema, onRoutersNote);
  return { document, inReply: () => children.inReply };
}

/**
 * The tree in a file of XML, JSON or YAML. The data may be bare, or inside a `config`, `data` or
 * `rpc-reply`. The last two may be a reply to `<get>`, so state in them is no mistake.
 * Throws an `InputError` with the line of each mistake.
 */
export function readDataFile(file: string, schema: Schema, options: DataFileOptions = {}): Branch {
  const { state, onSkippedState, warn } = options;
  const text = readTextFile(file, options);
  const skipped = { state: false, notes: new Map<string, number | undefined>() };
  const root = blamingFile(file, () => {
    const { document, inReply } = open(file, text, schema, (name, { line }) => {
      if (!skipped.notes.has(name)) skipped.notes.set(name, line);
    });
    const skipsState = (): boolean => {
      skipped.state ||= inReply();
      return inReply();
    };
    const rules = { withInactive: true, allErrors: true, ...(state ? { state } : { skipsState }) };
    return runNow(buildTree(document, schema, rules));
  });
  if (skipped.notes.size > 0) {
    const [line] = skipped.notes.values();
    const names = [...skipped.notes.keys()].slice(0, 5).map(quoted).join(', ');
    warn?.({
      file,
      line,
      message: `the router's own attributes and comments are left out: ${names}`,
    });
  }
  if (skipped.state) onSkippedState?.();
  return root;
}
