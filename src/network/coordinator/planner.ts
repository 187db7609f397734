import type { XmlElement } from '../../base/index.js';
import type { Client } from '../client/client.js';
import type { PlanDevice } from '../plan/plan.js';

/** A device of the plan, as a planner sees it. */
export interface DeviceView {
  readonly name: string;
  readonly device: PlanDevice;
  /** For capabilities and state. A planner must not write through it. */
  readonly client: Client;
  /** What a subtree filter selects of the configuration, as the plan's own edits will leave it. */
  read(filter: string): Promise<XmlElement[]>;
  /** The same without those edits. It may cost a second session. */
  readUnedited(filter: string): Promise<XmlElement[]>;
}

/** One two-phase commit, among the devices that it changes. */
export interface Stage {
  readonly label: string;
  /** By device name: the XML of each `<edit-config>`. */
  readonly edits: ReadonlyMap<string, readonly string[]>;
}

export interface Intent {
  /** Committed in order, under one run id. */
  readonly stages: readonly Stage[];
  /**
   * The index of the stage that makes the change count, 0 by default. The plan's own edits join it.
   * If it is refused, the earlier stages are taken back. The later ones only tidy up.
   */
  readonly main?: number;
  readonly warnings?: readonly string[];
}

/**
 * Works out edits from what the devices hold. In a real run they are all locked, and stay so until
 * the last stage is over. Throwing an `InputError` aborts the run before anything has changed.
 */
export type Planner = (devices: readonly DeviceView[]) => Promise<Intent>;
