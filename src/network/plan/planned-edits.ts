import { formatOf, type Dialect } from '../../codec/index.js';
import { InputError, memo } from '../../base/index.js';
import { parseEdit, type Edit } from './edit.js';
import { nameOf, planFaults, type Plan, type PlanDevice, type PlanEdit } from './plan.js';

/** JSON or YAML, which only the device's schemas can turn into XML. */
export interface DataEdit {
  readonly text: string;
  readonly file: string;
  readonly dialect: Dialect;
  readonly replace?: boolean | undefined;
}

export type EditsOf = (device: PlanDevice) => readonly (Edit | DataEdit)[];

function editFrom(given: PlanEdit, label: string): Edit | DataEdit {
  if (typeof given === 'string') return parseEdit(given, label);
  const { content, file = label, replace } = given;
  // YAML's reader takes JSON too, and the readable forms of values besides.
  if (typeof content !== 'string') {
    return { text: JSON.stringify(content, undefined, 1), file, dialect: 'yaml', replace };
  }
  const format = formatOf(given.file ?? '', content);
  if (format === 'xml') return { ...parseEdit(content, file), replace };
  return { text: content, file, dialect: format, replace };
}

/** Finds every mistake that can be found without a device, and gives each device's edits. */
export function checkedEdits(plan: Plan): EditsOf {
  const faults = planFaults(plan);
  if (faults.length > 0) throw new InputError(faults.map(({ message }) => ({ message })));
  const parsed = new Map<PlanEdit, Edit | DataEdit>();
  const editsOf: EditsOf = (device) =>
    (device.edits ?? []).map((given, index) =>
      memo(parsed, given, () => editFrom(given, `edit ${index + 1} of ${nameOf(device)}`)),
    );
  plan.devices.forEach(editsOf);
  return editsOf;
}
