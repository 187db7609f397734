const ROW_WITH_OID = /[,;\t|][ "]{0,4}\.?1(\.\d+){4}/;

/** Whether a file given as a MIB is a table of names, OIDs and types. */
export function isObjectList(file: string, text: string): boolean {
  if (/\.[ct]sv$/i.test(file)) return true;
  return !/\bDEFINITIONS\b/.test(text) && ROW_WITH_OID.test(text.slice(0, 4096));
}
