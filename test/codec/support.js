import { parseJson } from '../../dist/base/json/parse-json.js';
import { parseYaml } from '../../dist/base/json/parse-yaml.js';
import { runNow } from '../../dist/base/work/work.js';
import { jsonDocument } from '../../dist/codec/json/json-source.js';
import { writeJson } from '../../dist/codec/json/write-json.js';
import { buildEdit, buildTree } from '../../dist/data/edit/build/build.js';
import { schema as fixture } from '../data/fixture.js';

export const fromJson = (text, schema = fixture) =>
  jsonDocument(runNow(parseJson(Buffer.from(text))), schema);

export const fromYaml = (text, schema = fixture) =>
  jsonDocument(parseYaml(text, 'edit.yaml'), schema, 'yaml');

export const treeOf = (document, schema = fixture, options = {}) =>
  runNow(buildTree(document, schema, { withInactive: true, ...options }));

export const editedBy = (document, root) =>
  runNow(runNow(buildEdit(document, fixture, { withInactive: true })).applyTo(root)).root;

export const jsonOf = (root, schema = fixture, options = {}) =>
  [...writeJson(root, schema, options)].join('');
