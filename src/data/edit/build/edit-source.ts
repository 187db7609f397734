import type { Paced } from '../../../base/index.js';
import type {
  AnySchema,
  BranchSchema,
  DataSchema,
  LeafListSchema,
  LeafSchema,
  NameResolver,
} from '../../../models/yang/index.js';
import type { Pace } from '../../structure/pace.js';
import type { AnyContent } from '../../tree.js';
import type { Attributes } from './attributes.js';
import type { Fault } from './fault.js';

export type Leaf = LeafSchema | LeafListSchema;

/** One node of a document, such as an XML element or an entry of a JSON array. */
export interface SourceNode {
  /** Known if the document is a file. */
  readonly line?: number;
}

/**
 * What an encoding tells the `EditBuilder`: how names, values and attributes are spelled, and
 * nothing of what they mean. `Top` is the document's outermost node. Any method may throw a `Fault`.
 */
export interface EditSource<Node extends SourceNode, Top extends SourceNode = Node> {
  /** In the order written, with one node for each entry of a list or leaf-list. */
  childrenOf(node: Node | Top, schema: BranchSchema): Iterable<Node>;
  findSchema(parent: BranchSchema, node: Node): DataSchema | undefined;
  /** Says what is wrong with a node that has no schema. Undefined leaves the node out. */
  faultOfUnknown(parent: BranchSchema, node: Node): Fault | undefined;
  /** True only if the node has no attributes of any kind. */
  isBare(node: Node): boolean;
  /** Undefined for a node without attributes, as nearly all are. */
  attributesOf(node: Node, schema: DataSchema): Attributes | undefined;
  /** In canonical form. */
  valueOf(node: Node, leaf: Leaf): string;
  /** The canonical form of a key or value that is written inside an attribute of `node`. */
  valueInAttribute(node: Node, leaf: Leaf, text: string): string;
  /** What the prefixes in the attributes of `node` stand for. */
  namesAt(node: Node): NameResolver;
  anyContentOf(node: Node, schema: AnySchema, pace: Pace): Paced<AnyContent>;
}
