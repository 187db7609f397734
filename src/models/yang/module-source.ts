import { basename } from 'node:path';

/** The text of a YANG module or submodule. */
export interface ModuleSource {
  readonly file: string;
  readonly text: string;
  /** Set for a file that was given by its folder. There, the newest revision of a module wins. */
  readonly folder?: string;
  /** Set for a module that is to be listed, though not implemented. */
  readonly isImportOnly?: boolean;
}

/** Files are named `module.yang` or `module@revision.yang` (RFC 7950 5.2). */
export function moduleNameOfFile(path: string): string {
  return basename(path).replace(/(?:@.*)?\.(?:yang|yin)$/i, '');
}
