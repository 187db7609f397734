// XML syntax, users' files, pacing and logging. Other parts import it from here.
export { escapeJson } from './json/escape-json.js';
export { JsonError, memberNamed, onlyChildOf, type JsonNode } from './json/json-node.js';
export { parseJson } from './json/parse-json.js';
export { parseYaml } from './json/parse-yaml.js';
export { packageFile } from './package-file.js';
export { formatAddress, parseAddress, type Address } from './text/address.js';
export { decodeText } from './text/decode-text.js';
export { formatDiagnostic, InputError, type Diagnostic } from './text/input-error.js';
export { printable, printableLines, quoted, shortened } from './text/printable.js';
export { readDocument, type DocumentLimits, type DocumentOptions } from './text/read-document.js';
export { readTextFile, type ReadTextOptions } from './text/read-text-file.js';
export { schemaFaults, type SchemaFault } from './text/schema-faults.js';
export { detached, interned } from './text/strings.js';
export { nearestName, suggestion } from './text/suggest.js';
export { tidyPem } from './text/tidy-pem.js';
export { unframed } from './text/unframed.js';
export { Deferred } from './util/deferred.js';
export { errorCode } from './util/error-code.js';
export { groupBy } from './util/group-by.js';
export { SILENT_LOG, withFields, type Log } from './util/log.js';
export { memo } from './util/memo.js';
export { messageOf } from './util/message-of.js';
export type { Mutable } from './util/mutable.js';
export { joined, NONE } from './util/none.js';
export { Deadline, LONGEST_TIMER_MS } from './work/deadline.js';
export { collectGarbage, heapLimit, heapUsed } from './work/heap.js';
export { SerialQueue, SerialQueues } from './work/serial-queue.js';
export { runNow, runPaced, type Paced } from './work/work.js';
export { buildXml, xmlBuilder, type XmlNode } from './xml/build-xml.js';
export { ByteWriter, Phrase } from './xml/byte-writer.js';
export type { NamespaceScope, XmlAttribute, XmlElement } from './xml/element.js';
export {
  escapeAttribute,
  escapeInSlices,
  escapeText,
  NOT_XML_CHARACTER,
  slicesOf,
} from './xml/escape.js';
export { DEFAULT_XML_LIMITS, type XmlLimits } from './xml/limits.js';
export { parseMessage, parseXml, parseXmlElements } from './xml/parse-xml.js';
export { XML_NAMESPACE } from './xml/parsing/scope.js';
export {
  attributeOf,
  childNamed,
  childrenNamed,
  childText,
  hasChildren,
  isBlank,
} from './xml/query.js';
export { serializeElement, serializeInPieces } from './xml/serialize.js';
export { XmlError } from './xml/xml-error.js';
