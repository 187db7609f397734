export interface ReadingRules {
  /**
   * What the document is: the `<config>` of an edit, a whole configuration, configuration and state,
   * or the content of an RPC or notification.
   */
  readonly purpose: 'edit' | 'config' | 'state' | 'parameters';
  readonly withInactive?: boolean;
  /** The request has named the operation, as in RESTCONF, so no attribute may choose another. */
  readonly isOperationFixed?: boolean;
  /** Asked at each state node in a configuration: true leaves it out instead of refusing it. */
  readonly skipsState?: () => boolean;
}

export function isConfiguration({ purpose }: ReadingRules): boolean {
  return purpose === 'edit' || purpose === 'config';
}
