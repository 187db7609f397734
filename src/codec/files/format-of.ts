import type { Dialect } from '../json/members.js';

export type DataFormat = 'xml' | Dialect;

/** By the file's name, or else by how its text starts. A template may end in `.liquid` too. */
export function formatOf(file: string, text: string): DataFormat {
  const [, extension = ''] = /\.(xml|json|ya?ml)(?:\.liquid)?$/.exec(file.toLowerCase()) ?? [];
  if (/^\s*<(?!<)/.test(text)) return 'xml';
  if (extension.startsWith('y')) return 'yaml';
  if (extension === 'json' || /^\s*\{/.test(text)) return 'json';
  return extension === '' && /^\s*(#|---|%YAML|["']?[\w.:-]+["']?:\s)/.test(text) ? 'yaml' : 'xml';
}
