/** Data in the shapes of RFC 7951: an object for a container, an array for a list or leaf-list. */
export type JsonData = string | number | bigint | boolean | null | readonly JsonData[] | JsonObject;

export interface JsonObject {
  readonly [name: string]: JsonData | undefined;
}

export function isArray(value: JsonData | undefined): value is readonly JsonData[] {
  return Array.isArray(value);
}

export function isObject(value: JsonData | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !isArray(value);
}
