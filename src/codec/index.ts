// Data to and from XML, JSON, YAML, paths and readable text. Other parts import it from here.
export { blamingFile, parseJsonData } from './files/data-file.js';
export { formatOf } from './files/format-of.js';
export { editAsXml } from './files/edit-as-xml.js';
export { readDataFile } from './files/read-data-file.js';
export { jsonDocument } from './json/json-source.js';
export { branchFromJson, branchFromOwnJson, branchToJson, type JsonData } from './json/json.js';
export { childForMember, unknownMember, type Dialect } from './json/members.js';
export { replyToJson } from './json/reply-to-json.js';
export { writeJson } from './json/write-json.js';
export {
  branchSchemaAt,
  entryNeeded,
  formatResourcePath,
  isWholeList,
  parseResourcePath,
  percentDecoded,
  UnknownResource,
} from './paths/resource-path.js';
export { readPath, typedSteps, UnknownNodeError } from './text/read-path.js';
export {
  readableJson,
  readableLines,
  readableNodes,
  type ReadableNode,
} from './text/readable-data.js';
export { moduleTree, pathTree } from './text/schema-tree.js';
export { blameFile, dataElementsOf, readDataElements } from './xml/data-elements.js';
export { readData } from './xml/read-data.js';
export { readEdit, type EditOptions } from './xml/read-edit.js';
export { readParameters } from './xml/read-parameters.js';
export { findSchema } from './xml/schema-of-element.js';
export { roleOf } from './xml/subtree/elements.js';
export { filterKeys } from './xml/subtree/filter-keys.js';
export { mayTouch, subtreeFilter } from './xml/subtree/subtree-filter.js';
export {
  writeData,
  writeDataBytes,
  type WriteOptions,
  type WrittenNode,
} from './xml/write-data.js';
export { writeDocument } from './xml/write-document.js';
export { xmlDocument, type Content } from './xml/xml-source.js';
