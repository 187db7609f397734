/** The text of a YANG module or submodule. */
export interface ModuleSource {
  readonly file: string;
  readonly text: string;
  /** Set for a file that was given by its folder. There, the newest revision of a module wins. */
  readonly folder?: string;
}
