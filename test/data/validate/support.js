import { Draft } from '../../../dist/data/edit/draft.js';
import { readEdit } from '../../../dist/codec/xml/read-edit.js';
import { formatPath } from '../../../dist/data/format-path.js';
import { refusalsIn } from '../../../dist/data/refusal.js';
import { readData } from '../../../dist/codec/xml/read-data.js';
import { writeData } from '../../../dist/codec/xml/write-data.js';
import { runNow } from '../../../dist/base/work/work.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';

export const SOAK = Boolean(process.env.LOCKSTEP_SOAK);

/** A module `t` whose container `top` holds `body`. */
export const moduleOf = (body, beside = '') =>
  `module t { yang-version 1.1; namespace "urn:t"; prefix t; ${beside} container top { ${body} } }`;

export const inTop = (xml) => `<top xmlns="urn:t" xmlns:t="urn:t">${xml}</top>`;

export const rootOf = (schema, xml, options) =>
  runNow(readData(parseXml(`<data>${xml}</data>`), schema, options));

export function edited(schema, root, xml) {
  const edit = runNow(readEdit(parseXml(`<config>${inTop(xml)}</config>`), schema));
  return runNow(Draft.of(root).apply(edit)).draft.root;
}

export const xmlOf = (root, schema, options) => [...writeData(root, schema, options)].join('');

/** The XML without its namespace declarations and its `top`. */
export const bareXmlOf = (root, schema, options) =>
  xmlOf(root, schema, options).replace(/ xmlns(:\w+)?="[^"]*"|<\/?top\b[^>]*>/g, '');

/** What a validation comes to: `root` if it passes, and its `errors`. */
export function outcomeOf(work) {
  try {
    return { root: runNow(work), errors: [] };
  } catch (error) {
    if (!refusalsIn(error)) throw error;
    return { errors: refusalsIn(error) };
  }
}

export const summaryOf = ({ tag, details }) =>
  `${details.appTag ?? tag} ${formatPath(details.path).replace('/t:top', '')}`.trim();
