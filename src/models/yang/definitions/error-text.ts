import type { ErrorText } from '../schema.js';
import { argumentOf, type Statement } from '../syntax/statement.js';

export function errorTextOf({ children }: Statement): ErrorText {
  return {
    errorMessage: argumentOf(children, 'error-message'),
    errorAppTag: argumentOf(children, 'error-app-tag'),
  };
}
