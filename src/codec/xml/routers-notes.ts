// What routers add to their replies that no model describes: times of change, comments and tags.
import type { XmlAttribute, XmlElement } from '../../base/index.js';
import { BASE_NAMESPACE, YANG_NAMESPACE } from '../../data/index.js';

/** Is told each such attribute or element that is left out. */
export type OnRoutersNote = (name: string, at: XmlElement) => void;

/** The namespace has the release in it. */
const JUNOS = /^http:\/\/(xml|yang)\.juniper\.net\/junos\/([^/]+\/junos|jcmd)$/;

/** Junos, ConfD and NSO write these without a namespace. */
const UNQUALIFIED_NOTES = ['annotation', 'tags', 'protect', 'refcounter', 'backpointer'];

export function isRoutersComment({ namespace }: XmlElement): boolean {
  return JUNOS.test(namespace);
}

export function isRoutersAttribute({ name, namespace }: XmlAttribute): boolean {
  if (namespace === '') return UNQUALIFIED_NOTES.includes(name);
  return namespace !== BASE_NAMESPACE && namespace !== YANG_NAMESPACE;
}
