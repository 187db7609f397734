export interface ReadingRules {
  /**
   * What the XML is: the `<config>` of an edit, a whole configuration, configuration and state,
   * or the content of an RPC or notification.
   */
  readonly purpose: 'edit' | 'config' | 'state' | 'parameters';
  readonly withInactive?: boolean;
}

export function isConfiguration({ purpose }: ReadingRules): boolean {
  return purpose === 'edit' || purpose === 'config';
}
