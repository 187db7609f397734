/** Text that is not an XPath expression, or that asks for what cannot be. */
export class XPathError extends Error {
  override readonly name = 'XPathError';
}
