import assert from 'node:assert/strict';
import { InputError } from '../../../dist/base/text/input-error.js';
import { loadSchema } from '../../../dist/models/yang/load-schema.js';

/** A module whose name is also its prefix. */
export const moduleText = (name, body, version = '1.1') =>
  `module ${name} { yang-version ${version}; namespace "urn:${name}"; prefix ${name}; ${body} }`;

export const submoduleText = (name, owner, body, version = '1.1') =>
  `submodule ${name} { yang-version ${version}; belongs-to ${owner} { prefix ${owner}; } ${body} }`;

export const nameOf = (text) => /module ([\w-]+)/.exec(text)?.[1] ?? 'unnamed';

export const sourcesOf = (texts) => texts.map((text) => ({ file: `${nameOf(text)}.yang`, text }));

export const load = (texts, options) => loadSchema({ sources: sourcesOf(texts), ...options });

/** The InputError that `action` must throw. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  assert.fail('it was accepted');
}
